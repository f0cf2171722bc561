package pop

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/reduce"
)

// These tests hold the algorithm to the theorems of Cohn, Pemantle and Propp.

const runs = 20_000

func clauseGraph(g *graph.Graph) *clausegraph.Graph {
	in := oracle.Must(reduce.Graph(g, graph.SinkFree))
	return &front.Open(in).Reduce().Unpropagated().Graph
}

// settle pops sinks chosen by choose in one lane, and returns each clause's pops.
func settle(p *Paper, values []uint64, lane uint64, choose func(sinks int) int, reverses func(v int32) bool) []float64 {
	pops := make([]float64, p.Clauses())
	p.start(context.Background(), values, lane)
	for len(p.sinks) > 0 {
		i := choose(len(p.sinks))
		pops[p.sinks[i]]++
		p.pop(i, values, lane, reverses)
	}
	return pops
}

func fair(rng *rand.Rand) func(int32) bool { return func(int32) bool { return rng.IntN(2) == 0 } }

func randomValues(rng *rand.Rand, vars int) []uint64 {
	values := make([]uint64, vars)
	for v := range values {
		values[v] = rng.Uint64()
	}
	return values
}

func sum(pops []float64) (total float64) {
	for _, n := range pops {
		total += n
	}
	return total
}

func TestNoVertexIsPoppedMoreThanNMinusOneTimes(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	const n = 7
	rng := oracle.Rand(1)
	for i, family := range []func(int) (*graph.Graph, error){graph.Lollipop, graph.Cycle, graph.Wheel} {
		p := NewPaper(clauseGraph(oracle.Must(family(n))))
		byClause := make([][]float64, p.Clauses())
		for range runs {
			for c, pops := range settle(p, randomValues(rng, p.Vars), 1, rng.IntN, fair(rng)) {
				byClause[c] = append(byClause[c], pops)
			}
		}
		if i == 0 {
			oracle.CheckMean(t, "the lollipop's free end", byClause[0], n-1)
		}
		for c, pops := range byClause {
			if mean := stat.Mean(pops, nil); mean > n-1 && oracle.HasMean(pops, n-1) < oracle.Alpha {
				t.Errorf("graph %d: clause %d is popped %v times", i, c, mean)
			}
		}
	}
}

func TestPopsOnACycleFromJClockwiseEdges(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	const n = 7
	rng, p := oracle.Rand(1), NewPaper(clauseGraph(oracle.Must(graph.Cycle(n))))
	for j := range n + 1 {
		var pops []float64
		for range runs {
			values := make([]uint64, n)
			for _, edge := range rng.Perm(n)[:j] {
				values[edge] = 1
			}
			pops = append(pops, sum(settle(p, values, 1, rng.IntN, fair(rng))))
		}
		oracle.CheckMean(t, "pops", pops, float64(2*j*(n-j)))
	}
}

// stacks are the paper's stacks of coins, one under each edge in each lane.
type stacks struct {
	seed  int
	taken map[[2]int]int
}

func newStacks(seed int) stacks { return stacks{seed, make(map[[2]int]int)} }

func (s stacks) next(v int32, lane int) bool {
	key := [2]int{int(v), lane}
	s.taken[key]++
	return rand.NewPCG(uint64(s.seed)<<32|uint64(s.taken[key]), uint64(v)*Lanes+uint64(lane)).Uint64()&1 == 1
}

// Popping 64 samples at once is one more way to choose sinks, so this also holds
// the fast engine to the plain one.
func TestTheChoiceOfSinkChangesNothing(t *testing.T) {
	for seed := range oracle.Cases(60) {
		rng := oracle.Rand(seed)
		g := clauseGraph(oracle.Multigraph(rng, 20, 20+rng.IntN(15)).WithoutTrees())
		start := randomValues(rng, g.Vars)

		want := slices.Clone(start)
		wantPops := make([]int64, Lanes)
		coins := newStacks(seed)
		NewLanePopper(g, nil).settle(t.Context(), want, wantPops, func(v int32, sinks uint64) (reversed uint64) {
			for lane := range Lanes {
				if sinks>>lane&1 == 1 && coins.next(v, lane) {
					reversed |= 1 << lane
				}
			}
			return reversed
		})

		var byClause [Lanes][]float64
		first, last := func(int) int { return 0 }, func(n int) int { return n - 1 }
		for rule, choose := range []func(int) int{first, last, rng.IntN} {
			values, coins := slices.Clone(start), newStacks(seed)
			for lane := range Lanes {
				pops := settle(NewPaper(g), values, 1<<lane, choose, func(v int32) bool { return coins.next(v, lane) })
				if sum(pops) != float64(wantPops[lane]) || rule > 0 && !slices.Equal(pops, byClause[lane]) {
					t.Fatalf("seed %d, rule %d: the pops are %v, want %v, %d in all",
						seed, rule, pops, byClause[lane], wantPops[lane])
				}
				byClause[lane] = pops
			}
			if !slices.Equal(values, want) || slices.Equal(values, start) {
				t.Fatalf("seed %d, rule %d: got %x from %x, want %x", seed, rule, values, start, want)
			}
		}
	}
}
