// Package bracket finds how likely a clause is to be satisfied, in a random solution of other clauses.
// Estimates of counts, weighted samples and marginals are all built on that chance. It offers two things:
//
//   - A bracket is an interval that is certain to hold the chance. It comes from correlation decay
//     on the tree of self-avoiding walks (Weitz; for edge covers, Lin, Liu and Lu).
//   - A coin is a Bernoulli factory for the place of the chance x in its bracket [lo, hi]. It
//     comes up low with chance exactly (hi-x)/(hi-lo), though x is never computed.
//
// # Terms
//
// A kernel is a graph, whose vertices are clauses and heavy variables. An edge hits a clause at its end
// if it satisfies that clause, and otherwise misses it. An arc is an edge seen from its near end.
//
//   - A clause is in force if solutions must satisfy it, and otherwise exempt.
//   - s is the chance that an exempt clause is satisfied, without the edge that we came by.
//   - g is the chance that an edge hits its near clause. Its curve gives g from the s of its far clause.
//   - An edge is free if its far clause is exempt, and pinned if it is known to miss that clause.
//   - A tree is the top of the recursion from s to the g of each edge, and on to their s. To visit
//     a leaf is to take the recursion one step further there.
//   - A floor is a lower bound on an s that holds whatever is free or pinned. It gives a leaf its bracket.
//
// # An example
//
// Take the sink-free orientations of the complete graph on a, b, c and d. With a, b and c in
// force, what is the chance that d is satisfied?
//
// An oriented edge has the curve g = s/(1+s): it may leave the near clause only if the far one
// manages without it. Every clause has two edges besides the one we came by, and those have a g of
// at least f/(1+f) if f is a floor. So f = 0.6 is one, for 1 - (1 - 0.375)^2 = 0.609 is no less.
//
// Visit d alone. Each of its edges is a leaf with s in [0.6, 1], and so g in [0.375, 0.5]. Then
//
//	s(d) is in [1 - 0.625^3, 1 - 0.5^3] = [0.756, 0.875].
//
// Now visit everything. The edges of d are decided in turn, each given that the earlier missed d.
// An edge that missed d satisfies its other end, so by the turn of dc, both a and b are satisfied:
//
//	dc: ca and cb are free.   s(c) = 1 - (1/2)(1/2) = 3/4      g = 3/7
//	db: ba is free, and c has ca and cd, both free, so bc has the g above.
//	                          s(b) = 1 - (1/2)(4/7) = 5/7      g = 5/12
//	da: b and c have their edges to d free, so ab and ac are like db and dc.
//	                          s(a) = 1 - (7/12)(4/7) = 2/3     g = 2/5
//
//	s(d) = 1 - (3/5)(7/12)(4/7) = 4/5.
//
// Indeed 40 orientations satisfy a, b and c, and 32 of them d too. In the first bracket, the coin of
// s(d) comes up low with chance (0.875 - 0.8) / (0.875 - 0.756) = 0.63. It does so without computing
// 4/5: it picks an edge, visits that edge's far end, and mostly knows by then.
//
// # Reading order
//
//   - rule.go, visit.go, tree.go: one edge, the recursion, and the questions that a tree answers.
//   - floor.go, grow.go: the bounds at the leaves, and which leaves to visit.
//   - coin.go, soft.go: the coin, and one of less variance.
//   - heavy.go, decision.go: variables in more than two clauses, and conditioning for a sampler.
//   - star.go: trees that serve the marginals of several edges.
//   - scaled.go, order.go, layout.go, meter.go, tuning.go: set-up, limits and constants.
//   - quick.go, zeros.go, sorter.go, sketch.go, fork.go: for speed alone.
package bracket

import "github.com/twicesat/twicesat/internal/arith/chance"

// A Bracket is an interval that is certain to hold some chance.
type Bracket struct{ Lo, Hi chance.Chance }

// Width returns Hi-Lo.
func (b Bracket) Width() chance.Chance { return b.Hi.Minus(b.Lo) }

// IsLoose reports whether the bracket leaves even the order of magnitude open.
func (b Bracket) IsLoose() bool { return b.Lo < b.Hi.Times(1.0/maxRatio) }

// ComplementWidth is the [Bracket.RelativeWidth] of the opposite event: (Hi-Lo)/(1-Lo).
func (b Bracket) ComplementWidth() chance.Chance {
	if b.Lo >= 1 {
		return 0
	}
	return b.Width().Over(1 - b.Lo)
}

// RelativeWidth returns (Hi-Lo)/Hi.
func (b Bracket) RelativeWidth() chance.Chance { return b.Width().Over(b.Hi) }

// Widened returns the bracket with each end moved outwards by a fraction of itself.
func (b Bracket) Widened(fraction float64) Bracket {
	return Bracket{b.Lo.Times(chance.Chance(1 - fraction)), b.Hi.Times(chance.Chance(1 + fraction))}
}

// logWidth is about log(Hi/Lo), unless the bracket is loose.
func (b Bracket) logWidth() float64 {
	return float64(b.Width().Over(max(b.Lo, b.Hi.Times(1.0/maxRatio))))
}

func (b Bracket) middle() chance.Chance { return b.Lo.Plus(b.Hi).Times(0.5) }

func (b Bracket) or(c Bracket) Bracket    { return Bracket{b.Lo.Or(c.Lo), b.Hi.Or(c.Hi)} }
func (b Bracket) times(c Bracket) Bracket { return Bracket{b.Lo.Times(c.Lo), b.Hi.Times(c.Hi)} }

// plainOr is or for chances that are not small.
func (b Bracket) plainOr(c Bracket) Bracket {
	return Bracket{b.Lo + (c.Lo - b.Lo*c.Lo), b.Hi + (c.Hi - b.Hi*c.Hi)}
}

func point(x chance.Chance) Bracket { return Bracket{x, x} }
