// Package signal holds the numerical packages. They take slices, and know
// nothing of studies, files or HTML.
package signal

import "embed"

// DecompositionSource is the code that shapes a pulse mode. Cached modes are keyed by it.
//
//go:embed series/*.go dsp/*.go emd/*.go emd/*.s rateguide/*.go instfreq/*.go instfreq/blockwise/*.go
var DecompositionSource embed.FS
