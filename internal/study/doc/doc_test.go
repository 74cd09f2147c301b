package doc

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"reproduce/internal/catalog"
	"reproduce/internal/study/load"
	"reproduce/internal/study/spec"
)

var update = flag.Bool("update", false, "rewrite the schema and the reference page under docs")

func TestDocsAreInStep(t *testing.T) {
	for name, generate := range map[string]func() ([]byte, error){"study.schema.json": Schema, "keys.md": Reference} {
		path := filepath.Join("..", "..", "..", "docs", "reference", name)
		want, err := generate()
		if err == nil && *update {
			err = os.WriteFile(path, want, 0o644)
		}
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := os.ReadFile(path); !bytes.Equal(bytes.ReplaceAll(got, []byte("\r"), nil), want) {
			t.Errorf("docs/reference/%s is out of date; run: go test ./internal/study/doc -update", name)
		}
	}
}

func TestEveryKeyHasProseAndAForm(t *testing.T) {
	for _, section := range spec.Sections() {
		for _, key := range catalog.Builtin.Keys(section.Type) {
			leaf := key.Type
			for leaf.Kind() == reflect.Slice || leaf.Kind() == reflect.Pointer {
				if entry, named := spec.NamedOf(leaf); named {
					leaf = entry
				} else {
					leaf = leaf.Elem()
				}
			}
			if !strings.HasSuffix(key.Doc, ".") {
				t.Errorf("%s.%s needs a doc tag that ends in a full stop", section.Name, key.Name)
			}
			if !spec.IsSection(leaf) && formOf(leaf).goType != leaf {
				t.Errorf("%s.%s: add %s to forms", section.Name, key.Name, leaf)
			}
		}
	}
}

func TestReferenceExampleLoads(t *testing.T) {
	_, rest, _ := strings.Cut(referenceTemplate, "```yaml\n")
	example, _, _ := strings.Cut(rest, "```")
	if _, err := load.Parse("example", []byte(example), "", ""); err != nil {
		t.Error(err)
	}
}

func validator(t *testing.T) func(text string) error {
	text, err := Schema()
	if err != nil {
		t.Fatal(err)
	}
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("study.schema.json", document); err != nil {
		t.Fatal(err)
	}
	schema := compiler.MustCompile("study.schema.json")
	return func(text string) error {
		var study any
		if err := yaml.Unmarshal([]byte(text), &study); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(study)
	}
}

func TestSchemaAcceptsValidStudies(t *testing.T) {
	validate := validator(t)
	shipped, _ := filepath.Glob("../../../studies/*.yaml")
	if len(shipped) == 0 {
		t.Fatal("found no shipped study")
	}
	for _, path := range append(shipped, "../load/testdata/full.yaml") {
		text, err := os.ReadFile(path)
		if err == nil {
			err = validate(string(text))
		}
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestSchemaAgreesWithLoader(t *testing.T) {
	validate := validator(t)
	for line, valid := range map[string]bool{
		"methods: [iprv, prv]":                         true,
		"methods: {iprv: }":                            true,
		"methods: {iprv: {working_rate: 0}}":           true,
		"controls: {twin: iprv, rate_only: {}}":        true,
		"conditions: {rest: {from: 0, to: 1h30m}}":     true,
		"sweep: {iprv.bands.vhf: [[0.4, 0.5]]}":        true,
		"titel: x":                                     false,
		"alpha: 1":                                     false,
		"version: 2":                                   true,
		"version: 4":                                   false,
		"methods: {iprv: {working_rate: 1}}":           false,
		"methods: {iprv: {frequency: hilbert}}":        false,
		"methods: {iprv: {bands: {vhf: [0.4, 5]}}}":    false,
		"conditions: {rest: {window: 300}}":            false,
		"claims: [{says: x, measure: iprv.lf}]":        false,
		"tables: [{rows: [{measure: age, scale: 0}]}]": false,
	} {
		text := "cohorts: {lab: {subjects: s.csv}}\n" + line
		_, loaderErr := load.Parse("s", []byte(text), "", "")
		if schemaErr := validate(text); (schemaErr == nil) != valid || (loaderErr == nil) != valid {
			t.Errorf("%s: want valid = %v\nschema: %v\nloader: %v", line, valid, schemaErr, loaderErr)
		}
	}
}
