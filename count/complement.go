package count

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/karpluby"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/total"
)

// A complement is a count of the assignments that are not solutions, as a counter carries that out.
type complement struct {
	*counter
	ctx     context.Context
	f       *cnf.Formula
	clauses *karpluby.Clauses
	factors []product.Power // of the weight of all assignments
	total   logarithm       // of that, unless some weight is negative
	bounds  interval        // on the complement's fraction of that

	foreseeing bool // only the method is wanted
	answer     Result
	refusal    error // why the last subtraction gave no answer
}

func (c *counter) complement(ctx context.Context, f *cnf.Formula, foreseeing bool) (Result, error) {
	k := &complement{counter: c, ctx: ctx, f: f, foreseeing: foreseeing}
	return parallel.Detach(ctx, k.count)
}

func (k *complement) count() (_ Result, err error) {
	if k.clauses, err = karpluby.Load(k.ctx, k.f); err != nil {
		return Result{}, err
	}
	if k.clauses.Len() == 0 || k.clauses.Weightless && !k.clauses.Negative {
		return k.difference(new(big.Rat)), nil
	}
	if err := k.bound(); err != nil {
		return Result{}, err
	}
	opts := k.planOptions()
	if k.Method == Enumerate {
		opts.Wish = plan.Exact
	}
	ways := plan.Ways{SubtractCheap: k.subtractCheap, Subtract: k.subtract, KarpLuby: k.karpLuby}
	if answered, err := plan.Complement(k.ctx, k.clauses, opts, ways); answered || err != nil {
		return k.answer, err
	}
	if k.clauses.Hidden {
		return Result{}, fmt.Errorf("the complement under this projection must come from a count: %w", k.refusal)
	}
	if k.clauses.Negative {
		return Result{}, fmt.Errorf("the complement under negative weights must come from an exact count: %w", k.refusal)
	}
	return Result{}, k.refusal
}

// bound records the interval that is certain without a count.
func (k *complement) bound() error {
	k.factors = total.Factors(k.ctx, k.f)
	if k.clauses.Negative || k.ctx.Err() != nil {
		return k.ctx.Err()
	}
	k.total = logOfFactors(k.factors)
	k.bounds = interval{math.Inf(-1), 0}
	k.learn(k.total.times(k.bounds), false)
	if k.clauses.Hidden {
		return nil
	}
	k.bounds.lo, k.bounds.hi = k.clauses.Bounds(k.ctx)
	if k.ctx.Err() == nil {
		k.learn(k.total.times(k.bounds), false)
	}
	return k.ctx.Err()
}

// difference returns the result for an exact complement.
func (k *complement) difference(count *big.Rat) Result {
	return k.exact(count, count.Sign() != 0 || k.clauses.Falsifiable && !k.clauses.Hidden)
}

// solutions counts the solutions by another counter. What is certain of them bounds the complement.
func (k *complement) solutions(eps, delta, effort float64, cheap bool) (Result, error) {
	opts := k.Options
	opts.Complement, opts.Eps, opts.Delta, opts.Seed = false, eps, delta, &k.seed
	opts.Effort = effort
	opts.Progress = func(p Progress) {
		k.update(func(s *state) {
			s.method, s.done = p.Method, p.Done
			s.certain = s.certain.within(k.rest(p.Log10Lower, p.Log10Upper))
		})
	}
	inner := newCounter(opts)
	defer inner.close()
	inner.cheap = cheap
	return inner.formula(k.ctx, k.f)
}

// rest returns the interval of the complement, given that of the solutions in powers of ten.
func (k *complement) rest(lower, upper float64) interval {
	if k.clauses.Negative {
		return anything
	}
	solved := interval{lower * math.Ln10, upper * math.Ln10}.moved(-k.total.value)
	solved = solved.widened(k.total.rounding + printRounding(k.total.value))
	logOfRest := func(log float64) float64 { return math.Log(-math.Expm1(min(log, 0))) }
	return k.total.times(interval{logOfRest(solved.hi), logOfRest(solved.lo)})
}

func (k *complement) subtractCheap() (bool, error) {
	count, err := k.solutions(k.Eps, k.Delta, 1, true)
	if err != nil || !k.isCheapToSubtract(count) {
		return false, nil // the later steps may do better
	}
	return k.subtractExact(count)
}

// isCheapToSubtract reports whether the exact difference takes little work, or not much more than the count did.
// A count of 1 can have a total of millions of digits.
func (k *complement) isCheapToSubtract(count Result) bool {
	const slack = 8 // the total is mostly as long as the count, and lowest terms take quadratic time
	work, _ := k.subtractionCost(count)
	own, _ := product.Cost([]product.Power{{Base: count.Exact, N: 1}}, 0)
	return work <= cheapSubtraction+slack*own
}

func (k *complement) subtractionCost(count Result) (work, bytes float64) {
	return product.Cost(append([]product.Power{{Base: count.Exact, N: 1}}, k.factors...), 0)
}

func (k *complement) subtractExact(count Result) (bool, error) {
	if k.refusal = k.checkProduct(k.subtractionCost(count)); k.refusal != nil {
		return false, nil
	}
	all, err := product.Exact(k.ctx, k.factors)
	if err != nil {
		return false, err
	}
	k.begin(count.Method)
	k.answer = k.difference(product.Sum(all, new(big.Rat).Neg(count.Exact)))
	k.answer.ByGini = count.ByGini
	return true, nil
}

var errNearTotal = fmt.Errorf("the count is too near the total for its estimate to give the complement: that is %w", ErrPrecision)

func (k *complement) subtract(delta, effort float64) (bool, error) {
	// At this eps, an estimate will do if the solutions weigh at most half of the total.
	count, err := k.solutions(min(k.Eps, 0.25)/2, delta*k.Delta, effort, false)
	switch {
	case err != nil:
		k.refusal = err
		return false, nil
	case count.Exact != nil && (k.Method == Exact || k.Method == Enumerate || k.isCheapToSubtract(count)):
		return k.subtractExact(count)
	case k.subtractInterval(count):
		return true, nil
	case count.Exact != nil && (k.clauses.Hidden || k.clauses.Negative): // so no trials could follow
		return k.subtractExact(count)
	}
	return false, nil
}

// subtractInterval reports whether the interval of the count leaves that of the complement within the tolerance.
func (k *complement) subtractInterval(count Result) bool {
	if k.clauses.Negative {
		k.refusal = errNegative
		return false
	}
	rest := k.rest(count.Log10Lower, count.Log10Upper)
	left, err := tolerance(k.Eps, 0, interval{rest.hi, rest.hi})
	if err != nil || !(rest.hi-rest.lo <= 2*left) {
		k.refusal = cmp.Or(err, errNearTotal)
		return false
	}
	k.begin(count.Method)
	k.answer = k.estimate((rest.lo+rest.hi)/2, k.total.times(k.bounds))
	return true
}

func (k *complement) karpLuby(work, delta float64) (bool, error) {
	k.attempt(KarpLuby)
	certain := k.total.times(k.bounds)
	left, err := tolerance(k.Eps, k.total.rounding+k.clauses.Rounding()+printRounding(k.bounds.lo), certain)
	if err != nil {
		k.refusal = err
		return false, nil
	}
	log := (k.bounds.lo + k.bounds.hi) / 2
	// Wider bounds could keep the guarantee too, but trials come nearer to the truth.
	if k.bounds.hi-k.bounds.lo > left/4 {
		log, err = k.runTrials(work, karpluby.Options{
			Tolerance: left, Delta: delta * k.Delta, Seed: k.seed, Threads: k.Threads, Progress: k.advance,
		})
	}
	if errors.Is(err, karpluby.ErrWork) {
		k.refusal = err
		return false, nil
	}
	if err != nil {
		return false, err
	}
	k.answer = k.estimate(k.total.value+log, certain)
	k.answer.Method, k.answer.Enumerated = KarpLuby, false
	return true, nil
}

// runTrials returns the logarithm of the complement's fraction, unless a pilot foresees more than the given work.
func (k *complement) runTrials(work float64, opts karpluby.Options) (float64, error) {
	trials := k.clauses.Trials(k.ctx)
	if err := trials.Pilot(k.ctx, opts, work); err != nil || k.foreseeing {
		return 0, err
	}
	return trials.Estimate(k.ctx, opts)
}
