package graph

import (
	"fmt"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/store"
)

// Cycle returns the cycle of n >= 1 vertices. One vertex makes a loop, and two
// make a pair of parallel edges.
func Cycle(n int) (*Graph, error) {
	return generate("cycle", n, 1, float64(n), func(g *Graph, v int) { g.join(v, (v+1)%n) })
}

// Lollipop returns the path of n >= 1 vertices with a loop at the last.
func Lollipop(n int) (*Graph, error) {
	return generate("lollipop", n, 1, float64(n), func(g *Graph, v int) { g.join(v, min(v+1, n-1)) })
}

// Complete returns the graph with an edge between every two of n >= 1 vertices.
func Complete(n int) (*Graph, error) {
	return generate("complete graph", n, 1, float64(n)*float64(n-1)/2, func(g *Graph, v int) {
		for u := v + 1; u < n; u++ {
			g.join(v, u)
		}
	})
}

// Wheel returns the graph of n >= 4 vertices in which vertex 0 is joined to each
// of the others, and those form a cycle.
func Wheel(n int) (*Graph, error) {
	return generate("wheel", n, 4, 2*float64(n-1), func(g *Graph, v int) {
		if v > 0 {
			g.join(0, v)
			g.join(v, v%(n-1)+1)
		}
	})
}

// Grid returns the square lattice with the given sides, each at least 1. In
// every lattice the vertices are numbered row by row.
func Grid(rows, columns int) (*Graph, error) {
	edges := 2*float64(rows)*float64(columns) - float64(rows) - float64(columns)
	return lattice("grid", rows, columns, 1, edges, func(row, column int) (right, down bool) {
		return column+1 < columns, row+1 < rows
	})
}

// Torus returns the square lattice that wraps around both ways. Each side is at
// least 3.
func Torus(rows, columns int) (*Graph, error) {
	edges := 2 * float64(rows) * float64(columns)
	return lattice("torus", rows, columns, 3, edges, func(int, int) (right, down bool) { return true, true })
}

// Honeycomb returns the hexagonal lattice that wraps around both ways, laid out
// as a brick wall. Each side is even and at least 4.
func Honeycomb(rows, columns int) (*Graph, error) {
	if rows%2 != 0 || columns%2 != 0 {
		return nil, fmt.Errorf("the sides of a honeycomb must be even, not %dx%d", rows, columns)
	}
	edges := 1.5 * float64(rows) * float64(columns)
	return lattice("honeycomb", rows, columns, 4, edges, func(row, column int) (right, down bool) {
		return true, (row+column)%2 == 0
	})
}

// A linking says which edges leave a place of a lattice.
type linking func(row, column int) (right, down bool)

func lattice(family string, rows, columns, least int, edges float64, has linking) (*Graph, error) {
	if min(rows, columns) < least {
		return nil, fmt.Errorf("each side of a %s must be at least %d, not %dx%d", family, least, rows, columns)
	}
	if rows > limit.Items/columns {
		return nil, store.ErrVertices
	}
	return generate(family, rows*columns, 1, edges, func(g *Graph, v int) {
		g.stored().Columns = columns
		row, column := v/columns, v%columns
		right, down := has(row, column)
		if right {
			g.join(v, row*columns+(column+1)%columns)
		}
		if down {
			g.join(v, (row+1)%rows*columns+column)
		}
	})
}

// generate builds a graph of n >= least vertices by asking for the edges of each vertex in
// turn. The number of edges is a float, which no size can overflow.
func generate(family string, n, least int, edges float64, edgesOf func(g *Graph, v int)) (*Graph, error) {
	if err := checkFamily(family, n, least, edges); err != nil {
		return nil, err
	}
	g := newGraph(store.Graph{Vertices: n, Edges: make([]store.Edge, 0, int(edges))})
	for v := range n {
		edgesOf(g, v)
	}
	return g, nil
}

func checkFamily(family string, n, least int, edges float64) error {
	switch {
	case n < least:
		return fmt.Errorf("the number of vertices of a %s must be at least %d, not %d", family, least, n)
	case n > limit.Items:
		return store.ErrVertices
	case edges > limit.Items:
		return store.ErrEdges
	}
	return nil
}
