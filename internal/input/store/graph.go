package store

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/number"
)

// A Graph is the memory of a graph.Graph. The readers fill one, and package graph wraps it
// without copying its edges or names.
type Graph struct {
	Vertices int
	Edges    []Edge
	Chances  Chances

	Names   Names // of the lowest vertices; the others are called by number
	First   int   // what vertex 0 is called if it has no name: 1 in some formats
	Left    int   // if not 0, vertices without a name are called L1 to L<Left>, then R1 and on
	Columns int   // of the lattice that the names refer to; 0 if there is none

	Format string // that it was read from, or ""
}

// An Edge is its two ends, in the order given.
type Edge struct{ U, V int32 }

// Chances are those of a graph's edges. Once a graph is read, neither the slice nor the numbers
// are changed.
type Chances struct {
	Each   []number.Value // of the first edges
	Others *big.Rat       // of the rest; nil if the graph has no chances
}

// Of returns the chance of edge i, of a graph that has chances.
func (c Chances) Of(i int) number.Value {
	if i < len(c.Each) {
		return c.Each[i]
	}
	return number.Of(c.Others)
}

// Half is the chance of an edge that is added to edges with chances of their own.
var Half = big.NewRat(1, 2)

// The refusals of a graph that is too large.
var (
	ErrVertices = fmt.Errorf("the graph is %w of %d vertices", limit.ErrPast, limit.Items)
	ErrEdges    = fmt.Errorf("the graph is %w of %d edges", limit.ErrPast, limit.Items)
)

// WithoutIsolated returns, in increasing order, the vertices that have an edge, and the edges
// with each end replaced by its place in that list.
func WithoutIsolated(edges []Edge) (kept []int32, renumbered []Edge) {
	kept = make([]int32, 0, 2*len(edges))
	for _, e := range edges {
		kept = append(kept, e.U, e.V)
	}
	slices.Sort(kept)
	kept = slices.Compact(kept)
	renumbered = make([]Edge, len(edges))
	for i, e := range edges {
		u, _ := slices.BinarySearch(kept, e.U)
		v, _ := slices.BinarySearch(kept, e.V)
		renumbered[i] = Edge{int32(u), int32(v)}
	}
	return kept, renumbered
}
