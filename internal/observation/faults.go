package observation

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"

	"reproduce/internal/diag"
	"reproduce/internal/lists"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

// AnyCohort is an error if there is nothing to analyse.
func (s *Set) AnyCohort() error {
	var problems diag.List
	for _, c := range s.Cohorts {
		if c.Missing == nil {
			return nil
		}
		hint := c.Missing.How
		if c.Dataset != "" {
			hint += " Run: " + c.Missing.Command
		}
		problems = append(problems, s.Study.Problem(c.Missing.What, cmp.Or(hint, "its path starts from the study file's folder, or from the data folder"), "cohorts", c.Name, "subjects"))
	}
	if len(problems) == 0 {
		return errors.New("the study has no cohort")
	}
	return problems
}

// Unanswered says, for each of the cohort's methods that can give nothing, what is missing.
func (b *Batch) Unanswered(study *spec.Study) spec.Named[string] {
	var reasons spec.Named[string]
	for _, name := range b.Methods {
		answering, lead := name, ""
		if substitute, ok := b.Substitute.Get(name); ok {
			answering, lead = substitute, substitute+" stands in for it, and "
		}
		switch m := study.Method(answering); {
		case !slices.Contains(b.Methods, answering):
			reasons = reasons.With(name, lead+"is not among the cohort's methods")
		case !slices.ContainsFunc(b.Records, func(r Record) bool { return r.Offers.For(m).Present }):
			reasons = reasons.With(name, lead+"no recording has "+m.Kind().Reads.Sources())
		}
	}
	return reasons
}

// NoAnswer is the problem of a study in which no method gives anything.
func (s *Set) NoAnswer() diag.Problem {
	b := s.Batches[0]
	message := "no method gives results for cohort " + b.Name
	for _, entry := range b.Unanswered(s.Study) {
		message += "\n    " + entry.Name + ": " + entry.Value
	}
	return s.Study.Problem(message, "a substitute is for a cohort that lacks the method's own signal; remove it, or name the channel under channels", "cohorts", b.Name, "substitute")
}

// Identical names the recordings that are copies of one another.
func (b *Batch) Identical() (found []string) {
	var contents []string
	names := map[string][]string{}
	for _, record := range b.Records {
		r := record.Recording
		content := ""
		for _, input := range r.Inputs {
			// Headers and sidecars differ between copies, or are shared by unlike recordings.
			if extension := strings.ToLower(path.Ext(input.File)); !slices.Contains([]string{".hea", ".vhdr", ".vmrk", ".json"}, extension) && !strings.HasSuffix(input.File, "_events.tsv") {
				content += input.SHA256
			}
		}
		if names[content] == nil {
			contents = append(contents, content)
		}
		names[content] = lists.Add(names[content], r.Name)
	}
	for _, content := range contents {
		if content != "" && len(names[content]) > 1 {
			found = append(found, words.List(names[content])+" are identical, and each counts as a recording of its own; keep one, or put the right files in place.")
		}
	}
	return found
}
