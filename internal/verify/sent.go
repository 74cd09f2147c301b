// Package verify compares a results.json, or a report's page, with a fresh run of its study.
package verify

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"reproduce/internal/pagefile"
	"reproduce/internal/results"
	"reproduce/internal/study/load"
	"reproduce/internal/study/spec"
	"reproduce/studies"
)

// Sent is the file to be verified.
type Sent struct {
	path    string
	page    *pagefile.Page // nil for a results.json
	stored  []byte         // the results.json, or the page's record
	results *results.Results
}

// Open reads a results.json or a page, whatever its name.
func Open(path string) (*Sent, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s := &Sent{path: path, stored: text}
	if bytes.HasPrefix(bytes.TrimLeft(text, "\ufeff \t\r\n"), []byte("<")) {
		s.page = pagefile.Read(text)
		s.stored, err = recordOf(s.page, path)
	}
	if err == nil {
		s.results, err = results.Decode(s.stored)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if s.page != nil {
		s.page.RestorePictures(s.results.Study.Images)
	}
	return s, nil
}

func recordOf(page *pagefile.Page, path string) ([]byte, error) {
	switch {
	case page.Has(pagefile.Record):
		return page.Unpack(pagefile.Record)
	case page.Has(pagefile.Data):
		if beside, err := os.ReadFile(filepath.Join(filepath.Dir(path), "results.json")); err == nil {
			return beside, nil
		}
		return nil, errors.New("this page holds no record of its run, as those of early versions do not; put the results.json that was written with it beside it")
	}
	return nil, errors.New("it is not the whole report of one study; pass the index.html or results.json in a study's own folder")
}

// Swept says whether the run included the sweeps that decompose again.
func (s *Sent) Swept() bool { return s.results.Study.Swept }

// Study is the study to run, and where it came from.
func (s *Sent) Study(studyPath, dataDir string) (study *spec.Study, origin string, err error) {
	stored, resultsPath := s.results.Study, s.path
	if studyPath == "" && !stored.Shipped {
		above := filepath.Join(filepath.Dir(resultsPath), "..")
		for _, dir := range []string{filepath.Join(above, ".."), ".", above, filepath.Dir(resultsPath), dataDir} {
			candidate := filepath.Join(dir, filepath.Base(stored.File))
			if info, err := os.Stat(candidate); err == nil && !info.IsDir() {
				studyPath = candidate
				break
			}
		}
	}
	if studyPath != "" {
		loaded, err := studies.Load(studyPath)
		if err != nil {
			return nil, "", err
		}
		return (*spec.Handle)(loaded).Study(), studyPath, nil
	}
	if study, err = load.Parse(stored.Name, []byte(stored.YAML), stored.Markdown, dataDir); err != nil {
		return nil, "", err
	}
	study.Source.Name, study.Source.File, study.Source.Shipped = stored.Name, stored.File, stored.Shipped
	if shipped, err := studies.Load(studies.Shipped()[0]); err == nil { // any study that was loaded knows the shipped files
		study.Source.Builtin = (*spec.Handle)(shipped).Study().Source.Builtin
	}
	for _, image := range stored.Images {
		study.Source.AddImage(spec.Image{Name: image.Name, Address: image.Address, Absent: image.Absent})
	}
	return study, "the study stored in it", nil
}
