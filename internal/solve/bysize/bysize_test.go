package bysize

import (
	"fmt"
	"math/big"
	"testing"
)

func TestSumAddsTotalsAndSizes(t *testing.T) {
	result := func(counts ...int64) Result {
		r := Result{Total: new(big.Rat)}
		for _, n := range counts {
			r.Counts = append(r.Counts, big.NewRat(n, 1))
			r.Total.Add(r.Total, big.NewRat(n, 1))
		}
		return r
	}
	got := Sum([]Result{result(1, 2), result(), result(0, 5, 7, 3), result(0, 0, 0, -3)})
	if want := result(1, 7, 7); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
