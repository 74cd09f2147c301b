package cohort

import (
	"errors"
	"slices"

	"reproduce/internal/lists"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// common lists the conditions over which queries that name none are averaged:
// those in which every group has values for every such query. A mean over
// whichever conditions a subject happens to have would let drop-out pass for an
// effect. left are the conditions that only some groups or queries have.
func (c *Cohort) common(queries []spec.Query) (conditions, left []string, err error) {
	open := slices.DeleteFunc(slices.Clone(queries), func(q spec.Query) bool { return !c.spansConditions(q) })
	var asked, all [][]string
	for _, q := range open {
		for group, own := range c.conditionsByGroup(q) {
			if all = append(all, own); q.Group == "" || q.Group == group {
				asked = append(asked, own)
			}
		}
	}
	if len(asked) == 0 {
		return nil, nil, nil
	}
	for _, sets := range [][][]string{all, asked} {
		conditions, left = nil, nil
		for _, label := range c.ConditionLabels {
			has := func(set []string) bool { return slices.Contains(set, label.Name) }
			if !slices.ContainsFunc(sets, func(set []string) bool { return !has(set) }) {
				conditions = append(conditions, label.Name)
			} else if slices.ContainsFunc(asked, has) {
				left = append(left, label.Name)
			}
		}
		if len(conditions) > 0 {
			return conditions, left, nil
		}
	}
	return nil, nil, errors.New("the subjects have no condition in common; name one")
}

// spansConditions reports whether a query's value is a mean over conditions that may differ.
func (c *Cohort) spansConditions(q spec.Query) bool {
	if q.Condition != "" || len(c.ConditionLabels) < 2 {
		return false
	}
	return q.Method != "" || c.VariesWithin(q.Measure)
}

// GroupCells has a selection for each group, or one for all subjects.
func (c *Cohort) GroupCells() []spec.Selection { return spec.Cells(c.Groups.Names(), nil) }

// conditionsByGroup lists the conditions in which someone has a value, for each group that has any.
func (c *Cohort) conditionsByGroup(q spec.Query) map[string][]string {
	found := map[string][]string{}
	for _, subject := range c.Subjects {
		if subject.Group == "" && len(c.GroupLabels) > 0 {
			continue
		}
		for _, label := range c.ConditionLabels {
			if q.Condition = label.Name; slices.Contains(found[subject.Group], label.Name) {
				continue
			}
			if numbers, _, _ := c.measured(subject, q, false); len(numbers) > 0 {
				found[subject.Group] = append(found[subject.Group], label.Name)
			}
		}
	}
	return found
}

func (c *Cohort) conditionTitles(names []string) string {
	titles := lists.Map(names, c.Study.ConditionTitle)
	return words.List(titles)
}
