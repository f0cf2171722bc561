package odds

import (
	"iter"
	"slices"

	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// A piece has a variable or more, and is seen from one of its ends.
type piece struct {
	kernel.Piece
	near, far int32 // far is -1 if it has only one
}

// isFlipped reports whether the kernel sees the piece from its other end.
func (p piece) isFlipped() bool { return p.far != p.To }

func (p piece) expr() kernel.Expr {
	if p.isFlipped() {
		return p.Expr.Flip()
	}
	return p.Expr
}

// A bundle is some pieces that use the same trees: several edges of one short clause, or else a single piece.
type bundle []piece

// bundlesOf yields those of some vertices. Each is valid only until the next.
//
// An edge between short clauses goes to the one that comes later in the layout. That order is a greedy
// vertex cover, so the bundles are few and large.
func (s *setup) bundlesOf(vertices []int32) iter.Seq[bundle] {
	return func(yield func(bundle) bool) {
		var pieces []kernel.Piece
		var edges bundle
		alone := make(bundle, 1)
		for _, v := range vertices {
			edges = edges[:0]
			pieces = s.kernel.AppendPieces(pieces[:0], v)
			for _, p := range pieces {
				alone[0] = piece{p, v, p.To}
				switch {
				case p.Expr == kernel.Empty || p.To >= 0 && s.takes(p.To, v):
				case p.To >= 0 && s.isShort(v):
					edges = append(edges, alone[0])
				case !yield(alone):
					return
				}
			}
			for _, a := range s.kernel.Vertex(v) {
				if a.To < v && s.takes(v, a.To) {
					pieces = s.kernel.AppendPieces(pieces[:0], a.To)
					i := slices.IndexFunc(pieces, func(p kernel.Piece) bool { return p.To == v })
					edges = append(edges, piece{pieces[i], v, a.To})
				}
			}
			if len(edges) > 0 && !yield(edges) {
				return
			}
		}
	}
}

// takes reports whether u and v are short clauses, and the edge between them is in the bundle of u.
func (s *setup) takes(u, v int32) bool {
	return s.isShort(u) && s.isShort(v) && s.places[u] > s.places[v]
}

func (s *setup) isShort(v int32) bool {
	return !s.kernel.IsHeavy(v) && len(s.kernel.Vertex(v)) <= bracket.MostStarEdges && tuned.Stars.On()
}
