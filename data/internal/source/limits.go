package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"reproduce/internal/textfile"
)

// The limits, as docs/reference/limits.md states them.
const (
	MaxFileBytes         = 32 << 30
	MaxDecompressedBytes = 4 << 30
	MaxHeaderBytes       = 4 << 20
	MaxAnnotationBytes   = 64 << 20
	MaxAnnotations       = 5_000_000
	MaxLineBytes         = 1 << 20
	MaxRowBytes          = 64 << 20 // a line that holds a whole channel
	MaxArrayBytes        = 1 << 30
	MaxFITBytes          = 256 << 20
	MaxJournalBytes      = 32 << 20 // before the samples of a compressed .acq file
	MaxChannels          = 1024
	MaxSamples           = 250_000_000
	MaxBeats             = 20_000_000
	MaxXMLBytes          = 256 << 20
	MaxRateHz            = 1e6
	MaxDurationS         = 366 * 24 * 3600
)

// CheckSize refuses a channel past the limits. It takes the count as a float
// so that callers can multiply a header's numbers without overflow.
func CheckSize(samples, rateHz float64) error {
	switch {
	case !(rateHz > 0 && rateHz <= MaxRateHz):
		return fmt.Errorf("a sampling rate of %.6g Hz is outside the limits (above 0, at most 1 MHz)", rateHz)
	case !(samples <= MaxSamples):
		return fmt.Errorf("%.4g samples in a channel is over the limit of %d; split the recording", samples, MaxSamples)
	case samples/rateHz > MaxDurationS:
		return fmt.Errorf("%.0f samples at %.6g Hz is over the limit of 366 days; check the rate", samples, rateHz)
	}
	return nil
}

// MostlyGaps reports whether holding a channel would take far more memory than its samples do.
func MostlyGaps(missing, present int) bool {
	return missing > min(2_000_000+20*present, 20_000_000+present)
}

// GapError explains MostlyGaps by the longest gap.
func GapError(place string, jumpS float64) error {
	return fmt.Errorf("%s: the clock jumps by %.4g hours, which leaves too many missing samples to analyse; split the file there", place, jumpS/3600)
}

// Size is the length of a regular file of at most limit bytes. Pipes and
// devices are refused, since a recording is read more than once.
func Size(path string, limit int64) (int64, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return 0, fs.ErrNotExist
	case err != nil:
		return 0, err
	case info.IsDir():
		return 0, errors.New("this is a folder; name a file in it")
	case !info.Mode().IsRegular():
		return 0, errors.New("this is not a regular file; save the data to a file first")
	case info.Size() > limit:
		return 0, fmt.Errorf("%d MiB is over the limit of %d MiB", info.Size()>>20, limit>>20)
	}
	return info.Size(), nil
}

// ReadFile reads a regular file of at most limit bytes.
func ReadFile(path string, limit int64) ([]byte, error) {
	if _, err := Size(path, limit); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// ReadText is ReadFile for text in any encoding.
func ReadText(path string, limit int64) (string, error) {
	raw, err := ReadFile(path, limit)
	if err != nil {
		return "", err
	}
	text, _, err := textfile.Decode(raw)
	return text, err
}

// Close closes a file that was only read, where failure loses nothing.
func Close(c io.Closer) { _ = c.Close() }
