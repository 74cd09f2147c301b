package results

// States of Stored.
const (
	StoredUsed     = "used"     // the recordings were absent, and the results come from what was stored
	StoredAgree    = "agree"    // the recordings were analysed, and gave the same
	StoredDiffer   = "differ"   // the recordings were analysed, and gave something else
	StoredUnusable = "unusable" // they are damaged, or were made under other settings
)

// StoredSuffix ends the name of a study's folder of stored observations.
const StoredSuffix = ".frozen"

// Stored is what became of a cohort's stored observations.
type Stored struct {
	State   string `json:"state"`
	File    string `json:"file"`              // from the study's folder
	Program string `json:"program,omitempty"` // the version that stored them
	Why     string `json:"why,omitempty"`     // what differs
	Partial bool   `json:"partial,omitempty"` // they lack some of the sweep, or measures that are newer
}

// Used reports whether the observations stand in for the recordings. s may be nil.
func (s *Stored) Used() bool { return s != nil && s.State == StoredUsed }
