// Package lists has what package slices lacks. An empty result is nil, and no input is changed.
package lists

import "slices"

// Map gives f of each item.
func Map[T, U any](items []T, f func(T) U) []U {
	mapped := slices.Grow([]U(nil), len(items))
	for _, item := range items {
		mapped = append(mapped, f(item))
	}
	return mapped
}

// Where gives the items of which something holds.
func Where[T any](items []T, holds func(T) bool) (kept []T) {
	for _, item := range items {
		if holds(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// Add appends an item that is not there yet.
func Add[T comparable](items []T, item T) []T {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}

// First gives the first item of which something holds, or else the zero value.
func First[T any](items []T, holds func(T) bool) (first T) {
	if i := slices.IndexFunc(items, holds); i >= 0 {
		return items[i]
	}
	return first
}
