package bracket

import (
	"math"
	"math/bits"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/base/prefetch"
)

// This file chooses the leaves to visit. Any tree gives a certain bracket, so that affects only the speed.
//
// The influence of a node estimates how much of the root's relative width is due to that node's bracket.
// A leaf is visited if its influence is above a threshold. Say that a leaf has 0.06, and its visit halves its
// bracket. That leaves 0.03, which is split among its children by their ComplementWidth.

// grow visits every leaf whose influence is above threshold, among the nodes from first on and the new
// ones below them. It adds them to the queue, and then brings the brackets of all queued nodes up to date.
//
// It works breadth first, a few nodes at a time. A vertex is fetched from memory when its leaf is
// queued, and so is there by its visit, which a depth-first walk would have to wait for.
func (t *Tree) grow(first int, threshold float64) {
	t.visitAbove(first, threshold)
	t.refreshQuickly(t.queue)
}

// visitAbove is grow, but leaves the brackets as they were.
func (t *Tree) visitAbove(first int, threshold float64) {
	visited := len(t.queue)
	t.queueLeaves(first, threshold)
	for visited < len(t.queue) {
		leaves := t.queue[visited:min(visited+visitsPerTurn, len(t.queue))]
		visited += len(leaves)
		first = len(t.nodes)
		t.makeRoom()
		t.extendAll(leaves)
		t.queueLeaves(first, threshold)
	}
}

// makeRoom doubles the room of a large tree that is nearly full. Append would add only a quarter, and so copy five
// times as much in all.
func (t *Tree) makeRoom() {
	const room = visitsPerTurn * manyArcs // for one turn
	if size := len(t.nodes); size > 4*room && cap(t.nodes) < size+room && size < t.MaxNodes {
		t.nodes = slices.Grow(t.nodes, min(size, t.MaxNodes-size)+room)
	}
}

// Enlarge visits leaves of much influence until the tree has grown by the given factor, and reports whether
// it has grown at all. It takes finer and cheaper steps than [Tree.Deepen], but goes by the influences as they
// are. It is for a tree that has flipped no coin.
func (t *Tree) Enlarge(factor float64) bool {
	t.beginGrowth()
	before, limit := len(t.nodes), t.MaxNodes
	t.MaxNodes = min(limit, int(factor*float64(before))+1)
	for size := 0; size < len(t.nodes) && len(t.nodes) < t.MaxNodes; {
		size = len(t.nodes)
		t.Work += int64(size / scansPerWork)
		t.visitAbove(1, enlargeFraction*t.mostInfluence())
	}
	t.MaxNodes = limit
	t.refreshQuickly(t.queue)
	return len(t.nodes) > before
}

// mostInfluence returns that of any leaf.
func (t *Tree) mostInfluence() float64 {
	var most uint64 // numbers that are not negative are in the order of their bits, which takes no branch
	for i := range t.nodes {
		n := &t.nodes[i]
		most = max(most, math.Float64bits(n.influence)*uint64(oneIf(n.isLeaf())&oneIf(n.influence > 0)))
	}
	return math.Float64frombits(most)
}

func (t *Tree) extendAll(leaves []int32) {
	isOrdinary := !t.decides && t.isQuick
	for _, k := range leaves {
		if len(t.nodes) >= t.MaxNodes {
			return
		}
		header := t.arcs[t.nodes[k].place]
		if !isOrdinary || !t.extendQuickly(k, header) {
			t.extend(k, header)
		}
	}
}

// queueLeaves queues the leaves from first on whose influence is above threshold. It collects them
// in a word, since a branch for each could not be predicted.
func (t *Tree) queueLeaves(first int, threshold float64) {
	const wordBits = 64
	for ; first < len(t.nodes); first += wordBits {
		nodes := t.nodes[first:min(first+wordBits, len(t.nodes))]
		var chosen uint64
		for i := len(nodes) - 1; i >= 0; i-- {
			chosen = chosen<<1 | uint64(oneIf(nodes[i].influence > threshold)&oneIf(nodes[i].isLeaf()))
		}
		for ; chosen != 0; chosen &= chosen - 1 {
			k := first + bits.TrailingZeros64(chosen)
			t.queue = append(t.queue, int32(k))
			prefetch.At(&t.arcs[t.nodes[k].place])
		}
	}
}

// extend visits leaf k, and gives its children their influences.
func (t *Tree) extend(k int32, header arc) {
	s := t.visit(k, header)
	n := &t.nodes[k]
	g := t.rules[n.rule].over(s)
	n.influence *= float64(g.Width().Over(n.g.Width()))
	n.g = g
	t.splitInfluence(k, s)
}

// splitInfluence splits the influence of node k, whose s has the given bracket, among its children. Until
// then, each child's influence field must hold its ComplementWidth.
func (t *Tree) splitInfluence(k int32, s Bracket) {
	n := &t.nodes[k]
	children := t.nodes[n.first:n.end]
	all := s.ComplementWidth()
	switch {
	case len(t.Heavy) > 0:
		t.weighAtMiddles(n, s)
		all = 1
	case all < chance.Small:
		rescale(children, all)
		all = 1
	}
	scale := n.influence / float64(all)
	for i := range children {
		children[i].influence *= scale
	}
}

// rescale divides the chances in the children's influence fields by all, however small they are.
func rescale(children []node, all chance.Chance) {
	for i := range children {
		width := chance.Chance(children[i].influence)
		children[i].influence = float64(min(width, all).Over(all))
	}
}

// weighAtMiddles sets the influence of each child of n to the fraction of the width of s that is due to it.
//
// ComplementWidth says how far a child could move s if its siblings were at their worst. With heavy variables
// that is so far from the truth that trees grew five times as large. So here the siblings are taken to be
// in the middle of their brackets.
func (t *Tree) weighAtMiddles(n *node, s Bracket) {
	children := t.nodes[n.first:n.end]
	if t.rules[n.rule].toHeavy {
		t.weighInHeavy(n, children)
	} else {
		weighInClause(n, children)
	}
	// Under extreme weights the middles are far from the truth too, and the fractions must not vanish.
	var sum chance.Chance
	for i := range children {
		sum = sum.Plus(chance.Chance(children[i].influence))
	}
	rescale(children, min(s.Width(), sum.Times(1/leastWeightSum)))
}

// weighInClause sets each child's influence to how far it can move s, with the others at their middles.
func weighInClause(n *node, children []node) {
	missed := max(0, 1-n.known)
	for i := range children {
		missed *= max(0, 1-children[i].g.middle())
	}
	for i := range children {
		g := children[i].g
		slope := missed.Over(max(missed, 1-g.middle()))
		children[i].influence = float64(slope.Times(g.Width()))
	}
}

// weighInHeavy is weighInClause for a heavy variable.
func (t *Tree) weighInHeavy(n *node, children []node) {
	sides := t.weights(n)
	for i := range children {
		side := &sides[t.sideOf(&children[i])]
		*side = side.Times(children[i].g.middle())
	}
	sum := sides[ifTrue].Plus(sides[ifFalse])
	slope := sides[ifTrue].Over(sum).Times(sides[ifFalse].Over(sum)) // by the logarithm of either side
	for i := range children {
		g := children[i].g
		children[i].influence = float64(slope.Times(g.Width().Over(g.middle())))
	}
}

// resplitInfluence gives the children of node k influences that follow from the present brackets.
func (t *Tree) resplitInfluence(k int32) {
	n := &t.nodes[k]
	for c := n.first; c < n.end; c++ {
		t.nodes[c].influence = float64(t.nodes[c].complementWidth())
	}
	t.splitInfluence(k, t.inner(n))
}

// inner returns the bracket on the s of a node that is no leaf.
func (t *Tree) inner(n *node) Bracket {
	if t.rules[n.rule].toHeavy {
		return t.isTrue(n)
	}
	return t.satisfied(n)
}

// refresh works out the g of a node from its children.
func (t *Tree) refresh(n *node) { n.g = t.rules[n.rule].over(t.inner(n)) }

// deepen grows the subtree of top, which is all nodes from there on. It reports whether it could.
//
// Influences that were worked out on the way down go stale as brackets close, and wildly so under
// extreme weights. So it works them out afresh, and visits the leaves of most influence.
func (t *Tree) deepen(top int32) bool {
	end := int32(len(t.nodes))
	if int(end) >= t.MaxNodes || t.Err() != nil {
		return false
	}
	t.Work += int64(end - top)
	t.nodes[top].influence = 1
	t.queue = t.queue[:0]
	var most float64
	for k := top; k < end; k++ {
		n := &t.nodes[k]
		if n.g.Width() == 0 {
			n.influence = 0
		}
		if n.isLeaf() {
			most = max(most, n.influence)
		} else {
			t.resplitInfluence(k)
			t.queue = append(t.queue, k)
		}
	}
	t.grow(int(top), deepenFraction*most)
	return most > 0
}
