package count

import (
	"context"
	"math"
	"math/big"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
)

// A counter is one count under way.
type counter struct {
	Options // the request, with its defaults; it never changes
	seed    uint64
	*tracker

	mayDropArcs bool    // no caller has the instance, and it is quickly reduced again
	cheap       bool    // see plan.Options
	threshold   float64 // for tests; see estimate.Options
}

func newCounter(opts Options) *counter {
	opts = opts.withDefaults()
	return &counter{Options: opts, seed: random.Seed(opts.Seed), tracker: newTracker(opts.Method, opts.Progress)}
}

// run checks the request and does the work. Beside any error it returns what is known.
func (c *counter) run(ctx context.Context, work func() (Result, error)) (Result, error) {
	defer c.close()
	if err := c.check(); err != nil {
		return c.unknown(), err
	}
	result, err := work()
	switch {
	case err == nil:
		return result, nil
	case ctx.Err() != nil:
		return c.unknown(), ctx.Err()
	}
	return c.unknown(), err
}

// result returns the fields that every result has.
func (c *counter) result(s state) Result {
	return Result{
		Confidence: 1, Eps: c.Eps, Delta: c.Delta, Method: s.method, Seed: c.seed,
		Enumerated: s.enumerated, Complement: c.Complement,
	}
}

func (c *counter) unknown() Result {
	s := c.state()
	r := c.result(s)
	r.Log10 = math.NaN()
	r.Log10Lower, r.Log10Upper = s.certain.log10()
	r.SignUnknown = s.signUnknown
	return r
}

// estimate returns the result of an estimate with the given natural logarithm.
// Moving that into an interval which is certain only brings it closer.
func (c *counter) estimate(log float64, certain interval) Result {
	log = min(max(log, certain.lo), certain.hi)
	r := c.result(c.state())
	r.Satisfiable = true
	r.Log10 = log / math.Ln10

	lower, upper := certain.log10()
	reach := math.Log1p(c.Eps) / math.Ln10
	r.Log10Lower = max(lower, r.Log10-reach)
	r.Log10Upper = min(upper, r.Log10+reach)
	if r.Log10Lower != lower || r.Log10Upper != upper {
		r.Confidence = 1 - c.Delta
	}
	return r
}

func (c *counter) exact(count *big.Rat, satisfiable bool) Result {
	r := c.result(c.state())
	r.Method = Exact
	if r.Enumerated || c.Method == Enumerate {
		r.Method = Enumerate
	}
	r.Exact = count
	r.Satisfiable = satisfiable
	r.Log10 = xfloat.LogRat(count) / math.Ln10
	r.Log10Lower, r.Log10Upper = r.Log10, r.Log10
	return r
}

func (c *counter) zero(satisfiable bool) Result { return c.exact(new(big.Rat), satisfiable) }
