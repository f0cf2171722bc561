package condition

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/estimate"
	"github.com/twicesat/twicesat/internal/solve/plan"
)

// The solutions of a formula are those of its terms, one for each assignment of its hubs. So a sample is
// one of a term that is chosen in proportion to its count, and a marginal is the terms' weighted mean.
//
// An estimate of those counts would bias both. Each has a certain interval instead, which is narrowed until
// it is good enough. A marginal allows for what the intervals leave open. A sample chooses its term by
// rejection: propose one in proportion to its upper end, and accept it with chance count/(upper end), which
// an [estimate.Gate] does without knowing the count. That is exact for any intervals. Narrow ones only
// make it quick, so they are settled before the first sample, from the formula alone.

// A choice takes at most mostProposals on average. Each costs a few trees, and halving them far more than that.
// A pilot of so many choices shows whether the coins of those trees end.
const mostProposals, pilotChoices = 16, 16

// The work of the first brackets, by what factor it grows, and the most that it may be at the default effort.
const firstWork, workGrowth, mostWork = 1e6, 4, 3e10

// A Weight is a certain interval around the count of a term.
type Weight struct {
	lo, hi float64 // natural logarithms

	plan      *plan.Count
	estimated []int32           // the vertices of the kernel that have no exact count
	envelope  estimate.Envelope // of those
	work      float64           // that it took
	opts      plan.Options
}

// Weigh plans the count of a term, and bounds it.
func Weigh(ctx context.Context, t plan.Term) (*Weight, error) {
	if t.Zero {
		return &Weight{lo: math.Inf(-1), hi: math.Inf(-1)}, nil
	}
	p, err := countComponents(ctx, t)
	if err != nil {
		return nil, err
	}
	w := &Weight{plan: p, estimated: p.Vertices(plan.Brackets), opts: t.Options}
	return w, w.narrow(ctx)
}

func (w *Weight) narrow(ctx context.Context) error {
	w.work = max(firstWork, workGrowth*w.work)
	if w.work > mostWork*w.opts.TotalEffort() {
		return w.refusal()
	}
	envelope, err := w.plan.Subject.Envelope(ctx, w.estimated, w.opts.Threads, w.work)
	if err != nil {
		return err
	}
	log, rounding := w.plan.LogUnconstrained(w.estimated)
	rounding += 8 * xfloat.Ulp * (1 + math.Abs(log) + math.Abs(envelope.Hi)) // of these sums, and of scaled
	w.envelope, w.lo, w.hi = envelope, log+envelope.Lo-rounding, log+envelope.Hi+rounding
	return nil
}

func (w *Weight) refusal() error { return &plan.Refusal{Heavy: len(w.plan.Reduction.Heavy)} }

// A Mixture has the weights of all terms, not all of which are 0.
type Mixture struct {
	weights []*Weight
	lo, hi  []float64 // the ends of their intervals, over the greatest
}

// NewMixture returns the mixture of the given weights, which are its own from then on.
func NewMixture(weights []*Weight) *Mixture {
	m := &Mixture{weights: weights, lo: make([]float64, len(weights)), hi: make([]float64, len(weights))}
	m.scale()
	return m
}

func (m *Mixture) scale() {
	greatest := math.Inf(-1)
	for _, w := range m.weights {
		greatest = max(greatest, w.hi)
	}
	for i, w := range m.weights {
		m.lo[i], m.hi[i] = math.Exp(w.lo-greatest), math.Exp(w.hi-greatest)
	}
}

// narrow narrows the widest interval, and reports false if that is as narrow as floating point allows.
func (m *Mixture) narrow(ctx context.Context) (bool, error) {
	widest := 0
	for i := range m.weights {
		if m.hi[i]-m.lo[i] > m.hi[widest]-m.lo[widest] {
			widest = i
		}
	}
	w := m.weights[widest]
	if len(w.estimated) == 0 {
		return false, nil
	}
	defer m.scale()
	return true, w.narrow(ctx)
}

// PrepareChoices narrows the intervals until a [Chooser] is quick. The error is the context's, or a [*plan.Refusal].
func (m *Mixture) PrepareChoices(ctx context.Context) error {
	for floats.Sum(m.hi) > mostProposals*floats.Sum(m.lo) {
		if narrowed, err := m.narrow(ctx); !narrowed || err != nil {
			return err
		}
	}
	choose, rng := m.newChooser(ctx, mostWork), random.Stream(0, random.Piloting, 0)
	for range pilotChoices {
		if term, err := choose(rng); err != nil {
			return cmp.Or(ctx.Err(), m.weights[term].refusal())
		}
	}
	return nil
}

// A Chooser draws a term in proportion to its count. It is for one goroutine.
type Chooser func(*rand.Rand) (term int, err error)

// NewChooser returns a chooser whose only error is the context's. Goroutines may call it at the same time.
func (m *Mixture) NewChooser(ctx context.Context) Chooser { return m.newChooser(ctx, math.Inf(1)) }

// newChooser allows the coins of each term the given work, at the default effort.
func (m *Mixture) newChooser(ctx context.Context, work float64) Chooser {
	var gates []*estimate.Gate
	for _, w := range m.weights {
		gates = append(gates, w.envelope.NewGate(ctx, work*w.opts.TotalEffort()))
	}
	return func(rng *rand.Rand) (int, error) {
		for {
			// The greatest upper end is 1 in m.hi, so one that has underflowed would never be drawn anyway.
			term := rng.IntN(len(gates))
			if rng.Float64() >= m.hi[term] {
				continue
			}
			if passes, err := gates[term].Passes(rng); passes || err != nil {
				return term, err
			}
		}
	}
}

// LeastFractions returns, for each term, a lower bound on its fraction of the count. They add up to
// within doubt of 1, unless floating point does not allow that.
func (m *Mixture) LeastFractions(ctx context.Context, doubt float64) ([]float64, error) {
	fractions := make([]float64, len(m.weights))
	for {
		for i := range fractions {
			others := floats.Sum(m.hi[:i]) + floats.Sum(m.hi[i+1:])
			if m.lo[i] > 0 {
				fractions[i] = m.lo[i] / (m.lo[i] + others) * (1 - 32*xfloat.Ulp)
			}
		}
		if 1-floats.Sum(fractions) <= doubt {
			return fractions, nil
		}
		if narrowed, err := m.narrow(ctx); !narrowed || err != nil {
			return fractions, err
		}
	}
}
