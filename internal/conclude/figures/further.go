package figures

import "reproduce/internal/study/spec"

// further are the figures that a study which lists none gets folded away, by one method.
func further(method string) (figures []spec.Figure) {
	for _, kind := range []Kind{timeFrequency, poincare, dfa} {
		figures = append(figures, spec.Figure{ID: kind.Name, Kind: kind.Name, Methods: []string{method}, Further: true})
	}
	return figures
}
