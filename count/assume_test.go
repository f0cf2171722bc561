package count

import (
	"context"
	"errors"
	"math/big"
	"sync"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

// Assumptions come in two steps, repeat and contradict each other, and fall on variables of every kind.
func TestCountsUnderAssumptionsAgainstBruteForce(t *testing.T) {
	cases, compiled := oracle.Cases(600), 0
	for seed := range cases {
		rng := oracle.Rand(seed)
		f := oracle.AnyCNF(rng)
		if seed%3 == 0 {
			f = oracle.Formula(rng)
			oracle.WeighSome(rng, f, seed%4-1)
		}
		if f.NumVars() == 0 {
			continue
		}
		in := oracle.Must(reduce.Prepare(t.Context(), f))
		for range 3 {
			lit := func() cnf.Lit { return cnf.Lit((1 + rng.IntN(f.NumVars())) * (2*rng.IntN(2) - 1)) }
			assumed := oracle.Must(oracle.Must(in.Assume(t.Context(), lit())).Assume(t.Context(), lit(), lit()))
			if front.Open(assumed).Deferred != nil {
				compiled++
			}
			g := assumed.Formula()
			satisfiable := len(oracle.Solutions(g)) > 0
			for _, method := range []Method{Auto, Popping} { // the second has the formula reduced after all
				opts := tight(seed)
				opts.Method = method
				r, err := Instance(t.Context(), assumed, opts)
				if err != nil || !holds(r, oracle.Count(g)) || r.Satisfiable != satisfiable {
					if !errors.Is(err, ErrNeedsExact) {
						t.Fatalf("seed %d: %s counts %v (%v), want %v, of\n%s", seed, method, r, err, oracle.Count(g), oracle.DIMACS(g))
					}
				}
			}
		}
	}
	if compiled < cases/2 {
		t.Errorf("only %d counts came from diagrams", compiled)
	}
}

func TestAssumptionsOnVariablesInNoClause(t *testing.T) {
	f := shapes.AtMostOne(4)
	oracle.Check(f.Declare(5000))
	in := oracle.Must(reduce.Prepare(t.Context(), f))
	want := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(4), 4994))
	if r, err := Instance(t.Context(), oracle.Must(in.Assume(t.Context(), 4000, -1, -70, 4000)), Options{}); err != nil || !holds(r, want) {
		t.Errorf("got 10^%v (%v)", r.Log10, err)
	}
	if r, err := Instance(t.Context(), oracle.Must(in.Assume(t.Context(), 4000, -4000)), Options{}); err != nil || r.Satisfiable {
		t.Errorf("got 10^%v (%v)", r.Log10, err)
	}
}

func TestGoroutinesShareOneCompilation(t *testing.T) {
	in := oracle.Must(reduce.Prepare(t.Context(), shapes.AtMostOne(20)))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := in.Assume(ended, 1); err != context.Canceled {
		t.Errorf("got the error %v", err)
	}
	var all sync.WaitGroup
	for v := range cnf.Lit(8) {
		all.Go(func() {
			assumed := oracle.Must(in.Assume(t.Context(), -v-1))
			r := oracle.Must(Instance(t.Context(), assumed, Options{}))
			if !holds(r, big.NewRat(20, 1)) || front.Open(assumed).Deferred == nil {
				t.Errorf("got %v, want 20 from a diagram", r)
			}
		})
	}
	all.Wait()
}

// BenchmarkAssumptions compares a count under three assumptions with and without the compiled formula.
func BenchmarkAssumptions(b *testing.B) {
	in := oracle.Must(reduce.Prepare(b.Context(), shapes.Random(50, 150, 3)))
	run := func(b *testing.B) {
		rng := oracle.Rand(1)
		lit := func() cnf.Lit { return cnf.Lit((1 + rng.IntN(50)) * (2*rng.IntN(2) - 1)) }
		for b.Loop() {
			oracle.Must(Instance(b.Context(), oracle.Must(in.Assume(b.Context(), lit(), lit(), lit())), Options{}))
		}
	}
	b.Run("compiled", run)
	defer tuned.CompiledAssumptions.TurnOff()()
	b.Run("afresh", run)
}
