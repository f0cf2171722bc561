package bracket

import (
	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// A curve gives the chance g that an edge hits its near clause, from the chance s that its far clause is
// satisfied without it. For an oriented edge g = s/(1+s), and for a same-sign one g = 1/(1+s).
//
// Let W[near][far] be the edge's matrix, where an index of 1 is a hit. A state that misses the far
// clause needs that clause to be satisfied otherwise, so it counts s times its weight:
//
//	g(s) = (W10 s + W11) / ((W00 + W10) s + W01 + W11)
//
// It works with chances of success, never of failure, so every term is positive.
type curve struct {
	w10, w11  chance.Chance
	missesFar chance.Chance // W00 + W10
	hitsFar   chance.Chance // W01 + W11
	rising    bool          // g grows with s
	toHeavy   bool          // the far vertex is a heavy variable
	negated   bool          // of the literal, on an edge with a heavy variable at either end
}

// identity is the curve g = s.
var identity = curve{w10: 1, hitsFar: 1, rising: true}

func newCurve(w kernel.Matrix[xfloat.Float]) curve {
	total := w.Total()
	return curve{
		w10:       chance.Of(w[1][0], total),
		w11:       chance.Of(w[1][1], total),
		missesFar: chance.Of(w[0][0].Add(w[1][0]), total),
		hitsFar:   chance.Of(w[0][1].Add(w[1][1]), total),
		rising:    w[1][1].Mul(w[0][0]).Less(w[1][0].Mul(w[0][1])),
	}
}

func (c *curve) denominator(s chance.Chance) chance.Chance {
	return c.missesFar.Times(s).Plus(c.hitsFar)
}

func (c *curve) at(s chance.Chance) chance.Chance {
	numerator := c.w10*s + c.w11
	switch {
	case numerator >= chance.Small:
		return numerator / (c.missesFar*s + c.hitsFar)
	case s == 0 && c.w11 == 0:
		return 0
	}
	return c.w10.Times(s).Plus(c.w11).Over(c.denominator(s))
}

// over returns the values of g on a bracket. It is monotone.
func (c *curve) over(s Bracket) Bracket {
	x, y := c.at(s.Lo), c.at(s.Hi)
	return Bracket{min(x, y), max(x, y)}
}

// free is g where the far clause is exempt.
func (c *curve) free() chance.Chance { return c.w10.Plus(c.w11) }

// pinned is g where the edge is known to miss the far clause.
func (c *curve) pinned() chance.Chance { return c.w10.Over(c.missesFar) }

// settled is g where the far clause is exempt, and may be known to have been missed by the edge.
func (c *curve) settled(hasMissed bool) chance.Chance {
	if hasMissed {
		return c.pinned()
	}
	return c.free()
}

// hit is g where the edge is known to satisfy the far clause.
func (c *curve) hit() chance.Chance { return c.w11.Over(c.hitsFar) }

// least is the least that g can be, given a floor.
func (c *curve) least(floor chance.Chance) chance.Chance {
	if c.rising {
		return c.at(floor)
	}
	return c.pinned() // the limit of g as s grows, and so below free
}

// smallest returns the least coefficient that is not 0.
func (c *curve) smallest() chance.Chance {
	least := chance.Chance(1)
	for _, x := range []chance.Chance{c.w10, c.w11, c.missesFar, c.hitsFar} {
		if x > 0 {
			least = min(least, x)
		}
	}
	return least
}

// An arc is open if its far clause is in force, and otherwise free.
const (
	open = iota
	free
)

// A leaf is what is known of an arc without a visit to its far end.
type leaf struct {
	g               Bracket
	complementWidth chance.Chance // of g
	guess           chance.Chance // of g, if the far clause is a typical one
}

// A rule is all that a tree needs to know of an arc. Arcs with the same matrix and floor can use the same rule.
type rule struct {
	leaves [2]leaf // if open, and if free
	gain   float64 // see gainOf
	curve
}

func newRule(c curve, floor, typical chance.Chance) rule {
	g := c.over(Bracket{floor, 1})
	unvisited := leaf{g: g, complementWidth: g.ComplementWidth(), guess: c.at(max(floor, typical))}
	return rule{leaves: [2]leaf{open: unvisited, free: settledLeaf(c.free())}, gain: gainOf(&c, g), curve: c}
}

func settledLeaf(g chance.Chance) leaf { return leaf{g: point(g), guess: g} }

// steepness turns the influence of a leaf into that of a unit of ComplementWidth among its children, if they put
// this bracket on its s.
func (r *rule) steepness(s Bracket) float64 {
	return r.gain * float64((1-s.Lo)/((r.missesFar*s.Lo+r.hitsFar)*(r.missesFar*s.Hi+r.hitsFar)))
}
