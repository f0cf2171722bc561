package count

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/bysize"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/reduce"
)

// Sizes is an exact count, split by the number of variables that are true.
type Sizes struct {
	Total Result
	// Counts[k] is the count of the solutions in which k of the shown variables are
	// true. For edge covers these are the coefficients of the edge cover polynomial.
	// None is nil, and the last is not 0.
	Counts []*big.Rat
}

// BySize counts the solutions of each size, by the method [Exact]. Options.Method must
// be that, [Auto] or empty.
//
// It takes about as many times the work of a count as there are variables in a
// component. A formula that is too wide is refused as by Exact, and one whose counts
// would not fit in memory with [ErrTooLong]. Beside any error Counts is nil, and Total
// is as [Formula] would return it.
func BySize(ctx context.Context, in *reduce.Instance, opts Options) (Sizes, error) {
	if opts.Method == "" || opts.Method == Auto {
		opts.Method = Exact
	}
	c := newCounter(opts)
	var sizes Sizes
	total, err := c.run(ctx, func() (Result, error) {
		switch {
		case in == nil:
			return Result{}, errors.New("the instance is nil")
		case c.Complement:
			return Result{}, errors.New("a complement cannot be counted by size")
		case c.Method != Exact:
			return Result{}, fmt.Errorf("counts by size are exact, and cannot be made by the method %s", c.Method)
		}
		var err error
		sizes, err = parallel.Detach(ctx, func() (Sizes, error) { return c.bySize(ctx, in) })
		if err != nil {
			return Result{}, c.explain(err, in)
		}
		return sizes.Total, nil
	})
	return Sizes{total, sizes.Counts}, err
}

func (c *counter) bySize(ctx context.Context, in *reduce.Instance) (Sizes, error) {
	r := front.Open(in).Reduce()
	if r.Unsatisfiable {
		return Sizes{Total: c.zero(false)}, nil
	}
	if !r.Zero {
		c.boundReduction(r)
	}
	f := in.Formula()
	weights := func(v int) [2]*big.Rat { return [2]*big.Rat{f.Weight(cnf.Lit(v)), f.Weight(-cnf.Lit(v))} }
	terms, err := plan.Ask(ctx, plan.Counts, r, c.planOptions(), func(t plan.Term) (bysize.Result, error) {
		opts := bysize.Options{Options: t.Options, Weights: weights, CheckCost: c.checkCost, Progress: c.advance}
		return bysize.Count(ctx, t.Reduction, opts)
	})
	if err != nil {
		return Sizes{}, err
	}
	found := bysize.Sum(terms)
	if found.Searched {
		c.begin(Enumerate)
	}
	return Sizes{c.exact(found.Total, true), found.Counts}, nil
}
