package page

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/json"
	"io"
	"os"
	"regexp"
	"slices"

	"reproduce/internal/findings"
	"reproduce/internal/lists"
	"reproduce/internal/results"
	"reproduce/internal/words"
)

// generatorMark is near the top of every page that we write.
const generatorMark = `<meta name="generator" content="reproduce">`

// IsOurs says whether a file that starts so is one of our pages.
func IsOurs(head []byte) bool { return bytes.Contains(head, []byte(generatorMark)) }

// Summary is what the index says of a study. A study's page carries it in its
// head, so that listing many studies reads little of each.
type Summary struct {
	Folder   string            `json:"-"`
	Title    string            `json:"title"`
	Text     string            `json:"text,omitempty"`
	Findings *results.Findings `json:"findings,omitempty"` // absent from the pages of early versions
	Claims   int               `json:"claims,omitempty"`
	Tally    []Tally           `json:"tally,omitempty"`
	Cohorts  []CohortSummary   `json:"cohorts,omitempty"`
	Fetch    string            `json:"fetch,omitempty"` // the command that adds public recordings
	Stored   []findings.Notice `json:"stored,omitempty"`
	Command  string            `json:"command,omitempty"` // runs it again
}

// Tally is the verdicts reached on one kind of evidence.
type Tally struct {
	Evidence string  `json:"evidence,omitempty"`
	Counts   []Count `json:"counts"`
}

// Count is how many claims got a verdict.
type Count struct {
	Verdict string `json:"verdict"`
	N       int    `json:"n"`
}

// CohortSummary is a cohort without its data.
type CohortSummary struct {
	Title       string           `json:"title"`
	Evidence    string           `json:"evidence"`
	Size        string           `json:"size,omitempty"`
	Missing     *results.Missing `json:"missing,omitempty"`
	Stored      bool             `json:"stored,omitempty"` // its observations stood in for its recordings
	Differences []string         `json:"-"`
	Basis       string           `json:"-"`
	Warnings    []string         `json:"-"`
}

// Absent lists the cohorts that were not analysed.
func (s Summary) Absent() []CohortSummary {
	return slices.DeleteFunc(slices.Clone(s.Cohorts), func(c CohortSummary) bool { return c.Missing == nil })
}

func (s Summary) encode() (string, error) {
	text, err := json.Marshal(s)
	return base64.RawURLEncoding.EncodeToString(text), err
}

var summaryTag = regexp.MustCompile(`^<meta name="reproduce-summary" content="([\w-]*)">`)

// ReadSummary takes the summary from a study's page.
func ReadSummary(path string) (s Summary, ok bool) {
	const headLimit = 1 << 20
	file, err := os.Open(path)
	if err != nil {
		return s, false
	}
	defer func() { _ = file.Close() }()
	lines := bufio.NewScanner(io.LimitReader(file, headLimit))
	lines.Buffer(nil, headLimit)
	for lines.Scan() {
		if match := summaryTag.FindSubmatch(lines.Bytes()); match != nil {
			text, err := base64.RawURLEncoding.AppendDecode(nil, match[1])
			ok = err == nil && json.Unmarshal(text, &s) == nil
			return s, ok
		}
	}
	return s, false
}

func (b *builder) summary() Summary {
	s := Summary{Title: cmp.Or(b.r.Study.Title, b.r.Study.Name), Text: b.r.Study.Summary, Claims: len(b.r.Claims), Findings: b.r.Findings}
	s.Stored, s.Command = findings.Notices(b.r), b.r.Study.Command
	if s.Findings == nil {
		s.Findings = findings.Of(b.r, findings.Own{}) // results stored without them
	}
	for _, evidence := range []string{original, "stand-in", simulated, ""} {
		tally := Tally{Evidence: b.badge(evidence)}
		for _, verdict := range results.Verdicts {
			if n := len(lists.Where(b.r.Claims, func(c results.Claim) bool { return c.Verdict == verdict && c.Evidence == evidence })); n > 0 {
				tally.Counts = append(tally.Counts, Count{verdict, n})
			}
		}
		if len(tally.Counts) > 0 {
			s.Tally = append(s.Tally, tally)
		}
	}
	if sets, _ := findings.ToFetch(b.r.Cohorts, func(c results.Cohort) bool { return c.Missing != nil }); len(sets) > 0 {
		s.Fetch = findings.Command(b.r, sets...)
	}
	for _, c := range b.r.Cohorts {
		if c.Control {
			continue // it is described among the controls
		}
		s.Cohorts = append(s.Cohorts, CohortSummary{
			Title: cmp.Or(c.Title, c.Name), Evidence: b.badge(c.Evidence), Size: cohortSize(c), Missing: c.Missing, Stored: c.Stored.Used(),
			Differences: c.Differences, Basis: c.Basis, Warnings: c.Warnings,
		})
	}
	return s
}

// cohortSize counts the subjects that gave values, and says how many did not.
func cohortSize(c results.Cohort) string {
	if c.Missing != nil {
		return ""
	}
	usable := len(lists.Where(c.Subjects, hasValues))
	size := words.Count(usable, "subject")
	if len(c.Recordings) > len(c.Subjects) {
		size += ", " + words.Count(len(c.Recordings), "recording")
	}
	if excluded := len(c.Subjects) - usable; excluded > 0 {
		size += "; " + words.Count(excluded, "more subject") + " excluded"
	}
	return size
}

func hasValues(s results.Subject) bool {
	return slices.ContainsFunc(s.Analyses, func(a results.Analysis) bool { return len(a.Values) > 0 })
}
