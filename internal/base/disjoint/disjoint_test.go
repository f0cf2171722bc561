package disjoint

import (
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestAgainstRelabelling(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 1 + rng.Int32N(30)
		sets := make(Sets, n)
		least := make([]int32, n) // of each element's set
		for x := range n {
			least[x] = x
		}
		for range rng.Int32N(2 * n) {
			x, y := rng.Int32N(n), rng.Int32N(n)
			kept, dropped := min(least[x], least[y]), max(least[x], least[y])
			if sets.Union(x, y) != (kept != dropped) {
				t.Fatalf("seed %d: Union(%d, %d) is wrong about whether they were apart", seed, x, y)
			}
			for z := range least {
				if least[z] == dropped {
					least[z] = kept
				}
			}
		}
		var want [][]int32
		place := make(map[int32]int)
		for x := range n {
			if least[x] == x {
				place[x] = len(want)
				want = append(want, nil)
			}
			want[place[least[x]]] = append(want[place[least[x]]], x)
		}
		for x := range n {
			if sets.Find(x) != least[x] {
				t.Fatalf("seed %d: Find(%d) = %d, want %d", seed, x, sets.Find(x), least[x])
			}
		}
		if got := sets.Groups(); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: the groups are %v, want %v", seed, got, want)
		}
	}
}
