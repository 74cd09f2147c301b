// Package report turns a study's results.json into a page that works offline,
// and into tables for other programs. It computes no result.
package report

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"sync"

	"reproduce/internal/results"
	"reproduce/report/internal/export"
	"reproduce/report/internal/outdir"
	"reproduce/report/internal/page"
)

// The files of a report, each with the way to tell that it is ours.
var (
	pageFile     = outdir.Kind{Name: "index.html", Ours: page.IsOurs}
	resultsFile  = outdir.Kind{Name: "results.json", Ours: export.IsResults}
	measuresFile = outdir.Kind{Name: "measures.csv", Ours: export.IsMeasures}
	verdictsFile = outdir.Kind{Name: "verdicts.csv", Ours: export.IsVerdicts}
	gradesFile   = outdir.Kind{Name: "grades.csv", Ours: export.IsGrades}
	wideFile     = outdir.Kind{Name: "wide.csv", Ours: export.IsWide}
	workbookFile = outdir.Kind{Name: "wide.xlsx", Ours: export.IsWorkbook}
)

// Render writes the report as one HTML file. Equal results give equal bytes.
func Render(w io.Writer, resultsJSON []byte) error {
	r, err := decode(resultsJSON)
	if err != nil {
		return err
	}
	html, err := page.Study(r)
	if err != nil {
		return err
	}
	_, err = w.Write(html)
	return err
}

// Write puts index.html, results.json, measures.csv, verdicts.csv, grades.csv, wide.csv and wide.xlsx in
// dir/<study name>, and lists every study in dir in dir/index.html.
// If it fails, the previous report stays whole. It replaces no file that it did not write.
func Write(dir string, resultsJSON []byte) error {
	r, err := decode(resultsJSON)
	if err != nil {
		return err
	}
	if err := CheckFolder(dir, r.Study.Name); err != nil {
		return err
	}
	html, err := page.Study(r)
	if err != nil {
		return err
	}
	wide := export.NewWide(r)
	workbook, err := wide.Workbook()
	if err != nil {
		return err
	}
	err = outdir.Replace(filepath.Join(dir, r.Study.Name),
		outdir.File{Name: resultsFile.Name, Content: resultsJSON},
		outdir.File{Name: measuresFile.Name, Content: export.Measures(r)},
		outdir.File{Name: verdictsFile.Name, Content: export.Verdicts(r)},
		outdir.File{Name: gradesFile.Name, Content: export.Grades(r)},
		outdir.File{Name: wideFile.Name, Content: wide.CSV()},
		outdir.File{Name: workbookFile.Name, Content: workbook},
		outdir.File{Name: pageFile.Name, Content: html})
	if err != nil {
		return err
	}
	return refreshIndex(dir)
}

// CheckFolder says whether Write would refuse to put the named study in dir.
// It changes nothing, so call it before a long computation.
func CheckFolder(dir, studyName string) error {
	if !filepath.IsLocal(studyName) || studyName == "." || strings.ContainsAny(studyName, "/\\\x00") ||
		strings.EqualFold(studyName, pageFile.Name) {
		return fmt.Errorf("%q cannot name a report's folder; give the study a plain name, such as my-study", studyName)
	}
	if err := outdir.Check(dir, pageFile); err != nil {
		return err
	}
	folder := filepath.Join(dir, studyName)
	if err := outdir.RefuseLink(folder); err != nil {
		return err
	}
	return outdir.Check(folder, pageFile, resultsFile, measuresFile, verdictsFile, gradesFile, wideFile, workbookFile)
}

func decode(resultsJSON []byte) (*results.Results, error) {
	r, err := results.Decode(resultsJSON)
	if err != nil {
		return nil, fmt.Errorf("cannot draw these results: %w", err)
	}
	return r, nil
}

// indexing keeps an index made from an older listing from replacing a newer one.
var indexing sync.Mutex

// refreshIndex reads only the head of each study's page, which carries its summary.
func refreshIndex(dir string) error {
	indexing.Lock()
	defer indexing.Unlock()
	folders, err := outdir.Holding(dir, pageFile, resultsFile)
	if err != nil {
		return err
	}
	var studies []page.Summary
	for _, folder := range folders {
		if summary, ok := page.ReadSummary(filepath.Join(dir, folder, pageFile.Name)); ok {
			summary.Folder = folder
			studies = append(studies, summary)
		}
	}
	html, err := page.Index(studies)
	if err != nil {
		return err
	}
	return outdir.Replace(dir, outdir.File{Name: pageFile.Name, Content: html})
}
