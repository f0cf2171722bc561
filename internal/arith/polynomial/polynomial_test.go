package polynomial

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// random favours coefficients next to a power of two, where digits carry.
func random(rng *rand.Rand) Polynomial {
	p := make(Polynomial, rng.IntN(12))
	length := uint(rng.IntN(140))
	for i := range p {
		p[i] = new(big.Int).Lsh(big.NewInt(rng.Int64N(3)-1), length)
		p[i].Add(p[i], big.NewInt(rng.Int64N(3)-1))
	}
	return p.trimmed()
}

func equal(p, q Polynomial) bool {
	return slices.EqualFunc(p, q, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

func TestMulIsTheSumOfTheProductsOfTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 1000 {
		p, q := random(rng), random(rng)
		var want Polynomial
		for i, x := range p {
			for j, y := range q {
				want = want.Add(Monomial(new(big.Int).Mul(x, y), i+j))
			}
		}
		if got := p.Mul(q); !equal(got, want) {
			t.Fatalf("%v times %v: got %v, want %v", p, q, got, want)
		}
	}
}

func TestPackIsTheValue(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for range 1000 {
		p := random(rng)
		words := Words(float64(p.bits()))
		want := new(big.Int)
		for _, c := range slices.Backward(p) {
			want.Lsh(want, uint(words*bits.UintSize)).Add(want, c)
		}
		if got := p.Pack(words); got.Cmp(want) != 0 || !equal(Unpack(got, words), p) {
			t.Fatalf("%v packs to %v, want %v, and comes back as %v", p, got, want, Unpack(got, words))
		}
	}
}

func TestBinomial(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for range 300 {
		a, b := big.NewInt(2*rng.Int64N(4)-3), big.NewInt(2*rng.Int64N(4)-3)
		i, j, n := rng.IntN(3), rng.IntN(3), rng.IntN(6)
		want := Monomial(big.NewInt(1), 0)
		for range n {
			want = want.Mul(Monomial(a, i).Add(Monomial(b, j)))
		}
		if got := Binomial(a, i, b, j, n); !equal(got, want) {
			t.Fatalf("(%v x^%d + %v x^%d)^%d: got %v, want %v", a, i, b, j, n, got, want)
		}
	}
}

// Each product of two coefficients just fits its words, and their sums do not.
func TestTheSumsInAProductHaveRoom(t *testing.T) {
	const terms = 300
	for length := 20; length < 140; length++ {
		most := new(big.Int).Lsh(big.NewInt(1), uint(length))
		most.Sub(most, big.NewInt(1))
		p := Polynomial(slices.Repeat([]*big.Int{most}, terms))
		want := new(big.Int).Mul(most, most)
		if got := p.Mul(p)[terms-1]; got.Cmp(want.Mul(want, big.NewInt(terms))) != 0 {
			t.Fatalf("with coefficients of %d bits, the middle one is %v, want %v", length, got, want)
		}
	}
}
