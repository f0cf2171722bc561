// Package condition gets samples and marginals from counts under assumptions, where no engine
// takes a formula as it is.
//
// A [Mixture] serves a formula that is branched on its hubs: it knows how much each branch weighs,
// as closely as need be. A [Counter] is the last resort, wherever a count is exact. A marginal is then
// a ratio of two counts, and a sample a chain of such ratios, as in the self-reduction of Jerrum,
// Valiant and Vazirani.
package condition

import (
	"context"
	"errors"
	"math/big"

	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/enumerate"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/reduce"
)

// ErrTooSlow says that the counts would take more work than is allowed.
var ErrTooSlow = errors.New("counts under assumptions would take too long")

// workPerLit is about what it takes to reduce a formula with heavy variables again.
const workPerLit = 2000

// mostProductWork is what multiplying out one count may take at the default effort. Only extreme weights come near it.
const mostProductWork = 3e10

// A Counter counts one formula exactly, under any assumptions. Goroutines may share it.
type Counter struct {
	Total *big.Rat // without assumptions
	// Effort is what a count under assumptions may take; see [plan.Options].
	Effort float64
	opts   plan.Options
}

// NewCounter counts r with the work of the term's stage. It refuses if so many counts
// like that one would take more than the term's work.
func NewCounter(ctx context.Context, r *clausegraph.Reduction, t plan.Term, counts int) (*Counter, error) {
	opts := plan.Options{Wish: plan.Exact, Memory: t.Memory, Threads: t.Threads, MayList: true}
	c := &Counter{Effort: t.Scale(), opts: opts}
	total, work, err := c.count(ctx, r)
	if err != nil {
		return nil, err
	}
	if float64(counts)*(work+workPerLit*float64(len(r.Arcs))) > t.Work {
		return nil, ErrTooSlow
	}
	// An assumption mostly makes a count easier, but not always.
	const margin = 4
	c.Total, c.Effort = total, margin*t.Scale()
	return c, nil
}

// Assume returns a reduction of the counter's formula with one more DIMACS literal assumed, and its count.
func (c *Counter) Assume(ctx context.Context, r *clausegraph.Reduction, lit int) (*clausegraph.Reduction, *big.Rat, error) {
	r, err := r.Assume(ctx, []int{lit})
	if err != nil {
		return nil, nil, err
	}
	count, _, err := c.count(ctx, r)
	return r, count, err
}

func (c *Counter) count(ctx context.Context, r *clausegraph.Reduction) (total *big.Rat, work float64, err error) {
	opts := c.opts
	opts.Effort = c.Effort
	terms, err := plan.Ask(ctx, plan.Counts, r, opts, func(t plan.Term) (*big.Rat, error) {
		switch {
		case t.Zero:
			return new(big.Rat), nil
		case t.Engine == plan.Gini:
			work += t.Work
			return list(ctx, t)
		}
		p, err := countComponents(ctx, t)
		if p != nil {
			work += p.Work()
		}
		if err != nil {
			return nil, err
		}
		productWork, _ := p.ProductCost()
		if work += productWork; productWork > c.Effort*mostProductWork {
			return nil, ErrTooSlow
		}
		return p.Product(ctx)
	})
	total = new(big.Rat)
	for _, count := range terms {
		total = product.Sum(total, count)
	}
	return total, work, err
}

// countComponents plans the count of a term, and carries out its exact part. Beside a refusal it returns the plan.
func countComponents(ctx context.Context, t plan.Term) (*plan.Count, error) {
	p, err := plan.NewCount(ctx, t.Reduction, t.Options)
	if err != nil {
		return nil, err
	}
	if err := p.Choose(ctx, p.Kernel.Components()); err != nil {
		return p, err
	}
	return p, p.CountComponents(ctx, func(float64) {})
}

// list has gini list the solutions of a term.
func list(ctx context.Context, t plan.Term) (*big.Rat, error) {
	var in reduce.Instance
	front.Open(&in).Reduction = t.Reduction
	found, err := enumerate.Count(ctx, in.Formula(), t.Work)
	if err != nil {
		return nil, err
	}
	return product.Exact(ctx, append(found.Factors, product.Of(found.Found)))
}
