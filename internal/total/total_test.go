package total

import (
	"math"
	"math/big"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
)

// The total is the count of a formula with no clause but its assumptions.
func TestTheTotalAgainstBruteForce(t *testing.T) {
	for seed := range oracle.Cases(2000) {
		rng, f := oracle.Rand(seed), new(cnf.Formula)
		oracle.Check(f.Declare(6))
		oracle.WeighSome(rng, f, -(seed % 2))
		if seed%3 == 0 {
			oracle.Project(rng, f)
		}
		for range rng.IntN(4) {
			oracle.Check(f.Assume(cnf.Lit((1 + rng.IntN(6)) * (2*rng.IntN(2) - 1))))
		}
		want, rough := oracle.Count(f), Roughly(t.Context(), f)
		if got := oracle.Must(product.Exact(t.Context(), Factors(t.Context(), f))); got.Cmp(want) != 0 {
			t.Fatalf("got %v, want %v, of\n%s", got, want, oracle.DIMACS(f))
		}
		log := xfloat.LogRat(want)
		if log > rough.Log+rough.Rounding+1e-14 || !rough.Negative && log < rough.Log-rough.Rounding-1e-14 {
			t.Fatalf("got %+v, want the logarithm %v, of\n%s", rough, log, oracle.DIMACS(f))
		}
	}
}

// The count is 1 either way, and the total has 300 digits for each variable.
func TestTheRestIsFoundOnlyIfThatIsCheap(t *testing.T) {
	for vars, isCheap := range map[int]bool{20: true, 20_000: false} {
		f, rare := new(cnf.Formula), specimen.PowerOfTen(-300)
		for v := range cnf.Lit(vars) {
			oracle.Check(f.SetWeight(-v-1, rare))
		}
		log, ok := LogLess(t.Context(), f, big.NewRat(1, 1))
		if !IsNear(t.Context(), f, 0) || ok != isCheap || ok && !(math.Abs(log-math.Log(2e-299)) < 1e-9) {
			t.Errorf("%d variables: got %v (%v)", vars, log, ok)
		}
	}
}
