package number

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestParseAgreesWithBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	digits := func() string { return fmt.Sprint(1 + rng.Uint64N(1<<rng.IntN(64))) }
	var cache Cache
	for i := range 2 * cacheSize {
		a, b := digits(), digits()
		spelled := []string{a, "0." + a, a + "." + b, "." + a, a + "/" + b, "-" + a + "e-7", "0.0"}[i%7]
		want, _ := new(big.Rat).SetString(spelled)
		value, err := cache.Parse([]byte(spelled))
		got := value.Rat()
		if err != nil || got.String() != want.String() { // so both are in lowest terms
			t.Fatalf("%s reads as %v (%v)", spelled, got, err)
		}
		rest := new(big.Rat).Sub(big.NewRat(1, 1), want)
		if IsChance(got) != (want.Sign() >= 0 && rest.Sign() >= 0) {
			t.Fatalf("IsChance is wrong about %s", spelled)
		}
		if IsChance(got) && cache.Complement(value).Rat().String() != rest.String() {
			t.Fatalf("the complement of %s is %v", spelled, cache.Complement(value).Rat())
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for _, s := range []string{"", ".", "/", "1/", "/2", "1/0", "1.2.3", "0x10", "1_0", "NaN", "1e10001"} {
		if w, err := Parse([]byte(s)); err == nil {
			t.Errorf("%q reads as %v", s, w)
		}
	}
}

func TestLongIntegersAgreeWithBig(t *testing.T) {
	for _, digits := range []string{strings.Repeat("9081726354", 901), strings.Repeat("0", 5000) + "12"} {
		for _, sign := range []string{"", "+", "-"} {
			want, _ := new(big.Int).SetString(sign+digits, 10)
			if got, err := Parse([]byte(sign + digits)); err != nil || !got.IsInt() || got.Num().Cmp(want) != 0 {
				t.Errorf("%.20s is misread (%v)", sign+digits, err)
			}
		}
	}
}

func TestComplementOfAPackedValueAboveOne(t *testing.T) {
	v, _ := pack([]byte("2.5"))
	if got := v.Complement().Rat().RatString(); got != "-3/2" {
		t.Errorf("got %s", got)
	}
}
