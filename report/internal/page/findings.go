package page

import (
	"slices"

	"reproduce/internal/results"
)

// opening is the findings as the page shows them.
type opening struct {
	*results.Findings
	Rows []highlight
}

type highlight struct {
	results.Highlight
	Anchor string
	Lines  []effect
	Axis   axis
}

func (b *builder) opening(f *results.Findings, claims []claim) *opening {
	o := &opening{Findings: f}
	for _, source := range f.Highlights {
		h := highlight{Highlight: source, Anchor: "findings"}
		var scale results.Claim
		shares := len(source.Effects) > 0 && source.Effects[0].Of != ""
		for _, e := range source.Effects {
			h.Lines = append(h.Lines, effect{Label: e.Label, Kind: e.Kind, Value: e.Text, Test: e.Test})
			scale = results.Claim{Null: e.Test.Null(), Ratio: e.Test.Ratio}
		}
		if i := slices.IndexFunc(claims, func(c claim) bool { return c.ID == source.Claim }); i >= 0 {
			if h.Anchor = claims[i].Anchor; !shares {
				scale = claims[i].Claim
			}
		} else if table := b.exhibits["table "+source.Table]; table != nil {
			h.Anchor = table.Anchor
		}
		h.Axis = fit(scale, h.Lines)
		if source.Claim == "" || shares {
			h.Axis.Style += ";--from:0%;--to:0%" // nothing is claimed
		}
		o.Rows = append(o.Rows, h)
	}
	return o
}
