package results

// UneditedCheck is the kind of Check that tests a claim without its cohort's
// edits, and of the Caution that its verdict would then be another.
const UneditedCheck = "unedited"

// UnruledCheck is the same for the study's leave_out.
const UnruledCheck = "unruled"

// Who or what left a recording out.
const (
	ByWhere   = "where" // the cohort's, or those of all its conditions
	ByHand    = "hand"
	ByProgram = "program"
	ByRule    = "rule" // the study's leave_out
)

// Account says what became of every row of a subjects table.
type Account struct {
	Found    int       `json:"found"`
	Analysed int       `json:"analysed"`
	LeftOut  []LeftOut `json:"left_out,omitempty"`

	Rule        string   `json:"rule,omitempty"`
	RuledInPart []string `json:"ruled_in_part,omitempty"`              // analysed recordings of which the rule took one signal
	RuleEffect  string   `json:"rule_effect,omitempty" verify:"prose"` // which results depend on it, in sentences
	RuleMatters bool     `json:"rule_matters,omitempty"`               // some do

	EditsFile string `json:"edits_file,omitempty"`
	Edits     []Edit `json:"edits,omitempty"`
}

// LeftOut is a recording that gave no values.
type LeftOut struct {
	Name    string `json:"name" verify:"name"`
	Subject string `json:"subject,omitempty"`
	By      string `json:"by"`
	Reason  string `json:"reason" verify:"prose"`
}

// Edit is a row of the edits table, and what it did.
type Edit struct {
	Row    int      `json:"row"`
	File   string   `json:"file"`
	Action string   `json:"action"`
	Signal string   `json:"signal,omitempty"`
	FromS  *float64 `json:"from_s,omitempty"`
	ToS    *float64 `json:"to_s,omitempty"`
	Reason string   `json:"reason,omitempty"`
	Effect string   `json:"effect" verify:"prose"`
}
