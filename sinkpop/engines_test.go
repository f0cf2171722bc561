package sinkpop

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/refusal"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/marginal"
	"github.com/twicesat/twicesat/reduce"
)

// only returns a sampler that has one engine for all components, or nil if that cannot
// take them. The formula must have a solution.
func only(t *testing.T, f *cnf.Formula, name string, seed int) *Sampler {
	in := oracle.Must(reduce.Prepare(t.Context(), f))
	p := &recipe{r: front.Open(in).Reduce()}
	all := p.uses(t.Context(), 1)
	uses := map[string]plan.Uses{
		"walk":        {Brackets: all.Brackets, EasyWork: all.EasyWork},
		"popping":     {WeightedPopping: all.WeightedPopping},
		"elimination": {Elimination: all.Elimination},
		"search":      {Search: all.Search},
	}[name]
	err := plan.Distribute(t.Context(), plan.Distributions, p.r, plan.Options{Memory: plan.DefaultMemory}, uses)
	if errors.As(err, new(*plan.Refusal)) {
		return nil
	}
	oracle.Check(err)
	return &Sampler{recipe: p, seed: uint64(seed), threads: 1}
}

// engines names the kinds of engine that a sampler has chosen.
func engines(t *testing.T, s *Sampler) string {
	var names []string
	for _, e := range s.newWorker(t.Context()).engines {
		name := fmt.Sprintf("%T", e)
		names = append(names, name[strings.LastIndex(name, ".")+1:])
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " ")
}

// checkEngines holds Auto and some engines alone to brute force, and returns how many of
// those took the formula.
func checkEngines(t *testing.T, f *cnf.Formula, seed int, names ...string) (taken int) {
	t.Helper()
	law := oracle.NewLaw(f)
	auto, err := newSampler(f, Auto, seed)
	if len(law.Outcomes) == 0 && err == ErrUnsatisfiable {
		return 0
	}
	if err != nil || len(law.Outcomes) == 0 {
		t.Fatalf("the error is %v for the %d solutions of\n%s", err, len(law.Outcomes), oracle.DIMACS(f))
	}
	samplers := []*Sampler{auto}
	for _, name := range names {
		if s := only(t, f, name, seed); s != nil {
			samplers = append(samplers, s)
		}
	}
	for _, s := range samplers {
		if p := fit(t, s, law); p < oracle.Alpha {
			t.Fatalf("p = %.2g by %s on\n%s", p, engines(t, s), oracle.DIMACS(f))
		}
	}
	return len(samplers) - 1
}

// These have parallel edges, private variables, zero weights and projections.
func TestWeightedTwiceSAT(t *testing.T) {
	cases, taken, popped := oracle.Cases(80), 0, 0
	for seed := range cases {
		rng := oracle.Rand(seed)
		f := oracle.Formula(rng)
		oracle.Weigh(rng, f, seed%2)
		if seed%3 == 0 {
			oracle.Project(rng, f)
		}
		taken += checkEngines(t, f, seed, "walk")
		popped += checkEngines(t, f, seed, "popping")
	}
	if min(taken, popped) < cases/2 {
		t.Errorf("the walk took %d formulas, and popping %d", taken, popped)
	}
}

// These have heavy variables, gates, equivalences and hidden variables too.
func TestAnyFormula(t *testing.T) {
	cases, taken := oracle.Cases(100), 0
	for seed := range cases {
		taken += checkEngines(t, oracle.AnyCNF(oracle.Rand(seed)), seed, "elimination", "search")
	}
	if taken < cases {
		t.Errorf("the engines took only %d formulas", taken)
	}
}

func TestEveryEngineOnAwkwardShapes(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	k4 := oracle.Cubic(4)
	theta := oracle.Must(graph.Cycle(2))
	oracle.Check(theta.AddEdge(0, 1))
	for seed, f := range []*cnf.Formula{
		shapes.Mixed(oracle.Subdivide(k4, 1), 0),
		weighed(shapes.Mixed(oracle.Subdivide(k4, 1), 0.3), 1),
		weighed(shapes.Mixed(oracle.Subdivide(theta, 3), 0.2), 1),
		shapes.WeighAll(shapes.Mixed(oracle.Cubic(8), 1), big.NewRat(1, 9)),
		shapes.WeighAll(implications(12), big.NewRat(2, 3)),
		twistedRing(12),
		weighed(nearly(8, 1), 1),
		shapes.Beside(shapes.Mixed(k4, 0), weighed(shapes.Mixed(k4, 1), 1), shapes.Mixed(oracle.Must(graph.Cycle(3)), 0)),
	} {
		if checkEngines(t, f, seed, "walk", "elimination", "search") != 3 {
			t.Errorf("an engine refuses\n%s", oracle.DIMACS(f))
		}
	}
}

func TestChiSquareRejectsAWrongCoin(t *testing.T) {
	right := shapes.WeighAll(shapes.Mixed(oracle.Cubic(6), 0.5), big.NewRat(2, 3))
	wrong := right.Clone()
	oracle.Check(wrong.SetWeight(4, big.NewRat(9, 10)))
	for _, name := range []string{"popping", "walk", "elimination", "search"} {
		if p := fit(t, only(t, wrong, name, 1), oracle.NewLaw(right)); p > oracle.Alpha || p == 0 {
			t.Errorf("%s with one wrong coin has p = %.2g", name, p)
		}
	}
}

// fractions returns how often each variable is true in n samples, which must be solutions.
func fractions(t *testing.T, f *cnf.Formula, s *Sampler, n int) []float64 {
	fractions := make([]float64, f.NumVars())
	for _, sample := range collect(t, s, n) {
		if !oracle.Satisfies(f, sample.Value) {
			t.Fatalf("%s gives no solution", engines(t, s))
		}
		for v := range fractions {
			if sample.Value(v + 1) {
				fractions[v] += 1 / float64(n)
			}
		}
	}
	return fractions
}

// agree returns a p-value for two lists of fractions having the same means. Each difference
// has at most the variance of the fraction of n fair coins.
func agree(a, b []float64, n int) float64 {
	worst := 0.0
	for v := range a {
		worst = max(worst, math.Abs(a[v]-b[v]))
	}
	return 2 * float64(len(a)) * distuv.UnitNormal.Survival(worst*2*math.Sqrt(float64(n)))
}

func TestTheWalkAgreesWithPopping(t *testing.T) {
	n := oracle.Cases(8000)
	for _, sameSign := range []float64{0, 0.3} {
		f := shapes.Mixed(oracle.Subdivide(oracle.Cubic(20), 3), sameSign)
		popped := fractions(t, f, oracle.Must(newSampler(f, Auto, 1)), n)
		if p := agree(popped, fractions(t, f, only(t, f, "walk", 2), n), n/2); p < oracle.Alpha {
			t.Errorf("with a fraction %v of same-sign edges, p = %.2g", sameSign, p)
		}
		tilted := shapes.WeighAll(f.Clone(), big.NewRat(9, 10))
		if agree(popped, fractions(t, f, only(t, tilted, "walk", 2), n), n/2) > oracle.Alpha && !testing.Short() {
			t.Error("the test would accept weights that are off by a tenth")
		}
	}
}

// Each component has another engine, and all write into the same words.
func TestAllEnginesTogetherFollowTheMarginals(t *testing.T) {
	heavy := oracle.Must(cnf.FromClauses([][]int{{1, 2, 5}, {1, 3, -5}, {-1, 4, 5}, {2, -3, -5}, {-2, -4, 1}}))
	wide := weighed(shapes.Mixed(oracle.Cubic(520), 0.5), 1)
	f := shapes.Beside(shapes.Mixed(oracle.Cubic(10), 0.5), wide, heavy, shapes.Mixed(oracle.Cubic(4), 0), implications(600))
	in := oracle.Must(reduce.Prepare(t.Context(), f))
	var want []float64
	for m := range oracle.Must(marginal.Instance(t.Context(), in, marginal.Options{Tolerance: 0.005})).All() {
		want = append(want, m.Chance)
	}
	s := oracle.Must(New(in, Options{Seed: new(uint64(1))}))
	n := oracle.Cases(2000)
	if p := agree(fractions(t, f, s, n), want, n); p < oracle.Alpha || engines(t, s) != "Undoer lawEngine walkEngine" {
		t.Errorf("p = %.2g by %s", p, engines(t, s))
	}
}

func TestTheChoiceOfEngine(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	cubic := oracle.Cubic(1000)
	for name, c := range map[string]struct {
		f    *cnf.Formula
		want string
	}{
		"oriented":        {shapes.Mixed(cubic, 0), "LanePopper"},
		"same-sign":       {shapes.Mixed(cubic, 0.5), "Undoer"},
		"equal weights":   {shapes.WeighAll(shapes.Mixed(cubic, 0), big.NewRat(1, 1)), "LanePopper"},
		"short chains":    {shapes.Mixed(oracle.Subdivide(oracle.Cubic(100), 5), 0), "LanePopper"},
		"a bare cycle":    {shapes.Mixed(oracle.Must(graph.Cycle(3000)), 0), "LanePopper"},
		"covers":          {shapes.Mixed(oracle.Must(graph.Cycle(3000)), 1), "Undoer"},
		"long chains":     {shapes.Mixed(oracle.Subdivide(oracle.Cubic(4), 500), 0), "walkEngine"},
		"implications":    {implications(3000), "walkEngine"},
		"twisted ring":    {twistedRing(3000), "walkEngine"},
		"one of each":     {shapes.Beside(shapes.Mixed(cubic, 0), implications(3000), twistedRing(3)), "Undoer walkEngine"},
		"weights":         {weighed(shapes.Mixed(cubic, 0.5), 1), "Undoer"},
		"weighted chains": {shapes.WeighAll(shapes.Mixed(oracle.Subdivide(oracle.Cubic(100), 20), 0), big.NewRat(9, 10)), "walkEngine"},
		"light covers":    {lightCovers(1000), "walkEngine"},
		"one light spot":  {lightSpot(), "walkEngine"},
		"nearly":          {nearly(1000, 20), "walkEngine"},
		"narrow":          {nearly(30, 5), "lawEngine"},
		"narrow, tilted": {
			shapes.WeighAll(shapes.Mixed(oracle.Must(graph.Grid(4, 140)), 1), big.NewRat(1, 1e15)), "lawEngine",
		},
	} {
		s := oracle.Must(newSampler(c.f, Auto, 1))
		fractions(t, c.f, s, 2)
		if _, proved := s.PopBound(); engines(t, s) != c.want || proved != (c.want == "LanePopper") {
			t.Errorf("%s: got %s, want %s", name, engines(t, s), c.want)
		}
	}
}

// Popping puts the likeliest literals first, in a copy of its own.
func TestSamplingLeavesTheInstanceAsItWas(t *testing.T) {
	in := oracle.Must(reduce.Formula(weighed(shapes.Mixed(oracle.Cubic(600), 0.5), 1)))
	before := in.Edges()
	s := oracle.Must(New(in, Options{}))
	collect(t, s, 1)
	if engines(t, s) != "Undoer" || !slices.Equal(in.Edges(), before) {
		t.Errorf("the engine is %s, or the edges have changed", engines(t, s))
	}
}

func TestSamplesOfOtherEnginesDoNotDependOnThreads(t *testing.T) {
	f := shapes.Beside(weighed(shapes.Mixed(oracle.Cubic(600), 0.5), 1), nearly(20, 3), nearly(200, 5))
	in := oracle.Must(reduce.Prepare(t.Context(), f))
	draw := func(threads int) (all []uint64) {
		for _, s := range collect(t, oracle.Must(New(in, Options{Seed: new(uint64(1)), Threads: threads})), 200) {
			all = append(all, s.Bits()...)
		}
		return all
	}
	if !slices.Equal(draw(1), draw(3)) {
		t.Error("the samples differ")
	}
}

func TestARefusalSaysWhyTheFormulaIsNotTwiceSAT(t *testing.T) {
	in := oracle.Must(reduce.Prepare(t.Context(), nearly(1000, 20)))
	p := &recipe{r: front.Open(in).Reduce()}
	uses := plan.Uses{Elimination: p.addLaw}
	err := refusal.Explain(plan.Distribute(t.Context(), plan.Distributions, p.r, plan.Options{Memory: plan.DefaultMemory}, uses), in)
	tooHard, ok := errors.AsType[*reduce.TooHardError](err)
	if !ok || tooHard.Heavy == 0 || !tooHard.AtLeast || !errors.As(err, new(*reduce.NotTwiceError)) {
		t.Errorf("got the error %v", err)
	}
}

func TestSettingUpHeedsTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := oracle.Must(reduce.Formula(implications(3000)))
	if s, err := NewContext(ctx, in, Options{}); s != nil || err != context.Canceled {
		t.Errorf("got %v (%v)", s, err)
	}
}
