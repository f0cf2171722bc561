package condition

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

// estimatedWeights returns those of some formulas, none of them exact, and the true fractions.
func estimatedWeights(t *testing.T, formulas ...*cnf.Formula) (weights []*Weight, fractions []float64) {
	var logs []float64
	for _, f := range formulas {
		in := oracle.Must(reduce.Prepare(t.Context(), f))
		term := plan.Term{Reduction: front.Open(in).Reduce(), Options: plan.Options{Wish: plan.Estimate}}
		w := oracle.Must(Weigh(t.Context(), term))
		if w.hi-w.lo < 1e-3 {
			t.Fatalf("the first interval is only %v wide", w.hi-w.lo)
		}
		weights = append(weights, w)
		term.Memory, term.Work = plan.DefaultMemory, math.Inf(1)
		logs = append(logs, xfloat.LogRat(oracle.Must(NewCounter(t.Context(), term.Reduction, term, 1)).Total))
	}
	for _, log := range logs {
		fractions = append(fractions, math.Exp(log-floats.LogSumExp(logs)))
	}
	return weights, fractions
}

func alike() []*cnf.Formula {
	g := oracle.Cubic(100)
	return []*cnf.Formula{shapes.Mixed(g, 0.01), shapes.Mixed(g, 0), shapes.Mixed(g, 0.03)}
}

// checkChoices fails unless the choices follow the fractions, and clearly not others that are a fifth off.
func checkChoices(t *testing.T, m *Mixture, fractions []float64) {
	t.Helper()
	choose, rng := m.NewChooser(t.Context()), oracle.Rand(1)
	isFirst := make([]float64, 4000)
	for i := range isFirst {
		if oracle.Must(choose(rng)) == 0 {
			isFirst[i] = 1
		}
	}
	if oracle.HasMean(isFirst, fractions[0]) < oracle.Alpha || oracle.HasMean(isFirst, 0.8*fractions[0]) > oracle.Alpha {
		t.Errorf("the first term has %v of the choices, want %v", floats.Sum(isFirst)/4000, fractions[0])
	}
}

// The upper ends alone would give other fractions.
func TestChoicesFollowTheTrueCountsAtAnyWidth(t *testing.T) {
	weights, fractions := estimatedWeights(t, alike()...)
	w := weights[0]
	crude := oracle.Must(w.plan.Subject.Envelope(t.Context(), w.estimated, 1, 0))
	excess := crude.Hi - w.envelope.Hi
	if excess < 1 {
		t.Fatalf("the upper end is only %v higher", excess)
	}
	w.envelope, w.hi = crude, w.hi+excess
	checkChoices(t, NewMixture(weights), fractions)
}

// Early brackets on a large formula can be thousands of orders of magnitude wide.
func TestLooseIntervalsAreNarrowedBeforeAChoice(t *testing.T) {
	weights, fractions := estimatedWeights(t, alike()...)
	for i, w := range weights {
		w.lo, w.hi = w.lo-5000, w.hi+5000*float64(i)
	}
	m := NewMixture(weights)
	oracle.Check(m.PrepareChoices(t.Context()))
	checkChoices(t, m, fractions)
}

func TestLeastFractionsAreLowerBounds(t *testing.T) {
	weights, want := estimatedWeights(t, alike()...)
	const doubt = 1e-4
	got := oracle.Must(NewMixture(weights).LeastFractions(t.Context(), doubt))
	for i := range want {
		if got[i] > want[i] || got[i] < want[i]-doubt {
			t.Errorf("got %v, want just under %v", got, want)
		}
	}
}

func TestNarrowingHasALimit(t *testing.T) {
	weights, _ := estimatedWeights(t, alike()...)
	for _, w := range weights {
		w.lo, w.work = w.lo-10, mostWork
	}
	if err := NewMixture(weights).PrepareChoices(t.Context()); !errors.As(err, new(*plan.Refusal)) {
		t.Errorf("got the error %v", err)
	}
}

func TestACounterRefusesTooManyCounts(t *testing.T) {
	r := front.Open(oracle.Must(reduce.Prepare(t.Context(), shapes.AtMostOne(40)))).Reduce()
	term := plan.Term{Options: plan.Options{Memory: plan.DefaultMemory}, Work: 1e9}
	if c, err := NewCounter(t.Context(), r, term, 1); err != nil || c.Total.Cmp(big.NewRat(41, 1)) != 0 {
		t.Errorf("got %v (%v)", c, err)
	}
	if _, err := NewCounter(t.Context(), r, term, 1e6); err != ErrTooSlow {
		t.Errorf("got the error %v", err)
	}
}
