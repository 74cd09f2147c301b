package cache

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
)

// Key names one result of one step.
type Key struct {
	step string
	sum  [sha256.Size]byte
}

// NewKey hashes everything that determines a step's result. A []float64 counts
// by its bits and any other part by its JSON, so it must hold no NaN.
func NewKey(step string, parts ...any) Key {
	hash := sha256.New()
	fmt.Fprintf(hash, "%q", step)
	for _, part := range parts {
		if samples, ok := part.([]float64); ok {
			writeSamples(hash, samples)
		} else if err := json.NewEncoder(hash).Encode(part); err != nil {
			panic(fmt.Sprintf("cache key of step %s: %v", step, err)) // a programming error
		}
	}
	key := Key{step: step}
	hash.Sum(key.sum[:0])
	return key
}

func (k Key) String() string { return hex.EncodeToString(k.sum[:]) }

// Seed is the key as a seed for a random generator.
func (k Key) Seed() uint64 { return binary.LittleEndian.Uint64(k.sum[:]) }

func writeSamples(w io.Writer, samples []float64) {
	const chunkSamples = 4096
	fmt.Fprintf(w, "%d samples\n", len(samples))
	buffer := make([]byte, 0, 8*chunkSamples)
	for chunk := range slices.Chunk(samples, chunkSamples) {
		buffer = buffer[:0]
		for _, v := range chunk {
			buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(v))
		}
		_, _ = w.Write(buffer) // a hash never fails
	}
}

// HashFile is a file's SHA-256, in hexadecimal.
func HashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// Build identifies the running program by its bytes. Cheap steps put it in
// their keys, so that no other build's entry is ever taken for this one's.
var Build = sync.OnceValue(func() string {
	if path, err := os.Executable(); err == nil {
		if sum, err := HashFile(path); err == nil {
			return sum
		}
	}
	return rand.Text() // unknown: share nothing
})

// Source identifies some code by its text, and by what compiles
// and runs it. Costly steps put it in their keys in place of Build.
func Source(trees ...fs.FS) string {
	parts := []any{runtime.Version(), runtime.GOARCH}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "gonum.org/v1/gonum" {
				parts = append(parts, module.Version)
			}
		}
	}
	for _, tree := range trees {
		err := fs.WalkDir(tree, ".", func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			text, err := fs.ReadFile(tree, path)
			parts = append(parts, path, text)
			return err
		})
		if err != nil {
			return Build()
		}
	}
	return NewKey("source", parts...).String()
}
