// Package graph holds undirected graphs, reads them from the usual file formats,
// and generates the usual families.
//
// Vertices and edges are numbered from 0 in the order they were added or read.
// Loops and parallel edges are allowed.
package graph

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/store"
)

// A Problem says which structures of a graph are its solutions.
type Problem int

const (
	// SinkFree orientations direct each edge so that one leaves every vertex. A
	// loop has one orientation, and leaves its vertex.
	SinkFree Problem = iota
	// EdgeCovers are sets of edges that touch every vertex. A loop may be in or
	// out, and covers its vertex.
	EdgeCovers
)

// String returns "sink-free" or "edge-covers".
func (p Problem) String() string {
	switch p {
	case SinkFree:
		return "sink-free"
	case EdgeCovers:
		return "edge-covers"
	}
	return "Problem(" + strconv.Itoa(int(p)) + ")"
}

// A Graph is an undirected multigraph. The zero value has no vertices.
//
// Any number of goroutines may use a Graph as long as none changes it. A copy made
// by assignment can be changed without changing the original, and the other way
// round, but the two count as one Graph in that rule; those from [Graph.Clone] do not.
type Graph struct {
	graphFront
	claim store.Claim // on the room past the end of the edges
}

type graphFront = front.Front[store.Graph]

func newGraph(stored store.Graph) *Graph { return &Graph{graphFront: front.Of(stored)} }

func (g *Graph) stored() *store.Graph { return front.Open(g) }

// Clone returns a copy of g that has nothing in common with it that either can change. The
// clone of nil is nil.
func (g *Graph) Clone() *Graph {
	if g == nil {
		return nil
	}
	clone := *g
	clone.stored().Edges = slices.Clone(g.stored().Edges)
	clone.claim = store.Claim{}
	clone.stored().Names = g.stored().Names.Clone()
	return &clone
}

// NumVertices returns the number of vertices.
func (g *Graph) NumVertices() int { return g.stored().Vertices }

// NumEdges returns the number of edges.
func (g *Graph) NumEdges() int { return len(g.stored().Edges) }

// Edge returns the ends of edge i in the order given. Like indexing a slice, it panics
// unless 0 <= i < NumEdges.
func (g *Graph) Edge(i int) (u, v int) { return int(g.stored().Edges[i].U), int(g.stored().Edges[i].V) }

// Format returns the format that g was read from, or "" if it was not read.
func (g *Graph) Format() Format { return Format(g.stored().Format) }

// Name returns the name of vertex v. A vertex that was given none is called by its
// number, counted as its file format counts. Like indexing a slice, Name panics if v is
// negative. A v from NumVertices on is no vertex, and gets the name it would have.
func (g *Graph) Name(v int) string {
	if v < 0 {
		panic(fmt.Sprintf("graph: vertex %d is out of range", v))
	}
	return g.stored().Name(v)
}

// Lookup returns the vertex with the given name, if there is one.
func (g *Graph) Lookup(name string) (v int, ok bool) { return g.stored().Lookup(name) }

// Vertex returns the vertex with the given name, which it adds if there is none.
func (g *Graph) Vertex(name string) (int, error) {
	if v, ok := g.Lookup(name); ok {
		return v, nil
	}
	for v := g.stored().Names.Len(); v < g.stored().Vertices; v++ {
		g.stored().Names.Add([]byte(g.Name(v)))
	}
	return g.stored().Vertex([]byte(name))
}

// AddVertices adds n vertices without edges, which take no memory. [Graph.Vertex] adds
// one that has a name.
func (g *Graph) AddVertices(n int) error {
	switch {
	case n < 0:
		return fmt.Errorf("cannot add %d vertices", n)
	case n > limit.Items-g.stored().Vertices:
		return store.ErrVertices
	}
	g.stored().Vertices += n
	return nil
}

// AddEdge appends an edge between vertices u and v, after adding any vertices
// up to those that do not exist yet.
func (g *Graph) AddEdge(u, v int) error {
	switch {
	case min(u, v) < 0:
		return fmt.Errorf("%d is not a vertex: vertices are numbered from 0", min(u, v))
	case max(u, v) >= limit.Items:
		return store.ErrVertices
	case len(g.stored().Edges) == limit.Items:
		return store.ErrEdges
	}
	if !g.claim.Renew() {
		g.stored().Edges = slices.Clip(g.stored().Edges)
	}
	g.stored().Vertices = max(g.stored().Vertices, u+1, v+1)
	g.join(u, v)
	return nil
}

// join is AddEdge for vertices that exist, within limits already checked, in a graph of
// which there is no copy.
func (g *Graph) join(u, v int) {
	g.stored().Edges = append(g.stored().Edges, store.Edge{U: int32(u), V: int32(v)})
}

// Connect appends an edge between the named vertices, which it adds if need be.
func (g *Graph) Connect(from, to string) error {
	u, err := g.Vertex(from)
	if err != nil {
		return err
	}
	v, err := g.Vertex(to)
	if err != nil {
		return err
	}
	return g.AddEdge(u, v)
}

// Position returns where vertex v lies, if the graph is a lattice from [Grid],
// [Torus] or [Honeycomb], or was read from what [Write] made of one.
func (g *Graph) Position(v int) (row, column int, ok bool) {
	if g.stored().Columns == 0 || v < 0 || v >= g.stored().Vertices {
		return 0, 0, false
	}
	n, err := strconv.Atoi(g.Name(v))
	return n / g.stored().Columns, n % g.stored().Columns, err == nil
}
