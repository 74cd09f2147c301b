package verify

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"reproduce/internal/pagefile"
	"reproduce/internal/results"
	"reproduce/internal/verify/difference"
	"reproduce/internal/words"
)

// Outcome is what a comparison found, in lines for people.
type Outcome struct {
	Causes, Differences []string
	Same                bool
}

// Renderer draws the page of a results.json.
type Renderer func(w io.Writer, resultsJSON []byte) error

// comparison gathers an Outcome.
type comparison struct {
	Outcome
	was, now *results.Results
	render   Renderer
	rounded  int // numbers and curves that differ within the tolerance
}

// Compare sets the file beside the results.json of a fresh run.
func (s *Sent) Compare(fresh []byte, render Renderer) (Outcome, error) {
	now, err := results.Decode(fresh)
	if err == nil && s.page != nil {
		fresh, err = results.Encode(pagefile.RecordOf(now))
	}
	if err != nil {
		return Outcome{}, err
	}
	differences, err := difference.Between[results.Results](s.stored, fresh)
	if err != nil {
		return Outcome{}, err
	}
	c := &comparison{was: s.results, now: now, render: render}
	c.Causes = changedInputs(c.was, now)
	c.sort(differences)
	if s.page != nil {
		if err := c.page(s.page); err != nil {
			return Outcome{}, err
		}
	}
	c.Same = len(c.Causes)+len(c.Differences) == 0
	c.explain(s.page != nil)
	return c.Outcome, nil
}

func (c *comparison) otherVersion() bool { return c.was.Program != c.now.Program }

// sort files each difference as a setting, a rounding or a result. Across
// versions, new fields inside a section and reworded prose are not differences.
func (c *comparison) sort(differences []difference.Difference) {
	for _, d := range differences {
		setting, isSetting := strings.CutPrefix(d.Path, "study.settings.")
		switch {
		case c.otherVersion() && (d.NewField || isNewAndFurther(d) || d.Wording || reprinted(d.Was, d.Now)):
		case c.otherVersion() && strings.HasPrefix(d.Path, "findings") && (d.Was == nil || d.Now == nil): // it may pick others to show
		case isSetting:
			d.Path = "setting: " + setting
			c.Causes = append(c.Causes, d.String())
		case d.Path == "study.markdown":
			c.Causes = append(c.Causes, "setting: the study's text has changed")
		case strings.HasPrefix(d.Path, "study.images"):
			if cause := "input: an image of the study's text has changed"; !slices.Contains(c.Causes, cause) {
				c.Causes = append(c.Causes, cause)
			}
		case d.Origin:
		case d.Rounding:
			c.rounded++
		default:
			c.Differences = append(c.Differences, d.String())
		}
	}
}

// isNewAndFurther reports whether a measure or exhibit was added that no study asked for.
func isNewAndFurther(d difference.Difference) bool {
	item, _ := d.Now.(map[string]any)
	return d.Was == nil && item["further"] == true
}

// explain adds the causes that do not by themselves fail a verification.
func (c *comparison) explain(isPage bool) {
	unexplained := !c.Same && len(c.Causes) == 0
	if c.otherVersion() {
		skipped := "wording and fields that are new were not compared"
		if isPage {
			skipped += ", and the page's figures and prose were checked only against its seal"
		}
		c.Causes = append(c.Causes, fmt.Sprintf("version: was %s, now %s; %s", c.was.Program, c.now.Program, skipped))
	}
	otherProcessor := c.was.Processor != c.now.Processor && c.was.Processor != ""
	processors := fmt.Sprintf("processor: was %s, now %s", c.was.Processor, c.now.Processor)
	switch {
	case unexplained && otherProcessor:
		c.Causes = append(c.Causes, processors+"; these differences are larger than rounding should make them, and a run on the first processor would tell whether it did")
	case unexplained && !c.otherVersion():
		c.Causes = append(c.Causes, "none found: inputs, settings, version and any recorded processor are the same, so the file was edited or came from a changed build")
	case otherProcessor:
		c.Causes = append(c.Causes, processors)
	}
	if c.rounded > 0 {
		c.Causes = append(c.Causes, fmt.Sprintf("rounding: %s moved within the tolerance for processors (%g of a result, or the last stored digit of what is drawn)",
			words.Count(c.rounded, "value"), difference.Relative))
	}
}
