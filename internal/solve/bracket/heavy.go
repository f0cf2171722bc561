package bracket

import (
	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// A heavy variable is a second kind of node. Its s, and the g of the edge that leads to
// it, is the chance A/(A+B) that the literal we came by is true. A is that literal's weight
// times the chance that the clauses in force with the opposite literal are all satisfied
// without it. B is the same for the opposite literal. Each of these two sides is a product,
// of the s of each clause given the earlier ones and with the later ones exempt.
//
// So below a heavy variable, the variable has the value that misses the child we went on by.
// A clause that meets the variable again finds that out from the path, and so does a variable
// that meets a clause which has decided it already.
//
// Such a decision, that a literal was false, can have no chance at all. Then the values below
// it mean nothing, and do no harm: the factor that says so makes them irrelevant.

func literalLaw(negated bool) law {
	l := newLaw(identity, 0, 0)
	l.toHeavy, l.negated = true, negated
	return l
}

func occurrenceLaw(negated bool, floor chance.Chance) law {
	l := newLaw(identity, floor, 0)
	l.negated = negated
	return l
}

// weightLaw keeps the weights of a heavy variable: that of true in w10 and that of false in w11.
func weightLaw(own kernel.Matrix[xfloat.Float]) law {
	total := own.Total()
	return law{curve: curve{w10: chance.Of(own[1][0], total), w11: chance.Of(own[0][0], total)}}
}

// visitHeavy is the rest of visit for a heavy variable. Only clauses in force are its children.
func (t *Tree) visitHeavy(k int32, arcs []arc, from Place) Bracket {
	t.Work += int64(1 + len(arcs))
	n := t.nodes[k]
	n.known = unforced
	for _, a := range arcs {
		inForce := a.to != from && a.to <= t.last && a.to != t.exempt
		if !inForce || t.decides && t.arcs[a.to].law < 0 {
			continue
		}
		var branch *node
		var onPath bool
		if signature(a.to)&^n.above == 0 {
			branch, onPath = t.branchAt(a.to, k)
		}
		if !onPath {
			t.nodes = append(t.nodes, node{g: t.laws[a.law].leaves[open].g, place: a.to, law: a.law, parent: k})
			continue
		}
		if t.comesBefore(n.place, branch) { // so the literal in that clause is false
			n.known = certainty(t.laws[a.law].negated != t.laws[n.law].negated)
			t.nodes = t.nodes[:n.first]
			break
		}
	}
	n.end = int32(len(t.nodes))
	t.nodes[k] = n
	return t.isTrue(&t.nodes[k])
}

// unforced is the known of a heavy variable's node whose value no clause on the path has decided.
const unforced = -1

func certainty(holds bool) chance.Chance {
	if holds {
		return 1
	}
	return 0
}

// assumedLiteral returns the chance of a literal, with the law l, in the clause at p. Its
// variable is on the path, which leaves it by the given branch. An exempt clause counts as satisfied.
func (t *Tree) assumedLiteral(l *law, p Place, branch *node) chance.Chance {
	isTrue := l.negated != t.laws[branch.law].negated
	isExempt := p > branch.place
	return certainty(isTrue || isExempt)
}

// A side is A or B.
type side int

const (
	ifTrue side = iota
	ifFalse
)

// sideOf returns the side that a child of a heavy variable's node is a factor of.
func (t *Tree) sideOf(child *node) side {
	if t.laws[child.law].negated == t.laws[t.nodes[child.parent].law].negated {
		return ifFalse
	}
	return ifTrue
}

// weights returns the first factor of each side of a heavy variable's node.
func (t *Tree) weights(n *node) [2]chance.Chance {
	own := &t.laws[t.arcs[n.place].law]
	if t.laws[n.law].negated {
		return [2]chance.Chance{ifTrue: own.w11, ifFalse: own.w10}
	}
	return [2]chance.Chance{ifTrue: own.w10, ifFalse: own.w11}
}

// sides returns the brackets on A and B.
func (t *Tree) sides(n *node) (a, b Bracket) {
	weights := t.weights(n)
	sides := [2]Bracket{point(weights[ifTrue]), point(weights[ifFalse])}
	for k := n.first; k < n.end; k++ {
		child := &t.nodes[k]
		s := &sides[t.sideOf(child)]
		*s = s.times(child.g)
	}
	return sides[ifTrue], sides[ifFalse]
}

// isTrue returns the bracket on the s of a heavy variable's node.
func (t *Tree) isTrue(n *node) Bracket {
	if n.known != unforced {
		return point(n.known)
	}
	a, b := t.sides(n)
	t.noteSmall(a)
	t.noteSmall(b)
	switch {
	case a.Hi == 0:
		return point(0)
	case b.Hi == 0:
		return point(1)
	}
	return Bracket{a.Lo.Over(a.Lo.Plus(b.Hi)), a.Hi.Over(a.Hi.Plus(b.Lo))}
}

// heavyCoin is the coin of s at a heavy variable's node k.
//
// Write x and y for the chances that the coins of A and B come up low. Then the distances from
// s to the two ends of its bracket are, up to a common factor,
//
//	to hi: (slack(A) x B.lo/B.hi + slack(B) (1-y)) (A.lo + B.hi)
//	to lo: (slack(A) (1-x) + slack(B) y A.lo/A.hi) (A.hi + B.lo)
//
// So this is a race. Choose a side by its slack and flip its coin. Keep the outcome with a
// chance in proportion to its factor above, and otherwise begin again.
func (t *Tree) heavyCoin(k int32) (low bool) {
	a, b := t.sides(&t.nodes[k])
	lowEnd, highEnd := a.Lo.Plus(b.Hi), a.Hi.Plus(b.Lo)
	keepLow := lowEnd.Over(max(lowEnd, highEnd))
	keepHigh := highEnd.Over(max(lowEnd, highEnd))
	shareOfA := a.Slack().Over(a.Slack().Plus(b.Slack()))
	for t.racesOn() {
		if t.happens(shareOfA) {
			low = t.sideCoin(k, ifTrue)
			if low && t.happens(keepLow*b.Lo.Over(b.Hi)) || !low && t.happens(keepHigh) {
				break
			}
		} else {
			low = !t.sideCoin(k, ifFalse)
			if low && t.happens(keepLow) || !low && t.happens(keepHigh*a.Lo.Over(a.Hi)) {
				break
			}
		}
	}
	return low
}

// sideCoin is the coin of one side of node k. It is like clauseCoin, with successes for failures.
func (t *Tree) sideCoin(k int32, s side) (low bool) {
	slack := func(child *node) chance.Chance {
		if t.sideOf(child) != s {
			return 0
		}
		return child.g.Slack()
	}
	const high = false
	return !t.allAsked(k, slack, high)
}
