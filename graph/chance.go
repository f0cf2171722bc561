package graph

import (
	"fmt"
	"math/big"

	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/store"
)

// SetChances makes every count of g a weighted one. It takes a chance from 0 to 1 for each
// edge, or a single chance for all edges, or none to remove them. An edge that is added
// later gets the single chance, or else 1/2.
//
// It is the chance that the edge is in the cover or, in an orientation, that it points from
// its first end to its second. A loop has one orientation, whatever its chance. The count
// is then the chance that edges drawn independently are a solution.
func (g *Graph) SetChances(ps ...*big.Rat) error {
	if len(ps) > 1 && len(ps) != len(g.stored().Edges) {
		return fmt.Errorf("the number of chances is %d, but that of edges %d", len(ps), len(g.stored().Edges))
	}
	each := make([]number.Value, len(ps))
	for i, p := range ps {
		if !number.IsChance(p) {
			return fmt.Errorf("a chance must be from 0 to 1, not %v", p)
		}
		each[i] = number.Of(new(big.Rat).Set(p))
	}
	switch len(each) {
	case 0:
		g.stored().Chances = store.Chances{}
	case 1:
		g.stored().Chances = store.Chances{Others: each[0].Rat()}
	default:
		g.stored().Chances = store.Chances{Each: each, Others: store.Half}
	}
	return nil
}

// Weighted reports whether the edges of g have chances; see [Graph.SetChances].
func (g *Graph) Weighted() bool { return g.stored().Chances.Others != nil }

// Chance returns the chance of edge i, or nil if g has none. The caller must not change it.
// Like indexing a slice, it panics unless 0 <= i < NumEdges.
func (g *Graph) Chance(i int) *big.Rat {
	_ = g.stored().Edges[i]
	if !g.Weighted() {
		return nil
	}
	return g.stored().Chances.Of(i).Rat()
}
