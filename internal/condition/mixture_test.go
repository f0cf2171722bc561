package condition

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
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
		term := plan.Term{Reduction: (*clausegraph.Handle)(in).Open(), Options: plan.Options{Wish: plan.Estimate}}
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

func TestAPointFallsWhereTheTrueCountsPutIt(t *testing.T) {
	weights, fractions := estimatedWeights(t, alike()...)
	m := NewMixture(weights)
	end := 0.0
	for i, fraction := range fractions[:2] {
		end += fraction
		for _, off := range []float64{1e-2, 1e-5} {
			before, after := oracle.Must(m.Choose(t.Context(), end-off)), oracle.Must(m.Choose(t.Context(), end+off))
			if before != i || after != i+1 {
				t.Errorf("%v from the end of term %d, points fall in terms %d and %d", off, i, before, after)
			}
		}
	}
}

// Early brackets on a large formula can be thousands of orders of magnitude wide.
func TestLooseIntervalsDecideNothing(t *testing.T) {
	weights, fractions := estimatedWeights(t, alike()...)
	for i, w := range weights {
		w.lo, w.hi = w.lo-5000, w.hi+5000*float64(i)
	}
	if got := oracle.Must(NewMixture(weights).Choose(t.Context(), fractions[0]/2)); got != 0 {
		t.Errorf("a point of the first term falls in term %d", got)
	}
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
	weights, fractions := estimatedWeights(t, alike()...)
	for _, w := range weights {
		w.work = mostWork
	}
	if _, err := NewMixture(weights).Choose(t.Context(), fractions[0]); !errors.As(err, new(*plan.Refusal)) {
		t.Errorf("got the error %v", err)
	}
}

func TestACounterRefusesTooManyCounts(t *testing.T) {
	r := (*clausegraph.Handle)(oracle.Must(reduce.Prepare(t.Context(), shapes.AtMostOne(40)))).Open()
	term := plan.Term{Options: plan.Options{Memory: plan.DefaultMemory}, Work: 1e9}
	if c, err := NewCounter(t.Context(), r, term, 1); err != nil || c.Total.Cmp(big.NewRat(41, 1)) != 0 {
		t.Errorf("got %v (%v)", c, err)
	}
	if _, err := NewCounter(t.Context(), r, term, 1e6); err != ErrTooSlow {
		t.Errorf("got the error %v", err)
	}
}
