// Package count counts the solutions of formulas, and so the sink-free
// orientations and edge covers of graphs: exactly where that is cheap, and
// otherwise with this guarantee. With chance at least 1-Delta over the seed,
//
//	count/(1+Eps) <= estimate <= count*(1+Eps).
//
// It takes every Twice-SAT formula, and others that are narrow, or nearly
// Twice-SAT, or have few solutions. Projections and literal weights are honoured.
// [Options.Complement] counts the assignments that are not solutions, and so a DNF.
package count

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/reduce"
)

// Formula counts the solutions of f.
//
// Beside any error the result is unknown. If ctx ends first, the error is the
// context's, and the result's interval is the certain one reached so far. Formula
// then returns within about a tenth of a second; one step that cannot be cut short,
// such as a product of very long integers, may still run to its end unheeded.
func Formula(ctx context.Context, f *cnf.Formula, opts Options) (Result, error) {
	c := newCounter(opts)
	return c.run(ctx, func() (Result, error) { return c.formula(ctx, f) })
}

// Graph counts the solutions of a problem on g; see [Formula].
func Graph(ctx context.Context, g *graph.Graph, problem graph.Problem, opts Options) (Result, error) {
	c := newCounter(opts)
	return c.run(ctx, func() (Result, error) {
		if g == nil {
			return Result{}, errors.New("the graph is nil")
		}
		f, err := reduce.EncodeContext(ctx, g, problem)
		if err != nil {
			return Result{}, err
		}
		return c.formula(ctx, f)
	})
}

// Instance counts the solutions of a formula that is prepared already; see
// [Formula]. Goroutines may count one instance at the same time.
func Instance(ctx context.Context, in *reduce.Instance, opts Options) (Result, error) {
	c := newCounter(opts)
	return c.run(ctx, func() (Result, error) { return c.instance(ctx, in) })
}

func (c *counter) formula(ctx context.Context, f *cnf.Formula) (Result, error) {
	if f == nil {
		return Result{}, errors.New("the formula is nil")
	}
	if err := f.Err(); err != nil {
		return Result{}, err
	}
	if c.Complement {
		return c.complement(ctx, f, false)
	}
	c.boundFormula(ctx, f)
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	if c.Method == Enumerate {
		return c.enumerate(ctx, f, math.Inf(1))
	}
	in, err := reduce.PrepareWith(ctx, f, reduce.Options{Threads: c.Threads, Effort: c.Effort})
	if err != nil {
		return Result{}, err
	}
	c.mayDropArcs = in.NotTwice() == nil
	return c.instance(ctx, in)
}

func (c *counter) instance(ctx context.Context, in *reduce.Instance) (Result, error) {
	if in == nil {
		return Result{}, errors.New("the instance is nil")
	}
	if c.Method == Enumerate || c.Complement {
		return c.formula(ctx, in.Formula())
	}
	if count := c.known(in); count != nil {
		return c.exact(new(big.Rat).Set(count), count.Sign() != 0), ctx.Err()
	}
	result, err := parallel.Detach(ctx, func() (Result, error) { return c.reduced(ctx, in) })
	if err != nil {
		return Result{}, c.explain(err, in)
	}
	if result.Enumerated {
		result.NotTwice, _ = errors.AsType[*reduce.NotTwiceError](in.NotTwice())
	}
	return result, nil
}

// known returns the count if [reduce.Instance.Assume] has found it, and the method asked for would do no better.
func (c *counter) known(in *reduce.Instance) *big.Rat {
	if d := front.Open(in).Deferred; d != nil && (c.Method == Auto || c.Method == Exact) {
		return d.Count
	}
	return nil
}

// reduced counts by any method but Enumerate. Auto, Popping and Exact differ only in what they
// ask of the planner.
func (c *counter) reduced(ctx context.Context, in *reduce.Instance) (Result, error) {
	r := front.Open(in).Reduce()
	if err := cmp.Or(ctx.Err(), c.checkPlain(r)); err != nil {
		return Result{}, err
	}
	if c.runsPlain(r) {
		return c.plain(ctx, r)
	}
	opts := c.planOptions()
	terms, err := plan.Ask(ctx, opts.Counts(), r, opts, func(t plan.Term) (Result, error) {
		if t.Engine == plan.Gini {
			return c.enumerate(ctx, in.Formula(), t.Work)
		}
		return c.term(ctx, t)
	})
	if err != nil {
		return Result{}, err
	}
	return c.sum(terms), nil
}

func (c *counter) planOptions() plan.Options {
	wishes := map[Method]plan.Wish{Auto: plan.Best, Exact: plan.Exact, Plain: plan.Exact, Popping: plan.Estimate}
	methods := map[plan.Engine]Method{plan.Elimination: Exact, plan.Brackets: Popping, plan.Search: Enumerate}
	return plan.Options{
		Wish:    wishes[c.Method],
		Memory:  c.Memory,
		Threads: c.Threads,
		Cheap:   c.cheap,
		MayList: c.Method == Auto,
		Effort:  c.Effort,
		Trying:  func(e plan.Engine) { c.attempt(methods[e]) },
	}
}
