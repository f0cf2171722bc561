package clausegraph

import (
	"math/big"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
)

// A Pair is the integer weights of a variable's positive and negated literal.
type Pair struct {
	words    [2]uint64 // if integers is nil
	integers *[2]*big.Int
}

// NewPair returns the pair of two integers, which must never be changed.
func NewPair(integers [2]*big.Int) Pair { return Pair{integers: &integers} }

// PackedPair returns a pair that takes no memory beyond its own, until Integers is called.
func PackedPair(words [2]uint64) Pair { return Pair{words: words} }

// IsPacked reports whether p came from PackedPair.
func (p Pair) IsPacked() bool { return p.integers == nil }

// IsFair reports whether the two weights are equal.
func (p Pair) IsFair() bool {
	if p.IsPacked() {
		return p.words[0] == p.words[1]
	}
	return p.integers[0].Cmp(p.integers[1]) == 0
}

// Integers returns the weights, which the caller must not change.
func (p Pair) Integers() [2]*big.Int {
	if !p.IsPacked() {
		return *p.integers
	}
	return [2]*big.Int{new(big.Int).SetUint64(p.words[0]), new(big.Int).SetUint64(p.words[1])}
}

// Magnitudes returns those of the weights, to 1 Ulp.
func (p Pair) Magnitudes() [2]xfloat.Float {
	if !p.IsPacked() {
		return [2]xfloat.Float{xfloat.Abs(p.integers[0]), xfloat.Abs(p.integers[1])}
	}
	return [2]xfloat.Float{xfloat.New(float64(p.words[0])), xfloat.New(float64(p.words[1]))}
}
