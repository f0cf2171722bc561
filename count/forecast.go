package count

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/reduce"
)

// A Forecast says how an instance would be counted.
type Forecast struct {
	// Method is the one that the [Result] would name, or empty if the count would be
	// refused. An estimate may still be refused once it is under way, under extreme weights or
	// for an eps that is too small.
	Method Method

	// Width is that of the best elimination order found for the widest component of
	// the kernel, and 0 if the kernel is empty. If AtLeast is set, the search stopped
	// there, or left some components out.
	Width   int
	AtLeast bool
}

// Predict makes the decisions that [Instance] would make with the same options, and stops
// short of eliminating or estimating. Only trying shows whether a search ends, so beyond
// Twice-SAT it can take as long as a count. A count that would be refused is no error.
func Predict(ctx context.Context, in *reduce.Instance, opts Options) (Forecast, error) {
	if opts.Complement && in != nil {
		return PredictComplement(ctx, in.Formula(), opts)
	}
	forecast, _, err := Describe(ctx, in, opts)
	return forecast, err
}

// Describe returns what [Predict] and the instance's Summary do, in about the time and memory of Predict alone.
func Describe(ctx context.Context, in *reduce.Instance, opts Options) (Forecast, reduce.Summary, error) {
	c := newCounter(opts)
	defer c.close()
	if err := c.check(); err != nil {
		return Forecast{}, reduce.Summary{}, err
	}
	if in == nil {
		return Forecast{}, reduce.Summary{}, errors.New("the instance is nil")
	}
	if c.Complement {
		forecast, err := PredictComplement(ctx, in.Formula(), opts)
		return forecast, in.Summary(), err
	}
	d, err := parallel.Detach(ctx, func() (description, error) { return c.describe(ctx, in) })
	return d.Forecast, d.Summary, err
}

type description struct {
	Forecast
	reduce.Summary
}

// PredictComplement is [Predict] with Options.Complement, which needs no instance and finds no width.
// It stops short of the trials of [KarpLuby], but makes any count that is to be subtracted.
func PredictComplement(ctx context.Context, f *cnf.Formula, opts Options) (Forecast, error) {
	c := newCounter(opts)
	defer c.close()
	if err := cmp.Or(c.check(), f.Err()); err != nil {
		return Forecast{}, err
	}
	result, _ := c.complement(ctx, f, true) // a refusal names no method
	return Forecast{Method: result.Method}, ctx.Err()
}

func (c *counter) describe(ctx context.Context, in *reduce.Instance) (description, error) {
	whole, err := c.newTerm(ctx, front.Open(in).Reduce(), c.planOptions())
	if err != nil {
		return description{}, err
	}
	f := Forecast{Method: c.foresee(ctx, in, whole)}
	f.Width, f.AtLeast = whole.Width(ctx)
	if err := ctx.Err(); err != nil {
		return description{}, err
	}
	shaped := *in // a copy, since an instance never changes
	front.Open(&shaped).Shape = new(whole.Shape())
	return description{f, shaped.Summary()}, nil
}

// foresee is [counter.reduced] without the run. It returns no method for a refusal.
func (c *counter) foresee(ctx context.Context, in *reduce.Instance, whole *term) Method {
	r := whole.Reduction
	switch {
	case c.known(in) != nil:
		return Exact
	case c.checkPlain(r) != nil:
		return ""
	case c.Method == Enumerate || c.runsPlain(r):
		return c.Method
	}
	opts := c.planOptions()
	methods, err := plan.Ask(ctx, opts.Counts(), r, opts, func(asked plan.Term) (Method, error) {
		switch {
		case asked.Engine == plan.Gini:
			result, err := c.enumerate(ctx, in.Formula(), asked.Work)
			return result.Method, err
		case asked.Zero:
			return Exact, nil
		case asked.Terms == 1 && asked.Scale() == 1:
			return whole.choose(ctx)
		}
		t, err := c.newTerm(ctx, asked.Reduction, asked.Options)
		if err != nil {
			return "", err
		}
		return t.choose(ctx)
	})
	switch {
	case err != nil:
		return ""
	case slices.Contains(methods, Popping):
		return Popping
	case slices.Contains(methods, Enumerate):
		return Enumerate
	}
	return Exact
}
