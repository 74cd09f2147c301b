package spec

// Lead is a study's own opening words, with the results on which they rest.
type Lead struct {
	Text     string        `yaml:"text" doc:"What was found, in a few plain sentences with live values."`
	Whom     string        `yaml:"whom" doc:"On whom it was found."`
	Power    string        `yaml:"power" doc:"Whether these data could have shown it."`
	Doubt    string        `yaml:"doubt" doc:"The strongest reason for doubt."`
	Verdicts Named[string] `yaml:"verdicts" enum:"confirmed,contradicted,inconclusive,untested" doc:"The verdicts that the words rest on, keyed by CLAIM, CLAIM/COHORT or CLAIM/reference. If one changes, the report warns and uses generated words."`
	Cohorts  []string      `yaml:"cohorts" doc:"The cohorts that the words speak of. If another decides one of those claims or gives a live value, the report warns and uses generated words."`
}

// Reference follows a claim's id in Lead.Verdicts, and names its reference method.
const Reference = "reference"
