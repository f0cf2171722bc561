package number

import (
	"bytes"
	"math/big"
	"math/bits"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
)

// A Value is a weight or a chance, exactly. Most that files hold are decimals below 10, which are packed
// into a machine word, so that millions of them need no fractions. The zero value is 0.
type Value struct {
	units    uint64   // of 10^-places, if fraction is nil
	fraction *big.Rat // never changed
}

const (
	places     = 18
	unitsInOne = 1e18
)

// Of returns w, which must never be changed, as a Value.
func Of(w *big.Rat) Value { return Value{fraction: w} }

// One is the weight of a literal that is given none.
var One = Of(big.NewRat(1, 1))

// pack reads a decimal of one digit, a point and at most so many places.
func pack(field []byte) (v Value, ok bool) {
	whole, fraction, _ := bytes.Cut(field, []byte("."))
	if len(whole) != 1 || len(fraction) > places {
		return Value{}, false
	}
	units, isDigit := appendDigits(0, whole)
	units, areDigits := appendDigits(units, fraction)
	for range places - len(fraction) {
		units *= 10
	}
	return Value{units: units}, isDigit && areDigits
}

// IsPacked reports whether v has no fraction of its own, so that Rat must make one.
func (v Value) IsPacked() bool { return v.fraction == nil }

// Rat returns v as a fraction, which the caller must not change.
func (v Value) Rat() *big.Rat {
	if v.IsPacked() {
		return lowestTerms(v.units, unitsInOne)
	}
	return v.fraction
}

// Magnitude returns that of v, to 3 Ulp.
func (v Value) Magnitude() xfloat.Float {
	if v.IsPacked() {
		return xfloat.New(float64(v.units) / unitsInOne)
	}
	return xfloat.AbsRat(v.fraction)
}

// Sign returns -1, 0 or 1.
func (v Value) Sign() int {
	if v.IsPacked() {
		return int(min(v.units, 1))
	}
	return v.fraction.Sign()
}

// Equal reports whether v and w are the same number, packed or not.
func (v Value) Equal(w Value) bool {
	if v == w || v.IsPacked() && w.IsPacked() {
		return v == w
	}
	// Fractions are in lowest terms, so this spares the multiplications of Cmp.
	a, b := v.Rat(), w.Rat()
	return a.Num().Cmp(b.Num()) == 0 && a.Denom().Cmp(b.Denom()) == 0
}

// IsChance reports whether v is from 0 to 1.
func (v Value) IsChance() bool {
	if v.IsPacked() {
		return v.units <= unitsInOne
	}
	return IsChance(v.fraction)
}

// Complement returns 1-v.
func (v Value) Complement() Value {
	if v.IsPacked() && v.IsChance() {
		return Value{units: unitsInOne - v.units}
	}
	return Of(Complement(v.Rat()))
}

// A Table turns values into single words and back. An array of those is half the size, and
// has no pointers for the garbage collector to follow. The zero value is ready to use.
type Table struct{ fractions []*big.Rat }

// A Word is a packed value or, from pastPacked on, the place of a fraction in a [Table].
type Word uint64

const pastPacked = 10 * unitsInOne

// Add returns the word for v.
func (t *Table) Add(v Value) Word {
	if v.IsPacked() {
		return Word(v.units)
	}
	t.fractions = append(t.fractions, v.fraction)
	return pastPacked + Word(len(t.fractions)-1)
}

// At undoes Add.
func (t *Table) At(w Word) Value {
	if w < pastPacked {
		return Value{units: uint64(w)}
	}
	return Of(t.fractions[w-pastPacked])
}

// SplitPacked returns coprime integers and a scale that multiplies them to x and y. It reports
// false unless both are packed, and y is not 0.
func SplitPacked(x, y Value) (integers [2]uint64, scale Value, ok bool) {
	if !x.IsPacked() || !y.IsPacked() || y.units == 0 {
		return integers, scale, false
	}
	common := gcd(x.units, y.units)
	return [2]uint64{x.units / common, y.units / common}, Value{units: common}, true
}

// gcd is the binary algorithm, for b that is not 0.
func gcd(a, b uint64) uint64 {
	twos := bits.TrailingZeros64(a | b)
	b >>= bits.TrailingZeros64(b)
	for a != 0 {
		a >>= bits.TrailingZeros64(a)
		a, b = max(a, b)-min(a, b), min(a, b)
	}
	return b << twos
}
