// Package karpluby estimates the chance that a random assignment makes some clause false, to a
// relative error however small that chance is, and draws such assignments. It takes any clauses,
// and needs no reduction. The proofs are in docs/complement.md.
package karpluby

import (
	"context"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
)

// Clauses are those of a formula that can be false in its space. They have no literal twice, and
// none that is assumed false.
type Clauses struct {
	*Space
	// Falsifiable says that some clause can be false, if perhaps only at weight 0.
	Falsifiable bool
	// Hidden says that some clause has a hidden variable. Like Negative, that rules out bounds and trials.
	Hidden bool
	// Certain says that some clause is empty.
	Certain bool
	// Heavy is how many variables occur more than twice, and HeavyLits how often they do in all.
	Heavy, HeavyLits int

	clauselist.List
	chances        []xfloat.Float // that each clause is false
	sum, likeliest xfloat.Float   // of those
	occurrences    []int32        // of each variable
	longest        int
}

// Load returns the clauses of f. The error is the context's.
func Load[L ~int32](ctx context.Context, f clauselist.Formula[L]) (*Clauses, error) {
	c := &Clauses{Space: newSpace(f), List: clauselist.WithRoom(f.NumClauses(), f.NumLits())}
	if c.contradictory {
		return c, nil
	}
	c.chances = make([]xfloat.Float, 0, f.NumClauses())
	c.occurrences = make([]int32, len(c.class))
	lastIn := make([]int32, 2*len(c.class)) // for each literal, a clause counted from 1
	var clause []literal
	for i := range poll.UpTo(ctx, f.NumClauses()) {
		clause = clause[:0]
		isTrue := false
		for _, given := range f.Clause(int(i)) {
			l := c.index.Literal(int(given))
			class := c.class[l.Var()]
			isTrue = isTrue || lastIn[l.Not()] == i+1 || class == assumedTrue+sign(l)
			if lastIn[l] != i+1 && class != assumedFalse-sign(l) {
				clause = append(clause, l)
			}
			lastIn[l] = i + 1
		}
		if !isTrue {
			c.admit(clause)
		}
	}
	for _, n := range c.occurrences {
		if n > 2 {
			c.Heavy++
			c.HeavyLits += int(n)
		}
	}
	return c, ctx.Err()
}

// admit adds a clause, unless the assignments that make it false weigh 0.
func (c *Clauses) admit(clause []literal) {
	c.Falsifiable = true
	chance := one
	for _, l := range clause {
		chance = chance.Mul(c.chanceOf(l))
	}
	if chance.IsZero() {
		return
	}
	for _, l := range clause {
		c.occurrences[l.Var()]++
	}
	c.Hidden = c.Hidden || slices.ContainsFunc(clause, func(l literal) bool { return c.class[l.Var()] == hidden })
	c.Certain = c.Certain || len(clause) == 0
	c.longest = max(c.longest, len(clause))
	c.chances = append(c.chances, chance)
	c.sum = c.sum.Add(chance)
	if c.likeliest.Less(chance) {
		c.likeliest = chance
	}
	c.Add(clause...)
}

// Rounding bounds the relative error of a sum of the clauses' chances: 9 Ulp for each literal of a
// clause, and one for each addition. It is doubled, since trials also choose by such chances.
func (c *Clauses) Rounding() float64 { return 2 * xfloat.Ulp * float64(9*c.longest+c.Len()+16) }
