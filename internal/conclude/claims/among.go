package claims

import (
	"fmt"

	"reproduce/internal/results"
	"reproduce/internal/words"
)

// exceptions judges a claim about every one of a few subjects on a larger cohort of n, in which some fail.
// p is Fisher's, one-sided: the chance that all the exceptions of both groups fall in the larger.
func (q question) exceptions(failing, n int) (verdict, why string) {
	p := 1.0
	for i := range failing {
		p *= float64(n-i) / float64(n+q.claim.Among-i)
	}
	tested := fmt.Sprintf("none in %d (Fisher's exact test, %s).", q.claim.Among, words.PIs(p, q.claim.Alpha))
	if p < q.claim.Alpha {
		return results.Contradicted, "The exceptions are too many to square with " + tested
	}
	return results.Inconclusive, "So few exceptions are compatible with " + tested
}

// amongRule is what the rule of a claim about every subject gains from among.
func (q question) amongRule() string {
	if q.claim.Among == 0 {
		return ""
	}
	return fmt.Sprintf(" It was claimed of %s, so a larger cohort contradicts it only if its share of exceptions is significantly higher.",
		words.Count(q.claim.Among, "subject"))
}
