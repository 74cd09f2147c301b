// Package describe lets each step own its sentences of methods text, so that
// the text cannot drift from what ran.
package describe

// Step is one processing step as a paper would report it.
type Step struct {
	Name       string // two to four words, for a flow diagram
	Text       string // past tense, with the settings used; cites as "(Wu and Huang, 2009)"
	References []string

	WithAccelerometer string // sentences that follow Text only if a recording had one
}
