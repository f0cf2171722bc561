package bracket

import (
	"cmp"
	"context"
	"math"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/tuned"
)

const (
	nowhere    Place = -1
	everything Place = math.MaxInt32 // is after all places
)

// A node is an edge, and the visit to its far vertex unless it is a leaf.
type node struct {
	g          Bracket
	known      chance.Chance // that the clause's own matrix satisfies it; of a heavy variable, 0, 1 or unforced
	influence  float64       // see grow.go
	ancestors  uint64        // a Bloom filter of the places on the path from the root
	place      Place         // of the far vertex
	rule       int32
	parent     int32
	first, end int32  // its children; first is 0 at a leaf
	roundings  uint32 // in ulps, added up on the way from here to the root
}

func (n *node) complementWidth() chance.Chance { return n.g.ComplementWidth() }

func (n *node) isLeaf() bool { return n.first == 0 }

// A Tree brackets one chance of a layout at a time, and flips its coin. It is for one goroutine.
// Once [Meter.Err] is not nil, its results mean nothing.
type Tree struct {
	*Layout
	Meter
	Question
	nodes []node // the root, and then each node after its parent

	decides bool  // Undecide has been called
	arcs    []arc // the layout's, or a copy with decisions

	queue   []int32 // the nodes that grow has visited, or is to
	isQuick bool    // tuned.QuickVisits

	returns []int32 // the visited nodes whose vertex has an edge to the exempt clause
	stale   []int32 // scratch space of relead

	pops     int   // races begun in copied subtrees, during the present flip
	flipWork int64 // Work when that flip began

	roundings uint32        // the most of any node
	rarest    chance.Chance // the smallest chance met that is not 0

	_ [128]byte // keeps the trees of two goroutines, which are made one after the other, out of one cache line
}

// NewTree returns a tree that has no root yet.
func (l *Layout) NewTree(ctx context.Context) *Tree {
	t := &Tree{Layout: l, arcs: l.arcs, isQuick: tuned.QuickVisits.On()}
	t.Reset(ctx)
	return t
}

// A Question says which chance a tree is to bracket.
type Question struct {
	root    Place
	last    Place // later clauses are not in force
	omitted Place // the root's edge to here is left out, and known to miss the root
	exempt  Place // this clause is not in force either

	// These are of the exempt clause; see [Star].
	lead Place // it decides its edge to here first, and the others in order
	via  int32 // the rule of its arc to the root; 0 outside a star
}

// GivenEarlier asks whether the clause at p is satisfied, with the earlier clauses in force.
func GivenEarlier(p Place) Question {
	return Question{root: p, last: p, omitted: nowhere, exempt: nowhere}
}

// GivenAll asks whether the clause at p is satisfied, or the heavy variable there true, with all
// other clauses in force.
func GivenAll(p Place) Question { return GivenMiss(p, nowhere) }

// GivenMiss is [GivenAll] for a clause whose edge to other is known to miss it.
func GivenMiss(p, other Place) Question {
	return Question{root: p, last: everything, omitted: other, exempt: nowhere}
}

// Without is [GivenAll] for a clause without its edge to other, and with that clause exempt.
func Without(p, other Place) Question {
	return Question{root: p, last: everything, omitted: other, exempt: other, lead: p}
}

// Ask starts a new tree, and grows it wherever an edge could move the logarithm of the answer
// by more than threshold.
func (t *Tree) Ask(q Question, threshold float64) Bracket {
	t.visitRoot(q)
	if !math.IsInf(threshold, 1) {
		t.Grow(threshold)
	}
	return t.Answer()
}

// Grow is the rest of [Tree.Ask]. It may be called again with a lower threshold, until a coin is flipped.
func (t *Tree) Grow(threshold float64) {
	t.beginGrowth()
	t.grow(1, threshold)
	for t.isUnderrated(threshold) && t.Deepen() {
	}
}

// beginGrowth gives the first leaves their influences, unless they have them.
func (t *Tree) beginGrowth() {
	if len(t.queue) == 0 {
		t.nodes[0].influence = t.Answer().logWidth()
		t.splitInfluence(0, t.Answer())
		t.queue = append(t.queue, 0)
	}
}

// visitRoot starts a new tree, and visits its root.
func (t *Tree) visitRoot(q Question) {
	t.Question = q
	t.roundings, t.rarest = 0, t.smallest
	root := node{place: q.root, rule: rootRule, ancestors: emptyFilter()}
	if len(t.Heavy) > 0 && q.root < t.Clauses[0] {
		root.rule = cmp.Or(q.via, positiveRule) // a star asks about the literal in its centre
	}
	t.queue, t.returns = t.queue[:0], t.returns[:0]
	t.nodes = append(t.nodes[:0], root)
	s := t.visit(0, t.arcs[q.root])
	t.nodes[0].g = s
}

// isUnderrated reports whether the answer is wider than the influences of the leaves can account for.
// Influences fall short where curves are steeper at the truth than across the first brackets.
func (t *Tree) isUnderrated(threshold float64) bool {
	return float64(t.Answer().RelativeWidth()) > 2*threshold*float64(len(t.nodes))
}

// Answer returns the bracket at the root.
func (t *Tree) Answer() Bracket { return t.nodes[0].g }

// IsFull reports whether the tree has no room left, in which its coins could narrow a leaf.
func (t *Tree) IsFull() bool { return len(t.nodes) >= MaxNodes }

// Deepen grows the tree where its bracket has most to gain, and reports whether it could.
func (t *Tree) Deepen() bool { return t.deepen(0) }

// roundings bounds the relative error, in ulps, that a vertex with the given number of arcs adds
// to a bracket: 4 for each or, and 8 each for its own curve and for that of a leaf.
func roundings[N int | Place](arcs N) uint32 { return 4*uint32(arcs) + 16 }

// Rounding bounds the relative error of each end of the answer.
//
// No step magnifies a relative error. A curve has |d log g / d log s| <= 1. An or is concave and
// 0 at 0, so its error is at most the greatest of its terms', and without heavy variables only the
// worst path counts. In a product errors add up, so with heavy variables every node does.
func (t *Tree) Rounding() float64 {
	ulps := float64(t.roundings)
	if len(t.Heavy) > 0 {
		ulps = float64(roundings(1)) * float64(len(t.nodes))
	}
	return ulps * t.rarest.Ulps() * xfloat.Ulp
}

func (t *Tree) noteSmall(b Bracket) {
	switch {
	case b.Lo > 0:
		t.rarest = min(t.rarest, b.Lo)
	case b.Hi > 0:
		t.rarest = min(t.rarest, b.Hi)
	}
}
