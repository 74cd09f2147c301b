package spec_test

import (
	"reproduce/internal/catalog"
	"reproduce/internal/study/spec"
)

// The tests name real methods and measures, whose catalog imports this package.
func init() { spec.Builtin = catalog.Builtin }
