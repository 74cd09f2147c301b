package load

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"reproduce/internal/catalog"
	"reproduce/internal/diag"
	"reproduce/internal/study/spec"
	"reproduce/internal/words"
)

var notSlug = regexp.MustCompile(`[^\pL\pN]+`)

// assignIDs checks the ids given in a list and makes up the others, from the mirror where there is one.
func (l *loader) assignIDs(noun string, count int, item func(i int) (*string, spec.Mirror)) {
	taken := map[string]bool{}
	for i := range count {
		id, _ := item(i)
		switch p := at(noun+"s", i, "id"); {
		case *id == "":
		case !nameForm.MatchString(*id):
			l.report(p, problem("use up to 64 letters, digits, - and _", "%q cannot be an id", *id))
		case taken[strings.ToLower(*id)]:
			l.report(p, problem("", "another %s has the id %s", noun, *id))
		}
		taken[strings.ToLower(*id)] = true
	}
	for i := range count {
		id, mirror := item(i)
		if *id != "" {
			continue
		}
		base := strings.Trim(notSlug.ReplaceAllString(strings.ToLower(mirror.String()), "-"), "-")
		if !nameForm.MatchString(base) {
			base = fmt.Sprintf("%s-%d", noun, i+1)
		}
		*id = base
		for n := 2; taken[*id]; n++ {
			*id = fmt.Sprintf("%s-%d", base, n)
		}
		taken[*id] = true
	}
}

func (l *loader) tables() {
	s := l.study
	for i := range s.Tables {
		t, p := &s.Tables[i], at("tables", i)
		l.refer(p.to("mirrors"), &t.Mirrors.Paper, "paper", s.Papers.Names())
		l.referEach(p.to("cohorts"), t.Cohorts, "cohort", s.Cohorts.Names())
		l.columns(p.to("columns"), t.Columns)
		l.covariates(p.to("covariate"), t.Covariate, quantity{})
		l.checkChange(p.to("change"), t.Change, t.Columns)
		l.checkAdjustable(p, t.Covariate, t.Test)
		l.marks(p, t)
		if n := len(t.PublishedN); n > 1 {
			l.checkCount(p, p.to("published_n"), *t, n)
		}
		for j := range t.Rows {
			l.row(p, j, t)
		}
	}
	l.assignIDs("table", len(s.Tables), func(i int) (*string, spec.Mirror) { return &s.Tables[i].ID, s.Tables[i].Mirrors })
}

func (l *loader) columns(p path, columns []spec.Selection) {
	for i, column := range columns {
		if l.sound(p.to(i)) && slices.Contains(columns[:i], column) {
			l.report(p.to(i), problem("", "%s is listed twice", column))
		}
	}
}

func (l *loader) marks(p path, t *spec.Table) {
	betweenGroups := t.Marks == nil && t.Columns == nil && len(l.study.GroupNames()) > 1 && (len(l.study.ConditionNames()) == 0 || t.Change.To != "")
	for _, column := range t.Columns {
		betweenGroups = betweenGroups || t.Marks == nil && column.Group != t.Columns[0].Group
	}
	for i := range t.Marks {
		mark := &t.Marks[i]
		if r, size := utf8.DecodeRuneInString(mark.Name); size == 0 || size != len(mark.Name) || !spec.IsMark(r) {
			l.reportKey(p.to("marks", mark.Name), problem(`use one character, such as "*", "#" or a`, "%q cannot be a mark", mark.Name))
		}
		against, err := l.study.Select(mark.Value)
		if err != nil {
			l.report(p.to("marks", mark.Name), diag.From(err))
			continue
		}
		mark.Value = against.String()
		l.checkChange(p.to("marks", mark.Name), t.Change, []spec.Selection{against})
		betweenGroups = betweenGroups || against.Group != ""
	}
	if betweenGroups && l.sound(p.to("columns")) {
		l.checkUnpaired(p.to("test"), t.Test)
	}
}

func (l *loader) checkUnpaired(p path, test string) {
	if test == "paired" || test == "wilcoxon" {
		l.report(p, problem("use student, welch or mann-whitney; for the same people twice, use conditions", "groups hold different subjects, so the test cannot be %s", test))
	}
}

func (l *loader) row(table path, index int, t *spec.Table) {
	p, row := table.to("rows", index), &t.Rows[index]
	l.measure(p.to("measure"), &row.Measure, t.Columns, l.sound(table.to("columns")))
	if row.Published != nil && !t.EachSubject && l.sound(table.to("each_subject")) {
		l.checkCount(table, p.to("published"), *t, len(row.Published))
	}
	if row.PublishedMean != nil && !t.EachSubject {
		l.report(p.to("published_mean"), problem("", "published_mean has no effect without each_subject"))
	}
	declared := t.Marks.Names()
	if t.Marks == nil {
		declared = []string{"*"}
	}
	for i, cell := range row.Published {
		for _, mark := range cell.Marks {
			if !slices.Contains(declared, string(mark)) && l.sound(table.to("marks")) {
				hint := fmt.Sprintf(`say what it differs from, as in marks: {"%c": control}; a unit goes under unit`, mark)
				l.report(p.to("published", i), problem(hint, "the mark %c is not declared", mark))
			}
		}
	}
}

// checkCount reports a list at p that does not have one item for each column.
func (l *loader) checkCount(table, p path, t spec.Table, count int) {
	columns, hint := len(t.Columns), "give one for each column, in order"
	if t.Columns == nil {
		if columns = max(len(l.study.GroupNames()), 1); t.Change.To == "" {
			columns *= max(len(l.study.ConditionNames()), 1)
		}
		hint = "list the paper's columns under columns"
	}
	if count != columns && l.sound(table.to("columns")) {
		l.report(p, problem(hint, "%s has %s for %s", p[len(p)-1], words.Count(count, "value"), words.Count(columns, "column")))
	}
}

func (l *loader) figures() {
	s := l.study
	for i := range s.Figures {
		l.figure(at("figures", i), &s.Figures[i])
	}
	l.assignIDs("figure", len(s.Figures), func(i int) (*string, spec.Mirror) {
		if mirrors := s.Figures[i].Mirrors; len(mirrors) > 0 {
			return &s.Figures[i].ID, mirrors[0]
		}
		return &s.Figures[i].ID, spec.Mirror{}
	})
}

func (l *loader) figure(p path, f *spec.Figure) {
	s := l.study
	l.checkKind(p, *f, "figure")
	for i := range f.Mirrors {
		l.refer(p.to("mirrors", i), &f.Mirrors[i].Paper, "paper", s.Papers.Names())
	}
	l.referEach(p.to("cohorts"), f.Cohorts, "cohort", s.Cohorts.Names())
	l.referEach(p.to("methods"), f.Methods, "method", s.Methods.Names())
	l.columns(p.to("columns"), f.Columns)
	for _, conflict := range catalog.Builtin.Conflicts(*f) {
		l.report(slices.Concat(p, conflict.Path), conflict.Problem)
	}
	for i := range f.Measures {
		l.measure(p.to("measures", i), &f.Measures[i], f.Columns, l.sound(p.to("columns")))
	}
}
