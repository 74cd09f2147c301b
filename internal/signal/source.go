// Package signal holds the numerical packages. They take slices, and know
// nothing of studies, files or HTML.
package signal

import "embed"

// DecompositionSource is the code that shapes a pulse mode. Cached modes are keyed by it.
// The patterns pass over tests, whose names end in t; a test finds any other file that they miss.
//
//go:embed series/*[^t].go dsp/*[^t].go emd/*[^t].go emd/sift.go emd/*.s
//go:embed rateguide/*[^t].go rateguide/toofast.go instfreq/*[^t].go instfreq/blockwise/*[^t].go
var DecompositionSource embed.FS
