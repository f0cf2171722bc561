package odds

import (
	"iter"
	"slices"

	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// A piece has a variable or more, and is seen from one vertex.
type piece struct {
	kernel.Piece
	view
	near, far int32 // far is -1 if the piece hangs from near
}

// A view says how a piece is seen.
type view uint8

const (
	hanging  view = iota // from its one vertex
	forward              // an edge, from the end that the kernel calls near
	backward             // or from the other
	positive             // a heavy variable, from a clause that has it
	negated              // or its negation
)

func (v view) isLiteral() bool { return v == positive || v == negated }

// withoutStar returns the piece as trees of its own can take it.
func (p piece) withoutStar() piece {
	if p.isLiteral() {
		return piece{p.Piece, hanging, p.far, -1}
	}
	return p
}

// toKernel turns the chances of the states as they are seen into those of the kernel's piece.
func (v view) toKernel(c kernel.Chances) kernel.Chances {
	switch v {
	case backward:
		c[kernel.Near], c[kernel.Far] = c[kernel.Far], c[kernel.Near]
	case negated:
		c[kernel.Near], c[kernel.Neither] = c[kernel.Neither], c[kernel.Near]
	}
	return c
}

// A bundle is some pieces that use the same trees: those of a star (bracket.Star), or else a single piece.
type bundle []piece

const noStar bracket.Place = -1

// findStars finds the place of each clause that can be the centre of a star, and that of the star of each
// heavy variable. An edge or a heavy variable goes to the last of its clauses, in the order of the layout.
// That order is a greedy vertex cover, so few stars are needed.
func (s *setup) findStars(vertices []int32) {
	s.stars = slices.Repeat([]bracket.Place{noStar}, int(s.kernel.Vertices()))
	isHub := func(a kernel.Arc) bool { return s.kernel.IsHeavy(a.To) && len(s.kernel.Vertex(a.To)) > mostOccurrences }
	for _, c := range vertices {
		arcs := s.kernel.Vertex(c)
		if s.kernel.IsHeavy(c) || len(arcs) > bracket.MostStarEdges || slices.ContainsFunc(arcs, isHub) || !tuned.Stars.On() {
			continue
		}
		s.stars[c] = s.places[c]
		for _, a := range arcs {
			if s.kernel.IsHeavy(a.To) {
				s.stars[a.To] = max(s.stars[a.To], s.places[c])
			}
		}
	}
}

// takes reports whether the star of clause u takes over from v their edge, or the heavy variable that v is.
func (s *setup) takes(u, v int32) bool {
	if s.kernel.IsHeavy(v) {
		return s.stars[v] == s.places[u]
	}
	return v < u && s.stars[v] != noStar && s.stars[v] < s.stars[u]
}

// bundlesOf yields those of some vertices. Each is valid only until the next.
func (s *setup) bundlesOf(vertices []int32) iter.Seq[bundle] {
	return func(yield func(bundle) bool) {
		var pieces []kernel.Piece
		var star bundle
		alone := make(bundle, 1)
		for _, v := range vertices {
			if s.kernel.IsHeavy(v) && s.stars[v] != noStar {
				continue
			}
			star = star[:0]
			pieces = s.kernel.AppendPieces(pieces[:0], v)
			for _, p := range pieces {
				alone[0] = piece{p, forward, v, p.To}
				if p.To < 0 {
					alone[0].view = hanging
				}
				switch {
				case p.Expr == kernel.Empty || p.To >= 0 && s.takes(p.To, v):
				case p.To >= 0 && s.stars[v] != noStar:
					star = append(star, alone[0])
				case !yield(alone):
					return
				}
			}
			if s.stars[v] != noStar {
				star = s.appendTaken(star, v)
			}
			if len(star) > 0 && !yield(star) {
				return
			}
		}
	}
}

// appendTaken appends the pieces that the star of clause u takes over from its neighbours.
func (s *setup) appendTaken(star bundle, u int32) bundle {
	room := make([]kernel.Piece, 0, 1+bracket.MostStarEdges)
	for _, a := range s.kernel.Clause(u) {
		if !s.takes(u, a.To) {
			continue
		}
		pieces := s.kernel.AppendPieces(room, a.To)
		switch {
		case !s.kernel.IsHeavy(a.To):
			i := slices.IndexFunc(pieces, func(p kernel.Piece) bool { return p.To == u })
			star = append(star, piece{pieces[i], backward, u, a.To})
		case a.Expr == kernel.NegativeLiteral:
			star = append(star, piece{pieces[0], negated, u, a.To})
		default:
			star = append(star, piece{pieces[0], positive, u, a.To})
		}
	}
	return star
}
