package search

import (
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/order"
)

// Which variable to branch on decides how large the search is, and nothing else. A variable scores
// for being in many of the part's clauses and in recent conflicts, as in Cachet's VSADS, and for
// being near the top of an elimination tree, as in SharpSAT-TD. The last makes parts fall apart
// early, and come up again often.

type brancher struct {
	frequency []int32   // in how many unsatisfied clauses each variable is, as of its last split
	activity  []float32 // grows with each conflict that a variable is in, and fades
	height    []float32 // the bonus for each variable's place in the tree
	conflicts int
}

// choose returns the variable of p to branch on: a shown one if there is any.
func (s *searcher) choose(p part) int32 {
	s.Visits += int64(len(p.vars))
	best, bestScore := p.vars[0], -1.0
	for _, v := range p.vars {
		score := float64(s.frequency[v]) + float64(s.activity[v]) + float64(s.height[v])
		if s.hidden[v] {
			score = -1 / (1 + score)
		}
		if score > bestScore {
			best, bestScore = v, score
		}
	}
	return best
}

// fade counts a conflict, and lets the earlier ones matter less.
func (s *searcher) fade() {
	s.conflicts++
	if s.conflicts%fadeEvery == 0 {
		s.Visits += int64(len(s.activity))
		for v := range s.activity {
			s.activity[v] /= 2
		}
	}
}

// rank fills in the heights.
func (s *searcher) rank() {
	s.activity = make([]float32, len(s.vars))
	s.height = make([]float32, len(s.vars))
	if len(s.vars) > mostGuided || !tuned.TreeBranching.On() {
		return
	}
	g := s.neighbours()
	farReaching := s.joinBorders(g)
	if s.ctx.Err() != nil {
		return
	}
	tree, work := order.Narrowest(s.ctx, g, widestGuide)
	s.work += int64(work)
	if tree == nil || len(tree.Order) == 0 || s.ctx.Err() != nil {
		return
	}
	depth := centredDepths(tree)
	depthFirstBelow(farReaching, tree, depth)
	lowest := slices.Max(depth)
	top := float32(math.Pow(float64(len(s.vars))/float64(1+tree.Width), heightPower))
	for v := range s.height {
		s.height[v] = top * float32(lowest-depth[tree.Step[v]]) / float32(lowest+1)
	}
}

// centredDepths returns the depth of each step once the tree hangs from its centre: the
// bag whose removal leaves no piece with over half of the steps.
func centredDepths(tree *order.Tree) []int32 {
	steps := int32(len(tree.Order))
	centre := slices.IndexFunc(tree.Sizes(), func(n int32) bool { return 2*n > steps }) // -1 in a forest of small trees

	// The path from the centre up to the root is turned upside down.
	const unset = -1
	depth := slices.Repeat([]int32{unset}, int(steps))
	var level int32
	for i := int32(centre); i >= 0; i = tree.Parent(i) {
		next := level
		for _, j := range append([]int32{i}, tree.Bag(i)...) {
			if depth[j] == unset {
				depth[j] = level
				next = level + 1
			}
		}
		level = next
	}
	for i := steps - 1; i >= 0; i-- {
		if depth[i] != unset {
			continue
		}
		for _, j := range tree.Bag(i) {
			depth[i] = max(depth[i], depth[j])
		}
		depth[i]++
	}
	return depth
}

// neighbours returns the graph in which variables are joined if they share a clause.
func (s *searcher) neighbours() order.Graph {
	g := make(order.Graph, len(s.vars))
	joined := make([]int32, len(s.vars)) // the variable to which each was last joined, plus 1
	for v := range poll.UpTo(s.ctx, len(s.vars)) {
		join := func(w int32) {
			if w != v && joined[w] != v+1 {
				joined[w] = v + 1
				g[v] = append(g[v], w)
			}
		}
		for _, w := range s.partners.Of(v) {
			join(w)
		}
		for _, c := range s.longer.Of(v) {
			if lits := s.long.At(c); len(lits) <= longestClique {
				for _, l := range lits {
					join(l.Var())
				}
			}
		}
	}
	for c := range poll.UpTo(s.ctx, s.long.Len()) {
		if lits := s.long.At(c); len(lits) > longestClique {
			var members []int32
			for _, l := range lits {
				members = append(members, l.Var())
				g[l.Var()] = append(g[l.Var()], int32(len(g)))
			}
			g = append(g, members)
		}
	}
	if s.ctx.Err() != nil {
		return nil
	}
	return g
}
