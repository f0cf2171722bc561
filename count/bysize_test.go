package count

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

// sizesByBruteForce adds each solution's weight to the count of its size.
func sizesByBruteForce(f *cnf.Formula) (counts []*big.Rat) {
	shown := oracle.Shown(f)
	for _, solution := range oracle.Solutions(f) {
		weight := big.NewRat(1, 1)
		for i, v := range shown {
			l := cnf.Lit(v)
			if solution>>i&1 == 0 {
				l = -l
			}
			if f.Weighted() {
				weight.Mul(weight, f.Weight(l))
			}
		}
		size := bits.OnesCount64(solution)
		for len(counts) <= size {
			counts = append(counts, new(big.Rat))
		}
		counts[size].Add(counts[size], weight)
	}
	for len(counts) > 0 && counts[len(counts)-1].Sign() == 0 {
		counts = counts[:len(counts)-1]
	}
	return counts
}

func sameCounts(got, want []*big.Rat) bool {
	return slices.EqualFunc(got, want, func(x, y *big.Rat) bool { return x.Cmp(y) == 0 })
}

func sizesOf(t testing.TB, f *cnf.Formula) (Sizes, error) {
	return BySize(t.Context(), oracle.Must(reduce.Prepare(t.Context(), f)), Options{})
}

func coversOf(g *graph.Graph) *cnf.Formula { return oracle.Must(reduce.Encode(g, graph.EdgeCovers)) }

func TestBySizeAgainstBruteForce(t *testing.T) {
	for seed := range oracle.Cases(600) {
		rng := oracle.Rand(seed)
		f := oracle.Formula(rng)
		if seed%2 == 0 {
			f = oracle.CNF(rng)
		}
		if rng.IntN(3) == 0 {
			oracle.Project(rng, f)
		}
		if rng.IntN(3) == 0 {
			oracle.Weigh(rng, f, -3)
		}
		in := oracle.Must(reduce.Prepare(t.Context(), f))
		if shown := oracle.Shown(f); len(shown) > 0 && rng.IntN(4) == 0 {
			in = oracle.Must(in.Assume(t.Context(), cnf.Lit(shown[rng.IntN(len(shown))]*(2*rng.IntN(2)-1))))
			f = in.Formula()
		}
		got, err := BySize(t.Context(), in, Options{})
		if want := sizesByBruteForce(f); err != nil || !sameCounts(got.Counts, want) {
			t.Fatalf("seed %d: got %v (%v), want %v, of\n%s", seed, got.Counts, err, want, oracle.DIMACS(f))
		}
		satisfiable := len(oracle.Solutions(f)) > 0
		if got.Total.Exact.Cmp(oracle.Count(f)) != 0 || got.Total.Satisfiable != satisfiable {
			t.Fatalf("seed %d: the total is %#v, of\n%s", seed, got.Total, oracle.DIMACS(f))
		}
	}
}

func choose(n, k int) *big.Int {
	if k < 0 || k > n {
		return new(big.Int)
	}
	return new(big.Int).Binomial(int64(n), int64(k))
}

// The edges that a cover of a cycle leaves out are a matching, and there are
// n/k C(k, n-k) of those with n-k edges.
func TestEdgeCoverPolynomialOfCycles(t *testing.T) {
	for _, n := range []int{3, 4, 5, 64, oracle.Cases(1000)} {
		want := make([]*big.Rat, n+1)
		for k := range want {
			want[k] = new(big.Rat).SetInt(choose(k, n-k))
			want[k].Mul(want[k], big.NewRat(int64(n), int64(max(k, 1))))
		}
		if got, err := sizesOf(t, coversOf(oracle.Must(graph.Cycle(n)))); err != nil || !sameCounts(got.Counts, want) {
			t.Errorf("cycle of %d: got %v (%v), want %v", n, got.Counts, err, want)
		}
	}
}

// completeCovers is by inclusion and exclusion over the vertices that no edge touches.
func completeCovers(n int) []*big.Rat {
	counts := make([]*big.Rat, n*(n-1)/2+1)
	for k := range counts {
		sum := new(big.Int)
		for touched := range n + 1 {
			term := new(big.Int).Mul(choose(n, touched), choose(touched*(touched-1)/2, k))
			if (n-touched)%2 == 1 {
				term.Neg(term)
			}
			sum.Add(sum, term)
		}
		counts[k] = new(big.Rat).SetInt(sum)
	}
	return counts
}

func TestEdgeCoverPolynomialOfCompleteGraphs(t *testing.T) {
	for n := 2; n <= 13; n++ {
		got, err := sizesOf(t, coversOf(oracle.Must(graph.Complete(n))))
		if want := completeCovers(n); err != nil || !sameCounts(got.Counts, want) {
			t.Errorf("complete graph of %d: got %v (%v), want %v", n, got.Counts, err, want)
		}
	}
}

// The components have digits of several sizes, and some dissolve.
func TestBySizeMultipliesComponents(t *testing.T) {
	var graphs []*graph.Graph
	want := []*big.Rat{big.NewRat(1, 1)}
	for _, n := range []int{4, 12, 3, 4, 5, 3, 2} {
		graphs = append(graphs, oracle.Must(graph.Complete(n)))
		factor := completeCovers(n)
		longer := make([]*big.Rat, len(want)+len(factor)-1)
		for k := range longer {
			longer[k] = new(big.Rat)
		}
		for i, x := range want {
			for j, y := range factor {
				longer[i+j].Add(longer[i+j], new(big.Rat).Mul(x, y))
			}
		}
		want = longer
	}
	if got, err := sizesOf(t, coversOf(oracle.Union(graphs...))); err != nil || !sameCounts(got.Counts, want) {
		t.Errorf("got %v (%v), want %v", got.Counts, err, want)
	}
}

func TestBySizeRefusals(t *testing.T) {
	if _, err := sizesOf(t, coversOf(oracle.Cubic(1000))); !errors.As(err, new(*TooWideError)) {
		t.Errorf("a wide formula gets %v", err)
	}
	unused := new(cnf.Formula)
	oracle.Check(unused.Declare(50_000_000))
	for _, f := range []*cnf.Formula{unused, coversOf(oracle.Must(graph.Cycle(50_000)))} {
		got, err := sizesOf(t, f)
		isTooLong := errors.Is(err, ErrTooLong) && !errors.Is(err, ErrWeights)
		if !isTooLong || got.Counts != nil || got.Total.String() != "unknown" {
			t.Errorf("%d variables: got %v and %v", f.NumVars(), got.Total, err)
		}
	}
	in := oracle.Must(reduce.Formula(coversOf(oracle.Cubic(80))))
	if _, err := BySize(t.Context(), in, Options{Method: Popping}); err == nil {
		t.Error("popping is accepted")
	}
	if _, err := BySize(t.Context(), nil, Options{}); err == nil {
		t.Error("no instance is accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stop := func(p Progress) {
		if p.Done > 0 {
			cancel()
		}
	}
	if got, err := BySize(ctx, in, Options{Progress: stop}); err != context.Canceled || got.Counts != nil {
		t.Errorf("a stopped count gives %v and %v", got.Counts, err)
	}
}

func ExampleBySize() {
	square, _ := graph.Cycle(4)
	in, _ := reduce.Graph(square, graph.EdgeCovers)
	sizes, _ := BySize(context.Background(), in, Options{})
	for k, n := range sizes.Counts {
		if n.Sign() != 0 {
			fmt.Println(k, "edges:", n.RatString())
		}
	}
	// Output:
	// 2 edges: 2
	// 3 edges: 4
	// 4 edges: 1
}

func BenchmarkBySize(b *testing.B) {
	for name, g := range map[string]*graph.Graph{
		"cycle 5000":         oracle.Must(graph.Cycle(5000)),
		"2000 of complete 4": oracle.Union(slices.Repeat([]*graph.Graph{oracle.Must(graph.Complete(4))}, 2000)...),
		"complete 18":        oracle.Must(graph.Complete(18)),
		"cubic 80":           oracle.Cubic(80),
		"grid 300x3":         oracle.Must(graph.Grid(300, 3)),
		"grid 10x10":         oracle.Must(graph.Grid(10, 10)),
		"wheel 1000":         oracle.Must(graph.Wheel(1000)),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				oracle.Must(sizesOf(b, coversOf(g)))
			}
		})
	}
}

// Every variable is heavy, and the counts are far longer than a word.
func TestLongCountsBySizeAddUp(t *testing.T) {
	f := shapes.Band(300)
	sizes := oracle.Must(BySize(t.Context(), oracle.Must(reduce.Prepare(t.Context(), f)), Options{}))
	// With weight 2 on each true variable, a solution of size k weighs 2^k.
	want := oracle.Must(Formula(t.Context(), shapes.WeighAll(f.Clone(), big.NewRat(2, 1)), Options{Method: Exact})).Exact
	got := new(big.Int)
	for size, n := range sizes.Counts {
		got.Add(got, new(big.Int).Lsh(n.Num(), uint(size)))
	}
	if got.Cmp(want.Num()) != 0 {
		t.Errorf("got %v, want %v", got, want)
	}
}
