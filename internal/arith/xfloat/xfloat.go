// Package xfloat is floating point for counts, which outgrow float64.
//
// The comments bound relative errors in units of [Ulp], to first order. They
// take math.Log and math.Log1p to be right to one unit in the last place, which
// is 2 Ulp.
package xfloat

import (
	"math"
	"math/big"
)

// Ulp bounds the relative error of one float64 operation.
const Ulp = 0x1p-53

// A Float is a number that is not negative, with the precision of a float64 and
// an exponent that cannot overflow. The zero value is 0.
type Float struct {
	mantissa float64 // 0, or in [0.5, 1)
	exponent int64
}

// The layout of a float64.
const (
	fractionBits = 52
	fractionMask = 1<<fractionBits - 1
	halfExponent = 1022 // the exponent field of the numbers in [0.5, 1)
)

// normal returns x times 2^exponent, for x that is 0, or positive and not subnormal.
func normal(x float64, exponent int64) Float {
	if x == 0 {
		return Float{}
	}
	bits := math.Float64bits(x)
	return Float{
		mantissa: math.Float64frombits(bits&fractionMask | halfExponent<<fractionBits),
		exponent: exponent + int64(bits>>fractionBits) - halfExponent,
	}
}

// New returns the magnitude of x, which must be finite.
func New(x float64) Float {
	mantissa, exponent := math.Frexp(math.Abs(x))
	return Float{mantissa, int64(exponent)}
}

// Abs returns the magnitude of n, to 1 Ulp.
func Abs(n *big.Int) Float {
	// The bits below these change nothing that a float64 holds.
	const kept = 128
	shift := max(0, n.BitLen()-kept)
	if shift > 0 {
		n = new(big.Int).Rsh(n, uint(shift))
	}
	x, _ := n.Float64()
	return normal(math.Abs(x), int64(shift))
}

// AbsRat returns the magnitude of r, to 3 Ulp.
func AbsRat(r *big.Rat) Float { return Abs(r.Num()).Div(Abs(r.Denom())) }

// IsZero reports whether x is 0.
func (x Float) IsZero() bool { return x.mantissa == 0 }

// Less reports whether x < y.
func (x Float) Less(y Float) bool {
	if x.exponent == y.exponent || x.IsZero() || y.IsZero() {
		return x.mantissa < y.mantissa
	}
	return x.exponent < y.exponent
}

// Mul returns x*y, to 1 Ulp.
func (x Float) Mul(y Float) Float { return normal(x.mantissa*y.mantissa, x.exponent+y.exponent) }

// Div returns x/y, to 1 Ulp, for y that is not 0.
func (x Float) Div(y Float) Float { return normal(x.mantissa/y.mantissa, x.exponent-y.exponent) }

// Add returns x+y, to 1 Ulp.
func (x Float) Add(y Float) Float {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.exponent < y.exponent:
		x, y = y, x
	}
	const negligible = 64 // a term this many bits smaller is rounded away, however much smaller it is
	gap := min(x.exponent-y.exponent, negligible)
	return normal(x.mantissa+y.mantissa*powerOfTwo(-gap), x.exponent)
}

// powerOfTwo returns 2^n, for |n| <= halfExponent.
func powerOfTwo(n int64) float64 {
	return math.Float64frombits(uint64(halfExponent+1+n) << fractionBits)
}

// Over returns x/y as a float64, to 1 Ulp unless it underflows or overflows. It is
// 0 if x is 0.
func (x Float) Over(y Float) float64 {
	if x.IsZero() {
		return 0
	}
	quotient := x.mantissa / y.mantissa
	exponent := x.exponent - y.exponent
	if -halfExponent <= exponent && exponent <= halfExponent {
		return quotient * powerOfTwo(exponent)
	}
	const outOfRange = 2000
	return math.Ldexp(quotient, int(min(max(exponent, -outOfRange), outOfRange)))
}

// Bits returns the length in bits of an integer as large as x.
func (x Float) Bits() float64 { return float64(x.exponent) }
