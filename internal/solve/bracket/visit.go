package bracket

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/base/tuned"
)

// This file is one step of the recursion, as in the package's example. To find the s of an exempt clause,
// decide its edges in the order of their far places, each given that the earlier ones missed it. Then
// 1-s is the product of the edges' 1-g, and of the chance that its own matrix misses. The g of an edge is
//
//   - that of a free edge, if the far clause is not in force;
//   - that of a pinned or a free edge, if the far clause is on the path that led here, according
//     to whether that clause has decided this edge already. This is what makes the walks self-avoiding;
//   - g(s'), otherwise, with s' the same chance for the far clause without this edge.
//
// Each edge is a child in the tree. The first two kinds are settled: their brackets are points.

// bloomBits returns the bits of a place in a Bloom filter.
func bloomBits(p Place) uint64 {
	return bloomWords[uint32(p)*0x9e3779b1>>(32-bloomHashBits)] // Fibonacci hashing
}

// emptyFilter returns the Bloom filter of a root. One that is full rules nothing out.
func emptyFilter() uint64 {
	if !tuned.PathFilter.On() {
		return math.MaxUint64
	}
	return 0
}

// bloomWords are words with three bits each, which suits paths of about ten. Looking one up is
// quicker than making it.
var bloomWords = func() (all [1 << bloomHashBits]uint64) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range all {
		for bits.OnesCount64(all[i]) < 3 {
			all[i] |= 1 << rng.IntN(64)
		}
	}
	return all
}()

// oneIf returns 1 or 0, which compiles to no branch. Which arcs are free cannot be predicted, and
// a wrong guess costs as much as a visit.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// visit gives leaf k, whose vertex has the given header, its children. It leaves each child's
// ComplementWidth in its influence field, and returns the bracket that they put on the vertex's s.
func (t *Tree) visit(k int32, header arc) Bracket {
	n := &t.nodes[k]
	parent := &t.nodes[n.parent]
	from := parent.place
	if k == 0 {
		from = t.omitted
	}
	n.ancestors = parent.ancestors | bloomBits(from)
	n.roundings = parent.roundings + roundings(header.to)
	t.roundings = max(t.roundings, n.roundings)
	n.first = int32(len(t.nodes))
	n.known = t.rules[header.rule].leaves[free].g.Lo
	arcs := t.arcs[n.place+1:][:header.to]
	switch {
	case t.rules[n.rule].toHeavy:
		return t.visitHeavy(k, arcs, from)
	case len(arcs) > manyArcs:
		t.addEnoughChildren(k, arcs, from)
	default:
		t.addChildren(k, arcs, from)
	}
	n = &t.nodes[k]
	n.end = int32(len(t.nodes))
	return t.satisfied(n)
}

// addChildren appends a child of node k for each arc but the one to from. They are manyArcs at most.
func (t *Tree) addChildren(k int32, arcs []arc, from Place) {
	t.Work += int64(1 + len(arcs))
	first := len(t.nodes)
	end := first
	t.nodes = slices.Grow(t.nodes, len(arcs))[:end+len(arcs)]
	nodes, rules, last := t.nodes, t.rules, t.last
	ancestors := nodes[nodes[k].parent].ancestors
	for _, a := range arcs {
		leaf := &rules[a.rule].leaves[oneIf(a.to > last)]
		child := &nodes[end]
		child.g, child.influence = leaf.g, float64(leaf.complementWidth)
		child.place, child.rule = a.to, a.rule
		child.parent, child.first = k, 0
		if bloomBits(a.to)&^ancestors == 0 && a.to != from {
			t.settle(child)
		}
		end += oneIf(a.to != from)
	}
	t.nodes = nodes[:end]
	if t.decides {
		t.settleDecided(first)
	}
}

// manyArcs is the most arcs that are taken at once, so that a word has a bit for each.
const manyArcs = 64

// addEnoughChildren is addChildren for a long clause. It stops once the children leave the rest
// of the edges no chance that a float64 could show.
func (t *Tree) addEnoughChildren(k int32, arcs []arc, from Place) {
	missed := 1 - t.nodes[k].known
	for some := range slices.Chunk(arcs, manyArcs) {
		first := len(t.nodes)
		t.addChildren(k, some, from)
		for _, child := range t.nodes[first:] {
			missed *= 1 - child.g.Lo
		}
		if missed < 0x1p-60 && tuned.LongClauseCutoff.On() {
			return
		}
	}
}

// satisfied returns the bracket on the s of a clause's node.
func (t *Tree) satisfied(n *node) Bracket {
	s := point(n.known)
	children := t.nodes[n.first:n.end]
	for i := range children {
		s = s.plainOr(children[i].g)
	}
	if s.Lo < chance.Small && (s.Lo > 0 || s.Hi < chance.Small) { // only terms of 0 add up to 0
		return t.satisfiedRarely(n)
	}
	return s
}

// satisfiedRarely is satisfied for chances too small for plain arithmetic.
func (t *Tree) satisfiedRarely(n *node) Bracket {
	s := point(n.known)
	for _, child := range t.nodes[n.first:n.end] {
		s = s.or(child.g)
	}
	t.noteSmall(s)
	return s
}

// settle makes a point of the bracket of a clause's new child, if its chance is known.
func (t *Tree) settle(child *node) {
	if g, ok := t.settled(child); ok {
		child.g, child.influence = point(g), 0
	}
}

func (t *Tree) settled(child *node) (g chance.Chance, ok bool) {
	r, n := &t.rules[child.rule], &t.nodes[child.parent]
	if r.toHeavy {
		branch, onPath := t.branchAt(child.place, child.parent)
		if !onPath {
			return 0, false
		}
		return t.assumedLiteral(r, n.place, branch), true
	}
	isAbove, hasMissed := t.decidedAt(child.place, child.parent)
	if !isAbove {
		return 0, false
	}
	return r.settled(hasMissed), true
}

// decidedAt reports whether the clause at p is exempt or on the path to node k. If so, it also reports whether that
// clause has decided its edge to the vertex of k, which then has missed it.
func (t *Tree) decidedAt(p Place, k int32) (isAbove, hasMissed bool) {
	here := t.nodes[k].place
	if p == t.exempt {
		t.returns = append(t.returns, k)
		return true, t.hasMissed(here)
	}
	branch, onPath := t.branchAt(p, k)
	return onPath, onPath && t.comesBefore(here, branch)
}

// branchAt returns the child by which the path to node k leaves the vertex at p, if it passes there.
func (t *Tree) branchAt(p Place, k int32) (branch *node, onPath bool) {
	for k != 0 {
		t.Work++
		n := &t.nodes[k]
		if t.nodes[n.parent].place == p {
			return n, true
		}
		k = n.parent
	}
	return nil, false
}

// comesBefore reports whether the parent of a branch decides its edge to p before that branch.
func (t *Tree) comesBefore(p Place, branch *node) bool {
	return p < branch.place || p == t.omitted && branch.parent == 0
}
