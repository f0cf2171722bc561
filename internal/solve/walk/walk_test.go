package walk

import (
	"context"
	"math"
	"math/big"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/kernel"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
)

func walkOf(t testing.TB, f *cnf.Formula) *Walk {
	r, _ := specimen.Link(f)
	k := oracle.Must(kernel.NewTraced(t.Context(), r))
	return oracle.Must(New(t.Context(), k, specimen.Upto(k.Vertices()), 1))
}

func draw(t *testing.T, f *cnf.Formula, seed, n int) []uint64 {
	walker, rng := walkOf(t, f).NewWalker(t.Context()), oracle.Rand(seed)
	draws := make([]uint64, n)
	for i := range draws {
		oracle.Check(walker.Sample(rng, func(l clausegraph.Lit) {
			if !l.Negated() {
				draws[i] |= 1 << l.Var()
			}
		}))
	}
	return draws
}

func TestSamplesFollowTheWeights(t *testing.T) {
	for seed := range oracle.Cases(80) {
		f := specimen.Small(seed)
		if p := oracle.NewLaw(f).Fits(draw(t, f, seed, 3000)); p < oracle.Alpha {
			t.Fatalf("seed %d: p = %g for\n%s", seed, p, oracle.DIMACS(f))
		}
	}
}

// On a bare kernel all is up to the coins, and many samples show a small error.
func TestAWrongCoinWouldShow(t *testing.T) {
	g := oracle.Must(graph.Complete(4))
	for _, sameSign := range []bool{false, true} {
		f := specimen.OnGraph(g, sameSign, big.NewRat(1, 4))
		draws := draw(t, f, 1, oracle.Cases(100_000))
		if p := oracle.NewLaw(f).Fits(draws); p < oracle.Alpha {
			t.Errorf("same-sign %v: p = %g", sameSign, p)
		}
		oracle.Check(f.SetWeight(1, big.NewRat(11, 40)))
		if p := oracle.NewLaw(f).Fits(draws); p > oracle.Alpha && !testing.Short() {
			t.Errorf("same-sign %v: one weight that is off by a tenth gives p = %g", sameSign, p)
		}
	}
}

// The work is counted, and so the same on every machine.
func TestLargeFormulasTakeLinearWork(t *testing.T) {
	chains := oracle.Subdivide(oracle.Cubic(100), 200)
	for name, c := range map[string]struct {
		f        *cnf.Formula
		workEach int64
	}{
		"chains":       {specimen.OnGraph(chains, false, nil), 1},
		"drift":        {specimen.OnGraph(chains, false, big.NewRat(1, 100)), 1},
		"light covers": {specimen.OnGraph(oracle.Cubic(1000), true, big.NewRat(1, 9)), 2000},
		"downhill":     {specimen.OnGraph(oracle.Cubic(1000), false, specimen.PowerOfTen(-12)), 200},
		"hub":          {specimen.OnGraph(oracle.Must(graph.Wheel(5000)), true, big.NewRat(1, 2)), 50},
	} {
		walker := walkOf(t, c.f).NewWalker(t.Context())
		values := make([]bool, c.f.NumVars()+1)
		oracle.Check(walker.Sample(oracle.Rand(1), func(l clausegraph.Lit) { values[l.Var()+1] = !l.Negated() }))
		if !oracle.Satisfies(c.f, func(v int) bool { return values[v] }) {
			t.Errorf("%s: the sample is no solution", name)
		}
		if each := walker.tree.Work / int64(c.f.NumClauses()); each > c.workEach {
			t.Errorf("%s: the work for each clause is %d, above %d", name, each, c.workEach)
		}
	}
}

func TestAHopelessWalkIsRefusedOrStopped(t *testing.T) {
	w := walkOf(t, specimen.OnGraph(oracle.Cubic(400), true, specimen.PowerOfTen(-20)))
	if _, err := w.Pilot(t.Context(), oracle.Rand(1), 1e7); err != ErrLoose {
		t.Errorf("the pilot returns the error %v", err)
	}
	if patience := w.NewWalker(t.Context()).tree.Patience; !math.IsInf(patience, 1) {
		t.Errorf("after the pilot, a choice is given up at %v times the usual work", patience)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := w.NewWalker(ctx).Sample(oracle.Rand(1), func(clausegraph.Lit) {}); err != context.Canceled {
		t.Errorf("a stopped walker returns the error %v", err)
	}
}
