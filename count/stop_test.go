package count

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

// stop counts f until a report of progress meets a condition.
func stop(t *testing.T, f *cnf.Formula, opts Options, when func(Progress) bool) Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	opts.Progress = func(p Progress) {
		if when(p) {
			cancel()
		}
	}
	r, err := Formula(ctx, f, opts)
	if err != context.Canceled || r.String() != "unknown" || r.Confidence != 1 {
		t.Fatalf("%s gives %#v (%v)", opts.Method, r, err)
	}
	return r
}

func width(r Result) float64 { return r.Log10Upper - r.Log10Lower }

func TestEveryReportIsCertainAndNoWiderThanTheLast(t *testing.T) {
	f := shapes.Mixed(oracle.Cubic(80), 0.5)
	want := oracle.Must(Formula(t.Context(), f, seeded(Exact, 1))).Log10
	for method, reports := range map[Method]int{Popping: 20, Plain: 3, Exact: 3, Enumerate: 2} {
		opts := seeded(method, 1)
		opts.Eps = 1e-4
		last := Progress{Log10Lower: math.Inf(-1), Log10Upper: math.Inf(1)}
		r := stop(t, f, opts, func(p Progress) bool {
			holds := p.Log10Lower <= want && want <= p.Log10Upper && !p.SignUnknown
			narrows := last.Log10Lower <= p.Log10Lower && p.Log10Upper <= last.Log10Upper
			if !holds || !narrows || p.Done < 0 || p.Done > 1 {
				t.Errorf("%s: progress %+v after %+v, on the way to %v", method, p, last, want)
			}
			last = p
			reports--
			return reports == 0
		})
		wider := r.Log10Lower < last.Log10Lower || r.Log10Upper > last.Log10Upper
		if wider || r.Log10Lower > want || r.Log10Upper < want {
			t.Errorf("%s: %#v after %+v does not hold %v", method, r, last, want)
		}
	}
}

func TestStoppedRoundsLeaveANarrowInterval(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	f := shapes.Mixed(oracle.Cubic(100), 0.5)
	r := stop(t, f, seeded(Plain, 1), func(p Progress) bool { return p.Done > 0 })
	if exact := oracle.Must(Formula(t.Context(), f, seeded(Exact, 1))); width(r) > 0.1 || !r.Agrees(exact) {
		t.Errorf("got 10^%v to 10^%v, want 10^%v", r.Log10Lower, r.Log10Upper, exact.Log10)
	}
}

func TestAStoppedCountWithNegativeWeightsBoundsTheMagnitude(t *testing.T) {
	f := shapes.Mixed(oracle.Cubic(60), 1)
	oracle.Check(f.SetWeight(1, big.NewRat(-50, 1)))
	want := oracle.Must(Formula(t.Context(), f, seeded(Exact, 1)))
	for _, method := range []Method{Exact, Enumerate} {
		reports := 0
		r := stop(t, f, seeded(method, 1), func(Progress) bool {
			reports++
			return reports == 2
		})
		lower, upper := r.Interval()
		if want.Exact.Sign() >= 0 || !r.SignUnknown || lower != "-"+upper || !r.Agrees(want) {
			t.Errorf("%s: %s to %s, for the count %v", method, lower, upper, want)
		}
	}
}

// Enumeration has nothing new to say for as long as it runs.
func TestASilentPhaseStillReports(t *testing.T) {
	reports := 0
	r := stop(t, shapes.Mixed(oracle.Cubic(200), 0), seeded(Enumerate, 1), func(Progress) bool {
		reports++
		return reports == 3
	})
	if math.IsInf(width(r), 1) {
		t.Errorf("the solutions found so far do not show in %#v", r)
	}
}

func TestTheResultBesideAnErrorIsUnknown(t *testing.T) {
	ctx, g := t.Context(), oracle.Cubic(4)
	check := func(r Result, err error) {
		t.Helper()
		if err == nil || r.String() != "unknown" || !math.IsNaN(r.Log10) || strings.Contains(err.Error(), "--") {
			t.Errorf("got %#v (%v)", r, err)
		}
	}
	check(Formula(ctx, nil, Options{}))
	check(Instance(ctx, nil, Options{}))
	check(Graph(ctx, nil, graph.SinkFree, Options{}))
	check(Graph(ctx, g, graph.Problem(99), Options{}))
	check(Graph(ctx, g, graph.SinkFree, Options{Eps: -1}))
	check(Graph(ctx, oracle.Must(graph.Complete(45)), graph.SinkFree, Options{Method: Exact}))
}

func TestCheckAccuracy(t *testing.T) {
	for _, c := range []struct {
		eps, delta float64
		want       AccuracyError
	}{
		{0, 0.1, AccuracyError{"eps", 0, 0}},
		{0.1, 0, AccuracyError{"delta", 0, 0}},
		{1e-10, 0.1, AccuracyError{"eps", 1e-10, MinEps}},
		{0.1, 1e-16, AccuracyError{"delta", 1e-16, MinDelta}},
	} {
		err := CheckAccuracy(c.eps, c.delta)
		got, ok := errors.AsType[*AccuracyError](err)
		if !ok || *got != c.want || errors.Is(err, ErrPrecision) != (c.want.Limit > 0) {
			t.Errorf("eps %v and delta %v give %#v", c.eps, c.delta, err)
		}
	}
	if err := CheckAccuracy(MinEps, MinDelta); err != nil {
		t.Errorf("the limits themselves give %v", err)
	}
}

// Brackets take every variable as shown, and every weight as a chance.
func TestNoIntervalComesFromBracketsThatWouldBeWrong(t *testing.T) {
	for name, f := range map[string]*cnf.Formula{
		"hidden variables":  shapes.Show(shapes.Random(50, 150, 3), 15),
		"a negative weight": shapes.Weigh(shapes.Cubic(20), big.NewRat(-1, 1), 1, 12),
	} {
		want := oracle.Must(Formula(t.Context(), f, seeded(Exact, 1)))
		c := newCounter(Options{})
		r := front.Open(oracle.Must(reduce.Prepare(t.Context(), f))).Reduce()
		c.boundReduction(r)
		before := c.state().certain
		oracle.Check(oracle.Must(c.newTerm(t.Context(), r, c.planOptions())).boundByBrackets(t.Context(), 1e7))
		if got := c.unknown(); !got.Agrees(want) || c.state().certain != before {
			t.Errorf("%s: got 10^%v to 10^%v, for the count %v", name, got.Log10Lower, got.Log10Upper, want)
		}
	}
}
