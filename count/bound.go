package count

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// These are the certain intervals that need little or no counting, so that a count which is
// stopped at any time has something true to say.

// boundFormula bounds the count as if there were no clause.
func (c *counter) boundFormula(ctx context.Context, f *cnf.Formula) {
	// Past this many variables, listing the weights is too long a step to take for a
	// bound that the reduction soon improves on.
	const quick = 1 << 16
	if f.Weighted() && f.NumVars() > quick && c.Method != Enumerate {
		c.advance(0)
		return
	}
	shown, unweighted := f.Shown(), f.NumVars()
	if f.Projected() {
		unweighted = len(shown)
	}
	var sum xfloat.Sum
	negative := false
	logs := make(map[[2]*big.Rat]float64) // a reader shares equal weights
	for i, v := range f.WeightedVars() {
		if i >= quick && ctx.Err() != nil {
			return
		}
		_, isShown := slices.BinarySearch(shown, v)
		if f.Projected() && !isShown {
			continue
		}
		pos, neg := f.Weight(cnf.Lit(v)), f.Weight(-cnf.Lit(v))
		log, known := logs[[2]*big.Rat{pos, neg}]
		if !known {
			log = logOfMagnitudes(pos, neg)
			logs[[2]*big.Rat{pos, neg}] = log
		}
		sum.Add(log)
		unweighted--
		negative = negative || pos.Sign() < 0 || neg.Sign() < 0
	}
	sum.Add(float64(unweighted) * math.Ln2)
	c.learn(logOfSum(sum).times(interval{math.Inf(-1), 0}), negative)
}

// logOfMagnitudes returns log(|x|+|y|), or 0 in place of the logarithm of 0: any
// number bounds that.
func logOfMagnitudes(x, y *big.Rat) float64 {
	sum := product.Sum(new(big.Rat).Abs(x), new(big.Rat).Abs(y))
	if sum.Sign() == 0 {
		return 0
	}
	return xfloat.LogRat(sum)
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
	const most = 5e8
	if !t.CanBracket() {
		return nil
	}
	all := make([]int32, t.Kernel.Vertices())
	for v := range all {
		all[v] = int32(v)
	}
	chance, err := t.Subject.Envelope(ctx, all, t.Threads, min(work, most))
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
