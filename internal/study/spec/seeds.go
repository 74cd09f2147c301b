package spec

import "slices"

// seedStep keeps the repeats of neighbouring seeds apart.
const seedStep = 1000

// Repeats are the study under each of its further seeds.
func (s *Study) Repeats() (repeats []*Study) {
	for k := 1; k < s.Seeds; k++ {
		repeat := *s
		repeat.Seed += uint64(k) * seedStep
		repeats = append(repeats, &repeat)
	}
	return repeats
}

// Noisy reports whether any of a method's values depend on the seed.
func (s *Study) Noisy(method string) bool {
	return slices.ContainsFunc(append([]string{method}, s.Method(method).AgreeWith...), func(name string) bool {
		return slices.ContainsFunc(s.Method(name).applying(), func(part any) bool {
			settings, ok := part.(interface{ Noisy() bool })
			return ok && settings.Noisy()
		})
	})
}
