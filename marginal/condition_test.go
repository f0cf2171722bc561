package marginal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/solve/search"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

// check holds a result to brute force.
func check(t *testing.T, f *cnf.Formula, result *Result, tolerance float64) {
	t.Helper()
	law := oracle.NewLaw(f)
	for i, v := range oracle.Shown(f) {
		if m, _ := result.Var(v); !holds(m, law.Chance(i), tolerance) {
			t.Fatalf("got %+v, want %v to within %v, of\n%s", m, law.Chance(i), tolerance, oracle.DIMACS(f))
		}
	}
}

// eachSmall calls try with a finder for each of some small formulas that have solutions, and checks what it finds.
func eachSmall(t *testing.T, tolerance float64, try func(f *finder, r *clausegraph.Reduction)) {
	for seed := range oracle.Cases(200) {
		formula := small(seed)
		r := front.Open(prepare(formula)).Reduce()
		if r.Zero || r.NumShown() == 0 {
			continue
		}
		f := newFinder(t.Context(), oracle.Must(r.KeepShown(t.Context())), Options{Tolerance: tolerance}, func(float64) {})
		check(t, formula, f.result(), f.result().Tolerance())
		try(f, r)
		check(t, formula, f.result(), tolerance)
	}
}

func TestMarginalsByCounts(t *testing.T) {
	eachSmall(t, 1e-9, func(f *finder, r *clausegraph.Reduction) {
		oracle.Check(f.byCounts(r, plan.Term{Options: plan.Options{Memory: plan.DefaultMemory}, Work: math.Inf(1)}))
	})
}

func TestMarginalsThroughAHub(t *testing.T) {
	eachSmall(t, 1e-3, func(f *finder, r *clausegraph.Reduction) {
		var terms []term
		for i, lit := range []int{r.ShownName(0), -r.ShownName(0)} {
			opts := plan.Options{Wish: plan.Estimate, Memory: plan.DefaultMemory}
			asked := plan.Term{Reduction: oracle.Must(f.r.Assume(t.Context(), []int{lit})), Options: opts, Index: i, Terms: 2}
			terms = append(terms, oracle.Must(f.newTerm(asked, (*finder).uses)))
		}
		oracle.Check(f.mix(terms))
	})
}

func TestAMeanAllowsForWhatItsWeightsLeaveOpen(t *testing.T) {
	got := mean([]bound{{0, 0}, {1, 1}}, []float64{0.5, 0.25})
	if got.low > 0.25 || got.high < 0.5 || got.width() > 0.2501 {
		t.Errorf("got %v, want 0.25 to 0.5", got)
	}
}

// Brackets take hours to reach this tolerance, but elimination is quick, and gives the truth.
func TestStoppedIntervalsHoldTheExactMarginals(t *testing.T) {
	in := prepare(shapes.WeighAll(shapes.Mixed(oracle.Cubic(60), 1), big.NewRat(1, 5)))
	exact := oracle.Must(Instance(t.Context(), in, Options{Tolerance: 1e-9}))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped, err := solve(ctx, in, Options{Tolerance: 1e-9}, func(f *finder) plan.Uses {
		return plan.Uses{EasyWork: 1e6, Brackets: func(p *plan.Part, work float64) error {
			defer cancel()
			return f.byBrackets(p, work)
		}}
	})
	if err != context.Canceled || stopped.Tolerance() > 0.2 || stopped.Tolerance() < 1e-6 {
		t.Fatalf("reached a tolerance of %v (%v)", stopped.Tolerance(), err)
	}
	for want := range exact.All() {
		if m, _ := stopped.Var(want.Var); !holds(m, new(big.Rat).SetFloat64(want.Chance), stopped.Tolerance()) {
			t.Errorf("got %+v, want %v", m, want.Chance)
		}
	}
}

func TestARefusalNamesAToleranceThatWorks(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	in := prepare(shapes.WeighAll(shapes.Mixed(oracle.Cubic(600), 1), big.NewRat(1, 9)))
	reached, err := Instance(t.Context(), in, Options{Tolerance: 1e-5})
	advice := fmt.Sprintf("a tolerance of %v would work", reached.Tolerance())
	if !errors.As(err, new(*reduce.TooHardError)) || !strings.Contains(err.Error(), advice) || reached.Tolerance() > 0.1 {
		t.Fatalf("got the error %v", err)
	}
	if _, err := Instance(t.Context(), in, Options{Tolerance: reached.Tolerance()}); err != nil {
		t.Error(err)
	}
}

// The count is too long for the search to hold exact masses, and elimination gives a second opinion.
func TestMarginalsOfALongDiagram(t *testing.T) {
	in := prepare(shapes.WeighAll(shapes.Band(200), big.NewRat(1_000_001, 1_000_000_007)))
	const tolerance = 1e-10
	want := oracle.Must(solve(t.Context(), in, Options{Tolerance: tolerance}, func(f *finder) plan.Uses {
		return plan.Uses{Elimination: f.byElimination}
	}))
	got := oracle.Must(solve(t.Context(), in, Options{Tolerance: tolerance}, func(f *finder) plan.Uses {
		return plan.Uses{Search: func(d *search.Diagram) error {
			for v, chance := range d.Marginals(t.Context()) {
				if chance[0].Cmp(chance[1]) >= 0 || chance[0].Denom().BitLen() >= d.Count().BitLen() {
					t.Errorf("variable %d has bounds that are equal, or as long as the count", v)
				}
			}
			return f.bySearch(d)
		}}
	}))
	for m := range want.All() {
		if other, _ := got.Var(m.Var); other.Low > m.High || m.Low > other.High {
			t.Errorf("got %+v, want %+v", other, m)
		}
	}
}

// Along a chain of implications the last choice depends on all the others, and their roundings add up.
func TestTheRoundingOfAJunctionTreeGrowsWithItsSteps(t *testing.T) {
	const n = 3000
	f := new(cnf.Formula)
	for v := range cnf.Lit(n - 1) {
		oracle.Check(f.AddClause(-v-1, v+2))
	}
	// Each solution has the first k variables false, and weighs ratio^k.
	ratio := big.NewRat(1_000_003, 1_000_000)
	for v := range cnf.Lit(n) {
		shapes.Weigh(f, ratio, -v-1)
	}
	result := oracle.Must(solve(t.Context(), prepare(f), Options{Tolerance: 1e-9}, func(f *finder) plan.Uses {
		return plan.Uses{Elimination: f.byElimination}
	}))
	wide := func() *big.Float { return new(big.Float).SetPrec(200) }
	sums, power := []*big.Float{wide()}, wide().SetInt64(1)
	for k := range n + 1 {
		sums = append(sums, wide().Add(sums[k], power))
		power.Mul(power, wide().SetRat(ratio))
	}
	for m := range result.All() {
		if want, _ := wide().Quo(sums[m.Var], sums[n+1]).Rat(nil); !holds(m, want, 1e-9) {
			t.Fatalf("got %+v, want %v", m, want.FloatString(20))
		}
	}
}
