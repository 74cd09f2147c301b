package tabular

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"

	"reproduce/data/internal/source"
	"reproduce/internal/textfile"
)

var messageText = regexp.MustCompile(`^(\d\d:[\d:.]+\s+)?[^\d\t,;]*\pL{2} \pL[^\d]*$`)

// isMessage recognises a device's words among its samples, such as "No finger?".
func isMessage(line string) bool {
	last := len(strings.TrimRight(line, " \t,;")) - 1
	return last >= 0 && (line[last] < '0' || line[last] > '9') && messageText.MatchString(line)
}

// isRemark recognises a row with a time and then words, such as "58.79 [Por] MARK".
// A row that has half its numbers, or a lone word for its only one, has a faulty cell instead.
func (t *table) isRemark(cells []string) bool {
	if t.timeColumn < 0 {
		return false
	}
	first, expected, found := "", 0, 0
	for i := t.timeColumn + 1; i < len(t.columns); i++ {
		if c := &t.columns[i]; c.content != numbers || c.ignored {
			continue
		}
		cell := cellAt(cells, i)
		if expected++; expected == 1 {
			if first = cell; cell == "" || cell[0] <= '9' && cell[0] >= '+' || isMissing(cell) || !strings.ContainsFunc(cell, unicode.IsLetter) {
				return false
			}
		} else if contentOf(cell) == numbers {
			found++
		}
	}
	if expected == 0 || contentOf(cellAt(cells, t.timeColumn)) != t.columns[t.timeColumn].content {
		return false
	}
	return first[0] == '[' && strings.Contains(first, "]") || expected > 1 && 2*found < expected
}

// visitRemark dates a remark by the row below it, since its own time may be out of order.
func (s *scanner) visitRemark(line int, cells []string) {
	s.remarks, s.remarkAt = s.remarks+1, cmp.Or(s.remarkAt, line)
	if text := strings.Join(strings.Fields(strings.Join(cells[s.timeColumn+1:], " ")), " "); len(s.notes) <= source.MaxAnnotations {
		s.notes = append(s.notes, note{s.rows, textfile.String([]byte(text))})
	}
}
