package product

import "math/big"

// A weight such as 1e-9000 is short to write and long to hold, but two of them have most of their denominators in
// common. Package big multiplies those before it cancels. These cancel first (Knuth, section 4.5.1), in about linear time.

// Split returns coprime integers and a scale that multiplies them to x and y.
func Split(x, y *big.Rat) (integers [2]*big.Int, scale *big.Rat) {
	if y.Sign() == 0 {
		return [2]*big.Int{big.NewInt(1), new(big.Int)}, x
	}
	xTop, yTop, top := cancel(x.Num(), y.Num())
	xBottom, yBottom, _ := cancel(x.Denom(), y.Denom())
	if y.Sign() < 0 { // the second integer is positive
		xTop.Neg(xTop)
		yTop.Neg(yTop)
		top.Neg(top)
	}
	return [2]*big.Int{Mul(xTop, yBottom), Mul(yTop, xBottom)}, ofCoprime(top, Mul(x.Denom(), yBottom))
}

// Sum returns x plus y.
func Sum(x, y *big.Rat) *big.Rat {
	xBottom, yBottom, common := cancel(x.Denom(), y.Denom())
	top := new(big.Int).Add(Mul(x.Num(), yBottom), Mul(y.Num(), xBottom))
	top, common, _ = cancel(top, common)
	return ofCoprime(top, Mul(common, Mul(xBottom, yBottom)))
}

// cancel divides x and y, which is not 0, by their greatest common divisor. All that it returns is new.
func cancel(x, y *big.Int) (xRest, yRest, divisor *big.Int) {
	divisor = new(big.Int).GCD(nil, nil, x, y)
	return new(big.Int).Quo(x, divisor), new(big.Int).Quo(y, divisor), divisor
}

// ofCoprime returns top/bottom. SetFrac would look for a common divisor again.
func ofCoprime(top, bottom *big.Int) *big.Rat {
	fraction := new(big.Rat).SetInt(top)
	fraction.Denom().Set(bottom)
	return fraction
}
