package bracket

import "github.com/twicesat/twicesat/internal/arith/chance"

// A coin says where in its bracket a chance lies: the coin of x in [lo, hi] comes up low
// with chance exactly (hi-x)/(hi-lo), though x is never computed. Each follows about one
// path down the tree, and beyond its leaves as far as it must. With [0, 1] for every bracket
// this is sink popping, evaluated lazily.
//
// A coin ends with chance 1: each step down makes a path longer that meets no vertex twice,
// and each race has a chance to end. It ends soon if a coin at a leaf leads to less than one
// other such coin on average. Where floors are near 0, one visit to the leaf does not bring
// that about, and pops would branch faster than they settle. So the more pops a coin has
// needed, the further each leaf is narrowed before the next. The coin is exact however far
// that is, and so also if it depends on what came before.

const (
	// After k pops, a leaf is narrowed to 1/(1 + k*narrowing) of its bracket. Under strongly biased
	// weights, 2 takes a third of the work of 0.1. Easy formulas seldom pop twice.
	narrowing = 2
	// A race is run only if each round has this chance to end it, whatever the truth. Without
	// weights and chains, it is one half or more.
	leastKeep = 0.4
)

// Coin flips the coin of the answer, whose bracket is not a point. The tree stays as it is.
func (t *Tree) Coin() (low bool) { return t.flip(0) }

func (t *Tree) flip(k int32) (low bool) {
	t.pops, t.flipWork = 0, t.Work
	return t.coin(k)
}

func (t *Tree) happens(c chance.Chance) bool {
	return c > 0 && chance.Chance(t.Rand.Float64()) < c
}

// racesOn reports whether a race may have another round.
func (t *Tree) racesOn() bool {
	t.CheckPatience(t.flipWork)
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

// narrow is the coin of g at the top of the last subtree, which it grows.
//
// The coin is low if a uniform point of the bracket is above g. A narrower bracket mostly leaves
// the point outside, which settles it. If not, the point is uniform in that bracket too.
func (t *Tree) narrow(top int32) (low bool) {
	start := t.nodes[top].g
	y := start.Lo.Plus(start.Width().Times(chance.Chance(t.Rand.Float64())))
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
	t.stuck = t.stuck || len(t.nodes) > 2*MaxNodes
	return t.pop(top, t.keep(&t.nodes[top]))
}

// visitTop visits the leaf that is all of the last subtree.
func (t *Tree) visitTop(top int32) {
	s := t.visit(top, t.arcs[t.nodes[top].place])
	n := &t.nodes[top]
	n.g = t.laws[n.law].over(s)
}

// keep bounds from below the chance that a round ends the race at a node that is no leaf. For a
// heavy variable it does so up to a constant.
func (t *Tree) keep(n *node) chance.Chance {
	if t.laws[n.law].toHeavy {
		a, b := t.sides(n)
		return a.Lo.Plus(b.Lo).Over(a.Hi.Plus(b.Hi))
	}
	l, s := &t.laws[n.law], t.satisfied(n)
	return l.denominator(s.Lo).Over(l.denominator(s.Hi))
}

// pop is the coin of g at node k, which is no leaf.
//
// If the clause's coin is low with chance c, then g(s) lies the share c*keep/(1-c+c*keep)
// of the way from g(hi) to g(lo). That is the outcome of a race in which a low coin, a sink,
// is kept with chance keep, and otherwise popped and flipped again.
func (t *Tree) pop(k int32, keep chance.Chance) (low bool) {
	l := &t.laws[t.nodes[k].law]
	if l.toHeavy {
		return t.heavyCoin(k)
	}
	for t.racesOn() && t.clauseCoin(k) {
		if t.happens(keep) {
			return l.rising
		}
	}
	return !l.rising
}

// clauseCoin is the coin of s at a clause's node k.
//
// Ask each edge, independently, with the chance of its doubt. Then (1-s)/(1-lo) is the chance
// that every edge that is asked has a low coin, and (1-hi)/(1-lo) the chance that none is asked.
// So draw the edges given that at least one is asked.
func (t *Tree) clauseCoin(k int32) (low bool) { return t.allAsked(k, (*node).doubt, true) }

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
	// Pulls are worked out afresh before they are used again, so they can hold these chances.
	var some chance.Chance
	for c := first; c < end; c++ {
		child := &t.nodes[c]
		child.pull = float64(asked(child))
		some = some.Or(chance.Chance(child.pull))
	}
	u := some.Times(chance.Chance(t.Rand.Float64()))
	var sofar chance.Chance
	for ; first < end; first++ {
		sofar = sofar.Or(chance.Chance(t.nodes[first].pull))
		if sofar > u {
			break
		}
	}
	return first, end
}

// isAsked draws whether a child after the first is asked too.
func (t *Tree) isAsked(c int32) bool { return t.happens(chance.Chance(t.nodes[c].pull)) }
