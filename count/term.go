package count

import (
	"context"
	"errors"
	"sync"

	"github.com/twicesat/twicesat/internal/base/large"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/estimate"
	"github.com/twicesat/twicesat/internal/solve/plan"
)

// A term is a reduced formula and its plan, as a counter carries that out.
type term struct {
	*counter
	*plan.Count
}

func (c *counter) newTerm(ctx context.Context, r *clausegraph.Reduction, opts plan.Options) (*term, error) {
	p, err := plan.NewCount(ctx, r, opts)
	return &term{c, p}, err
}

// term counts component by component.
func (c *counter) term(ctx context.Context, asked plan.Term) (Result, error) {
	if asked.Terms > 1 {
		c = c.forOneOfSeveral(asked)
		defer c.close()
	}
	r := asked.Reduction
	if r.Zero {
		return c.zero(!r.Unsatisfiable), nil
	}
	c.boundReduction(r)
	t, err := c.newTerm(ctx, r, asked.Options)
	if err != nil {
		return Result{}, err
	}
	method, err := t.choose(ctx)
	if err != nil {
		return Result{}, err
	}
	if c.mayDropArcs {
		large.Drop(&r.Arcs) // a quarter of the memory, which only the planner needs
	}
	if err := t.countComponents(ctx); err != nil {
		return Result{}, err
	}
	if method != Popping {
		return t.multiplyOut(ctx)
	}
	return t.estimateOrCount(ctx, asked)
}

// estimateOrCount estimates the components that have no exact count. If that fails, or turns out
// slower than to count them, it counts them after all.
func (t *term) estimateOrCount(ctx context.Context, asked plan.Term) (Result, error) {
	rival := sync.OnceValue(func() *plan.Count { return t.planAgain(ctx) })
	opts := t.estimateOptions(asked)
	opts.IsOutdone = func(work float64) bool {
		if !t.IsSlow(work) || rival() == nil {
			return false
		}
		productWork, _ := rival().ProductCost()
		return rival().EliminationWork()+productWork < work
	}
	result, err := t.estimateRest(ctx, opts)
	if !errors.Is(err, estimate.ErrLoose) || rival() == nil {
		return result, err
	}
	t.Count = rival()
	if t.Uses(plan.Search) {
		t.begin(Enumerate)
	}
	if err := t.CountComponents(ctx, t.advance); err != nil {
		return Result{}, err
	}
	return t.multiplyOut(ctx)
}

// planAgain returns a plan without estimates, or nil. It gives the planner its arcs back, for later stages too.
func (t *term) planAgain(ctx context.Context) *plan.Count {
	if t.mayDropArcs {
		again, err := t.Reduction.Assume(ctx, nil)
		if err != nil {
			return nil // the context has ended
		}
		t.Reduction.Arcs = again.Arcs
	}
	return t.WithoutEstimates(ctx)
}

// choose has the planner give each component an engine, and returns the method that the result will name.
func (t *term) choose(ctx context.Context) (Method, error) {
	if err := t.Choose(ctx, t.Kernel.Components()); err != nil {
		return "", err
	}
	isExact := t.IsExact()
	switch {
	case !isExact && (t.Reduction.Negative || t.cheap):
		return "", new(plan.Refusal)
	case !isExact:
		return Popping, nil
	case t.Uses(plan.Search):
		return Enumerate, t.checkProduct(t.ProductCost())
	}
	return Exact, t.checkProduct(t.ProductCost())
}

// countComponents adds the components that are counted exactly to the factors.
func (t *term) countComponents(ctx context.Context) error {
	if t.Uses(plan.Search) {
		t.begin(Enumerate)
	}
	// An elimination that is stopped halfway says nothing, so a little of a long one goes to brackets.
	work := t.EliminationWork()
	if work >= longElimination && boundFraction*work >= boundWorkPerArc*float64(len(t.Kernel.Arcs)) {
		if err := t.boundByBrackets(ctx, boundFraction*work); err != nil {
			return err
		}
	}
	if t.Uses(plan.Elimination) {
		t.begin(Exact)
	}
	return t.CountComponents(ctx, t.advance)
}

// multiplyOut returns the exact count, once every component has its own.
func (t *term) multiplyOut(ctx context.Context) (Result, error) {
	t.begin(Exact)
	count, err := t.Product(ctx)
	if err != nil {
		return Result{}, err
	}
	return t.exact(count, true), nil
}

// estimateOptions gives an estimate what the planner allows in this stage, and so is the same at every effort.
func (c *counter) estimateOptions(asked plan.Term) estimate.Options {
	return estimate.Options{
		Delta: asked.Delta * c.Delta, Scale: asked.Scale(), Seed: c.seed, Threads: c.Threads, Threshold: c.threshold,
	}
}

// estimateRest estimates the components that have no exact count, all in one, and multiplies in the factors.
func (t *term) estimateRest(ctx context.Context, opts estimate.Options) (Result, error) {
	t.begin(Popping)
	vertices := t.Vertices(plan.Brackets)
	unconstrained := t.logUnconstrained(vertices)
	left, err := tolerance(t.Eps, unconstrained.rounding, t.state().certain)
	if err != nil {
		return Result{}, err
	}
	observe := func(done float64, chance estimate.Interval) {
		t.observe(done, unconstrained.times(interval{chance.Lo, chance.Hi}))
	}
	opts.Tolerance, opts.Progress = left, observe
	logChance, certain, err := t.Subject.Estimate(ctx, vertices, opts)
	if err != nil {
		observe(t.state().done, certain)
	}
	if tooFine, ok := errors.AsType[*estimate.RoundingError](err); ok {
		const margin = 3 // twice the rounding, and the trees of a larger eps are smaller
		limit := margin * (tooFine.Rounding + unconstrained.rounding)
		return Result{}, &AccuracyError{Name: "eps", Value: t.Eps, Limit: limit}
	}
	if errors.Is(err, estimate.ErrLoose) {
		return Result{}, looseError{err}
	}
	if err != nil {
		return Result{}, err
	}
	observe(1, certain)
	// Earlier intervals may depend on the order in which threads finished, so the
	// result leaves them out.
	return t.estimate(unconstrained.value+logChance, unconstrained.times(interval{certain.Lo, certain.Hi})), nil
}
