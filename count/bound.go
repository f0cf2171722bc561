package count

import (
	"context"
	"math"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/total"
)

// These are the certain intervals that need little or no counting, so that a count which is
// stopped at any time has something true to say.

// boundFormula bounds the count as if there were no clause.
func (c *counter) boundFormula(ctx context.Context, f *cnf.Formula) {
	if all := total.Roughly(ctx, f); ctx.Err() == nil {
		c.learn(interval{math.Inf(-1), all.Log + all.Rounding}, all.Negative)
	}
}

// boundReduction bounds a count that is not known to be 0. The graph has at most all
// assignments as solutions. It has at least one, which weighs 1 or more unless
// weights are negative.
func (c *counter) boundReduction(r *clausegraph.Reduction) {
	all := logAllAssignments(r, c.Threads)
	graph := interval{0, all.value + all.rounding}
	if r.Negative {
		graph.lo = math.Inf(-1)
	}
	c.learn(logOfFactors(r.Factors).times(graph), r.Negative)
}

// boundByBrackets spends about the given work on a narrower interval, and half a second at most.
// No component may be among the factors yet.
func (t *term) boundByBrackets(ctx context.Context, work float64) error {
	if !t.CanBracket() {
		return nil
	}
	all := make([]int32, t.Kernel.Vertices())
	for v := range all {
		all[v] = int32(v)
	}
	chance, err := t.Subject.Envelope(ctx, all, t.Threads, min(work, mostBoundWork))
	t.observe(0, t.logUnconstrained(all).times(interval{chance.Lo, chance.Hi}))
	return err
}

// logAllAssignments returns the count of the graph if it had no clause, and no weight a sign.
func logAllAssignments(r *clausegraph.Reduction, threads int) logarithm {
	members := make([]int, len(r.Weights))
	for v, state := range r.States {
		switch {
		case state != clausegraph.Linked:
		case r.Class == nil:
			members[0]++
		default:
			members[r.Class[v]]++
		}
	}
	sum := xfloat.SumOf(threads, len(members), func(class int) float64 {
		if members[class] == 0 {
			return 0
		}
		m := r.Weights[class].Magnitudes()
		return float64(members[class]) * m[0].Add(m[1]).Log()
	})
	return logOfSum(sum)
}
