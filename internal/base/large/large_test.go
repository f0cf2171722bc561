package large

import (
	"slices"
	"testing"
)

func TestSlicesAreAsMakeGivesThem(t *testing.T) {
	for _, n := range []int{0, 1, 7, hugePage + 1} {
		zeros, filled := make([]int16, n), slices.Repeat([]rune{'x'}, n)
		if !slices.Equal(Make[int16](n), zeros) || !slices.Equal(Zeros[int16](n), zeros) {
			t.Errorf("%d zeros differ", n)
		}
		if !slices.Equal(Filled(n, 'x'), filled) || !slices.Equal(Clone(filled), filled) {
			t.Errorf("%d letters differ", n)
		}
	}
}
