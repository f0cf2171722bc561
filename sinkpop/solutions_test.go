package sinkpop_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/reduce"
	"github.com/twicesat/twicesat/sinkpop"
)

func ExampleSolutions() {
	f, _ := cnf.FromClauses([][]int{{1, 2}, {-1, -2}})
	for solution, err := range sinkpop.Solutions(context.Background(), f) {
		fmt.Println(solution, err)
	}
	// Output:
	// [-1 2] <nil>
	// [1 -2] <nil>
}

// listed returns the solutions of up to 64 variables in their order, as the oracle spells them.
func listed(ctx context.Context, f *cnf.Formula) (solutions []uint64, stopped error) {
	for s, err := range sinkpop.Solutions(ctx, f) {
		if stopped != nil {
			panic("the iterator went on after an error")
		}
		if stopped = err; err == nil {
			solutions = append(solutions, append(slices.Clip(s.Bits()), 0)[0])
		}
	}
	return solutions, stopped
}

func TestSolutionsAreThoseOfBruteForce(t *testing.T) {
	for seed := range oracle.Cases(3000) {
		rng := oracle.Rand(seed)
		f := oracle.AnyCNF(rng)
		if rng.IntN(3) == 0 {
			f = oracle.Formula(rng)
			oracle.Weigh(rng, f, -2)
			if rng.IntN(2) == 0 {
				oracle.Project(rng, f)
			}
		}
		oracle.Check(f.Declare(f.NumVars() + rng.IntN(2)))
		if rng.IntN(3) == 0 {
			oracle.Check(f.Assume(cnf.Lit((1 + rng.IntN(f.NumVars())) * (2*rng.IntN(2) - 1))))
		}
		want := slices.DeleteFunc(oracle.Solutions(f), func(solution uint64) bool {
			for i, v := range oracle.Shown(f) {
				if sign := 2*int(solution>>i&1) - 1; f.Weight(cnf.Lit(sign*v)).Sign() == 0 {
					return true
				}
			}
			return false
		})
		before := oracle.DIMACS(f)
		got := oracle.Must(listed(t.Context(), f))
		if slices.Sort(got); !slices.Equal(got, want) || oracle.DIMACS(f) != before {
			t.Fatalf("seed %d: got %b, want %b, of\n%s", seed, got, want, before)
		}
	}
}

func TestSolutionsOfGraphs(t *testing.T) {
	for seed := range oracle.Cases(200) {
		g := oracle.Multigraph(oracle.Rand(seed), 5, 9)
		for _, problem := range []graph.Problem{graph.SinkFree, graph.EdgeCovers} {
			got := oracle.Must(listed(t.Context(), oracle.Must(reduce.Encode(g, problem))))
			if slices.Sort(got); !slices.Equal(got, oracle.GraphSolutions(g, problem)) {
				t.Fatalf("seed %d: got %b for %v", seed, got, problem)
			}
		}
	}
}

// These are beyond brute force, and have dead ends that are deep enough to be pruned.
func TestAsManySolutionsAsTheExactCount(t *testing.T) {
	for seed := range oracle.Cases(60) {
		const vars = 50
		rng := oracle.Rand(seed)
		f := new(cnf.Formula)
		for range 4 * vars {
			literal := func() cnf.Lit { return cnf.Lit((1 + rng.IntN(vars)) * (2*rng.IntN(2) - 1)) }
			oracle.Check(f.AddClause(literal(), literal(), literal()))
		}
		if rng.IntN(2) == 0 {
			oracle.Project(rng, f)
		}
		got := oracle.Must(listed(t.Context(), f))
		want := oracle.Must(count.Formula(t.Context(), f, count.Options{Method: count.Exact})).Exact
		distinct := slices.Compact(slices.Sorted(slices.Values(got)))
		if len(distinct) != len(got) || want.Cmp(big.NewRat(int64(len(got)), 1)) != 0 {
			t.Fatalf("seed %d: %d solutions, %d of them distinct, want %v", seed, len(got), len(distinct), want)
		}
	}
}

func TestFreeVariablesAcrossWords(t *testing.T) {
	free := []int{1, 63, 64, 65, 129, 200}
	f := new(cnf.Formula)
	oracle.Check(f.Declare(200))
	for v := 1; v <= 200; v++ {
		if !slices.Contains(free, v) {
			oracle.Check(f.AddClause(cnf.Lit(v)))
		}
	}
	var all []sinkpop.Sample // which later ones must not change
	for s, err := range sinkpop.Solutions(t.Context(), f) {
		all = append(all, oracle.Must(s, err))
	}
	distinct := make(map[string]bool)
	for _, s := range all {
		distinct[s.String()] = true
		if !oracle.Satisfies(f, s.Value) {
			t.Errorf("%v is no solution", s)
		}
	}
	if len(all) != 1<<len(free) || len(distinct) != len(all) {
		t.Errorf("%d solutions, %d of them distinct", len(all), len(distinct))
	}
}

func TestAStoppedListingIsABeginningAndSaysSo(t *testing.T) {
	for seed := range oracle.Cases(100) {
		f := oracle.AnyCNF(oracle.Rand(seed))
		var all []uint64
		looks := oracle.Looks(func(ctx context.Context) { all = oracle.Must(listed(ctx, f)) })
		for at := range min(looks, 80) {
			got, err := listed(oracle.Fuse(at), f)
			if !slices.Equal(got, all[:len(got)]) || len(got) < len(all) && !errors.Is(err, context.Canceled) {
				t.Fatalf("seed %d: stopped at look %d, it listed %b of %b (%v)", seed, at, got, all, err)
			}
		}
	}
}

func TestSolutionsOfNil(t *testing.T) {
	if _, err := listed(t.Context(), nil); err == nil {
		t.Error("got no error")
	}
}
