// Package disjoint is a union-find structure.
package disjoint

import (
	"github.com/twicesat/twicesat/internal/base/large"
	"github.com/twicesat/twicesat/internal/base/prefetch"
)

// Sets partitions the numbers below its length. Freshly made, with all zeros,
// each is in a set of its own.
type Sets []int32 // how far below each element its parent lies

// New returns the sets of the numbers below n, each of its own.
func New(n int) Sets { return large.Zeros[int32](n) }

// Find returns the least element of the set of x.
func (s Sets) Find(x int32) int32 {
	for s[x] != 0 {
		s[x] += s[x-s[x]] // halve the path
		x -= s[x]
	}
	return x
}

// FetchParent asks for what Find(x) will read second.
func (s Sets) FetchParent(x int32) { prefetch.At(&s[x-s[x]]) }

// Union joins the sets of x and y, and reports whether they were apart.
func (s Sets) Union(x, y int32) bool {
	x, y = s.Find(x), s.Find(y)
	if x != y {
		s[max(x, y)] = max(x, y) - min(x, y)
	}
	return x != y
}

// Groups returns the sets, each in increasing order, by their least elements. It leaves s of no further use.
func (s Sets) Groups() [][]int32 {
	group := s // each entry is read before it is overwritten
	var sizes []int
	for x, below := range s {
		if below == 0 {
			group[x] = int32(len(sizes))
			sizes = append(sizes, 0)
		} else {
			group[x] = group[x-int(below)]
		}
		sizes[group[x]]++
	}
	groups := make([][]int32, len(sizes))
	room := large.Make[int32](len(s))
	for g, size := range sizes {
		groups[g] = room[:0:size]
		room = room[size:]
	}
	for x, g := range group {
		groups[g] = append(groups[g], int32(x))
	}
	return groups
}
