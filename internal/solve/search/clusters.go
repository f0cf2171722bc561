package search

import (
	"cmp"
	"slices"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/order"
)

// Hidden variables that share clauses form a cluster, and the shown variables of those clauses are its
// border. A cluster splits nothing before its border has values, wherever it stands in the tree.

// joinBorders joins the variables of each short border to one another, as one clause would.
// It returns the vertices of the other clusters.
func (s *searcher) joinBorders(g order.Graph) (farReaching []int32) {
	isShown := func(v int32) bool { return int(v) < len(s.vars) && !s.hidden[v] }
	metFrom := make([]int32, len(g)) // the first variable of the latest cluster to meet each vertex, plus 1
	for first := range poll.UpTo(s.ctx, min(len(g), len(s.vars))) {
		if isShown(first) || metFrom[first] != 0 {
			continue
		}
		metFrom[first] = first + 1
		cluster := []int32{first}
		var border []int32
		for i := 0; i < len(cluster); i++ {
			for _, v := range g[cluster[i]] {
				switch {
				case metFrom[v] == first+1:
				case isShown(v):
					border = append(border, v)
				default:
					cluster = append(cluster, v)
				}
				metFrom[v] = first + 1
			}
		}
		if len(border) > longestClique {
			farReaching = append(farReaching, cluster...)
			continue
		}
		for i, v := range border {
			g[v] = append(g[v], border[:i]...)
			g[v] = append(g[v], border[i+1:]...)
		}
	}
	if slices.Contains(s.hidden, true) {
		for v := range poll.UpTo(s.ctx, len(g)) {
			slices.Sort(g[v])
			g[v] = slices.Compact(g[v])
		}
	}
	return farReaching
}

// depthFirstBelow changes the depths of the steps that are no higher than the highest of some vertices.
// Each gets the turn at which a walk through the tree first meets it, which leaves few clauses half done.
func depthFirstBelow(vertices []int32, tree *order.Tree, depth []int32) {
	if len(vertices) == 0 {
		return
	}
	top := slices.Max(depth)
	for _, v := range vertices {
		top = min(top, depth[tree.Step[v]])
	}
	met := walk(tree)
	for i, turn := range slices.Clone(met) {
		for _, j := range tree.Bag(int32(i)) {
			met[j] = min(met[j], turn)
		}
	}
	for i := range depth {
		if depth[i] >= top {
			depth[i] = top + met[i]
		}
	}
}

// walk returns the turn of each step in a depth-first walk that starts at a leaf. It climbs to the root
// by the largest subtrees, and goes down into the others on its way.
func walk(tree *order.Tree) []int32 {
	sizes := tree.Sizes()
	steps := slices.Clone(tree.Step)
	slices.SortStableFunc(steps, func(i, j int32) int { return cmp.Compare(sizes[j], sizes[i]) })

	// Each subtree has a range of turns. Parents are larger than their children, so they come first
	// here. They deal out their range upwards if the walk climbs through them, and otherwise downwards.
	type dealer struct{ next, direction int32 }
	dealers := make([]dealer, 1+len(steps)) // for the roots, and then for the children of each step
	dealers[0].direction = 1
	turns := make([]int32, len(steps))
	for _, i := range steps {
		parent := &dealers[1+tree.Parent(i)]
		own := *parent
		parent.next += parent.direction * sizes[i]
		if isAside := own.direction == 1 && own.next > 0; isAside {
			own = dealer{parent.next - 1, -1}
		}
		dealers[1+i] = own
		turns[i] = own.next + own.direction*(sizes[i]-1)
	}
	return turns
}
