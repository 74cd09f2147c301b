package verify

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"reproduce/internal/pagefile"
	"reproduce/internal/results"
	"reproduce/internal/verify/difference"
)

// page compares what a page shows and packs with one drawn afresh, since whoever changes a page can also seal it again.
func (c *comparison) page(sent *pagefile.Page) error {
	otherRun := len(c.Causes) > 0
	fresh, err := c.redraw()
	if err != nil {
		return err
	}
	if !sent.Sealed && (sent.Has(pagefile.Record) || c.was.Findings != nil) { // the first release wrote none of the three
		c.Differences = append(c.Differences, "page: its seal does not match its content")
		c.Causes = append(c.Causes, "page: it was edited or damaged after it was written; saving it from a browser does that too")
	}
	was, now, err := unpackBoth(sent, fresh, pagefile.Data)
	if err != nil {
		return err
	}
	before := len(c.Differences)
	if err := c.subjects(was, now); err != nil || otherRun {
		return err // with other inputs or settings, all that is shown differs
	}
	subjectsAgree := len(c.Differences) == before
	c.shown(sent.HTML, fresh.HTML)
	if c.otherLayout() {
		return nil
	}
	if subjectsAgree {
		if err := c.packed(was, now); err != nil {
			return err
		}
	}
	if was, now, err = unpackBoth(sent, fresh, pagefile.Curves); err == nil {
		c.curves(was, now)
	}
	return err
}

// redraw makes the page that the sender's record should have given. That has been compared
// already, so its own conclusions are drawn: no digit tips, and no version's wording matters.
func (c *comparison) redraw() (*pagefile.Page, error) {
	r, was := *c.now, c.was
	r.Program, r.Processor, r.Study, r.Findings = was.Program, was.Processor, was.Study, was.Findings
	r.Claims, r.Tables, r.Controls.Tables, r.Cohorts = was.Claims, was.Tables, was.Controls.Tables, slices.Clone(r.Cohorts)
	for i := range min(len(r.Cohorts), len(was.Cohorts)) {
		r.Cohorts[i].Stored = was.Cohorts[i].Stored
	}
	text, err := results.Encode(&r)
	if err != nil {
		return nil, err
	}
	var page bytes.Buffer
	err = c.render(&page, text)
	return pagefile.Read(page.Bytes()), err
}

func unpackBoth(sent, fresh *pagefile.Page, block string) (was, now []byte, err error) {
	if was, err = sent.Unpack(block); err == nil {
		now, err = fresh.Unpack(block)
	}
	return was, now, err
}

// subjects compares the packed values by name, so that a version may add measures.
func (c *comparison) subjects(wasData, nowData []byte) error {
	was, err := subjectValues(wasData)
	if err != nil {
		return err
	}
	now, err := subjectValues(nowData)
	if err != nil {
		return err
	}
	differences, err := difference.Between[packedValues](was, now)
	c.sort(differences)
	return err
}

type packedValues struct {
	// By cohort and subject, then by condition and method, then by measure.
	Page map[string]map[string]map[string]float64 `json:"page" verify:"drawn"`
}

// subjectValues turns a page's data into the JSON of packedValues.
func subjectValues(packed []byte) ([]byte, error) {
	var data struct {
		Measures []results.Measure
		Cohorts  []struct {
			Name     string
			Subjects []struct {
				Name     string
				Analyses []struct {
					Condition, Method string
					Values            []*float64
				}
			}
		}
	}
	if err := json.Unmarshal(packed, &data); err != nil {
		return nil, fmt.Errorf("its packed data are damaged: %w", err)
	}
	values := packedValues{Page: map[string]map[string]map[string]float64{}}
	for _, cohort := range data.Cohorts {
		for _, subject := range cohort.Subjects {
			analyses := map[string]map[string]float64{}
			for _, a := range subject.Analyses {
				byMeasure := map[string]float64{}
				for i, v := range a.Values[:min(len(a.Values), len(data.Measures))] {
					if v != nil {
						byMeasure[data.Measures[i].Name] = *v
					}
				}
				analyses[strings.TrimPrefix(a.Condition+"/"+a.Method, "/")] = byMeasure
			}
			values.Page[cohort.Name+"/"+subject.Name] = analyses
		}
	}
	return json.Marshal(values)
}

// packed compares all else that the script reads: charts, traces and CSV files.
func (c *comparison) packed(was, now []byte) error {
	differences, err := difference.Between[any](was, now)
	for _, d := range differences {
		a, wasText := d.Was.(string)
		b, isText := d.Now.(string)
		x, wasNumber := d.Was.(float64)
		y, isNumber := d.Now.(float64)
		switch {
		case wasText && isText:
			c.text("page data: "+d.Path, a, b, difference.Tipped)
		case wasNumber && isNumber && difference.Tipped(x, y):
			c.rounded++
		default:
			c.Differences = append(c.Differences, "page data: "+d.String())
		}
	}
	return err
}
