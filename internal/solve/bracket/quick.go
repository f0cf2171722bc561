package bracket

import (
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/chance"
)

// Nearly all the time of large trees goes into visits to short clauses, with ordinary chances and
// no heavy variable near. This file is extend and refresh for just that case, each in one piece, which makes
// them twice as fast. Where the case does not hold the general ones take over, and the tests hold
// these against them.

// extendQuickly is extend below the root, in a tree with no decision. It leaves
// the bracket of node k for refresh. If the visit is no ordinary one, it reports false and changes nothing.
func (t *Tree) extendQuickly(k int32, header arc) bool {
	first, count := len(t.nodes), int(header.to)-1
	if count >= manyArcs {
		return false
	}
	t.nodes = slices.Grow(t.nodes, count)
	n := &t.nodes[k]
	parent := &t.nodes[n.parent]
	from, ancestors := parent.place, parent.ancestors
	arcs := t.arcs[n.place+1:][:count+1]
	if min(n.place, arcs[0].to) < t.Clauses[0] { // a heavy variable, or beside one
		return false
	}
	children := t.nodes[first : first+count]
	rules := t.rules

	known := rules[header.rule].leaves[free].g.Lo
	s := point(known)
	for j := range children {
		a := arcs[j+oneIf(arcs[j].to >= from)] // the arcs are in order, so this skips the one to from
		leaf := &rules[a.rule].leaves[oneIf(a.to > t.last)]
		child := &children[j]
		child.g, child.influence = leaf.g, float64(leaf.complementWidth)
		child.place, child.rule = a.to, a.rule
		child.parent, child.first = k, 0
		if bloomBits(a.to)&^ancestors == 0 {
			t.settle(child)
		}
		s = s.plainOr(child.g)
	}
	r := &rules[n.rule]
	denominators := (r.missesFar*s.Lo + r.hitsFar) * (r.missesFar*s.Hi + r.hitsFar)
	if denominators < chance.Small || r.gain == 0 {
		return false
	}

	n.ancestors = ancestors | bloomBits(from)
	n.roundings = parent.roundings + roundings(header.to)
	n.known = known
	n.first, n.end = int32(first), int32(first+count)
	t.roundings = max(t.roundings, n.roundings)
	t.Work += int64(count + 2)
	t.nodes = t.nodes[:first+count]

	scale := n.influence * r.gain * float64((1-s.Lo)/denominators)
	for j := range children {
		children[j].influence *= scale
	}
	return true
}

// gainOf returns a curve's determinant over the width of its leaf's bracket, or 0 if plain arithmetic
// cannot tell. Over the curve's denominators at both ends of s, it turns a width of s into a fraction of that bracket.
func gainOf(c *curve, leaf Bracket) float64 {
	determinant := math.Abs(float64(c.w10*c.hitsFar - c.w11*c.missesFar))
	if min(chance.Chance(determinant), leaf.Width()) < chance.Small {
		return 0
	}
	return determinant / float64(leaf.Width())
}

// refreshQuickly is refresh for each of some nodes that has been visited, from the last.
func (t *Tree) refreshQuickly(stale []int32) {
	nodes, rules := t.nodes, t.rules
	for i := len(stale) - 1; i >= 0; i-- {
		n := &nodes[stale[i]]
		if n.isLeaf() {
			continue
		}
		s := point(n.known)
		children := nodes[n.first:n.end]
		for j := range children {
			s = s.plainOr(children[j].g)
		}
		lo, hi := s.Lo, s.Hi
		r := &rules[n.rule]
		least := r.w10*lo + r.w11
		isSmall := least < chance.Small && (lo > 0 || r.w11 > 0 || min(r.w10*hi, r.hitsFar) < chance.Small)
		if isSmall || r.toHeavy || !t.isQuick {
			t.refresh(n)
			continue
		}
		ends := [2]chance.Chance{
			least / (r.missesFar*lo + r.hitsFar),
			(r.w10*hi + r.w11) / (r.missesFar*hi + r.hitsFar),
		}
		swapped := oneIf(ends[0] > ends[1])
		n.g = Bracket{ends[swapped], ends[1-swapped]}
	}
}
