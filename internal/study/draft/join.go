package draft

import (
	"path"
	"regexp"
	"strings"
)

var (
	idColumn     = regexp.MustCompile(`(?i)^(id|code|file|record|recording|subject|participant|patient)([ _-]?(id|no\.?|number|code|name))?$`)
	personColumn = regexp.MustCompile(`(?i)^(subject|participant|patient)([ _-]?(id|no\.?|number|code))?$`)
	soleNumber   = regexp.MustCompile(`^\D*?0*(\d+)$`)
)

// join copies a spreadsheet's columns into the drafted table, if one of its
// columns names at least half of the files or subjects.
func (f *folder) join(table, people *subjects, result *Result) bool {
	var key string
	var rows []int
	best := (len(table.Rows) - 1) / 2
	for _, column := range people.Columns {
		for _, candidate := range matchings(table, people.cells(column), idColumn.MatchString(column)) {
			if n := len(candidate) - len(unmatched(table, candidate)); n > best {
				best, key, rows = n, column, candidate
			}
		}
	}
	if rows == nil {
		return false
	}
	for _, column := range people.Columns {
		if strings.EqualFold(column, "file") || column == "" || column == key && (strings.EqualFold(key, "subject") || key == "participant_id") {
			continue
		}
		cells, values := people.cells(column), make([]string, len(rows))
		for i, row := range rows {
			if row >= 0 {
				values[i] = cells[row]
			}
		}
		table.fill(column, values)
		// Matched by file, the spreadsheet knows better than the names do whose each is.
		// With only two values, a column such as patient is more likely a yes or no.
		if column != key && personColumn.MatchString(column) && !personColumn.MatchString(key) && len(distinct(values)) > 2 {
			table.fill("subject", values)
		}
	}
	delete(f.reasons, people.path)
	result.note("The columns of %s were copied into %s, matched by its column %q. The study reads only %[2]s.", people.path, table.path, key)
	if left := unmatched(table, rows); left != nil {
		result.note("%s has no row for %s.", people.path, Some(left))
	}
	return true
}

// matchings lists the ways to find each recording's row among ids; -1 is no row.
// An id column may hold 7 for the subject s007.
func matchings(table *subjects, ids []string, byNumber bool) [][]int {
	fileKey := func(name string) string { return strings.ToLower(path.Base(stem(strings.ReplaceAll(name, `\`, "/")))) }
	numberKey := func(name string) string {
		if digits := soleNumber.FindStringSubmatch(name); digits != nil {
			return digits[1]
		}
		return ""
	}
	files, people := table.cells("file"), table.cells("subject")
	var ways [][]int
	if byNumber || !numeric(ids) {
		ways = append(ways, match(files, ids, fileKey), match(people, ids, strings.ToLower))
	}
	if byNumber && (numeric(ids) || numeric(people)) {
		ways = append(ways, match(people, ids, numberKey))
	}
	return ways
}

func numeric(names []string) bool {
	return all(distinct(names), func(name string) bool { return strings.Trim(name, "0123456789.") == "" })
}

// match pairs names with ids of the same key, unless either side has two with that key.
func match(names, ids []string, key func(string) string) []int {
	rowOf, nameOf := map[string]int{}, map[string]string{}
	for row, id := range ids {
		if _, repeated := rowOf[key(id)]; repeated {
			row = -1
		}
		rowOf[key(id)] = row
	}
	for _, name := range names {
		if other, seen := nameOf[key(name)]; seen && other != name {
			delete(rowOf, key(name))
		}
		nameOf[key(name)] = name
	}
	delete(rowOf, "")
	rows := make([]int, len(names))
	for i, name := range names {
		row, ok := rowOf[key(name)]
		if rows[i] = row; !ok {
			rows[i] = -1
		}
	}
	return rows
}

func unmatched(table *subjects, rows []int) []string {
	var files []string
	for i, file := range table.cells("file") {
		if rows[i] < 0 {
			files = append(files, file)
		}
	}
	return files
}
