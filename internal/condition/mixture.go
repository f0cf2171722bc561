package condition

import (
	"context"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/plan"
)

// The solutions of a formula are those of its terms, one for each assignment of its hubs. So a sample is
// one of a term that is chosen in proportion to its count, and a marginal is the terms' weighted mean.
//
// An estimate of those counts would bias both. Each has a certain interval instead, which is narrowed on
// demand. To choose a term, lay the counts end to end and draw a uniform point. Narrow the intervals until
// they show which term the point falls in. That depends on the true counts alone.

// The work of the first brackets, by what factor it grows, and the most that it may be at the default effort.
const firstWork, workGrowth, mostWork = 1e6, 4, 3e10

// A Weight is a certain interval round the count of a term.
type Weight struct {
	lo, hi float64 // natural logarithms

	plan      *plan.Count
	estimated []int32 // the vertices of the kernel that have no exact count
	opts      plan.Options
	work      float64 // of the latest brackets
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
	w := &Weight{lo: math.Inf(-1), hi: math.Inf(1), plan: p, estimated: p.Vertices(plan.Brackets), opts: t.Options}
	return w, w.narrow(ctx)
}

func (w *Weight) narrow(ctx context.Context) error {
	w.work = max(firstWork, workGrowth*w.work)
	if w.work > mostWork*w.opts.Patience() {
		return &plan.Refusal{Heavy: len(w.plan.Reduction.Heavy)}
	}
	chance, err := w.plan.Subject.Bounds(ctx, w.estimated, w.opts.Threads, w.work)
	if err != nil {
		return err
	}
	log, rounding := w.plan.LogUnconstrained(w.estimated)
	rounding += 8 * xfloat.Ulp * (1 + math.Abs(log) + math.Abs(chance.Hi)) // of these sums, and of scaled
	w.lo = max(w.lo, log+chance.Lo-rounding)
	w.hi = min(w.hi, log+chance.Hi+rounding)
	return nil
}

// A Mixture has the weights of all terms, not all of which are 0. Goroutines may share it.
type Mixture struct {
	mu      sync.Mutex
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

// Choose returns the term in which a point from 0 up to 1 falls. The error is the context's, or a [*plan.Refusal].
func (m *Mixture) Choose(ctx context.Context, point float64) (term int, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for {
		first, last := termAt(point, m.hi, m.lo), termAt(point, m.lo, m.hi)
		isBounded := floats.Sum(m.lo) > 0 // beside a loose upper end, all lower ends may underflow
		if first == last && isBounded {
			return first, nil
		}
		if narrowed, err := m.narrow(ctx); !narrowed || err != nil {
			return termAt(point, m.hi, m.hi), err
		}
	}
}

// termAt returns the first term that ends after a point, if it and the earlier terms have the
// weights early, and the later ones the weights late.
func termAt(point float64, early, late []float64) int {
	for i := range early {
		before, after := floats.Sum(early[:i+1]), floats.Sum(late[i+1:])
		if point*(before+after) < before {
			return i
		}
	}
	return len(early) - 1
}

// LeastFractions returns, for each term, a lower bound on its fraction of the count. They add up to
// within doubt of 1, unless floating point does not allow that.
func (m *Mixture) LeastFractions(ctx context.Context, doubt float64) ([]float64, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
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
