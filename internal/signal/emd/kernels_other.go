//go:build !amd64 || purego

package emd

func vectorKernels() []*kernels { return nil }
