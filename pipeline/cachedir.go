package pipeline

import "reproduce/internal/cache"

// CacheUsage is how full a cache folder is.
type CacheUsage struct {
	Entries           int
	Bytes, LimitBytes int64
}

// MeasureCache reads the usage of an Options.CacheDir.
func MeasureCache(dir string) (CacheUsage, error) {
	usage, err := cache.Measure(dir)
	return CacheUsage(usage), err
}

// LimitCache sets the size to which runs trim a cache, least recently used
// entries first, and trims it now. The limit stays with the folder; the default is 5 GB.
func LimitCache(dir string, bytes int64) error { return cache.SetLimit(dir, bytes) }

// ClearCache removes a cache's entries and no other file. It is safe during a run.
func ClearCache(dir string) error { return cache.Clear(dir) }
