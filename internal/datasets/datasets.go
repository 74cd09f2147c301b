// Package datasets describes the public data sets that can be fetched: their
// credit, the files that studies use, and who each recording is of.
//
// A data set is a folder here, which holds dataset.yaml, files.csv and subjects.csv.
package datasets

import (
	"bytes"
	"embed"
	"encoding/csv"
	"fmt"
	"io/fs"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"reproduce/internal/lists"

	"gopkg.in/yaml.v3"
)

// Dataset is one public data set. Its files belong in <data>/<Name>/.
type Dataset struct {
	Name     string `yaml:"-"` // its folder's
	Title    string `yaml:"title"`
	Version  string `yaml:"version"` // a release, or a repository's commit
	Large    bool   `yaml:"large"`   // fetched only by name
	Licence  string `yaml:"licence"`
	Citation string `yaml:"citation"`
	URL      string `yaml:"url"` // of its description
	Host     Host   `yaml:"host"`

	Files []File `yaml:"-"`
	Bytes int64  `yaml:"-"` // of all Files

	// The subjects table has a row a recording. Its first columns are file (for
	// WFDB, the header), subject, age and sex; an unknown value is empty.
	Columns []string   `yaml:"-"`
	Rows    [][]string `yaml:"-"`
}

// Host is the site that publishes a data set.
type Host struct {
	Name      string   `yaml:"name"`
	Files     string   `yaml:"files"`     // a file's address, with {version} and {file} to be filled in
	Citations []string `yaml:"citations"` // what it asks to have cited beside the data set's own paper
}

// Address is where a file is served: by the host, or at mirror/<name>/<version>/<file> if mirror is set.
func (d Dataset) Address(mirror, file string) (*url.URL, error) {
	segments := strings.Split(file, "/")
	for i, segment := range segments {
		segments[i] = url.PathEscape(segment)
	}
	file = strings.Join(segments, "/")
	if mirror == "" {
		return url.Parse(strings.NewReplacer("{version}", d.Version, "{file}", file).Replace(d.Host.Files))
	}
	root, err := url.Parse(mirror)
	if err != nil {
		return nil, err
	}
	return root.JoinPath(d.Name, d.Version, file), nil
}

// File is one file of a data set.
type File struct {
	Name   string // its path in the data set, with forward slashes
	SHA256 string // in hex; empty where only the site's own list has it
	Bytes  int64  // for progress; that of a signal file may be worked out from its header
}

//go:embed */dataset.yaml */files.csv */subjects.csv
var folders embed.FS

// Names lists the data sets, in order.
func Names() []string {
	entries, err := folders.ReadDir(".")
	mustParse(err)
	return lists.Map(entries, func(entry fs.DirEntry) string { return entry.Name() })
}

// All reads every data set. The caller owns the result.
func All() []Dataset {
	return lists.Map(Names(), read)
}

// Chosen reads the data sets named; with no names, all but the large ones.
func Chosen(names []string) []Dataset {
	return slices.DeleteFunc(All(), func(d Dataset) bool {
		if len(names) == 0 {
			return d.Large
		}
		return !slices.Contains(names, d.Name)
	})
}

// Named finds a data set.
func Named(name string) (Dataset, bool) {
	if !slices.Contains(Names(), name) {
		return Dataset{}, false
	}
	return read(name), true
}

func read(name string) Dataset {
	d := Dataset{Name: name}
	text, err := folders.ReadFile(name + "/dataset.yaml")
	mustParse(err)
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	decoder.KnownFields(true)
	mustParse(decoder.Decode(&d))
	d.Columns, d.Rows = table(name + "/subjects.csv")
	_, files := table(name + "/files.csv")
	for _, row := range files {
		size, err := strconv.ParseInt(row[1], 10, 64)
		mustParse(err)
		d.Files = append(d.Files, File{Name: row[0], Bytes: size, SHA256: row[2]})
		d.Bytes += size
	}
	return d
}

func table(name string) (columns []string, rows [][]string) {
	text, err := folders.ReadFile(name)
	mustParse(err)
	rows, err = csv.NewReader(bytes.NewReader(text)).ReadAll()
	mustParse(err)
	return rows[0], rows[1:]
}

// mustParse stops on a fault in the embedded files, which no input can cause.
func mustParse(err error) {
	if err != nil {
		panic(fmt.Sprintf("datasets: broken manifest: %v", err))
	}
}
