package frozen

import (
	"bytes"
	"encoding/json"
	"slices"
)

// cells hold one thing for a method's own settings, and then for each of its variants.
// A cell that equals the first is written "=", or left off at the end.
type cells []json.RawMessage

var ditto, null = json.RawMessage(`"="`), json.RawMessage("null")

// newCells is nil if every value is.
func newCells[T any](columns []T, value func(T) any) (c cells) {
	for i, column := range columns {
		cell, _ := compact(value(column)) // finite numbers and text
		if i > 0 && bytes.Equal(cell, c[0]) {
			cell = ditto
		}
		c = append(c, cell)
	}
	for len(c) > 1 && bytes.Equal(c[len(c)-1], ditto) {
		c = c[:len(c)-1]
	}
	if len(c) == 1 && bytes.Equal(c[0], null) {
		return nil
	}
	return c
}

func (c cells) at(column int) json.RawMessage {
	switch {
	case len(c) == 0:
		return null
	case column >= len(c) || bytes.Equal(c[column], ditto):
		return c[0]
	}
	return c[column]
}

// values are cells that each hold a number, the name of a reason, or null. A single one needs no brackets.
type values cells

func (v values) MarshalJSON() ([]byte, error) {
	if len(v) > 1 {
		return json.Marshal(cells(v))
	}
	return cells(v).at(0), nil
}

func (v *values) UnmarshalJSON(text []byte) error {
	if text[0] == '[' {
		return json.Unmarshal(text, (*cells)(v))
	}
	*v = values{bytes.Clone(text)}
	return nil
}

func compact(value any) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSuffix(out.Bytes(), []byte("\n")), err
}

const deepestIndent = 3 // a recording's; deeper tabs would be a twentieth of the file

// layOut breaks compact JSON into lines, so that a changed measure changes one line.
// A list of numbers or texts stays on its line, as does all of a measure's cells.
func layOut(text []byte) []byte {
	var out []byte
	var broken []bool // whether each open bracket has its items on lines of their own
	newLine := func() {
		out = append(append(out, '\n'), slices.Repeat([]byte{'\t'}, min(len(broken), deepestIndent))...)
	}
	for i := 0; i < len(text); i++ {
		switch b := text[i]; b {
		case '"':
			start := i
			for i++; text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
			out = append(out, text[start:i+1]...)
		case '{', '[':
			breaks := b == '{' && text[i+1] != '}' || text[i+1] == '{' || bytes.HasSuffix(out, []byte(`"rows":`))
			if out, broken = append(out, b), append(broken, breaks); breaks {
				newLine()
			}
		case '}', ']':
			breaks := broken[len(broken)-1]
			if broken = broken[:len(broken)-1]; breaks {
				newLine()
			}
			out = append(out, b)
		default:
			if out = append(out, b); b == ',' && broken[len(broken)-1] {
				newLine()
			}
		}
	}
	return append(out, '\n')
}
