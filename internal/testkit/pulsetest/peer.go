package pulsetest

import (
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Peer decomposes x by another program, and returns the parts and the seconds
// that it says they took. It runs COMMAND INPUT OUTPUT SETTINGS…, on files of little-endian float64.
func Peer(b *testing.B, command string, x []float64, settings ...any) (parts [][]float64, seconds float64) {
	b.Helper()
	input, output := filepath.Join(b.TempDir(), "input.f64"), filepath.Join(b.TempDir(), "output.f64")
	if err := os.WriteFile(input, Must(binary.Append(nil, binary.LittleEndian, x))(b), 0o600); err != nil {
		b.Fatal(err)
	}
	words := slices.Concat(strings.Fields(command), []string{input, output}, strings.Fields(fmt.Sprintln(settings...)))
	peer := exec.CommandContext(b.Context(), words[0], words[1:]...)
	peer.Stderr = os.Stderr
	printed := Must(peer.Output())(b)
	seconds, err := strconv.ParseFloat(strings.TrimSpace(string(printed)), 64)
	if err != nil || !(seconds > 0) {
		b.Fatalf("the peer must print its time in seconds, but printed %q", printed)
	}
	for raw := range slices.Chunk(Must(os.ReadFile(output))(b), 8*len(x)) {
		parts = append(parts, make([]float64, len(x)))
		Must(binary.Decode(raw, binary.LittleEndian, parts[len(parts)-1]))(b)
	}
	return parts, seconds
}
