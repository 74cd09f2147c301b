package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"reproduce/internal/lists"
	"reproduce/internal/sheet"
	"reproduce/internal/study/spec"
)

const rowsOpening = "file,method,"

// isRows reports whether a file is one that writeRows wrote.
func isRows(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, 64)) // what cannot be read is no table of ours
	return strings.HasPrefix(strings.TrimPrefix(string(head), "\ufeff"), rowsOpening)
}

// writeRows writes a row for each file. A key that only some have stands after the one that it follows there.
func writeRows(w io.Writer, done []analysed, method string) error {
	rows := lists.Map(done, func(a analysed) spec.Named[any] { return spec.Named[any](a.fields(method)) })
	columns := []string{"file", "method", "warnings", "error"}
	for _, row := range rows {
		for i, field := range row {
			if !slices.Contains(columns, field.Name) {
				columns = slices.Insert(columns, slices.Index(columns, row[i-1].Name)+1, field.Name)
			}
		}
	}
	records := [][]string{columns}
	for _, row := range rows {
		records = append(records, lists.Map(columns, func(column string) string {
			value, _ := row.Get(column)
			return cellOf(value)
		}))
	}
	return csv.NewWriter(w).WriteAll(records)
}

func cellOf(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case float64:
		return strconv.FormatFloat(v, 'g', -1, 64)
	case []string:
		return sheet.Safe(strings.Join(v, " | "))
	case map[string]string:
		return cellOf(lists.Map(slices.Sorted(maps.Keys(v)), func(key string) string { return key + ": " + v[key] }))
	}
	return sheet.Safe(fmt.Sprint(value))
}
