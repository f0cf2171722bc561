package marginal

import (
	"math"
	"math/big"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
)

// A bound is an interval that holds a chance.
type bound struct{ low, high float64 }

var fair, anything = bound{0.5, 0.5}, bound{0, 1}

// anyTolerance is met by a chance of 1/2, whatever the truth is.
const anyTolerance = 0.5

func (b bound) width() float64 { return b.high - b.low }

// around returns the bound on a chance that has the given error.
func around(chance, err float64) bound { return bound{max(0, chance-err), min(1, chance+err)} }

// complement bounds 1 less the chance. Subtracting from 1 is exact for 1/2 and above.
func (b bound) complement() bound {
	c := bound{1 - b.high, 1 - b.low}
	if 1-c.low < b.high {
		c.low = math.Nextafter(c.low, 0)
	}
	if 1-c.high > b.low {
		c.high = math.Nextafter(c.high, 1)
	}
	return c
}

// fraction bounds x/(x+y), for integers that are not negative, nor both 0.
func fraction(x, y *big.Int) bound {
	switch {
	case x.Sign() == 0:
		return bound{0, 0}
	case y.Sign() == 0:
		return bound{1, 1}
	case x.Cmp(y) == 0:
		return fair
	}
	part := xfloat.Abs(x)
	chance := part.Over(part.Add(xfloat.Abs(y)))
	// That took four roundings, or underflowed, and the bound takes one more.
	return around(chance, 6*xfloat.Ulp*chance+2*math.SmallestNonzeroFloat64)
}

// exactly bounds a chance that is known, or 1 if it is given as more.
func exactly(chance *big.Rat) bound {
	if chance.Num().Cmp(chance.Denom()) > 0 {
		return bound{1, 1}
	}
	return fraction(chance.Num(), new(big.Int).Sub(chance.Denom(), chance.Num()))
}

// mean bounds a weighted mean of chances, given lower bounds on the weights, which add up to 1.
// What those leave open could belong to any of the chances.
func mean(chances []bound, leastWeights []float64) bound {
	var sum bound
	extreme, open := bound{1, 0}, 1.0
	for i, b := range chances {
		sum = bound{sum.low + leastWeights[i]*b.low, sum.high + leastWeights[i]*b.high}
		extreme = bound{min(extreme.low, b.low), max(extreme.high, b.high)}
		open -= leastWeights[i]
	}
	rounding := 4 * xfloat.Ulp * float64(len(chances))
	low, high := sum.low+open*extreme.low-rounding, sum.high+open*extreme.high+rounding
	return bound{max(low, extreme.low), min(high, extreme.high)}
}
