package graph

import (
	"slices"

	"github.com/twicesat/twicesat/internal/arith/random"
)

// PowerLaw returns a random graph of n >= 4 vertices whose degrees follow a power
// law, without loops or parallel edges. A seed always gives the same graph.
//
// The first four vertices are all joined. Each later one is joined to three earlier
// ones, chosen in proportion to their degrees (Barabási and Albert).
func PowerLaw(n int, seed uint64) (*Graph, error) {
	const links = 3
	rng := random.Stream(seed, random.Generating, 0)
	edges := links*float64(n) - links*(links+1)/2
	return generate("power-law graph", n, links+1, edges, func(g *Graph, v int) {
		if v <= links {
			for u := range v {
				g.join(u, v)
			}
			return
		}
		earlier := g.stored().Edges
		chosen := make([]int32, 0, links)
		for len(chosen) < links {
			// An end of a random edge is a vertex in proportion to its degree.
			e := earlier[rng.IntN(len(earlier))]
			ends := [2]int32{e.U, e.V}
			u := ends[rng.IntN(2)]
			if !slices.Contains(chosen, u) {
				chosen = append(chosen, u)
				g.join(int(u), v)
			}
		}
	})
}
