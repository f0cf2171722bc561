package odds

import (
	"cmp"
	"math"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// For an edge from clause u to clause v, let
//
//	far    be the chance that v is satisfied without the edge, with u exempt;
//	near   the same for u, with v exempt;
//	missed the chance that u is satisfied, with v in force, given that the edge misses u.
//
// Then the states have chances in proportion to
//
//	both: W11    near: W10 far    far: W01 near    far or neither: (W00 far + W01) missed.
//
// With no weight on neither, missed is near. With none on far, near is not needed. So a single
// variable takes far and missed alone. The own matrix of u is like an edge whose far is 1, and whose missed
// follows from the chance that u is satisfied at all.
//
// If v is a heavy variable, far is the chance that its literal in u is true, with u exempt. That literal
// is then true and false in the proportion of far to (1 - far) missed.

// A box has a bracket on each of the three chances of an edge.
type box struct{ far, near, missed bracket.Bracket }

// A matrix has the weight of each state, as a fraction of all.
type matrix [kernel.Both + 1]chance.Chance

// states returns the chances of the states of a piece, as its near vertex sees them, and a bound on their
// total variation from the truth.
func (f *finder) states(p piece) (chances kernel.Chances, off float64, err error) {
	m := matrix(f.kernel.Scaled(p.Expr))
	if p.view == backward {
		m[kernel.Near], m[kernel.Far] = m[kernel.Far], m[kernel.Near]
	}
	goal := f.Tolerance - f.kernel.DistributeRounding()
	f.pose(p, m) // the roots alone often do, where the variable is nearly certain
	for round := 0; ; round++ {
		b := f.box()
		switch p.view {
		case hanging:
			chances, off = m.ownStates(b.far, f.kernel.IsHeavy(p.near))
		case forward, backward:
			chances, off = m.statesIn(b)
		case positive, negated:
			chances, off = m.literalStates(b)
		}
		if round == 1 && !f.isGrown {
			f.adapt(off / goal)
			f.isGrown = true
		}
		switch {
		case off <= goal || f.err() != nil:
			return chances, off, f.err()
		case round == 0 && (!f.isGrown || off > regrowExcess*goal):
			f.grow(b, goal, off)
		case !f.narrow(b, off/goal, round):
			return chances, off, cmp.Or(f.err(), ErrLoose)
		}
	}
}

// pose finds a tree for each chance that the states of a piece depend on.
func (f *finder) pose(p piece, m matrix) {
	u := f.places[p.near]
	f.far, f.near, f.missed, f.posed = nil, nil, nil, f.posed[:0]
	f.isLiteral = p.isLiteral()
	if p.view == hanging {
		f.far = f.plant(f.own[0], bracket.GivenAll(u))
		return
	}
	v := f.places[p.far]
	if f.hasStar {
		f.far = f.star.Lead(v)
		f.posed = append(f.posed, f.star.Trees...)
	} else {
		f.far = f.plant(f.own[0], bracket.Without(v, u))
		f.missed = f.plant(f.own[1], bracket.GivenMiss(u, v))
	}
	if m[kernel.Far] > 0 && m[kernel.Neither] > 0 {
		f.near = f.plant(f.own[2], bracket.Without(u, v))
	}
}

// at returns the chances of the states at one point of a box. That of neither may be negative.
func (m matrix) at(far, near, missed chance.Chance) kernel.Chances {
	hitsNear := m[kernel.Near].Times(far)
	missesNear := m[kernel.Neither].Times(far).Plus(m[kernel.Far]).Times(missed)
	hitsFar := missesNear
	if m[kernel.Neither] > 0 {
		hitsFar = m[kernel.Far].Times(near)
	}
	total := m[kernel.Both].Plus(hitsNear).Plus(missesNear)
	return kernel.Chances{
		kernel.Neither: float64(missesNear.Over(total) - hitsFar.Over(total)),
		kernel.Far:     float64(hitsFar.Over(total)),
		kernel.Near:    float64(hitsNear.Over(total)),
		kernel.Both:    float64(m[kernel.Both].Over(total)),
	}
}

// statesIn returns chances of the states in the middle of a box, and their greatest total variation
// from any in it. The chance of a set of states is monotone in each of the three, so the greatest
// is at a corner.
func (m matrix) statesIn(b box) (middle kernel.Chances, off float64) {
	corners := make([]kernel.Chances, 0, 8)
	for _, far := range ends(b.far) {
		for _, near := range ends(b.near) {
			for _, missed := range ends(b.missed) {
				corners = append(corners, m.at(far, near, missed))
			}
		}
	}
	var total float64
	for state := range middle {
		least, most := math.Inf(1), math.Inf(-1)
		for _, c := range corners {
			least, most = min(least, c[state]), max(most, c[state])
		}
		middle[state] = max(0, (least+most)/2)
		total += middle[state]
	}
	if !(total > 0) || math.IsInf(total, 1) { // the box still reaches to 0
		return middle, 1
	}
	for state := range middle {
		middle[state] /= total
	}
	for _, c := range corners {
		off = max(off, variation(middle, c))
	}
	return middle, off + m.rounding(b)
}

func ends(b bracket.Bracket) []chance.Chance {
	both := []chance.Chance{b.Lo, b.Hi}
	if b.Lo == b.Hi {
		return both[:1]
	}
	return both
}

func variation(a, b kernel.Chances) (off float64) {
	for state := range a {
		off += math.Abs(a[state]-b[state]) / 2
	}
	if math.IsNaN(off) {
		return 1
	}
	return off
}

// rounding bounds the error of at: under 16 operations for each state, on numbers no smaller than
// a product of three of its arguments.
func (m matrix) rounding(b box) float64 {
	least := chance.Chance(1)
	for _, x := range [...]chance.Chance{m[0], m[1], m[2], m[3], b.far.Lo, b.near.Lo, b.missed.Lo} {
		if x > 0 && x < least {
			least = x
		}
	}
	return 4 * 16 * least.Times(least).Times(least).Ulps() * xfloat.Ulp
}

// ownStates is statesIn for the own matrix of a clause with the given s, or for the value of a heavy variable.
func (m matrix) ownStates(s bracket.Bracket, isHeavy bool) (chances kernel.Chances, off float64) {
	hit := s
	if !isHeavy { // a hit satisfies the clause
		own := m[kernel.Near]
		hit = bracket.Bracket{Lo: own.Over(s.Hi), Hi: own.Over(max(own, s.Lo))}
	}
	return m.twoStates(hit, box{far: s})
}

// literalStates is statesIn for a heavy variable that is seen from a clause. Near is the state that satisfies that.
func (m matrix) literalStates(b box) (chances kernel.Chances, off float64) {
	at := func(far, missed chance.Chance) chance.Chance {
		return far.Over(far.Plus(max(0, 1-far).Times(missed)))
	}
	return m.twoStates(bracket.Bracket{Lo: at(b.far.Lo, b.missed.Hi), Hi: at(b.far.Hi, b.missed.Lo)}, b)
}

// twoStates is statesIn for a piece whose state is either Neither, or Near with a chance that a box has bracketed.
func (m matrix) twoStates(near bracket.Bracket, b box) (chances kernel.Chances, off float64) {
	chances[kernel.Near] = min(float64(near.Lo+near.Hi)/2, 1)
	chances[kernel.Neither] = 1 - chances[kernel.Near]
	return chances, float64(near.Hi-near.Lo)/2 + m.rounding(b)
}
