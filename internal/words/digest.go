package words

import (
	"fmt"
	"regexp"
)

var figures = regexp.MustCompile(`\d+(\.\d+)?`)

// Digest gives one line for the files that share a warning, whatever its figures.
type Digest struct {
	shapes []string
	texts  map[string]string
	files  map[string][]string
}

// Add notes a warning of a file.
func (g *Digest) Add(file, text string) {
	shape := figures.ReplaceAllString(text, "0")
	if g.texts == nil {
		g.texts, g.files = map[string]string{}, map[string][]string{}
	}
	if g.files[shape] == nil {
		g.shapes, g.texts[shape] = append(g.shapes, shape), text
	}
	if n := len(g.files[shape]); n == 0 || g.files[shape][n-1] != file {
		g.files[shape] = append(g.files[shape], file)
	}
}

// Lines gives each warning once.
func (g *Digest) Lines() (lines []string) {
	for _, shape := range g.shapes {
		files, text := g.files[shape], g.texts[shape]
		switch {
		case len(files) == 1:
			lines = append(lines, files[0]+": "+text)
		case figures.MatchString(text):
			lines = append(lines, fmt.Sprintf("%d recordings (%s), as in the first: %s", len(files), Some(files), text))
		default:
			lines = append(lines, fmt.Sprintf("%d recordings (%s): %s", len(files), Some(files), text))
		}
	}
	return lines
}
