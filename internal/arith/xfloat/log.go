package xfloat

import (
	"context"
	"math"
	"math/big"

	"github.com/twicesat/twicesat/internal/base/parallel"
)

// Log returns the natural logarithm of x, to 7 Ulp however near to 1 x is.
//
// With the mantissa between sqrt(1/2) and sqrt(2), its logarithm is at most as
// large as the result, and the exponent's at most twice as large. Each is right
// to 2 Ulp, and their sum adds one.
func (x Float) Log() float64 {
	mantissa, exponent := x.mantissa, x.exponent
	if mantissa < math.Sqrt2/2 {
		mantissa *= 2
		exponent--
	}
	return math.Log(mantissa) + float64(exponent)*math.Ln2
}

// LogRat returns the natural logarithm of the magnitude of r, to 12 Ulp however
// near to 1 that is.
//
// Rounding r first would leave an absolute error of 3 Ulp, which is all there is
// of a logarithm near 0. So between 1/2 and 2 the distance from 1 is found in
// integers. Either way 3 Ulp grow to at most 3/log(2), and the logarithm adds its own.
func LogRat(r *big.Rat) float64 {
	magnitude := AbsRat(r)
	nearOne := !magnitude.IsZero() && (magnitude.exponent == 0 || magnitude.exponent == 1)
	if !nearOne {
		return magnitude.Log()
	}
	excess := new(big.Int).Abs(r.Num())
	excess.Sub(excess, r.Denom())
	distance := Abs(excess).Over(Abs(r.Denom()))
	return math.Log1p(float64(excess.Sign()) * distance)
}

// A Sum adds up finite terms with Neumaier's compensation, so that its error
// does not grow with their number. The zero value is 0.
type Sum struct {
	sum  float64
	lost float64 // to the roundings of sum
	size float64 // the sum of the terms' magnitudes
}

// Add adds a term.
func (s *Sum) Add(x float64) {
	next := s.sum + x
	if math.Abs(s.sum) >= math.Abs(x) {
		s.lost += s.sum - next + x
	} else {
		s.lost += x - next + s.sum
	}
	s.sum = next
	s.size += math.Abs(x)
}

// SumOf adds up n terms on some threads, whose number does not affect the result.
func SumOf(threads, n int, term func(i int) float64) (total Sum) {
	sums := make([]Sum, (n+parallel.RunLength-1)/parallel.RunLength)
	parallel.Runs(context.Background(), threads, n, func(from, to int32) {
		var sum Sum
		for i := from; i < to; i++ {
			sum.Add(term(int(i)))
		}
		sums[from/parallel.RunLength] = sum
	})
	for _, sum := range sums {
		size := total.size + sum.size
		total.Add(sum.sum)
		total.lost, total.size = total.lost+sum.lost, size
	}
	return total
}

// Value returns the sum.
func (s *Sum) Value() float64 { return s.sum + s.lost }

// Rounding bounds the error of Value, if each term is right to 13 Ulp, as an
// integer times a [LogRat] is. The last addition loses 1 Ulp, and summing what
// was lost under 2 more for up to 10^8 terms.
func (s *Sum) Rounding() float64 { return 16 * Ulp * s.size }
