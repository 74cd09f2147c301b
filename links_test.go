package reproduce_test

import (
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

func TestLinksOfTheManual(t *testing.T) {
	for _, fault := range linkFaults(t, os.DirFS(".")) {
		t.Error(fault)
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	got := linkFaults(t, fstest.MapFS{
		"README.md":    {Data: []byte("[a](docs/a.md#the-auto-method-1) [b](docs/a.md#comment) ![c](c.png) [d](https://example.org) `[e](e.md)`")},
		"docs/a.md":    {Data: []byte("# The `auto` method\n## The auto method!\n```sh\n# comment\n```\n\n| x |\n|---|\n| [up](../README.md) [here](#gone) |\n")},
		"docs/lone.md": {Data: []byte("# Lone\n[top](#lone)")},
	})
	want := []string{"README.md: docs/a.md#comment: no such heading", "README.md: c.png: no such file", "docs/a.md: #gone: no such heading", "docs/lone.md: no page links to it"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// linkFaults lists the relative links of README.md and docs that lead nowhere, and the pages that no link leads to.
func linkFaults(t *testing.T, root fs.FS) (faults []string) {
	pages := []string{"README.md"}
	err := fs.WalkDir(root, "docs", func(name string, _ fs.DirEntry, err error) error {
		if path.Ext(name) == ".md" {
			pages = append(pages, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	reached := map[string]bool{"README.md": true}
	for _, page := range pages {
		links, _ := linksAndAnchors(t, root, page)
		for _, link := range links {
			address, err := url.Parse(link)
			if err != nil {
				t.Fatalf("%s: %v", page, err)
			} else if address.IsAbs() {
				continue
			}
			target := page
			if address.Path != "" {
				target = path.Join(path.Dir(page), address.Path)
				reached[target] = true
			}
			if _, err := fs.Stat(root, target); err != nil {
				faults = append(faults, page+": "+link+": no such file")
			} else if address.Fragment != "" {
				if _, anchors := linksAndAnchors(t, root, target); !slices.Contains(anchors, address.Fragment) {
					faults = append(faults, page+": "+link+": no such heading")
				}
			}
		}
	}
	for _, page := range pages {
		if !reached[page] {
			faults = append(faults, page+": no page links to it")
		}
	}
	return faults
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)

// linksAndAnchors gives the targets of a page's links and images, and its headings' anchors as GitHub makes them.
func linksAndAnchors(t *testing.T, root fs.FS, page string) (links, anchors []string) {
	source, err := fs.ReadFile(root, page)
	if err != nil {
		t.Fatal(err)
	}
	repeats := map[string]int{}
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // it returns no error
		if !entering {
			return ast.WalkContinue, nil
		}
		switch n := node.(type) {
		case *ast.Link:
			links = append(links, string(n.Destination))
		case *ast.Image:
			links = append(links, string(n.Destination))
		case *ast.Heading:
			anchor := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(string(n.Lines().Value(source))), ""), " ", "-")
			if repeats[anchor]++; repeats[anchor] > 1 {
				anchor = fmt.Sprintf("%s-%d", anchor, repeats[anchor]-1)
			}
			anchors = append(anchors, anchor)
		}
		return ast.WalkContinue, nil
	})
	return links, anchors
}
