package graph

import (
	"hash/maphash"
	"slices"
)

// EdgeFinder returns a function that finds the edges between two vertices, whichever way
// round they were given, in increasing order. [Graph.Lookup] finds a vertex by its name.
//
// Making the function takes linear time, and a call is then quick. It knows the edges that
// g has now, and any number of goroutines may use it.
func (g *Graph) EdgeFinder() func(u, v int) []int {
	edges := g.stored().Edges
	seed := maphash.MakeSeed()
	pair := func(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }
	pairOf := func(edge int) [2]int { return pair(int(edges[edge].U), int(edges[edge].V)) }

	// A hash table of chains, which takes a fraction of the memory of a map.
	first := slices.Repeat([]int32{-1}, len(edges)+1)
	next := make([]int32, len(edges))
	chain := func(ends [2]int) *int32 { return &first[maphash.Comparable(seed, ends)%uint64(len(first))] }
	for edge := range slices.Backward(edges) {
		head := chain(pairOf(edge))
		next[edge] = *head
		*head = int32(edge)
	}

	return func(u, v int) []int {
		var found []int
		ends := pair(u, v)
		for edge := *chain(ends); edge >= 0; edge = next[edge] {
			if pairOf(int(edge)) == ends {
				found = append(found, int(edge))
			}
		}
		return found
	}
}
