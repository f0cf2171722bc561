// Package junction gives weighted samples and marginals of narrow formulas, by variable
// elimination on a junction tree.
//
// Sum out the variables one at a time. The step of a variable x multiplies its two
// weights, the clauses in which it is the first to go, and the messages that have
// it, into a factor t(x, bag). Its own message is m(bag) = t(0, bag) + t(1, bag).
// Nothing is subtracted, and the numbers have exponents of their own, so nothing
// cancels and nothing underflows.
//
// The ratio t(x, bag)/m(bag) is the chance of x given all later variables: over all
// steps the messages cancel, and leave the weight of the assignment over the count.
// These ratios are kept, as the law. A sample draws the variables from the last step
// to the first. The marginals pass the joint chances of each bag down the same way.
//
// A clause puts all its variables in one bag, so a long one is first cut into short
// ones (network.go).
package junction

import (
	"context"
	"math"
	"sync"

	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/order"
)

// A Schedule says how some components would be summed out, and what that would cost.
type Schedule struct {
	Width int
	Cost  order.Cost // of Law and then Marginals

	net  *network
	tree *order.Tree
}

// widest keeps the index of an entry within 32 bits.
const widest = 29

// FindSchedule returns the cheapest schedule that it finds for the given vertices, which are whole
// components with no hidden variable, and the work of finding it. The schedule may be past the
// limit, and is nil if all orders were far past it, or if ctx ended. No factor is allocated, and
// the result depends on the arguments alone.
func FindSchedule(
	ctx context.Context, r *clausegraph.Reduction, vertices []int32, limit order.Cost,
) (*Schedule, float64) {
	s := scheduler{ctx: ctx, whole: newNetwork(r, vertices), limit: limit}
	longest := s.whole.longest()
	ranking := sync.OnceValue(s.ranking)
	for i, cut := range cuts {
		sameAsBefore := i > 0 && longest <= cut
		cheapAlready := s.best != nil && s.best.Cost.Within(limit) && s.best.Cost.Work < worthwhile*s.work
		if sameAsBefore || cheapAlready {
			break
		}
		if longest <= cut {
			s.try(s.whole)
		} else if rank := ranking(); rank != nil {
			s.try(s.whole.cut(cut, rank))
		}
	}
	if ctx.Err() != nil {
		return nil, s.work
	}
	return s.best, s.work
}

// maxWidth returns the width past which an order is abandoned.
func maxWidth(limit order.Cost) int {
	entries := min(limit.Work/entryWork, limit.Bytes/numberBytes)
	return int(min(widest, math.Log2(max(entries, 1))+widthSlack))
}

// Width returns about the width that elimination would have, however far past any limit. If
// that is above most, it returns one more than most.
func Width(ctx context.Context, r *clausegraph.Reduction, vertices []int32, most int) int {
	if tree, _ := order.Quick(ctx, newNetwork(r, vertices).incidence(), most); tree != nil {
		return tree.Width
	}
	return most + 1
}

// A scheduler keeps the best schedule so far.
type scheduler struct {
	ctx   context.Context
	whole *network
	limit order.Cost

	best *Schedule
	work float64
}

func (s *scheduler) findOrder(g order.Graph) *order.Tree {
	tree, work := order.Find(s.ctx, g, order.Options{MaxWidth: maxWidth(s.limit), Limit: s.limit, Price: price})
	s.work += work
	if s.ctx.Err() != nil {
		return nil
	}
	return tree
}

func (s *scheduler) try(net *network) {
	tree := s.findOrder(net.primal())
	if tree == nil {
		return
	}
	cost := price(tree)
	if s.best == nil || s.strain(cost) < s.strain(s.best.Cost) {
		s.best = &Schedule{Width: tree.Width, Cost: cost, net: net, tree: tree}
	}
}

// strain is at most 1 for a cost that is within the limit.
func (s *scheduler) strain(c order.Cost) float64 {
	return max(c.Work/s.limit.Work, c.Bytes/s.limit.Bytes)
}

// ranking orders the variables so that those which are summed out together lie
// together, or returns nil if the formula is wide however its clauses are cut.
func (s *scheduler) ranking() []int32 {
	if tree := s.findOrder(s.whole.incidence()); tree != nil {
		return depthFirstRanks(tree)
	}
	return nil
}

// depthFirstRanks numbers the vertices of a tree so that each subtree is a range.
func depthFirstRanks(t *order.Tree) []int32 {
	steps := int32(len(t.Order))
	size := t.Sizes()
	rank := make([]int32, steps)
	unused := make([]int32, steps) // the first rank in each step's range that is not given out
	var unusedByRoots int32
	for i := steps - 1; i >= 0; i-- {
		next := &unusedByRoots
		if parent := t.Parent(i); parent >= 0 {
			next = &unused[parent]
		}
		rank[t.Order[i]] = *next
		unused[i] = *next + 1
		*next += size[i]
	}
	return rank
}

// price follows the allocations of [Schedule.Law]. Those of [Law.Marginals] are the
// same in reverse, and half as large.
func price(t *order.Tree) order.Cost {
	steps := len(t.Order)
	inbox := make([]float64, steps) // the entries of the messages to each step
	var work, kept, waiting, mostWaiting float64
	for i := range int32(steps) {
		message := entries(t, i)
		work += stepWork + entryWork*2*message
		kept += message
		waiting += message
		mostWaiting = max(mostWaiting, waiting)
		waiting -= inbox[i]
		if parent := t.Parent(i); parent >= 0 {
			work += entryWork * 2 * entries(t, parent)
			inbox[parent] += message
		}
	}
	factor := math.Ldexp(2, t.Width)
	return order.Cost{Work: work, Bytes: stepBytes*float64(steps) + chanceBytes*kept + numberBytes*(factor+mostWaiting)}
}

// entries returns the size of the message of step i.
func entries(t *order.Tree, i int32) float64 { return float64(uint64(1) << len(t.Bag(i))) }
