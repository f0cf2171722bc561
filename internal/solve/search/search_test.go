package search

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/enumerate"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

// unsimplified returns f with every variable as a vertex, and a list of all vertices.
// The arcs have only what the search reads.
func unsimplified(f *cnf.Formula) (r *clausegraph.Reduction, vertices []int32) {
	r = clausegraph.NewReduction()
	r.Vars = f.NumVars()
	for c := range f.NumClauses() {
		for _, l := range f.Clause(c) {
			m := clausegraph.MakeLit(int32(l.Var()-1), l < 0)
			r.Arcs = append(r.Arcs, clausegraph.MakeArc(m, clausegraph.Heavy, 0, 0))
		}
		r.Start = append(r.Start, int32(len(r.Arcs)))
	}
	shown := oracle.Shown(f)
	r.Class = make([]int32, r.Vars)
	for v := range int32(r.Vars) {
		_, isShown := slices.BinarySearch(shown, int(v)+1)
		r.Heavy = append(r.Heavy, clausegraph.HeavyVar{Var: v, Hidden: !isShown})
		r.Start = append(r.Start, int32(len(r.Arcs)))
		if isShown && f.Weighted() {
			weights, scale := product.Split(f.Weight(cnf.Lit(v+1)), f.Weight(cnf.Lit(-v-1)))
			r.Class[v] = int32(len(r.Weights))
			r.Weights = append(r.Weights, clausegraph.NewPair(weights))
			r.Factors = append(r.Factors, product.Power{Base: scale, N: 1})
		}
	}
	for v := range r.Vertices() {
		vertices = append(vertices, v)
	}
	return r, vertices
}

// randomFormula has no unit clause and no weight 0, as a reduction has none.
func randomFormula(rng *rand.Rand, vars int) *cnf.Formula {
	source := oracle.SizedCNF(rng, vars)
	f := new(cnf.Formula)
	oracle.Check(f.Declare(vars))
	for c := range source.NumClauses() {
		if len(source.Clause(c)) > 1 {
			oracle.Check(f.AddClause(source.Clause(c)...))
		}
	}
	if rng.IntN(2) == 0 {
		oracle.Project(rng, f)
	}
	if rng.IntN(2) == 0 {
		oracle.Weigh(rng, f, 1)
	}
	return f
}

var defaults = Limits{2_000_000_000, DefaultBytes}

func diagramOf(t *testing.T, f *cnf.Formula) *Diagram {
	r, vertices := unsimplified(f)
	d, _, err := Compile(t.Context(), r, vertices, defaults)
	oracle.Check(err)
	return d
}

func totalOf(t *testing.T, f *cnf.Formula) *big.Rat {
	r, vertices := unsimplified(f)
	total, _, err := Count(t.Context(), r, vertices, defaults)
	oracle.Check(err)
	return oracle.Must(product.Exact(t.Context(), append(r.Factors, product.Of(total))))
}

func TestCountAgreesWithBruteForce(t *testing.T) {
	for seed := range oracle.Cases(1000) {
		f := randomFormula(oracle.Rand(seed), 4+seed%10)
		if got, want := totalOf(t, f), oracle.Count(f); got.Cmp(want) != 0 {
			t.Fatalf("seed %d: the count is %v, want %v, of\n%s", seed, got, want, oracle.DIMACS(f))
		}
	}
}

func TestCountAgreesWithGini(t *testing.T) {
	for seed := range oracle.Cases(30) {
		f := randomFormula(oracle.Rand(seed), 20)
		listed := oracle.Must(enumerate.Count(t.Context(), f, math.Inf(1)))
		want := oracle.Must(product.Exact(t.Context(), append(listed.Factors, product.Of(listed.Found))))
		if got := totalOf(t, f); got.Cmp(want) != 0 {
			t.Fatalf("seed %d: the count is %v, want %v, of\n%s", seed, got, want, oracle.DIMACS(f))
		}
	}
}

// clusters returns a few dense formulas that share only some switches. Under most values
// of those, one of them has no solution, which takes a search to see.
func clusters(rng *rand.Rand) *cnf.Formula {
	const switches, groups, size = 3, 3, 5
	f := new(cnf.Formula)
	oracle.Check(f.Declare(switches + groups*size))
	signed := func(v int) cnf.Lit { return cnf.Lit((1 + v) * (2*rng.IntN(2) - 1)) }
	for group := range groups {
		for range 20 + rng.IntN(15) {
			var clause []cnf.Lit
			for _, v := range rng.Perm(size)[:3] {
				clause = append(clause, signed(switches+group*size+v))
			}
			if rng.IntN(4) > 0 {
				clause = append(clause, signed(rng.IntN(switches)))
			}
			oracle.Check(f.AddClause(clause...))
		}
	}
	return f
}

func TestLearningKeepsTheCount(t *testing.T) {
	for seed := range oracle.Cases(40) {
		rng := oracle.Rand(seed)
		f := clusters(rng)
		if seed%2 == 0 {
			oracle.Project(rng, f)
		}
		if got, want := totalOf(t, f), oracle.Count(f); got.Cmp(want) != 0 {
			t.Fatalf("seed %d: the count is %v, want %v, of\n%s", seed, got, want, oracle.DIMACS(f))
		}
	}
}

func TestWhatIsCountedBesideAFailureIsForgotten(t *testing.T) {
	// Variable 1 cannot be true, so "not all of 1, 2 and 3" follows. While 1 is true all the
	// same, that clause takes a solution from the part (2 or 3), which comes up again later.
	f := oracle.Must(cnf.FromClauses([][]int{
		{1, 2, -3, 4}, {1, 4}, {2, 3}, {-1, 4, 5}, {-1, 4, -5}, {-1, -4, 6}, {-1, -4, -6},
	}))
	r, vertices := unsimplified(f)
	s := newSearcher(t.Context(), r, vertices, defaults)
	s.height[0] = 1e9
	s.keep([]lit{clausegraph.MakeLit(0, true), clausegraph.MakeLit(1, true), clausegraph.MakeLit(2, true)})
	s.run()
	if got, want := s.Count(), oracle.Count(f).Num(); got.Cmp(want) != 0 {
		t.Errorf("the count is %v, want %v", got, want)
	}
}

// independentSets returns the formula whose solutions are those of an n by n grid.
func independentSets(n cnf.Lit) *cnf.Formula {
	f := new(cnf.Formula)
	for v := cnf.Lit(1); v <= n*n; v++ {
		if v%n != 0 {
			oracle.Check(f.AddClause(-v, -v-1))
		}
		if v > n {
			oracle.Check(f.AddClause(-v, -v+n))
		}
	}
	return f
}

func TestFarMoreSolutionsThanCouldBeListed(t *testing.T) {
	const want = "660647962955" // OEIS A006506, for n = 8
	if got := totalOf(t, independentSets(8)).RatString(); got != want {
		t.Errorf("the count is %v, want %v", got, want)
	}
}

func TestMarginalsAreExact(t *testing.T) {
	for seed := range oracle.Cases(300) {
		f := randomFormula(oracle.Rand(seed), 4+seed%7)
		d := diagramOf(t, f)
		if d.Count().Sign() == 0 {
			continue
		}
		law, shown := oracle.NewLaw(f), oracle.Shown(f)
		seen := 0
		for v, got := range d.Marginals(t.Context()) {
			if want := law.Chance(slices.Index(shown, int(v)+1)); got[0].Cmp(want) != 0 || got[1].Cmp(want) != 0 {
				t.Fatalf("seed %d: variable %d has chance %v, want %v, in\n%s", seed, v+1, got, want, oracle.DIMACS(f))
			}
			seen++
		}
		if seen != len(shown) {
			t.Fatalf("seed %d: %d chances for %d variables", seed, seen, len(shown))
		}
	}
}

// draw returns samples, of which half are drawn over earlier ones.
func draw(d *Diagram, f *cnf.Formula, rng *rand.Rand) (draws []uint64) {
	values := make([]uint64, f.NumVars())
	for range 40 {
		d.Sample(rng, values, 64)
		d.Sample(rng, values, 32)
		var batch [64]uint64
		for i, v := range oracle.Shown(f) {
			for lane := range batch {
				batch[lane] |= values[v-1] >> lane & 1 << i
			}
		}
		draws = append(draws, batch[:]...)
	}
	return draws
}

func TestSamplesFollowTheWeights(t *testing.T) {
	for seed := range oracle.Cases(100) {
		rng := oracle.Rand(seed)
		f := randomFormula(rng, 4+seed%7)
		d := diagramOf(t, f)
		if d.Count().Sign() == 0 {
			continue
		}
		if p := oracle.NewLaw(f).Fits(draw(d, f, rng)); p < oracle.Alpha {
			t.Fatalf("seed %d: the samples fit with p = %v, of\n%s", seed, p, oracle.DIMACS(f))
		}
	}
}

func TestFairCoinsAtTheNodesAreNoticed(t *testing.T) {
	f := independentSets(3)
	d := diagramOf(t, f)
	for i := range d.nodes {
		if n := &d.nodes[i]; !slices.Contains(n.branches[:], none) {
			n.weights = [2]*big.Int{one, one}
		}
	}
	if p := oracle.NewLaw(f).Fits(draw(d, f, oracle.Rand(1))); p >= oracle.Alpha {
		t.Errorf("a wrong sampler fits with p = %v", p)
	}
}

func TestLimitsAreKept(t *testing.T) {
	r, vertices := unsimplified(independentSets(40))
	const work = 50_000_000
	for _, limits := range []Limits{{work, DefaultBytes}, {defaults.Work, 1}} {
		_, spent, err := Count(t.Context(), r, vertices, limits)
		if !errors.Is(err, ErrLimit) || spent > 2*work {
			t.Errorf("within %+v it spent %d (%v)", limits, spent, err)
		}
	}
}

func TestACountForgetsAndGoesOn(t *testing.T) {
	const want = "2030049051145980050" // OEIS A006506, for n = 10
	r, vertices := unsimplified(independentSets(10))
	tight := Limits{defaults.Work, 1 << 19}
	s := newSearcher(t.Context(), r, vertices, tight)
	s.run()
	if s.err != nil || s.Count().String() != want {
		t.Fatalf("the count is %v (%v), want %v", s.Count(), s.err, want)
	}
	if s.known.dropped == 0 || s.known.size() > tight.Bytes {
		t.Errorf("the cache dropped %d blocks, and has %d bytes", s.known.dropped, s.known.size())
	}
	if _, _, err := Compile(t.Context(), r, vertices, tight); !errors.Is(err, ErrLimit) {
		t.Errorf("the diagram cannot fit, but the error is %v", err)
	}
}

func TestPrunedClausesKeepTheCount(t *testing.T) {
	pruned := 0
	for seed := range oracle.Cases(40) {
		f := clusters(oracle.Rand(seed))
		r, vertices := unsimplified(f)
		s := newSearcher(t.Context(), r, vertices, defaults)
		s.mostLearntLits = 8
		s.run()
		if got, want := s.Count(), oracle.Count(f).Num(); got.Cmp(want) != 0 {
			t.Fatalf("seed %d: the count is %v, want %v", seed, got, want)
		}
		_, kept := s.Learnt()
		pruned += s.conflicts - kept
	}
	if pruned == 0 {
		t.Error("no clause was pruned")
	}
}

func TestASearchMayBeStoppedAtAnyMoment(t *testing.T) {
	r, vertices := unsimplified(independentSets(5))
	looks := oracle.Looks(func(ctx context.Context) {
		_, _, err := Compile(ctx, r, vertices, defaults)
		oracle.Check(err)
	})
	for at := range looks {
		if _, _, err := Compile(oracle.Fuse(at), r, vertices, defaults); err != context.Canceled {
			t.Fatalf("stopped at look %d of %d, the error is %v", at, looks, err)
		}
	}
}

func TestWithEachTunedPathOff(t *testing.T) {
	paths := []*tuned.Path{tuned.ClauseLearning, tuned.TreeBranching}
	oracle.WithEachOff(t, paths, TestCountAgreesWithBruteForce, TestLearningKeepsTheCount)
}

func TestProjectionsWithRepeatedHiddenParts(t *testing.T) {
	const shown, hidden = 7, 7
	for seed := range oracle.Cases(300) {
		rng := oracle.Rand(seed)
		draw := func(first, vars, most int) (lits []int) {
			for _, v := range rng.Perm(vars)[:1+rng.IntN(most)] {
				lits = append(lits, (first+v)*(2*rng.IntN(2)-1))
			}
			return lits
		}
		var clauses [][]int
		for range 8 + rng.IntN(16) {
			part := draw(1+shown, hidden, 3)
			for range 1 + rng.IntN(3) {
				clauses = append(clauses, append(draw(1, shown, 2), part...))
			}
		}
		f := oracle.Must(cnf.FromClauses(clauses))
		oracle.Check(f.Declare(shown + hidden))
		oracle.Check(f.Project(1, 2, 3, 4, 5, 6, 7))
		if got, want := totalOf(t, f), oracle.Count(f); got.Cmp(want) != 0 {
			t.Fatalf("seed %d: the count is %v, want %v, of\n%s", seed, got, want, oracle.DIMACS(f))
		}
	}
}

func TestDenseParts(t *testing.T) {
	const vars, width = 11, 7
	for seed := range oracle.Cases(30) {
		rng := oracle.Rand(seed)
		f := new(cnf.Formula)
		oracle.Check(f.Declare(vars))
		for range 3 * denseRatio * vars {
			var clause []cnf.Lit
			for _, v := range rng.Perm(vars)[:width] {
				clause = append(clause, cnf.Lit(1+v))
			}
			if rng.IntN(3) == 0 { // mostly one sign, so that parts stay dense
				clause[0] = -clause[0]
			}
			oracle.Check(f.AddClause(clause...))
		}
		if seed%2 == 0 {
			oracle.Project(rng, f)
		}
		if got, want := totalOf(t, f), oracle.Count(f); got.Cmp(want) != 0 {
			t.Fatalf("seed %d: the count is %v, want %v", seed, got, want)
		}
	}
}
