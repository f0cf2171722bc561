package estimate

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/large"
	"github.com/twicesat/twicesat/internal/solve/bracket"
)

// A span is certain to hold the log s_i of a clause. It is an [Interval] in half the memory.
type span struct{ lo, hi float32 }

// spanAround returns a span that holds a, even if a float64 were rounded to its ends once more.
func spanAround(a Interval) span {
	const spare = 0x1p-23 // twice what rounding to a float32 can take
	return span{float32(a.Lo - spare*math.Abs(a.Lo)), float32(a.Hi + spare*math.Abs(a.Hi))}
}

func (s span) width() float64 { return float64(s.hi) - float64(s.lo) }

// shareAbove returns the share of the span that lies above a logarithm.
func (s span) shareAbove(log float64) float64 { return (float64(s.hi) - log) / s.width() }

// nearlyHolds reports whether the logarithms of a bracket stay within the overhang of the span.
func (s span) nearlyHolds(b bracket.Bracket) bool {
	return s.shareAbove(b.Hi.Log()) >= -overhang && s.shareAbove(b.Lo.Log()) <= 1+overhang
}

// A sheet has the span of each clause of some blocks.
type sheet struct {
	blocks [][]bracket.Place
	spans  [][]span

	// Once it is closed:
	ends  []float64  // for each block, the width of its spans and all earlier ones
	logHi xfloat.Sum // of the upper ends
}

func newSheet(blocks [][]bracket.Place) *sheet {
	clauses := 0
	for _, block := range blocks {
		clauses += len(block)
	}
	s := &sheet{blocks: blocks}
	room := large.Make[span](clauses)
	for _, block := range blocks {
		s.spans = append(s.spans, room[:len(block)])
		room = room[len(block):]
	}
	return s
}

// close adds up the spans, once all are filled in.
func (s *sheet) close() {
	var width float64
	for _, spans := range s.spans {
		var blockWidth float64
		for _, span := range spans {
			blockWidth += span.width()
			s.logHi.Add(float64(span.hi))
		}
		width += blockWidth
		s.ends = append(s.ends, width)
	}
}

// width returns that of all spans together.
func (s *sheet) width() float64 { return s.ends[len(s.ends)-1] }

// pick returns the clause at a random point of a band. Laid end to end, the spans make up bands of
// equal width, in which the clauses are about as late.
func (s *sheet) pick(rng *rand.Rand, band int) (bracket.Place, span) {
	for { // again only if rounding takes the point past the end of a block
		point := (float64(band) + rng.Float64()) / bands * s.width()
		b, _ := slices.BinarySearch(s.ends, point)
		rest := s.ends[b] - point
		for i, span := range slices.Backward(s.spans[b]) {
			rest -= span.width()
			if rest < 0 {
				return s.blocks[b][i], span
			}
		}
	}
}
