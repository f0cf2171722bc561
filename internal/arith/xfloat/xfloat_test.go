package xfloat

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

const precision = 400 // bits of the reference arithmetic

func precise() *big.Float { return new(big.Float).SetPrec(precision) }

func exactly(x Float) *big.Float {
	return precise().SetMantExp(precise().SetFloat64(x.mantissa), int(x.exponent))
}

// ulps returns the relative error of got.
func ulps(got, want *big.Float) float64 {
	if got.Cmp(want) == 0 {
		return 0
	}
	difference := precise().Sub(got, want)
	relative, _ := difference.Quo(difference, want).Float64()
	return math.Abs(relative) / Ulp
}

// preciseLog sums the series of 2 atanh((x-1)/(x+1)), once x is between 1/2 and 2.
func preciseLog(x *big.Float) *big.Float {
	one := precise().SetInt64(1)
	if x.Cmp(big.NewFloat(0.5)) < 0 || x.Cmp(big.NewFloat(2)) > 0 {
		mantissa := precise()
		twos := precise().SetInt64(int64(x.MantExp(mantissa)))
		twos.Mul(twos, preciseLog(precise().SetInt64(2)))
		return twos.Add(twos, preciseLog(mantissa))
	}
	power := precise().Quo(precise().Sub(x, one), precise().Add(x, one))
	square := precise().Mul(power, power)
	sum := precise()
	for k := int64(1); k < 60; k += 2 {
		sum.Add(sum, precise().Quo(power, precise().SetInt64(k)))
		power.Mul(power, square)
	}
	return sum.Add(sum, sum)
}

func randomFloat(rng *rand.Rand) Float {
	if rng.IntN(10) == 0 {
		return Float{}
	}
	spread := []int64{2, 80, 1100, 1_000_000}[rng.IntN(4)]
	return normal(0.5+rng.Float64()/2, rng.Int64N(2*spread)-spread)
}

func TestOperationsRoundOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		x, y := randomFloat(rng), randomFloat(rng)
		check := func(name string, got Float, want *big.Float) {
			isNormal := got == Float{} || 0.5 <= got.mantissa && got.mantissa < 1
			if !isNormal || ulps(exactly(got), want) > 1 {
				t.Fatalf("%v %s %v = %v", x, name, y, got)
			}
		}
		check("+", x.Add(y), precise().Add(exactly(x), exactly(y)))
		check("*", x.Mul(y), precise().Mul(exactly(x), exactly(y)))
		if x.Less(y) != (exactly(x).Cmp(exactly(y)) < 0) {
			t.Fatalf("%v < %v is %v", x, y, x.Less(y))
		}
		if y.IsZero() {
			continue
		}
		quotient := precise().Quo(exactly(x), exactly(y))
		check("/", x.Div(y), quotient)
		want, _ := quotient.Float64()
		if got := x.Over(y); got != want && !(math.Abs(got-want) <= math.SmallestNonzeroFloat64) {
			t.Fatalf("%v over %v = %v, want %v", x, y, got, want)
		}
	}
}

func TestNewIsExact(t *testing.T) {
	for _, x := range []float64{0, 1, -0.3, math.SmallestNonzeroFloat64, math.MaxFloat64} {
		if got := New(x); got.Over(New(1)) != math.Abs(x) || got.IsZero() != (x == 0) {
			t.Errorf("New(%v) = %v", x, got)
		}
	}
}

func TestLogarithmsHaveRelativeErrors(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	integer := func(bits int) *big.Int {
		return new(big.Int).Lsh(big.NewInt(1+rng.Int64N(1<<62)), uint(bits))
	}
	for i := range 1000 {
		top, bottom := integer(rng.IntN(3)), integer(rng.IntN(200))
		switch i % 4 {
		case 0:
			top.Add(bottom, top) // just above 1
		case 1:
			top.Sub(top, bottom) // just above -1
		case 2:
			bottom = integer(0)
		}
		r := new(big.Rat).SetFrac(top, bottom)
		want := preciseLog(precise().Abs(precise().SetRat(r)))
		if off := ulps(big.NewFloat(LogRat(r)), want); off > 12 {
			t.Fatalf("LogRat(%v) is off by %.1f Ulp", r, off)
		}
		x := AbsRat(r)
		if off := ulps(big.NewFloat(x.Log()), preciseLog(exactly(x))); off > 7 {
			t.Fatalf("Log(%v) is off by %.1f Ulp", x, off)
		}
	}
	if log := LogRat(new(big.Rat)); !math.IsInf(log, -1) {
		t.Errorf("the logarithm of 0 is %v", log)
	}
}

func TestSumDoesNotDrift(t *testing.T) {
	const n, term = 1_000_000, 0.1
	var sum Sum
	var naive float64
	for range n {
		sum.Add(term)
		naive += term
	}
	if math.Abs(sum.Value()-n*term) > sum.Rounding() || math.Abs(naive-n*term) < sum.Rounding() {
		t.Errorf("got %v, and %v without compensation; the allowance is %v", sum.Value(), naive, sum.Rounding())
	}
}

func TestASumOnThreadsIsThePlainOne(t *testing.T) {
	const n = 100_001
	term := func(i int) float64 { return 1e6 * math.Sin(float64(i)) }
	var want Sum
	for i := range n {
		want.Add(term(i))
	}
	got := SumOf(3, n, term)
	if got != SumOf(1, n, term) || math.Abs(got.Value()-want.Value()) > 1e-9 || math.Abs(got.Rounding()/want.Rounding()-1) > 1e-9 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func BenchmarkMulAdd(b *testing.B) {
	x, factor, term := New(1), New(0.999), New(0.37)
	for b.Loop() {
		x = x.Mul(factor).Add(term)
	}
}
