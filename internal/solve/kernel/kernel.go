// Package kernel shrinks a clause graph by series-parallel reduction, which keeps its count.
// It sums out every clause with fewer than three neighbours and merges parallel edges, until
// none of either is left. An edge then carries a 2 by 2 matrix, named by an [Expr], in place
// of a variable.
//
// Heavy variables, and the clauses they occur in, always stay.
package kernel

import (
	"iter"

	"github.com/twicesat/twicesat/internal/base/disjoint"
	"github.com/twicesat/twicesat/internal/base/prefetch"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// An Arc is an edge seen from its near vertex.
type Arc struct {
	To   int32 // the far vertex
	Back int32 // index of the same edge seen from there
	Expr Expr
}

// A Kernel is a simple graph whose vertices are clauses and then heavy variables.
// The count of the clause graph is that of the kernel times W[0][0] of Dissolved.
//
// At a heavy variable, a matrix's index is the variable's value. So its Own matrix
// has the weight of true in W[1][0] and that of false in W[0][0].
type Kernel struct {
	Start     []int32 // vertex v has Arcs[Start[v]:Start[v+1]]
	Arcs      []Arc
	Own       []Expr // for each vertex, what hangs from it alone
	Dissolved Expr   // the components of which nothing is left

	vanished int     // the components in Dissolved
	heavy    int32   // how many of the vertices are heavy variables
	origin   []int32 // each vertex's number in the clause graph; nil if that is the same
	nodes    []node
	weights  []clausegraph.Pair
}

// Vertices returns the number of clauses and heavy variables.
func (k *Kernel) Vertices() int32 { return int32(len(k.Own)) }

// Clauses returns the number of clauses.
func (k *Kernel) Clauses() int32 { return k.Vertices() - k.heavy }

// IsHeavy reports whether vertex v is a heavy variable.
func (k *Kernel) IsHeavy(v int32) bool { return v >= k.Clauses() }

// Origin returns the number of vertex v in the clause graph.
func (k *Kernel) Origin(v int32) int32 {
	if k.origin == nil {
		return v
	}
	return k.origin[v]
}

// Vertex returns the arcs of a clause or of a heavy variable.
func (k *Kernel) Vertex(v int32) []Arc { return k.Arcs[k.Start[v]:k.Start[v+1]] }

// Clause returns the arcs of clause c.
func (k *Kernel) Clause(c int32) []Arc { return k.Vertex(c) }

// Ahead returns the far vertex of the arc that comes so many after arc i, or of the last.
func (k *Kernel) Ahead(i int32, distance int) int32 {
	return k.Arcs[min(int(i)+distance, len(k.Arcs)-1)].To
}

// Components returns the vertices of each connected component, in increasing order.
func (k *Kernel) Components() [][]int32 {
	sets := disjoint.New(int(k.Vertices()))
	fetches := tuned.Prefetch.On()
	for c := range k.Clauses() {
		soon := min(c+prefetch.Distance/4, k.Clauses()-1) // only later vertices than c are looked up
		for i := k.Start[c]; i < k.Start[c+1]; i++ {
			if fetches {
				prefetch.At(&sets[max(k.Ahead(i, prefetch.Distance), soon)])
				sets.FetchParent(max(k.Ahead(i, prefetch.Distance/2), soon))
			}
			if to := k.Arcs[i].To; to > c {
				sets.Union(c, to)
			}
		}
	}
	return sets.Groups()
}

// Shape returns that of the kernel, given the number of its components. Those of which nothing is left are added.
func (k *Kernel) Shape(components int) clausegraph.Shape {
	return clausegraph.Shape{Clauses: int(k.Clauses()), Edges: len(k.Arcs) / 2, Components: components + k.vanished}
}

// Exprs yields the expressions of some whole components: that of each vertex and edge.
func (k *Kernel) Exprs(vertices []int32) iter.Seq[Expr] {
	return func(yield func(Expr) bool) {
		for _, v := range vertices {
			if !yield(k.Own[v]) {
				return
			}
			for _, a := range k.Vertex(v) {
				if a.To > v && !yield(a.Expr) {
					return
				}
			}
		}
	}
}

// IsSymmetric reports whether t is a same-sign variable, whose value is that of its flip.
func (k *Kernel) IsSymmetric(t Expr) bool { return k.nodes[t.node()].op == sameSign }

// NumExprs returns a number above every [Expr] of k.
func (k *Kernel) NumExprs() int { return 2 * len(k.nodes) }
