package bracket

import (
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
)

// The marginal of an edge from u to v needs two chances: [Without](v, u), and [GivenMiss](u, v). Both come from the
// tree of u, if u decides that edge first: one from the subtree of that edge, and the other from the rest. Call
// that edge the lead.
//
// Another lead changes little in those subtrees: only the leaves that return to u, which are pinned or free by
// the order in which u decides its edges. So the subtrees of u, once grown, serve the marginals of all its edges.
//
// Say that u has edges to a, b and c, and that a walk through b comes back to u by way of c. While b leads, c
// is not decided yet, and that leaf is free. Once c leads, it has missed u, and the leaf is pinned.

// A Star has a tree for each edge of one clause, its centre. It is for one goroutine.
type Star struct {
	Trees []*Tree // each answers with the s of an edge's far end

	layout *Layout
	centre Place
}

// MostStarEdges is the length of the longest centre. It caps the memory, and longer clauses have small trees.
const MostStarEdges = 6

// NewStar returns a star that has no centre yet. All its trees are in Trees until it has one.
func (l *Layout) NewStar(ctx context.Context) *Star {
	s := &Star{layout: l}
	for range MostStarEdges {
		s.Trees = append(s.Trees, l.NewTree(ctx))
	}
	return s
}

// Plant starts afresh at a centre, with only the root of each tree.
func (s *Star) Plant(centre, lead Place) {
	arcs := s.layout.arcsOf(centre)
	s.centre, s.Trees = centre, s.Trees[:len(arcs)]
	for j, a := range arcs {
		q := Without(a.to, centre)
		q.lead, q.via = lead, a.rule
		s.Trees[j].Ask(q, math.Inf(1))
	}
}

// Tree returns that of the edge to p.
func (s *Star) Tree(p Place) *Tree {
	return s.Trees[slices.IndexFunc(s.Trees, func(t *Tree) bool { return t.root == p })]
}

// Lead has the centre decide its edge to p first. It returns the tree of that edge, which answers [Without].
func (s *Star) Lead(p Place) *Tree {
	for _, t := range s.Trees {
		t.relead(p)
	}
	return s.Tree(p)
}

// Missed answers [GivenMiss] for the centre and its lead. It allows for rounding.
func (s *Star) Missed() Bracket {
	missed := s.layout.rules[s.layout.arcs[s.centre].rule].leaves[free].g
	var rounding float64
	for _, t := range s.Trees {
		if !t.leads() {
			missed = missed.or(t.hit())
			rounding = max(rounding, t.Rounding())
		}
	}
	ulps := float64(roundings(len(s.Trees))) * max(missed.Lo.Ulps(), missed.Hi.Ulps())
	return missed.Widened(rounding + ulps*xfloat.Ulp)
}

// Fraction returns how much of the width of [Star.Missed] is due to a tree that does not lead.
func (s *Star) Fraction(of *Tree) float64 {
	var all chance.Chance
	for _, t := range s.Trees {
		if !t.leads() {
			all = all.Plus(t.hit().ComplementWidth())
		}
	}
	return float64(of.hit().ComplementWidth().Over(all))
}

// hit returns the bracket on the g of the edge from the centre to the root.
func (t *Tree) hit() Bracket { return t.rules[t.via].over(t.Answer()) }

// leads reports whether the exempt clause decides its edge to the root first.
func (q *Question) leads() bool { return q.root == q.lead }

// hasMissed reports whether the exempt clause has decided its edge to p before its edge to the root.
func (q *Question) hasMissed(p Place) bool { return !q.leads() && (p == q.lead || p < q.root) }

// relead brings the tree up to date with a new lead.
func (t *Tree) relead(lead Place) {
	old := t.Question
	t.lead = lead
	t.stale = t.stale[:0]
	for _, k := range t.returns {
		if n := &t.nodes[k]; n.isLeaf() || old.hasMissed(n.place) == t.hasMissed(n.place) {
			continue
		}
		t.resettle(k)
		for ; k != 0; k = t.nodes[k].parent {
			t.stale = append(t.stale, k)
		}
	}
	if len(t.stale) == 0 {
		return
	}
	t.stale = append(t.stale, 0)
	slices.Sort(t.stale)
	stale := slices.Compact(t.stale)
	t.refreshQuickly(stale)
	// A pinned edge can leave its siblings without influence.
	t.nodes[0].influence = t.Answer().logWidth()
	for _, k := range stale {
		if !t.nodes[k].isLeaf() {
			t.resplitInfluence(k)
		}
	}
	t.Work += 2 * int64(len(stale))
}

// resettle brings up to date the children of node k, whose vertex has an edge to the exempt clause.
func (t *Tree) resettle(k int32) {
	n := &t.nodes[k]
	// That edge may have decided a heavy variable, or cut a long clause short. Then the children must be made anew.
	if t.rules[n.rule].toHeavy || t.arcs[n.place].to > manyArcs {
		t.prune(k)
		return
	}
	for c := n.first; c < n.end; c++ {
		if child := &t.nodes[c]; child.place == t.exempt {
			child.g = point(t.rules[child.rule].settled(t.hasMissed(n.place)))
		}
	}
}

// prune makes node k a leaf again. Those below it become leaves without influence, which are never visited.
func (t *Tree) prune(k int32) {
	n := &t.nodes[k]
	if n.isLeaf() {
		return
	}
	for c := n.first; c < n.end; c++ {
		t.prune(c)
		t.nodes[c].influence = 0
	}
	n.first, n.g = 0, t.rules[n.rule].leaves[open].g
}
