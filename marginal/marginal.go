// Package marginal finds the chance that each variable of a formula is true in a
// random solution, drawn in proportion to its weight. For a graph, that is the chance
// of each edge's direction, or of its being in the cover.
//
// No randomness is used: every chance comes with an interval that is certain to hold
// the true one. Under a projection, solutions that agree on the shown variables are one.
package marginal

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/twicesat/twicesat/internal/base/effort"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/refusal"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/reduce"
)

// The default of [Options], and the least value that float64 can honour.
const (
	DefaultTolerance = 0.001
	MinTolerance     = 1e-10
)

// Options adjust [Instance]. The zero value is the default.
type Options struct {
	Tolerance float64 // how far Low and High may be from Chance; DefaultTolerance if 0
	Threads   int     // all cores if 0; the result does not depend on it

	// Effort is how many times the default work may be spent before a refusal; 1 if 0. With math.Inf(1)
	// nothing is refused for lack of work. Every effort that gives a result gives the same.
	Effort float64

	// Progress, if not nil, is called now and then, from any goroutine but from one at a
	// time, and never after Instance has returned. The work waits for it.
	Progress func(Progress)
}

// The reasons, besides [reduce.TooHardError], why an instance can be refused. The
// errors returned wrap these.
var (
	// ErrUnsatisfiable is also returned if every solution weighs 0. It matches that of package sinkpop.
	ErrUnsatisfiable = error(refusal.Unsatisfiable("there is no solution, so no variable has a chance"))
	ErrWeights       = errors.New("negative weights give no chances")
	ErrPrecision     = errors.New("past the precision of the arithmetic")
)

// CheckTolerance returns an error unless a tolerance can be asked for. Unlike in
// [Options], 0 does not stand for the default.
func CheckTolerance(tolerance float64) error {
	switch {
	case !(tolerance > 0 && tolerance <= 1):
		return fmt.Errorf("the tolerance must be above 0 and at most 1, not %v", tolerance)
	case tolerance < MinTolerance:
		return fmt.Errorf("the tolerance %v is %w; the limit is %v", tolerance, ErrPrecision, MinTolerance)
	}
	return nil
}

// Instance returns the marginal of every variable of a formula or, under a projection,
// of every shown one.
//
// If ctx ends first, the error is the context's. Beside that error, a [reduce.TooHardError] or one for
// the precision of the formula, the result has the certain intervals reached so far, and its
// Tolerance says how wide they are. Beside any other error it is nil.
func Instance(ctx context.Context, in *reduce.Instance, opts Options) (*Result, error) {
	return solve(ctx, in, opts, (*finder).uses)
}

// solve is Instance with a choice of engines.
func solve(ctx context.Context, in *reduce.Instance, opts Options, uses func(*finder) plan.Uses) (*Result, error) {
	opts.Tolerance = cmp.Or(opts.Tolerance, DefaultTolerance)
	if err := cmp.Or(CheckTolerance(opts.Tolerance), effort.Check(opts.Effort)); err != nil {
		return nil, err
	}
	if in == nil {
		return nil, errors.New("the instance is nil")
	}
	r := front.Open(in).Reduce()
	switch {
	case r.Negative:
		return nil, ErrWeights
	case r.Zero:
		return nil, ErrUnsatisfiable
	}
	progress := &reporter{tell: opts.Progress}
	defer progress.silence()
	progress.report(0)
	kept, err := r.KeepShown(ctx)
	if err != nil {
		return newFinder(ctx, r, opts, nil).result(), err
	}
	f := newFinder(ctx, kept, opts, progress.report)
	_, err = parallel.Detach(ctx, func() (done bool, err error) { return true, f.run(r, opts, uses) })
	result := f.result()
	switch {
	case ctx.Err() != nil:
		return result, ctx.Err()
	case result.tolerance == opts.Tolerance: // even if a component was refused
		progress.report(1)
		return result, nil
	case err == nil:
		return result, fmt.Errorf("the tolerance %v is %w on a formula of this size", opts.Tolerance, ErrPrecision)
	case result.tolerance < anyTolerance:
		return result, fmt.Errorf("%w; a tolerance of %v would work", refusal.Explain(err, in), result.tolerance)
	}
	return result, refusal.Explain(err, in)
}

// run finds the marginals. Counts are made on r, which is the finder's formula with its gates resolved away.
func (f *finder) run(r *clausegraph.Reduction, opts Options, uses func(*finder) plan.Uses) error {
	asked := plan.Options{Memory: plan.DefaultMemory, Threads: opts.Threads, Effort: opts.Effort}
	terms, err := plan.Ask(f.ctx, plan.Distributions, f.r, asked, func(t plan.Term) (term, error) {
		switch {
		case t.Engine == plan.Counting:
			return term{}, f.byCounts(r, t)
		case t.Terms > 1:
			return f.newTerm(t, uses)
		}
		return term{}, f.byComponents(t.Options, uses(f))
	})
	if err != nil || len(terms) == 1 {
		return err
	}
	return f.mix(terms)
}
