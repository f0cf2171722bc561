package sinkpop

import (
	"fmt"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// A Sample is a solution: a value for each variable of the formula or, under a
// projection, for each shown one.
type Sample struct {
	r    *clausegraph.Reduction
	bits []uint64
	pops int64
}

// Len returns the number of variables that the sample gives a value.
func (s Sample) Len() int {
	if s.r == nil {
		return 0
	}
	return s.r.NumShown()
}

// Value reports whether variable v is true. It is false for one that the sample
// gives no value.
func (s Sample) Value(v int) bool {
	if s.r != nil && s.r.Projected {
		i, shown := slices.BinarySearch(s.r.Shown, v)
		return shown && s.bit(i)
	}
	return v >= 1 && v <= s.Len() && s.bit(v-1)
}

// Edge reports, for a sample of a graph, whether edge i points from its first end
// to its second or, for edge covers, is in the cover.
func (s Sample) Edge(i int) bool { return s.Value(i + 1) }

// Lits returns the true literals, in the order of their variables.
func (s Sample) Lits() []cnf.Lit {
	lits := make([]cnf.Lit, s.Len())
	for i := range lits {
		lits[i] = cnf.Lit(s.r.ShownName(i))
		if !s.bit(i) {
			lits[i] = -lits[i]
		}
	}
	return lits
}

// String returns the true literals, as in "[1 -2 3]".
func (s Sample) String() string { return fmt.Sprint(s.Lits()) }

// Bits returns the values packed, without copying: bit i%64 of word i/64 is set if
// literal i of [Sample.Lits] is positive, and bits past Len are 0. The caller must
// not change them.
func (s Sample) Bits() []uint64 { return s.bits }

// Pops returns how many sinks were popped to draw the sample. Only the components
// that are sampled by popping have any.
func (s Sample) Pops() int64 { return s.pops }

func (s Sample) bit(i int) bool { return s.bits[i/64]>>(i%64)&1 != 0 }
