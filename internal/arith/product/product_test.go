package product

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/twicesat/twicesat/internal/base/tuned"
)

func randomRat(rng *rand.Rand) *big.Rat { return big.NewRat(rng.Int64N(41)-20, 1+rng.Int64N(24)) }

func TestExactAndLogAgainstRepeatedMultiplication(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 500 {
		var powers []Power
		want := big.NewRat(1, 1)
		for range rng.IntN(7) {
			p := Power{randomRat(rng), rng.IntN(9)}
			powers = append(powers, p)
			for range p.N {
				want.Mul(want, p.Base)
			}
		}
		if got, err := Exact(t.Context(), powers); err != nil || got.String() != want.String() {
			t.Fatalf("the product of %v is %v, want %v", powers, got, want)
		}
		rounded, _ := want.Float64()
		log := Log(powers)
		if want.Sign() != 0 && !(math.Abs(log.Value()-math.Log(math.Abs(rounded))) <= log.Rounding()+1e-15) {
			t.Fatalf("the logarithm of %v is %v", want, log.Value())
		}
	}
}

func TestSplit(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for range 500 {
		weights := [2]*big.Rat{randomRat(rng), randomRat(rng)}
		integers, scale := Split(weights[0], weights[1])
		coprime := new(big.Int).GCD(nil, nil, integers[0], integers[1]).Cmp(big.NewInt(1)) == 0
		for i, n := range integers {
			back := new(big.Rat).SetInt(n)
			if back.Mul(back, scale).Cmp(weights[i]) != 0 || !coprime || scale.String() != new(big.Rat).SetFrac(scale.Num(), scale.Denom()).String() {
				t.Fatalf("%v splits into %v times %v", weights, integers, scale)
			}
		}
	}
}

func TestCostCoversTheLengthOfTheProduct(t *testing.T) {
	powers := []Power{{big.NewRat(12, 7), 3000}, {big.NewRat(2, 1), 10_000}, {big.NewRat(1, 1), 1 << 30}}
	exact, _ := Exact(t.Context(), powers)
	length := float64(exact.Num().BitLen()+exact.Denom().BitLen()) / 8
	if _, bytes := Cost(powers, 0); bytes < length || bytes > 10*length {
		t.Errorf("%v bytes are predicted for a product of %v", bytes, length)
	}
}

func TestWithEachTunedPathOff(t *testing.T) {
	for _, path := range []*tuned.Path{tuned.FFTProducts, tuned.TwosAsShifts} { // the test kit needs this package
		t.Run(path.Name, func(t *testing.T) {
			defer path.TurnOff()()
			TestMulAgreesWithPackageBig(t)
			TestExactAndLogAgainstRepeatedMultiplication(t)
		})
	}
}

// lookCounter is a context that ends after it has been looked at so many times.
type lookCounter struct {
	context.Context
	left int
}

func (c *lookCounter) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestLongDenominatorsCancelInPieces(t *testing.T) {
	const n = pieceBits / 2
	powers := []Power{{big.NewRat(-35, 6), n + 1}, {big.NewRat(9, 14), n}, {big.NewRat(2, 5), n}}
	want := new(big.Rat).SetFrac(pow(big.NewInt(3), n), pow(big.NewInt(2), n))
	want.Mul(want, big.NewRat(-35, 6))
	whole := &lookCounter{left: math.MaxInt}
	got, err := Exact(whole, powers)
	if err != nil || got.Num().Cmp(want.Num()) != 0 || got.Denom().Cmp(want.Denom()) != 0 {
		t.Error("the product is wrong, or not in lowest terms")
	}
	for piece := range pieces(powers) {
		if bits := side(t.Context(), piece, (*big.Rat).Denom).BitLen(); bits > pieceBits+4 {
			t.Errorf("a piece has %d bits", bits)
		}
	}
	for left := 0; left < math.MaxInt-whole.left; left += 3 {
		if _, err := Exact(&lookCounter{left: left}, powers); err != context.Canceled {
			t.Fatalf("stopped after %d looks, it returns %v", left, err)
		}
	}
}

func TestSumIsInLowestTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for range 2000 {
		x, y := randomRat(rng), randomRat(rng)
		if got, want := Sum(x, y), new(big.Rat).Add(x, y); got.String() != want.String() {
			t.Fatalf("%v plus %v is %v, want %v", x, y, got, want)
		}
	}
}
