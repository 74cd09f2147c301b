package verify

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/pagefile"
	"reproduce/internal/results"
	"reproduce/internal/study/spec"
	"reproduce/internal/verify/difference"
	"reproduce/internal/words"
)

// Outcome is what a comparison found, as in pipeline.Verification.
type Outcome struct {
	Causes, Differences, Added, Unchecked []string
	Same                                  bool
}

// Renderer draws the page of a results.json.
type Renderer func(w io.Writer, resultsJSON []byte) error

// comparison gathers an Outcome.
type comparison struct {
	Outcome
	was, now     *results.Results
	render       Renderer
	otherVersion bool
	mixed        []string             // the cohorts that come from stored observations in just one of the two
	partial      bool                 // those observations lack some of the sweep, or newer measures
	added        spec.Named[[]string] // by kind of place
	rounded      int                  // numbers and curves that differ within the tolerance
}

// Compare sets the file beside the results.json of a fresh run.
func (s *Sent) Compare(fresh []byte, render Renderer) (Outcome, error) {
	now, err := results.Decode(fresh)
	if err != nil {
		return Outcome{}, err
	}
	c := &comparison{was: s.results, now: now, render: render}
	c.Causes = changedInputs(c.was, now)
	c.noteStored()
	differences, err := c.between(s.stored, fresh, s.page != nil && s.page.Has(pagefile.Record))
	if err != nil {
		return Outcome{}, err
	}
	// Builds of changed code share one name.
	unreleased := now.Program == "devel" || strings.Contains(now.Program, "dirty")
	c.otherVersion = c.was.Program != now.Program || unreleased && slices.ContainsFunc(differences, isAddition)
	if c.sort(differences); s.page != nil {
		if err := c.page(s.page); err != nil {
			return Outcome{}, err
		}
	}
	for _, entry := range c.added {
		c.Added = append(c.Added, entry.Name+": "+strings.Join(entry.Value, ", "))
	}
	c.Same = len(c.Causes)+len(c.Differences) == 0
	c.explain(s.page != nil)
	return c.Outcome, nil
}

// between compares two results as this version writes them.
func (c *comparison) between(sent, fresh []byte, recordOnly bool) (_ []difference.Difference, err error) {
	texts := [][]byte{sent, fresh}
	for i := 0; i < len(texts) && err == nil; i++ {
		r, _ := results.Decode(texts[i]) // a copy of what has been read
		if c.keepObservable(r); recordOnly {
			r = pagefile.RecordOf(r)
		}
		texts[i], err = results.Encode(r)
	}
	if err != nil {
		return nil, err
	}
	return difference.Between[results.Results](texts[0], texts[1])
}

// isAddition reports whether a later version could have added a result. Every version gives tables.
func isAddition(d difference.Difference) bool {
	return d.In != "" && d.Was == nil && !d.Origin && !d.Wording && d.Path != "tables"
}

// sort files each difference as a setting, a rounding, an addition or a result.
// Across versions, what is new or reworded is no difference.
func (c *comparison) sort(differences []difference.Difference) {
	for _, d := range differences {
		setting, isSetting := strings.CutPrefix(d.Path, "study.settings.")
		switch {
		case c.unstored(d):
		case c.otherVersion && strings.HasPrefix(d.Path, "findings.") && (d.Was == nil || d.Now == nil): // it may pick others to show
		case c.otherVersion && isAddition(d):
			names, _ := c.added.Get(d.In)
			c.added = c.added.With(d.In, lists.Add(names, d.Name))
		case c.otherVersion && (d.Wording || reprinted(d.Was, d.Now) || isSetting && d.Was == nil && !strings.HasSuffix(d.Path, "]")): // the last is a new key
		case isSetting:
			d.Path = "setting: " + setting
			c.Causes = append(c.Causes, d.String())
		case d.Path == "study.markdown":
			c.Causes = append(c.Causes, "setting: the study's text has changed")
		case strings.HasPrefix(d.Path, "study.images"):
			c.Causes = lists.Add(c.Causes, "input: an image of the study's text has changed")
		case d.Origin:
		case d.Rounding:
			c.rounded++
		default:
			c.Differences = append(c.Differences, d.String())
		}
	}
}

// explain adds the causes that do not by themselves fail a verification.
func (c *comparison) explain(isPage bool) {
	unexplained := !c.Same && len(c.Causes) == 0
	if c.otherVersion {
		c.Causes = append(c.Causes, fmt.Sprintf("version: was %s, now %s; wording was not compared", c.was.Program, c.now.Program))
	}
	if isPage && c.otherLayout() {
		c.Unchecked = append(c.Unchecked, "the page's figures and prose, beyond any seal; results.json holds the figures' numbers")
	}
	otherProcessor := c.was.Processor != c.now.Processor && c.was.Processor != ""
	processors := fmt.Sprintf("processor: was %s, now %s", c.was.Processor, c.now.Processor)
	switch {
	case unexplained && c.mixed != nil:
		c.Causes = append(c.Causes, "input: just one of the two runs had the recordings of "+words.List(c.mixed)+", and the stored observations may not be what those give")
	case unexplained && otherProcessor:
		c.Causes = append(c.Causes, processors+"; these differences are larger than rounding should make them, and a run on the first processor would tell whether it did")
	case unexplained && !c.otherVersion:
		c.Causes = append(c.Causes, "none found: inputs, settings, version and any recorded processor are the same, so the file was edited or came from a changed build")
	case otherProcessor:
		c.Causes = append(c.Causes, processors)
	}
	if unexplained && c.otherVersion {
		c.Causes = append(c.Causes, "corrections: docs/reference/versions.md lists the numbers that were corrected after each release")
	}
	if c.rounded > 0 {
		c.Causes = append(c.Causes, fmt.Sprintf("rounding: %s moved by no more than another processor, or storing, may move them (%g of a result, or the last stored digit of what is drawn)",
			words.Count(c.rounded, "value"), difference.Relative))
	}
}
