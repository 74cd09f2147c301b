package figures

import (
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

var steps = Kind{
	FigureKind: spec.FigureKind{Name: "steps", Doc: "the steps that ran", Keys: []string{"methods"}},
	title:      "The steps that ran", caption: "The methods section gives their settings.",
	flows: func(figure spec.Figure, all spec.Named[results.Flow]) (flows []results.Flow) {
		names := figure.Methods
		if len(names) == 0 {
			names = all.Names()
		}
		for _, name := range names {
			if flow, ok := all.Get(name); ok {
				flows = append(flows, flow)
			}
		}
		return flows
	},
}
