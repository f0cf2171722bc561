package bracket

import "github.com/twicesat/twicesat/internal/arith/chance"

// A coin lets a caller use a chance that is only bracketed, without bias. For x = 0.8 in [0.7, 1] it comes
// up low two times in three: in general, with chance (hi-x)/(hi-lo). It is built by recursion:
//
//   - The coin of a clause's s flips the coins of some of its edges (clauseCoin).
//   - The coin of an edge's g is a race. Each turn flips the coin of the far clause, and either
//     keeps the outcome or pops, which is to discard it and go on to another turn (pop).
//   - At a leaf, the tree is grown further for this one flip (narrow).
//
// With [0, 1] for every bracket this is sink popping, evaluated lazily.
//
// A coin ends with chance 1: each step down lengthens a path that meets no vertex twice, and each
// turn has a chance to end its race. It ends soon if a coin at a leaf leads to less than one other such
// coin on average. Where floors are near 0, one visit to the leaf is not enough for that. So the more
// pops a coin has needed, the further each leaf is narrowed. The coin is exact however far that is.

// Coin flips the coin of the answer, whose bracket is not a point. The tree stays as it is.
func (t *Tree) Coin() (low bool) { return t.flip(0) }

func (t *Tree) flip(k int32) (low bool) {
	t.pops, t.flipWork = 0, t.Work
	return t.coin(k)
}

// mayRaceOn reports whether a race may have another turn.
func (t *Tree) mayRaceOn() bool {
	t.LimitStep(t.flipWork)
	return t.Err() == nil
}

// coin is the coin of g at node k.
func (t *Tree) coin(k int32) (low bool) {
	if n := &t.nodes[k]; !n.isLeaf() {
		if keep := t.keep(n); keep >= leastKeep {
			return t.pop(k, keep)
		}
	}
	top := t.copySubtree(k)
	low = t.narrow(top)
	t.nodes = t.nodes[:top]
	return low
}

// copySubtree appends a copy of node k and all below it, and returns the index of the first.
func (t *Tree) copySubtree(k int32) (top int32) {
	top = int32(len(t.nodes))
	t.nodes = append(t.nodes, t.nodes[k])
	for c := top; c < int32(len(t.nodes)); c++ {
		n := &t.nodes[c]
		if n.isLeaf() {
			continue
		}
		children := t.nodes[n.first:n.end]
		n.first = int32(len(t.nodes))
		n.end = n.first + int32(len(children))
		for _, child := range children {
			child.parent = c
			t.nodes = append(t.nodes, child)
		}
		t.Work += int64(len(children))
	}
	return top
}

// narrow is the coin of g at node top, which is the root of the subtree that was copied last.
//
// The coin is low if a uniform point of the bracket is above g. So draw the point, and grow the subtree.
// Its narrower bracket mostly leaves the point outside, which decides the coin. If not, the point is
// uniform in that bracket too, and the coin of that bracket decides.
func (t *Tree) narrow(top int32) (low bool) {
	start := t.nodes[top].g
	y := start.Lo.Plus(start.Width().Times(t.Uniform()))
	goal := start.Width().Times(1 / chance.Chance(1+t.pops*narrowing))
	if t.nodes[top].isLeaf() {
		t.visitTop(top)
	}
	for {
		n := &t.nodes[top]
		if y < n.g.Lo || y >= n.g.Hi {
			return y >= n.g.Hi
		}
		isNarrow := n.g.Width() <= goal && t.keep(n) >= leastKeep
		if isNarrow || !t.deepen(top) {
			break
		}
	}
	t.pops++
	t.limitNodes(len(t.nodes))
	return t.pop(top, t.keep(&t.nodes[top]))
}

// visitTop visits the last node, which is a leaf, and updates its bracket.
func (t *Tree) visitTop(top int32) {
	s := t.visit(top, t.arcs[t.nodes[top].place])
	n := &t.nodes[top]
	n.g = t.rules[n.rule].over(s)
}

// keep bounds from below the chance that a turn ends the race at a node that is no leaf. For a
// heavy variable it does so up to a constant.
func (t *Tree) keep(n *node) chance.Chance {
	if t.rules[n.rule].toHeavy {
		a, b := t.sides(n)
		return a.Lo.Plus(b.Lo).Over(a.Hi.Plus(b.Hi))
	}
	r, s := &t.rules[n.rule], t.satisfied(n)
	return r.denominator(s.Lo).Over(r.denominator(s.Hi))
}

// pop is the coin of g at node k, which is no leaf.
//
// Let the far clause's s lie in [lo, hi], and its coin be low with chance c. Then g(s) lies the fraction
// c*keep/(1-c+c*keep) of the way from g(hi) to g(lo), where keep is the curve's denominator at lo over that
// at hi. That is the chance that a race ends low, if it keeps each high coin, and a low one with chance keep.
func (t *Tree) pop(k int32, keep chance.Chance) (low bool) {
	r := &t.rules[t.nodes[k].rule]
	if r.toHeavy {
		return t.heavyCoin(k)
	}
	for t.mayRaceOn() && t.clauseCoin(k) {
		if t.Happens(keep) {
			return r.rising
		}
	}
	return !r.rising
}

// clauseCoin is the coin of s at a clause's node k.
//
// 1-s is the product of the edges' 1-g. Ask each edge independently, with its ComplementWidth as the
// chance. Then (1-s)/(1-lo) is the chance that all that are asked have a low coin, and (1-hi)/(1-lo) that none
// is asked. Given that some edge is asked, all are therefore low with chance (hi-s)/(hi-lo).
func (t *Tree) clauseCoin(k int32) (low bool) { return t.allAsked(k, (*node).complementWidth, true) }

// allAsked asks each child of node k with the given chance, but at least one. It reports whether
// the coins of all that are asked come up as wanted.
func (t *Tree) allAsked(k int32, asked func(*node) chance.Chance, wantLow bool) bool {
	first, end := t.firstAsked(k, asked)
	for c := first; c < end; c++ {
		if (c == first || t.isAsked(c)) && t.coin(c) != wantLow {
			return false
		}
	}
	return true
}

// firstAsked draws the first child of node k to be asked, given that some is, and returns the end of the children too.
func (t *Tree) firstAsked(k int32, asked func(*node) chance.Chance) (first, end int32) {
	first, end = t.nodes[k].first, t.nodes[k].end
	t.Work += int64(end - first)
	// Influences are worked out afresh before they are used again, so they can hold these chances.
	var some chance.Chance
	for c := first; c < end; c++ {
		child := &t.nodes[c]
		child.influence = float64(asked(child))
		some = some.Or(chance.Chance(child.influence))
	}
	u := some.Times(t.Uniform())
	var sofar chance.Chance
	for ; first < end; first++ {
		sofar = sofar.Or(chance.Chance(t.nodes[first].influence))
		if sofar > u {
			break
		}
	}
	return first, end
}

// isAsked draws whether a child after the first is asked too.
func (t *Tree) isAsked(c int32) bool { return t.Happens(chance.Chance(t.nodes[c].influence)) }
