package figures

import (
	"errors"

	"gonum.org/v1/gonum/stat"

	"reproduce/internal/results"
	"reproduce/internal/study/spec"
)

var blandAltman = Kind{
	FigureKind: spec.FigureKind{
		Name: "bland-altman", Doc: "each subject's mean pulse rate by a method against a reference's", Keys: []string{"methods"},
		Conflicts: func(f spec.Figure) []spec.Conflict {
			if len(f.Methods) == 1 {
				return []spec.Conflict{spec.Blame("methods", "list the reference last", "a bland-altman figure needs at least 2 methods")}
			}
			return nil
		},
	},
	title:   "Agreement in mean pulse rate",
	caption: "Each dot is a subject: the difference between two methods against their mean. Lines mark the bias and the 95% limits of agreement.",
	draw:    (*drawing).blandAltman,
}

func (d *drawing) blandAltman() []results.Panel {
	const z95 = 1.96
	methods := d.methods
	if len(methods) < 2 || len(d.figure.Methods) > 0 && !d.cohort.Ran(d.figure.Methods[len(d.figure.Methods)-1]) {
		d.has(errors.New("it needs results by the reference and by another method"))
		return nil
	}
	reference := methods[len(methods)-1]
	var panels []results.Panel
	for _, column := range d.columns() {
		rate := func(m shown) spec.Query {
			return spec.Query{Selection: column.With(spec.Selection{Method: m.name}), Measure: "pulse_rate"}
		}
		for _, m := range methods[:len(methods)-1] {
			var differences []float64
			points := d.pairs(rate(m), rate(reference), func(own, other float64) (float64, float64) {
				differences = append(differences, own-other)
				return (own + other) / 2, own - other
			})
			if len(points) < 2 {
				d.has(errors.New("limits of agreement need two subjects"))
				continue
			}
			bias, sd := stat.MeanStdDev(differences, nil)
			guide := func(at float64, label string) results.Guide {
				return results.Guide{Kind: "y", At: results.Round(at, 6), Label: label}
			}
			panels = append(panels, results.Panel{Title: d.study.TitleOf(rate(m).Selection), Charts: []results.Chart{{
				X: results.Axis{Label: "Mean of the two", Unit: "bpm"}, Y: results.Axis{Label: m.Title + " − " + reference.Title, Unit: "bpm"},
				Series: []results.Series{{Name: m.Title, Style: results.Dots, Colour: m.colour, Points: points}},
				Guides: []results.Guide{guide(bias, "bias"), guide(bias-z95*sd, "−1.96 SD"), guide(bias+z95*sd, "+1.96 SD")},
			}}})
		}
	}
	return panels
}
