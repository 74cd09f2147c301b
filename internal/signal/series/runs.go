package series

// Runs cuts the intervals wherever one does not follow the last. The runs share storage with v.
func (v Intervals) Runs() (runs []Intervals) {
	first := 0
	for end := 1; end <= len(v.EndS); end++ {
		if end == len(v.EndS) || !v.Follows[end] {
			runs, first = append(runs, Intervals{EndS: v.EndS[first:end], LengthMS: v.LengthMS[first:end], Follows: v.Follows[first:end]}), end
		}
	}
	return runs
}
