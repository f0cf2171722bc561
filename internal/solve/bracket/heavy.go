package bracket

import (
	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// This file takes the recursion through a heavy variable, which is one in more than two clauses. Say that x is
// in clauses a and b, and not-x in c, and that we come from a. Then x is true with chance A/(A+B), where
//
//	A = weight(x) * (the chance that c is satisfied without x),
//	B = weight(not-x) * (the chance that b is satisfied without x).
//
// That is both the s of the variable's node, and the g of the edge that leads to it. In general A and B, the two
// sides, have a factor for each clause in force that the value misses: its s, given the earlier ones and with
// the later ones exempt. Those clauses are the node's children.
//
// So below a heavy variable, the variable has the value that misses the child we went on by.
// A clause that meets the variable again finds that out from the path, and so does a variable
// that meets a clause which has decided it already.
//
// Such a condition, that a literal was false, can have chance 0. Then the values below it mean nothing,
// and do no harm, since they are multiplied by that 0.

// literalRule is that of an arc from a clause to a heavy variable, and occurrenceRule that of its reverse.
func literalRule(negated bool) rule {
	r := newRule(identity, 0, 0)
	r.toHeavy, r.negated = true, negated
	return r
}

func occurrenceRule(negated bool, floor chance.Chance) rule {
	r := newRule(identity, floor, 0)
	r.negated = negated
	return r
}

// weightRule keeps the weights of a heavy variable: that of true in w10 and that of false in w11.
func weightRule(own kernel.Matrix[xfloat.Float]) rule {
	total := own.Total()
	return rule{curve: curve{w10: chance.Of(own[1][0], total), w11: chance.Of(own[0][0], total)}}
}

// visitHeavy is the rest of visit for a heavy variable. Only clauses in force are its children.
func (t *Tree) visitHeavy(k int32, arcs []arc, from Place) Bracket {
	t.Work += int64(1 + len(arcs))
	n := t.nodes[k]
	n.known = unforced
	for _, a := range arcs {
		if a.to == from || a.to > t.last || t.decides && t.arcs[a.to].rule < 0 {
			continue
		}
		var isAbove, isFalse bool
		if bloomBits(a.to)&^n.ancestors == 0 {
			isAbove, isFalse = t.decidedAt(a.to, k)
		}
		if !isAbove {
			t.nodes = append(t.nodes, node{g: t.rules[a.rule].leaves[open].g, place: a.to, rule: a.rule, parent: k})
		}
		if isFalse {
			n.known = certainty(t.rules[a.rule].negated != t.rules[n.rule].negated)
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

func certainty(holds bool) chance.Chance { return chance.Chance(oneIf(holds)) }

// assumedLiteral returns the chance of a literal, with the rule r, in the clause at p. Its
// variable is on the path, which leaves it by the given branch. An exempt clause counts as satisfied.
func (t *Tree) assumedLiteral(r *rule, p Place, branch *node) chance.Chance {
	isTrue := r.negated != t.rules[branch.rule].negated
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
	if t.rules[child.rule].negated == t.rules[t.nodes[child.parent].rule].negated {
		return ifFalse
	}
	return ifTrue
}

// weights returns the first factor of each side of a heavy variable's node.
func (t *Tree) weights(n *node) [2]chance.Chance {
	own := &t.rules[t.arcs[n.place].rule]
	if t.rules[n.rule].negated {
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
// s to the two ends of its bracket are, up to a common factor and with w for RelativeWidth,
//
//	to hi: (w(A) x B.lo/B.hi + w(B) (1-y)) (A.lo + B.hi)
//	to lo: (w(A) (1-x) + w(B) y A.lo/A.hi) (A.hi + B.lo)
//
// So this is a race. Choose a side in proportion to its w, and flip its coin. Keep the outcome with a
// chance in proportion to its factor above, and otherwise begin again.
func (t *Tree) heavyCoin(k int32) (low bool) {
	a, b := t.sides(&t.nodes[k])
	lowEnd, highEnd := a.Lo.Plus(b.Hi), a.Hi.Plus(b.Lo)
	keepLow := lowEnd.Over(max(lowEnd, highEnd))
	keepHigh := highEnd.Over(max(lowEnd, highEnd))
	chanceOfA := a.RelativeWidth().Over(a.RelativeWidth().Plus(b.RelativeWidth()))
	for t.mayRaceOn() {
		if t.Happens(chanceOfA) {
			low = t.sideCoin(k, ifTrue)
			if low && t.Happens(keepLow*b.Lo.Over(b.Hi)) || !low && t.Happens(keepHigh) {
				break
			}
		} else {
			low = !t.sideCoin(k, ifFalse)
			if low && t.Happens(keepLow) || !low && t.Happens(keepHigh*a.Lo.Over(a.Hi)) {
				break
			}
		}
	}
	return low
}

// sideCoin is the coin of one side of node k. It is like clauseCoin, with successes for failures.
func (t *Tree) sideCoin(k int32, s side) (low bool) {
	relativeWidth := func(child *node) chance.Chance {
		if t.sideOf(child) != s {
			return 0
		}
		return child.g.RelativeWidth()
	}
	const high = false
	return !t.allAsked(k, relativeWidth, high)
}
