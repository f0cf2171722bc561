package number

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
)

func fullCache() *Cache {
	c := new(Cache)
	for i := range cacheSize {
		c.Parse([]byte(strconv.Itoa(100 + i)))
	}
	return c
}

func TestAFullCacheReadsWhatParseDoes(t *testing.T) {
	c := fullCache()
	for field, packs := range map[string]bool{
		"0": true, "1": true, "1.": true, "0.5": true, "1.000000000000000001": true, "9.999999999999999999": true,
		"0.000000000000000001": true, "0.0000000000000000001": false, "19.999999999999999999": false,
		"": false, ".": false, ".5": false, "-": false, "-0.5": false, "0.5e1": false, "0.1/3": false, "0.1.2": false,
	} {
		got, err := c.Parse([]byte(field))
		want, wantErr := Parse([]byte(field))
		if (err == nil) != (wantErr == nil) {
			t.Fatalf("%q: got error %v, want %v", field, err, wantErr)
		}
		if err != nil {
			continue
		}
		if got.IsPacked() != packs || got.Rat().String() != want.String() || !got.Equal(Of(want)) {
			t.Errorf("%q: got %v, packed: %v", field, got.Rat(), got.IsPacked())
		}
		if x, _ := want.Float64(); math.Abs(got.Magnitude().Over(xfloat.New(1))-math.Abs(x)) > 5*xfloat.Ulp*math.Abs(x) {
			t.Errorf("%q: the magnitude is %v", field, got.Magnitude())
		}
		if got.Sign() != want.Sign() || got.IsChance() != IsChance(want) {
			t.Errorf("%q: sign %d, a chance: %v", field, got.Sign(), got.IsChance())
		}
	}
}

func TestPackedArithmeticIsThatOfFractions(t *testing.T) {
	c, rng := fullCache(), rand.New(rand.NewPCG(1, 2))
	draw := func() (Value, *big.Rat) {
		field := fmt.Sprintf("%.*f", rng.IntN(places+1), rng.Float64())
		v, _ := c.Parse([]byte(field))
		w, _ := new(big.Rat).SetString(field)
		return v, w
	}
	for range 2000 {
		x, a := draw()
		y, b := draw()
		if x.Equal(y) != (a.Cmp(b) == 0) || new(big.Rat).Add(a, x.Complement().Rat()).String() != "1/1" {
			t.Fatalf("%v and %v: wrong comparison or complement", a, b)
		}
		if rng.IntN(2) == 0 {
			y = x.Complement()
			b = y.Rat()
		}
		integers, scale, ok := SplitPacked(x, y)
		if ok != (b.Sign() != 0) {
			t.Fatalf("%v and %v: split is %v", a, b, ok)
		}
		if !ok {
			continue
		}
		ratio := new(big.Rat).Quo(a, b)
		bottom := new(big.Rat).SetUint64(integers[1])
		if fmt.Sprintf("%d/%d", integers[0], integers[1]) != ratio.String() || bottom.Mul(bottom, scale.Rat()).Cmp(b) != 0 {
			t.Fatalf("%v and %v: got %v times %v", a, b, integers, scale.Rat())
		}
	}
}
