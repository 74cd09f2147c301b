package measure

import (
	"reproduce/internal/signal/spectrum"
	"reproduce/internal/study/spec"
)

// bandRatios sets a method's power in each band against a reference's in that same band.
func (r reference) bandRatios(scope spec.Scope) []Measure {
	type densityOf reference
	return eachBand(scope, "_ratio_vs_"+r.Name, " over that of "+r.Value, "",
		"Power in the band over the reference's, whose spectrum is estimated in the same way.",
		func(in *Input, b band) (float64, error) {
			own, err := in.power(b)
			if err != nil {
				return 0, err
			}
			d, err := remember(in, densityOf(r), func() (spectrum.Density, error) {
				other, err := r.track(in)
				if err != nil {
					return spectrum.Density{}, err
				}
				return Density(other, in.Method)
			})
			theirs, err := bandPower(d, b.Value, err)
			return own / theirs, err
		})
}
