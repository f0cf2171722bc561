package karpluby

import (
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/poll"
)

// Bounds returns the natural logarithms of two numbers that are certain to hold the chance that
// some clause is false. There must be a clause. They mean nothing once ctx has ended.
func (c *Clauses) Bounds(ctx context.Context) (lo, hi float64) {
	lo, hi = max(c.likeliest.Log(), logPoisson(c.disjoint())), min(c.sum.Log(), 0)
	if hi-lo > c.Rounding() && c.hasFewPairs() {
		together, apart := c.overlaps(ctx)
		if together += c.Rounding(); together < 1 {
			lo = max(lo, logPoisson(c.sum)+math.Log1p(-together))
		}
		hi = min(hi, logPoisson(c.sum)+math.Log1p(apart))
	}
	margin := c.Rounding() + 16*xfloat.Ulp*math.Abs(lo)
	return lo - margin, min(hi+margin, 0)
}

// logPoisson returns the logarithm of the chance that a Poisson variable is not 0.
func logPoisson(mean xfloat.Float) float64 {
	x := mean.Over(one)
	if x < xfloat.Ulp {
		return mean.Log()
	}
	return math.Log(-math.Expm1(-x))
}

// disjoint returns the sum of the chances of some clauses that have no variable in common.
func (c *Clauses) disjoint() (sum xfloat.Float) {
	taken := make([]bool, len(c.class))
	for i, clause := range c.All() {
		if slices.ContainsFunc(clause, func(l literal) bool { return taken[l.Var()] }) {
			continue
		}
		for _, l := range clause {
			taken[l.Var()] = true
		}
		sum = sum.Add(c.chances[i])
	}
	return sum
}

// hasFewPairs reports whether overlaps would take no longer than a few batches of trials.
func (c *Clauses) hasFewPairs() bool {
	const stepsPerLiteral, stepsAnyway = 16, 1e6
	steps := 0.0
	for _, clause := range c.All() {
		for _, l := range clause {
			steps += float64(c.occurrences[l.Var()]-1) * float64(len(clause))
		}
	}
	return steps <= stepsPerLiteral*float64(len(c.Lits))+stepsAnyway
}

// overlaps bounds two chances, for a clause that is chosen by its own chance of being false. Together is
// that a neighbour is false, given that the clause is. Apart is that the clause or a neighbour is false.
func (c *Clauses) overlaps(ctx context.Context) (together, apart float64) {
	occurrences := c.ByVariable(ctx, len(c.class))
	isFalse := make([]bool, 2*len(c.class))
	for i := range poll.UpTo(ctx, c.Len()) {
		clause := c.At(i)
		for _, l := range clause {
			isFalse[l] = true
		}
		given, alone := 0.0, c.chances[i].Over(one)
		for _, l := range clause {
			for _, j := range occurrences.Of(l.Var()) {
				if j != i {
					g, a := c.chancesOf(c.At(j), isFalse)
					given += g
					alone += a
				}
			}
		}
		for _, l := range clause {
			isFalse[l] = false
		}
		chosen := c.chances[i].Over(c.sum)
		together += chosen * min(given, 1)
		apart += chosen * min(alone, 1)
	}
	return together, apart
}

// chancesOf returns the chance that a clause is false given that some literals are, and without that.
func (c *Clauses) chancesOf(clause []literal, isFalse []bool) (given, alone float64) {
	given, alone = 1, 1
	for _, l := range clause {
		chance := c.law(l).rough[sign(l)]
		alone *= chance
		if isFalse[l.Not()] {
			given = 0
		} else if !isFalse[l] {
			given *= chance
		}
	}
	return given, alone
}
