package count

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
)

// The tests here work out counts in floats of this many bits, with no logarithm.
const referenceBits = 256

func fraction(text string) *big.Rat {
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		panic("not a fraction: " + text)
	}
	return x
}

func reference(x *big.Rat) *big.Float { return new(big.Float).SetPrec(referenceBits).SetRat(x) }

func referencePower(base *big.Rat, n int) *big.Float {
	power, square := reference(big.NewRat(1, 1)), reference(base)
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			power.Mul(power, square)
		}
		square.Mul(square, square)
	}
	return power
}

// A strain is a formula with a known count.
type strain struct {
	f     *cnf.Formula
	count *big.Float
}

func newStrain(t *testing.T, f *cnf.Formula) strain {
	return strain{f, reference(oracle.Must(Formula(t.Context(), f, seeded(Exact, 1))).Exact)}
}

// with adds n variables of the given weights, which are unused or, if fixed, true.
func (s strain) with(n int, pos, neg string, fixed bool) strain {
	p, q := fraction(pos), fraction(neg)
	for range n {
		l := cnf.Lit(s.f.NumVars() + 1)
		oracle.Check(errors.Join(s.f.SetWeight(l, p), s.f.SetWeight(-l, q)))
		if fixed {
			oracle.Check(s.f.AddClause(l))
		}
	}
	factor := new(big.Rat).Add(p, q)
	if fixed {
		factor = p
	}
	s.count.Mul(s.count, referencePower(factor, n))
	return s
}

func weighAll(f *cnf.Formula, pos, neg string) *cnf.Formula {
	p, q := fraction(pos), fraction(neg)
	for v := range cnf.Lit(f.NumVars()) {
		oracle.Check(errors.Join(f.SetWeight(v+1, p), f.SetWeight(-v-1, q)))
	}
	return f
}

// checkPrinted fails unless the interval of r, as printed, holds the count.
func checkPrinted(t *testing.T, r Result, count *big.Float) {
	t.Helper()
	lower, upper := r.Interval()
	parse := func(text string) *big.Float {
		x, _, err := big.ParseFloat(text, 10, referenceBits, big.ToNearestEven)
		return oracle.Must(x, err)
	}
	if parse(lower).Cmp(count) > 0 || parse(upper).Cmp(count) < 0 {
		t.Errorf("%s to %s misses the count", lower, upper)
	}
}

// On so small a kernel the brackets close fully, and only the allowance keeps the
// interval around the count.
func TestAllowanceCoversStrainingFormulas(t *testing.T) {
	many := oracle.Cases(40_000)
	k4 := oracle.Must(graph.Complete(4))
	plain := func() strain { return newStrain(t, shapes.Mixed(k4, 0)) }
	chains := func(sameSign float64, pos, neg string) strain {
		return newStrain(t, weighAll(shapes.Mixed(oracle.Subdivide(k4, 100), sameSign), pos, neg))
	}
	for name, s := range map[string]strain{
		"unused, just under 1": plain().with(many, "0.14285714285714285", "0.8571428571428571", false),
		"unused, just over 1":  plain().with(many, "0.5", "0.50000000000000009", false),
		"fixed, near 1":        plain().with(many, "0.99999999999999983", "3", true),
		"unused, plain":        plain().with(many/10, "1", "1", false),
		"extremes that cancel": plain().with(50, "3e300", "1", true).with(50, "7e-301", "1", true),
		"extreme scale":        newStrain(t, weighAll(shapes.Mixed(k4, 0.5), "3e-900", "7e-900")),
		"extreme ratio":        newStrain(t, weighAll(shapes.Mixed(k4, 1), "1e40", "1e-40")),
		"chains near 1":        chains(0, "1.0000000000000001", "1"),
		"chains of thirds":     chains(1, "1/3", "2/3"),
	} {
		t.Run(name, func(t *testing.T) {
			opts := seeded(Popping, 1)
			opts.Eps = MinEps
			opts.Progress = func(p Progress) {
				checkPrinted(t, Result{Log10Lower: p.Log10Lower, Log10Upper: p.Log10Upper, Eps: 1e-12}, s.count)
			}
			r := oracle.Must(Formula(t.Context(), s.f, opts))
			if r.Exact != nil || r.Confidence != 1 {
				t.Fatalf("%#v does not try the allowance", r)
			}
			checkPrinted(t, r, s.count)
			r.Eps = 1e-12 // for all the digits
			checkPrinted(t, r, s.count)
		})
	}
}

func TestTheLimitThatARefusalNamesIsEnough(t *testing.T) {
	s := newStrain(t, shapes.Mixed(oracle.Cubic(4), 0)).with(2000, "1e-300", "1", true)
	opts := seeded(Popping, 1)
	opts.Eps = MinEps
	_, err := Formula(t.Context(), s.f, opts)
	refusal, ok := errors.AsType[*AccuracyError](err)
	if !ok || !errors.Is(err, ErrPrecision) {
		t.Fatalf("got the error %v", err)
	}
	opts.Eps = oracle.Must(strconv.ParseFloat(fmt.Sprintf("%.1e", refusal.Limit), 64))
	checkPrinted(t, oracle.Must(Formula(t.Context(), s.f, opts)), s.count)
}

func TestTheToleranceKeepsWithinOnePlusEps(t *testing.T) {
	for _, eps := range []float64{1e-6, 0.05, 1, 100} {
		left := oracle.Must(tolerance(eps, 1e-9, interval{-10, 10}))
		if factor := math.Exp(left + 1e-9); factor >= 1+eps || factor < 1+0.9*eps {
			t.Errorf("at eps %v, an estimate may be off by a factor of %v", eps, factor)
		}
	}
}
