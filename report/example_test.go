package report_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"reproduce/report"
)

func ExampleWrite() {
	resultsJSON, err := os.ReadFile("../pipeline/testdata/format-1/results.json") // or from pipeline.Run
	if err != nil {
		log.Fatal(err)
	}
	out, err := os.MkdirTemp("", "reports")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(out) }()
	if err := report.Write(out, resultsJSON); err != nil {
		fmt.Println(err)
	}
	files, _ := filepath.Glob(filepath.Join(out, "*", "*"))
	for _, file := range files {
		fmt.Println(filepath.Base(file))
	}
	// Output:
	// grades.csv
	// index.html
	// measures.csv
	// results.json
	// verdicts.csv
	// wide.csv
	// wide.xlsx
}
