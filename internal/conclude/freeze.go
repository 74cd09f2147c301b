package conclude

import (
	"reproduce/internal/conclude/cohort"
	"reproduce/internal/observation"
)

// Vet finds the faults that Results would, in observations that are only to be stored.
func Vet(set *observation.Set, warnf func(format string, args ...any)) error {
	r, err := &conclusion{Set: set, warnf: warnf}, set.UnfitEdits().Err()
	for i := 0; i < len(set.Batches) && err == nil; i++ {
		b := set.Batches[i]
		err = r.vet(b, cohort.Of(set.Study, b, b.Base))
	}
	return err
}
