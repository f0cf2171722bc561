// Package pop draws uniform solutions of Twice-SAT by sink popping, the algorithm of Cohn, Pemantle
// and Propp (2002). It is an instance of partial rejection sampling (Guo, Jerrum and Liu).
//
// Read paper.go first: it is the algorithm as published. lanes.go runs it 64 times at once, and
// undo.go extends it to same-sign edges. trials.go turns both into the trials that a count needs.
// chain.go finds the one shape on which fair coins are slow, and weighted.go takes other coins.
package pop

import (
	"context"
	"math/rand/v2"

	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// Lanes is the number of samples that share a word of each variable's values.
const Lanes = 64

// A Sampler turns random assignments into solutions of some components. Bit k of
// values[v] is the value of variable v in sample k, for k < len(pops); all start as
// fair coins. It adds each sample's pops to pops. It may stop halfway once ctx is
// done. After an error it is of no further use.
type Sampler interface {
	Run(ctx context.Context, rng *rand.Rand, values []uint64, pops []int64) error
}

// Satisfied returns the lanes in which l is true.
func Satisfied(values []uint64, l clausegraph.Lit) uint64 {
	allIfNegated := -uint64(l & 1)
	return values[l.Var()] ^ allIfNegated
}

// coins deals out fair bits one at a time.
type coins struct {
	rng  *rand.Rand
	word uint64
	left int
}

func (c *coins) flip() uint8 {
	if c.left == 0 {
		c.word = c.rng.Uint64()
		c.left = 64
	}
	c.left--
	return uint8(c.word>>c.left) & 1
}
