package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"unicode"

	"reproduce/data"
	"reproduce/internal/whole"
)

// refuseOverwriting is an error if an output path is one of the recording's own files.
func refuseOverwriting(recording string, outputs ...string) error {
	inputs, _ := data.Files(recording) // opening the recording reports what is wrong with it
	for _, output := range outputs {
		target, err := os.Stat(output)
		for _, input := range append(inputs, recording) {
			if source, inputErr := os.Stat(input); err == nil && inputErr == nil && os.SameFile(source, target) {
				return usagef("%s is a file of the recording; choose another name for the output", output)
			}
		}
	}
	return nil
}

// writeFile replaces path only once all of it is written. A link, device or pipe is written directly.
func writeFile(path string, content whole.Content) (err error) {
	if info, absent := os.Lstat(path); absent != nil || info.Mode().IsRegular() {
		err = whole.Write(path, path, content)
	} else if file, failure := os.Create(path); failure != nil {
		err = errors.Unwrap(failure)
	} else {
		buffered := bufio.NewWriter(file)
		err = cmp.Or(content(buffered), buffered.Flush(), file.Close())
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// writeColumns writes evenly sampled columns as CSV, after a column of times. NaN is an empty cell.
func writeColumns(w io.Writer, header string, startS, rateHz float64, columns ...[]float64) error {
	if _, err := fmt.Fprintln(w, "time_s,"+header); err != nil {
		return err
	}
	var line []byte
	for i := range columns[0] {
		line = strconv.AppendFloat(line[:0], startS+float64(i)/rateHz, 'f', -1, 64)
		for _, column := range columns {
			if line = append(line, ','); !math.IsNaN(column[i]) {
				line = strconv.AppendFloat(line, column[i], 'g', -1, 64)
			}
		}
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return nil
}

// printWarnings prints those of a file or study, if one is named.
func printWarnings(w io.Writer, of string, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(w, "warning:", plain(strings.TrimPrefix(of+": ", ": ")+warning))
	}
}

// plain keeps the text of a file or study from steering the terminal.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
