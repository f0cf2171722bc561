package count

import (
	"errors"
	"math"
	"math/big"
	"reflect"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/effort"
	"github.com/twicesat/twicesat/internal/solve/estimate"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
	"github.com/twicesat/twicesat/reduce"
)

// Without memory, and with a negative weight, only gini can count this, and it needs more than its default work.
func TestEffortTurnsARefusalIntoTheCount(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	f := shapes.Weigh(shapes.Random(36, 105, 3), big.NewRat(-1, 2), 1)
	for range 10_000 { // tautologies are charged as work, and take no time
		oracle.Check(f.AddClause(1, -1, 2))
	}
	want := oracle.Must(Formula(t.Context(), f, Options{})).Exact
	if _, err := Formula(t.Context(), f, Options{Memory: 1}); !errors.As(err, new(*reduce.TooHardError)) {
		t.Errorf("at the default effort, the error is %v", err)
	}
	if r, err := Formula(t.Context(), f, Options{Memory: 1, Effort: math.Inf(1)}); err != nil || !holds(r, want) {
		t.Errorf("got %v (%v), want %v", r, err, want)
	}
}

func TestEveryEffortGivesTheSameEstimate(t *testing.T) {
	f := shapes.Beside(shapes.Third(shapes.Cubic(1000), 20), shapes.AtMostOne(40))
	opts := seeded(Auto, 1)
	want := oracle.Must(Formula(t.Context(), f, opts))
	for _, opts.Effort = range []float64{1, 2.5, 1000, math.Inf(1)} {
		if got := oracle.Must(Formula(t.Context(), f, opts)); got.Log10 != want.Log10 || got.Exact != nil {
			t.Errorf("effort %v gives %v, want %v", opts.Effort, got, want)
		}
	}
	for _, opts.Effort = range []float64{-1, 0.5, math.NaN()} {
		if _, err := Formula(t.Context(), f, opts); err == nil {
			t.Errorf("the effort %v is accepted", opts.Effort)
		}
	}
}

func TestAStageGivesAnEstimateTheSameAtEveryEffort(t *testing.T) {
	c := newCounter(Options{})
	at := func(effort float64) estimate.Options {
		return c.estimateOptions(plan.Term{Options: plan.Options{Effort: effort}, Delta: 1})
	}
	if !reflect.DeepEqual(at(1), at(64)) {
		t.Errorf("got %+v and %+v", at(1), at(64))
	}
}

// rarePairs returns clauses of two variables each, whose weights are short to write and long to hold.
func rarePairs(clauses int) *cnf.Formula {
	f, rare := new(cnf.Formula), specimen.PowerOfTen(-9000)
	for v := range cnf.Lit(clauses) {
		oracle.Check(f.AddClause(2*v+1, 2*v+2))
		shapes.Weigh(f, rare, 2*v+1, 2*v+2)
	}
	return f
}

// These would fit in memory, but their lowest terms would take hours.
func TestExactArithmeticIsPricedFirst(t *testing.T) {
	f := rarePairs(4000)
	if _, err := Formula(t.Context(), f, Options{Method: Exact}); !errors.Is(err, ErrTooLong) {
		t.Errorf("an exact count gives the error %v", err)
	}
	if got, err := Formula(t.Context(), f, Options{}); err != nil || !(math.Abs(got.Log10-4000*(math.Log10(2)-9000)) < 1e-3) {
		t.Errorf("got %v (%v)", got, err)
	}
	if _, err := BySize(t.Context(), oracle.Must(reduce.Formula(rarePairs(100))), Options{}); !errors.Is(err, ErrTooLong) {
		t.Errorf("counts by size give the error %v", err)
	}
}

func TestTheWeightsOfEqualVariablesArePricedFirst(t *testing.T) {
	f, rare := new(cnf.Formula), specimen.PowerOfTen(-9000)
	for v := range cnf.Lit(5000) {
		oracle.Check(f.AddClause(v+1, -v-2))
		oracle.Check(f.AddClause(-v-1, v+2))
		shapes.Weigh(f, rare, v+1)
	}
	if _, err := Formula(t.Context(), f, Options{}); !errors.Is(err, effort.ErrMore) {
		t.Errorf("got the error %v", err)
	}
}

// These are too long to be counted exactly at first sight. An estimate would take minutes, or be impossible.
func TestAutoTurnsFromAHardEstimateToAnExactCount(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	ladder := func() *cnf.Formula { return shapes.Mixed(oracle.Must(graph.Grid(3, 14_000)), 1) }
	for name, f := range map[string]*cnf.Formula{
		"small weights":   shapes.Beside(shapes.WeighAll(ladder(), big.NewRat(1, 128)), shapes.Cubic(20)),
		"negative weight": shapes.Weigh(ladder(), big.NewRat(-1, 2), 1),
	} {
		want := oracle.Must(Formula(t.Context(), f, Options{Method: Exact}))
		if got, err := Formula(t.Context(), f, seeded(Auto, 1)); err != nil || got.Exact == nil || !got.Agrees(want) {
			t.Errorf("%s: got %v (%v)", name, got, err)
		}
	}
}
