// Package product multiplies many rational factors, exactly or in logarithms.
package product

import (
	"context"
	"iter"
	"math"
	"math/big"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/tuned"
)

// A Power is Base to the N, for N >= 0.
type Power struct {
	Base *big.Rat
	N    int
}

// Of returns the integer n as a factor.
func Of(n *big.Int) Power { return Power{new(big.Rat).SetInt(n), 1} }

// Exact returns the product.
//
// Putting it in lowest terms at once would be one quadratic step that nothing can stop.
// So the denominator is cancelled against the numerator a piece at a time.
func Exact(ctx context.Context, powers []Power) (*big.Rat, error) {
	top := side(ctx, powers, (*big.Rat).Num)
	var bottoms []Power
	for piece := range pieces(powers) {
		bottom := side(ctx, piece, (*big.Rat).Denom)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		top, bottom, _ = cancel(top, bottom)
		bottoms = append(bottoms, Of(bottom))
	}
	product := ofCoprime(top, side(ctx, bottoms, (*big.Rat).Num))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return product, nil
}

// pieces divides the powers that have a denominator into lists, each with about pieceBits in
// the product of its denominators.
func pieces(powers []Power) iter.Seq[[]Power] {
	return func(yield func([]Power) bool) {
		var piece []Power
		room := pieceBits
		for _, p := range powers {
			for p.N > 0 && !p.Base.IsInt() {
				bits := p.Base.Denom().BitLen()
				n := min(p.N, room/bits+1)
				piece = append(piece, Power{p.Base, n})
				p.N -= n
				room -= n * bits
				if room > 0 {
					continue
				}
				if !yield(piece) {
					return
				}
				piece, room = nil, pieceBits
			}
		}
		if piece != nil {
			yield(piece)
		}
	}
}

// side multiplies the numerators or the denominators. Its result means nothing once ctx has ended.
func side(ctx context.Context, powers []Power, pick func(*big.Rat) *big.Int) *big.Int {
	rest, twos := withoutTwos(ctx, powers, pick)
	return rest.Lsh(rest, twos)
}

// withoutTwos returns a side as a new integer times a power of two. It multiplies in a balanced tree.
func withoutTwos(ctx context.Context, powers []Power, pick func(*big.Rat) *big.Int) (rest *big.Int, twos uint) {
	switch {
	case len(powers) == 0 || ctx.Err() != nil:
		return big.NewInt(1), 0
	case len(powers) == 1:
		base, n := pick(powers[0].Base), powers[0].N
		if tuned.TwosAsShifts.On() {
			twos = base.TrailingZeroBits()
		}
		return pow(new(big.Int).Rsh(base, twos), n), twos * uint(n)
	}
	x, xTwos := withoutTwos(ctx, powers[:len(powers)/2], pick)
	y, yTwos := withoutTwos(ctx, powers[len(powers)/2:], pick)
	return Mul(x, y), xTwos + yTwos
}

// Log returns the natural logarithm of the product's magnitude. No factor is 0.
func Log(powers []Power) (sum xfloat.Sum) {
	for _, p := range powers {
		if p.N > 0 {
			sum.Add(float64(p.N) * xfloat.LogRat(p.Base))
		}
	}
	return sum
}

// Cost predicts the work, in units of about a nanosecond, and the bytes that
// [Exact] needs if an integer of the given length in bits joins the factors.
func Cost(powers []Power, bits float64) (work, bytes float64) {
	var twos, bottom float64
	for _, p := range powers {
		zeros := float64(p.Base.Num().TrailingZeroBits())
		twos += float64(p.N) * zeros
		bits += float64(p.N) * max(0, xfloat.Abs(p.Base.Num()).Log()/math.Ln2-zeros) // a Base of 0 adds nothing
		bottom += float64(p.N) * xfloat.Abs(p.Base.Denom()).Log() / math.Ln2
	}
	// Putting a fraction in lowest terms is quadratic.
	lowestTerms := 3 * (bits + twos) / 64 * bottom / 64
	work = 2*Work(bits/2, bits/2) + 2*Work(bottom/2, bottom/2) + lowestTerms
	return work, bits + twos + bottom // a byte for each bit leaves room for eight copies
}

// Work predicts the work of multiplying integers of the given lengths in bits.
func Work(xBits, yBits float64) float64 {
	short, long := min(xBits, yBits)/64+1, max(xBits, yBits)/64+1
	if short > fftWords && tuned.FFTProducts.On() {
		return fftWork * (short + long)
	}
	if short > karatsubaWords {
		short = karatsubaWords * math.Pow(short/karatsubaWords, math.Log2(3)-1)
	}
	return long * (1 + short/2)
}
