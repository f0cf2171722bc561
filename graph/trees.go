package graph

import (
	"github.com/twicesat/twicesat/internal/base/disjoint"
	"github.com/twicesat/twicesat/internal/input/store"
)

// Components counts the connected components of a graph by kind.
//
// A graph has a sink-free orientation exactly when it has no tree, and an edge
// cover exactly when it has no isolated vertex.
type Components struct {
	All      int
	Trees    int // components without a cycle or loop, isolated vertices included
	Isolated int // vertices without an edge

	FirstTree     int // the lowest vertex in a tree, or -1
	FirstIsolated int // the lowest isolated vertex, or -1
}

// Components describes the connected components of g. Its cost follows the edges,
// however many vertices have none.
func (g *Graph) Components() Components {
	f := g.forest()
	leftOut := g.stored().Vertices - len(f.sets)
	c := Components{All: leftOut, Trees: leftOut, Isolated: leftOut, FirstTree: -1, FirstIsolated: -1}
	lower := func(first *int, v int) {
		if *first < 0 || v < *first {
			*first = v
		}
	}
	if leftOut > 0 {
		c.FirstIsolated = f.firstLeftOut()
		c.FirstTree = c.FirstIsolated
	}
	for i := range int32(len(f.sets)) {
		if f.sets.Find(i) != i {
			continue
		}
		c.All++
		if f.shapes[i] != cyclic {
			c.Trees++
			lower(&c.FirstTree, f.vertex(i))
		}
		if f.shapes[i] == isolated {
			c.Isolated++
			lower(&c.FirstIsolated, f.vertex(i))
		}
	}
	return c
}

// WithoutTrees returns a copy of g without the components that are trees,
// isolated vertices included. Names, chances and the order of edges are kept.
func (g *Graph) WithoutTrees() *Graph { return g.without(tree) }

// WithoutIsolated returns a copy of g without the vertices that have no edge.
// Names, chances and the order of edges are kept.
func (g *Graph) WithoutIsolated() *Graph { return g.without(isolated) }

// without leaves out the components of the given shape, and of simpler ones.
func (g *Graph) without(dropped shape) *Graph {
	f := g.forest()
	rest := store.Graph{First: g.stored().First, Columns: g.stored().Columns, Format: g.stored().Format}
	rest.Chances.Others = g.stored().Chances.Others
	number := make([]int32, len(f.sets))
	for i := range int32(len(f.sets)) {
		if f.shapeOf(i) > dropped {
			number[i] = int32(rest.Vertices)
			rest.Names.Add([]byte(g.Name(f.vertex(i))))
			rest.Vertices++
		}
	}
	for i, e := range f.edges {
		if f.shapeOf(e.U) <= dropped {
			continue
		}
		rest.Edges = append(rest.Edges, store.Edge{U: number[e.U], V: number[e.V]})
		if i < len(g.stored().Chances.Each) {
			rest.Chances.Each = append(rest.Chances.Each, g.stored().Chances.Each[i])
		}
	}
	return newGraph(rest)
}

type shape uint8

const (
	isolated shape = iota
	tree
	cyclic
)

// A forest holds the components of a graph. If most of its vertices must be isolated, as
// when a header declares millions, the forest leaves those out and numbers the rest anew.
type forest struct {
	kept   []int32 // the graph's number for each vertex; nil if none is left out
	edges  []store.Edge
	sets   disjoint.Sets
	shapes []shape // of each component, under its lowest vertex
}

func (g *Graph) forest() *forest {
	f := &forest{edges: g.stored().Edges}
	size := g.stored().Vertices
	if size > 2*len(g.stored().Edges) {
		f.kept, f.edges = store.WithoutIsolated(f.edges)
		size = len(f.kept)
	}
	f.sets = make(disjoint.Sets, size)
	f.shapes = make([]shape, size)
	for _, e := range f.edges {
		u, v := f.sets.Find(e.U), f.sets.Find(e.V)
		joined := cyclic
		if u != v {
			f.sets.Union(u, v)
			joined = max(f.shapes[u], f.shapes[v], tree)
		}
		f.shapes[min(u, v)] = joined
	}
	return f
}

func (f *forest) shapeOf(i int32) shape { return f.shapes[f.sets.Find(i)] }

// vertex returns the graph's number for vertex i.
func (f *forest) vertex(i int32) int {
	if f.kept == nil {
		return int(i)
	}
	return int(f.kept[i])
}

func (f *forest) firstLeftOut() int {
	v := 0
	for v < len(f.kept) && int(f.kept[v]) == v {
		v++
	}
	return v
}
