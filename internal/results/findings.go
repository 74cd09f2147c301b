package results

// Findings opens a report: what the rest of the results come to, in a few plain words and one picture.
type Findings struct {
	Lead       string      `json:"lead" verify:"prose"`
	Tally      string      `json:"tally,omitempty" verify:"prose"`   // the count of verdicts; in earlier releases it is the lead
	Notice     string      `json:"notice,omitempty" verify:"prose"`  // why the study's own lead is not shown
	Answers    []Section   `json:"answers,omitempty"`                // on whom, with what power, and the strongest doubt
	Highlights []Highlight `json:"highlights,omitempty"`             // the rows of the picture
	Caption    string      `json:"caption,omitempty" verify:"prose"` // of the picture
	Points     []Section   `json:"paragraphs,omitempty"`
}

// Highlight is a claim or, in a study without any, a row of a table.
type Highlight struct {
	Claim   string     `json:"claim,omitempty" verify:"name"` // ID
	Table   string     `json:"table,omitempty" verify:"name"` // ID
	Says    string     `json:"says" verify:"name,prose"`
	Verdict string     `json:"verdict,omitempty"`
	Basis   string     `json:"basis,omitempty" verify:"prose"`  // on whom it was tested, or why on nobody
	Doubts  string     `json:"doubts,omitempty" verify:"prose"` // reasons to trust it less
	Effects []Estimate `json:"effects,omitempty"`
}

// Kinds of Estimate. One from real recordings has none.
const (
	PublishedEstimate = "published"
	SimulatedEstimate = "simulated"
)

// Estimate is one line of a Highlight's plot.
type Estimate struct {
	Label string `json:"label" verify:"name,prose"`
	Kind  string `json:"kind,omitempty"`
	Of    string `json:"of,omitempty" verify:"name"` // "share" for one of the subjects, which is not on the claim's scale
	Text  string `json:"text" verify:"prose"`
	Test  Test   `json:"test"` // only what is drawn
}
