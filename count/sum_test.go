package count

import (
	"errors"
	"math/big"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

// Without memory for elimination or the search, a selector leaves only branching.
func TestBranchesAddUpToTheCount(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	ifTrue, ifFalse := shapes.Cubic(100), shapes.Mixed(oracle.Cubic(100), 1)
	f := shapes.Weigh(shapes.Select(ifTrue, ifFalse), big.NewRat(1, 3), 151)
	want := oracle.Must(Formula(t.Context(), ifTrue, seeded(Exact, 1))).Exact
	want.Mul(want, big.NewRat(1, 3)).Add(want, oracle.Must(Formula(t.Context(), ifFalse, seeded(Exact, 1))).Exact)
	for memory, method := range map[int64]Method{1: Popping, 32 << 20: Exact} {
		opts := Options{Eps: 1e-3, Seed: new(uint64(1)), Memory: memory}
		if got, err := Formula(t.Context(), f, opts); err != nil || !holds(got, want) || got.Method != method {
			t.Errorf("got %v by %s (%v), want %v by %s", got, got.Method, err, want, method)
		}
	}
}

// The clauses of one half or of the other must hold, and the variable that says which is hidden.
// Its two branches have most of their solutions in common.
func TestAHiddenHubIsNotBranchedOn(t *testing.T) {
	const clauses = 70
	halves := [2]*cnf.Formula{new(cnf.Formula), new(cnf.Formula)}
	for c := range cnf.Lit(2 * clauses) {
		oracle.Check(halves[c%2].AddClause(3*c+1, 3*c+2, 3*c+3))
	}
	f := shapes.Show(shapes.Select(halves[0], halves[1]), 6*clauses)
	power := func(base int64) *big.Int { return new(big.Int).Exp(big.NewInt(base), big.NewInt(clauses), nil) }
	want := new(big.Int).Sub(new(big.Int).Lsh(power(56), 1), power(49))
	r, err := Formula(t.Context(), f, Options{Memory: 1 << 20})
	if !errors.As(err, new(*reduce.TooHardError)) && (err != nil || !holds(r, new(big.Rat).SetInt(want))) {
		t.Errorf("got %v (%v), want %v or a refusal", r, err, want)
	}
}

func TestATermSpendsOnlyItsFractionOfDelta(t *testing.T) {
	r := front.Open(oracle.Must(reduce.Formula(shapes.Cubic(600)))).Reduce()
	estimate := func(delta, fraction float64) float64 {
		c := newCounter(Options{Delta: delta, Seed: new(uint64(1))})
		return oracle.Must(c.term(t.Context(), plan.Term{Reduction: r, Options: c.planOptions(), Terms: 1, Delta: fraction})).Log10
	}
	if got := estimate(0.5, 1.0/64); got != estimate(0.5/64, 1) || got == estimate(0.5, 1) {
		t.Error("a fraction of delta is not the same as a smaller delta")
	}
}

func TestBranchesWithANegativeWeight(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	ifTrue, ifFalse := shapes.Cubic(100), shapes.Mixed(oracle.Cubic(100), 1)
	f := shapes.Weigh(shapes.Select(ifTrue, ifFalse), big.NewRat(-3, 1), 151)
	want := oracle.Must(Formula(t.Context(), ifTrue, seeded(Exact, 1))).Exact
	want.Mul(want, big.NewRat(-3, 1)).Add(want, oracle.Must(Formula(t.Context(), ifFalse, seeded(Exact, 1))).Exact)
	if got, err := Formula(t.Context(), f, Options{Memory: 8 << 20}); err != nil || got.Exact == nil || !holds(got, want) {
		t.Errorf("got %v (%v), want %v", got, err, want)
	}
}
