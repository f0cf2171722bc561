// Package polynomial is arithmetic on polynomials with integer coefficients.
//
// It rests on Kronecker's substitution. If every coefficient is less than 2^(b-1) in
// magnitude, they are the digits of the value at 2^b, in that base and with signs. So
// one product of long integers multiplies two polynomials, and whatever can compute
// with integers can compute a polynomial.
package polynomial

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/product"
)

// A Polynomial lists its coefficients, from that of degree 0 on. They never change,
// so polynomials may share them. The empty one is 0.
type Polynomial []*big.Int

var zero = new(big.Int)

// Monomial returns the coefficient times x to the degree.
func Monomial(coefficient *big.Int, degree int) Polynomial {
	if coefficient.Sign() == 0 {
		return nil
	}
	p := slices.Repeat(Polynomial{zero}, degree+1)
	p[degree] = coefficient
	return p
}

// Add returns p plus q.
func (p Polynomial) Add(q Polynomial) Polynomial {
	if len(p) < len(q) {
		p, q = q, p
	}
	sum := make(Polynomial, len(p))
	for i := range q {
		sum[i] = new(big.Int).Add(p[i], q[i])
	}
	copy(sum[len(q):], p[len(q):])
	return sum.trimmed()
}

// Mul returns p times q.
func (p Polynomial) Mul(q Polynomial) Polynomial {
	terms := min(len(p), len(q)) // in a coefficient of the product, at most
	if terms == 0 {
		return nil
	}
	words := Words(float64(p.bits() + q.bits() + bits.Len(uint(terms))))
	return Unpack(product.Mul(p.Pack(words), q.Pack(words)), words)
}

// bits returns the length of the longest coefficient.
func (p Polynomial) bits() (most int) {
	for _, c := range p {
		most = max(most, c.BitLen())
	}
	return most
}

func (p Polynomial) trimmed() Polynomial {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// Words returns how many words a digit needs for coefficients of up to 2^length in
// magnitude. It allows for a length that is rounded down by up to a bit.
func Words(length float64) int { return int((length+2)/bits.UintSize) + 1 }

// Pack returns the value of p where x is a 1 followed by the given number of words.
// Each coefficient must fit in as many.
func (p Polynomial) Pack(words int) *big.Int {
	positive := make([]big.Word, len(p)*words)
	var negative []big.Word
	for i, c := range p {
		if c.Sign() >= 0 {
			copy(positive[i*words:], c.Bits())
			continue
		}
		if negative == nil {
			negative = make([]big.Word, len(positive))
		}
		copy(negative[i*words:], c.Bits())
	}
	n := new(big.Int).SetBits(positive)
	return n.Sub(n, new(big.Int).SetBits(negative))
}

// Unpack undoes Pack, for coefficients that [Words] allows.
func Unpack(n *big.Int, words int) Polynomial {
	one := big.NewInt(1)
	base := new(big.Int).Lsh(one, uint(words*bits.UintSize))
	var p Polynomial
	carry := false
	for rest := n.Bits(); len(rest) > 0 || carry; {
		size := min(words, len(rest))
		digit := new(big.Int).Set(new(big.Int).SetBits(rest[:size]))
		rest = rest[size:]
		if carry {
			digit.Add(digit, one)
		}
		carry = digit.BitLen() >= words*bits.UintSize // half the base or more
		if carry {
			digit.Sub(digit, base)
		}
		if n.Sign() < 0 {
			digit.Neg(digit)
		}
		p = append(p, digit)
	}
	return p.trimmed()
}

// Binomial returns (a x^i + b x^j)^n, for a and b that are not 0.
func Binomial(a *big.Int, i int, b *big.Int, j int, n int) Polynomial {
	if i == j {
		sum := new(big.Int).Add(a, b)
		return Monomial(sum.Exp(sum, big.NewInt(int64(n)), nil), i*n)
	}
	power := new(big.Int).Exp(b, big.NewInt(int64(n)), nil)
	p := Monomial(power, max(i, j)*n)
	var above, below big.Int
	for k := 0; ; k++ { // power is the term with a to the k
		p[i*k+j*(n-k)] = power
		if k == n {
			return p
		}
		above.Mul(a, big.NewInt(int64(n-k)))
		below.Mul(b, big.NewInt(int64(k+1)))
		power = new(big.Int).Mul(power, &above)
		power.Quo(power, &below)
	}
}
