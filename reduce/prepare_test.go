package reduce_test

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/search"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/reduce"
)

func open(in *reduce.Instance) *clausegraph.Reduction { return front.Open(in).Reduce() }

func diagramOf(t *testing.T, r *clausegraph.Reduction) *search.Diagram {
	limits := search.Limits{Work: 2_000_000_000, Bytes: search.DefaultBytes}
	d, _, err := search.Compile(t.Context(), r, slices.Concat(r.Components()...), limits)
	oracle.Check(err)
	return d
}

func countOf(t *testing.T, r *clausegraph.Reduction) *big.Rat {
	if r.Zero {
		return new(big.Rat)
	}
	factors := append(slices.Clip(r.Factors), product.Of(diagramOf(t, r).Count()))
	return oracle.Must(product.Exact(t.Context(), factors))
}

// checkLinks fails unless the graph is as package clausegraph describes it.
func checkLinks(t *testing.T, r *clausegraph.Reduction) {
	t.Helper()
	for v := range r.Vertices() {
		for _, a := range r.Vertex(v) {
			if r.States[a.Lit().Var()] != clausegraph.Linked {
				t.Fatalf("variable %d is in the graph, and not Linked", a.Lit().Var())
			}
			if a.Kind() == clausegraph.Private {
				continue
			}
			back := r.Arcs[a.Back]
			isHeavy := r.IsHeavy(v) || r.IsHeavy(a.To)
			isPaired := back.To == v && back.Kind() == a.Kind() && back.Lit().Var() == a.Lit().Var()
			flips := back.Lit() != a.Lit()
			if !isPaired || isHeavy != (a.Kind() == clausegraph.Heavy) || flips != (a.Kind() == clausegraph.Oriented) {
				t.Fatalf("vertex %d has the arc %v, whose other end is %v", v, a, back)
			}
		}
	}
}

func TestPrepareKeepsTheCount(t *testing.T) { checkCounts(t, 2000) }

func checkCounts(t *testing.T, cases int) {
	for seed := range oracle.Cases(cases) {
		rng := oracle.Rand(seed)
		f := oracle.AnyCNF(rng)
		if seed%10 == 0 {
			oracle.WeighSome(rng, f, -3)
		}
		in := oracle.Must(reduce.Prepare(t.Context(), f))
		checkLinks(t, open(in))
		if got, want := countOf(t, open(in)), oracle.Count(f); got.Cmp(want) != 0 {
			t.Fatalf("seed %d: the count is %v, want %v, of\n%s", seed, got, want, oracle.DIMACS(f))
		}
		s := in.Summary()
		kinds := s.Oriented + s.SameSign + s.Private + s.Unused + s.Fixed + s.Hidden
		kinds += s.Heavy + s.Equivalent + s.Defined
		if s.Satisfiable != (len(oracle.Solutions(f)) > 0) || s.Satisfiable && kinds != f.NumVars() {
			t.Fatalf("seed %d: the summary is %+v, of\n%s", seed, s, oracle.DIMACS(f))
		}
		_, err := reduce.Formula(f)
		if !reflect.DeepEqual(in.NotTwice(), err) {
			t.Fatalf("seed %d: NotTwice is %v, want %v", seed, in.NotTwice(), err)
		}
	}
}

// spread returns f with variable v named v*gap, and only those shown.
func spread(f *cnf.Formula, gap int) *cnf.Formula {
	wide := new(cnf.Formula)
	for c := range f.NumClauses() {
		clause := slices.Clone(f.Clause(c))
		for i := range clause {
			clause[i] *= cnf.Lit(gap)
		}
		oracle.Check(wide.AddClause(clause...))
	}
	oracle.Check(wide.Project())
	for _, v := range oracle.Shown(f) {
		oracle.Check(wide.Project(v * gap))
	}
	for _, v := range f.WeightedVars() {
		for _, l := range []cnf.Lit{cnf.Lit(v), -cnf.Lit(v)} {
			oracle.Check(wide.SetWeight(l*cnf.Lit(gap), f.Weight(l)))
		}
	}
	return wide
}

func TestVariablesThatAreOnlyDeclaredCostNothing(t *testing.T) {
	for seed := range oracle.Cases(200) {
		f := oracle.AnyCNF(oracle.Rand(seed))
		wide := spread(f, []int{100, 5_000_000}[seed%2])
		var in *reduce.Instance
		bytes := allocated(func() { in = oracle.Must(reduce.Prepare(t.Context(), wide)) })
		if got, want := countOf(t, open(in)), oracle.Count(f); got.Cmp(want) != 0 || bytes > 1<<20 {
			t.Fatalf("seed %d: the count is %v, want %v; it took %d bytes", seed, got, want, bytes)
		}
	}
}

func TestTheWayBackKeepsTheLaw(t *testing.T) {
	for seed := range oracle.Cases(200) {
		rng := oracle.Rand(seed)
		f := oracle.AnyCNF(rng)
		r := open(oracle.Must(reduce.Prepare(t.Context(), f)))
		if r.Zero {
			continue
		}
		d := diagramOf(t, r)
		values := make([]uint64, r.Vars)
		var draws []uint64
		for range 30 {
			d.Sample(rng, values, 64)
			var batch [64]uint64
			for i, word := range slices.Collect(r.Solutions(values, rng)) {
				for lane := range batch {
					batch[lane] |= word >> lane & 1 << i
				}
			}
			draws = append(draws, batch[:]...)
		}
		if p := oracle.NewLaw(f).Fits(draws); p < oracle.Alpha {
			t.Fatalf("seed %d: the samples fit with p = %v, of\n%s", seed, p, oracle.DIMACS(f))
		}
	}
}

func TestKeepShownGivesEveryChance(t *testing.T) {
	for seed := range oracle.Cases(400) {
		f := oracle.AnyCNF(oracle.Rand(seed))
		r := oracle.Must(open(oracle.Must(reduce.Prepare(t.Context(), f))).KeepShown(t.Context()))
		if r.Zero {
			continue
		}
		chances := make(map[int32]*big.Rat)
		for v, chance := range diagramOf(t, r).Marginals(t.Context()) {
			chances[v] = chance[0]
		}
		law := oracle.NewLaw(f)
		for i, name := range oracle.Shown(f) {
			if got := chanceOf(r, name, chances); got.Cmp(law.Chance(i)) != 0 {
				t.Fatalf("seed %d: variable %d has chance %v, want %v, in\n%s",
					seed, name, got, law.Chance(i), oracle.DIMACS(f))
			}
		}
	}
}

func chanceOf(r *clausegraph.Reduction, name int, linked map[int32]*big.Rat) *big.Rat {
	state, l := r.Fate(name)
	var chance *big.Rat
	switch {
	case state == clausegraph.True:
		return big.NewRat(1, 1)
	case state == clausegraph.False:
		return new(big.Rat)
	case l == clausegraph.NoLit:
		return big.NewRat(1, 2)
	case state == clausegraph.Free:
		w := r.Weight(l.Var())
		chance = new(big.Rat).SetFrac(w[0], new(big.Int).Add(w[0], w[1]))
	default:
		chance = linked[l.Var()]
	}
	if l.Negated() {
		return new(big.Rat).Sub(big.NewRat(1, 1), chance)
	}
	return chance
}

func TestReweigh(t *testing.T) {
	triple := func(w [2]*big.Rat) [2]*big.Rat { return [2]*big.Rat{new(big.Rat).Mul(w[0], big.NewRat(3, 1)), w[1]} }
	for seed := range oracle.Cases(400) {
		f := oracle.AnyCNF(oracle.Rand(seed))
		in := oracle.Must(reduce.Prepare(t.Context(), spread(f, 1+seed%2*100)))
		got := countOf(t, oracle.Must(open(in).Reweigh(t.Context(), triple)))
		for _, v := range oracle.Shown(f) {
			oracle.Check(f.SetWeight(cnf.Lit(v), triple([2]*big.Rat{f.Weight(cnf.Lit(v))})[0]))
		}
		if want := oracle.Count(f); got.Cmp(want) != 0 {
			t.Fatalf("seed %d: the count is %v, want %v, of\n%s", seed, got, want, oracle.DIMACS(f))
		}
	}
}

func TestAssumptionsFromManyGoroutines(t *testing.T) {
	for seed := range oracle.Cases(100) {
		rng := oracle.Rand(seed)
		f := oracle.AnyCNF(rng)
		if seed%4 == 0 {
			f = oracle.Formula(rng)
		}
		in := oracle.Must(reduce.Prepare(t.Context(), f))
		text, summary := oracle.DIMACS(f), in.Summary()
		var all sync.WaitGroup
		for _, v := range oracle.Shown(f) {
			other := cnf.Lit(1 + rng.IntN(f.NumVars())) // perhaps hidden, or v itself
			all.Go(func() { checkAssumptions(t, in, cnf.Lit(v), other) })
		}
		all.Wait()
		if t.Failed() || oracle.DIMACS(f) != text || in.Summary() != summary {
			t.Fatalf("seed %d: a check failed, or the instance changed, of\n%s", seed, text)
		}
	}
}

func checkAssumptions(t *testing.T, in *reduce.Instance, l, other cnf.Lit) {
	with := oracle.Must(in.Assume(t.Context(), l))
	without := oracle.Must(in.Assume(t.Context(), -l))
	if sum := new(big.Rat).Add(countOf(t, open(with)), countOf(t, open(without))); sum.Cmp(countOf(t, open(in))) != 0 {
		t.Errorf("the counts under %d and its negation add up to %v", l, sum)
	}
	both := oracle.Must(without.Assume(t.Context(), other))
	want := in.Formula().Clone()
	oracle.Check(want.AddClause(-l))
	oracle.Check(want.AddClause(other))
	if got := countOf(t, open(both)); got.Cmp(oracle.Count(want)) != 0 {
		t.Errorf("the count under %d and %d is %v, want %v", -l, other, got, oracle.Count(want))
	}
	if oracle.DIMACS(both.Formula()) != oracle.DIMACS(want) {
		t.Errorf("the formula under %d and %d is\n%s", -l, other, oracle.DIMACS(both.Formula()))
	}
	if oracle.Must(in.Assume(t.Context(), l, -l)).Summary().Satisfiable {
		t.Errorf("%d and its negation have a solution", l)
	}
}

func TestAnUnknownVariableIsNoAssumption(t *testing.T) {
	in := oracle.Must(reduce.Formula(parse("p cnf 1000 1\n1 2 0\n")))
	for _, l := range []cnf.Lit{0, 1001, -1001, -1 << 31} {
		if _, err := in.Assume(t.Context(), 1, l); !errors.Is(err, reduce.ErrUnknownVariable) {
			t.Errorf("assuming %d gives the error %v", l, err)
		}
	}
	// One that is in no clause is known, and halves the count.
	got := countOf(t, open(oracle.Must(in.Assume(t.Context(), -1000)))).Num()
	if want := new(big.Int).Lsh(big.NewInt(3), 997); got.Cmp(want) != 0 {
		t.Errorf("the count is %v, want %v", got, want)
	}
}

func TestAContextMayEndAtAnyMoment(t *testing.T) {
	check := func(name string, call func(context.Context) error, tries int) {
		looks := oracle.Looks(func(ctx context.Context) { oracle.Check(call(ctx)) })
		for at := 0; at < looks; at += 1 + looks/tries {
			if err := call(oracle.Fuse(at)); err != context.Canceled {
				t.Fatalf("%s: stopped at look %d of %d, the error is %v", name, at, looks, err)
			}
		}
	}
	prepare := func(f *cnf.Formula) func(context.Context) error {
		return func(ctx context.Context) error { return errorOf(reduce.Prepare(ctx, f)) }
	}
	for seed := range oracle.Cases(40) {
		check("small", prepare(spread(oracle.AnyCNF(oracle.Rand(seed)), 1+seed%2*100)), 1000)
	}
	// This one is long enough for its loops to stop in the middle.
	g := oracle.Cubic(3000)
	tries := oracle.Cases(20)
	encode := func(ctx context.Context) error { return errorOf(reduce.EncodeContext(ctx, g, graph.SinkFree)) }
	check("Encode", encode, tries)
	circuit := throughCircuit(oracle.Must(reduce.EncodeMixed(g, 0.5, 1)))
	for v := 1; v < circuit.NumVars(); v += 1 + bits.OnesCount(uint(v))%2 {
		oracle.Check(circuit.Project(v))
	}
	check("circuit", prepare(circuit), tries)
}

func TestWithEachTunedPathOff(t *testing.T) {
	counts := func(t *testing.T) { checkCounts(t, 200) }
	passes := []*tuned.Path{tuned.Prefetch, tuned.ParallelReduction, tuned.RepeatFilter}
	oracle.WithEachOff(t, passes, counts, func(t *testing.T) { checkCopies(t, 1) })
	steps := []*tuned.Path{
		tuned.GateTrees, tuned.EquivalentLiterals, tuned.Subsumption, tuned.Probing, tuned.GreedySolution,
	}
	oracle.WithEachOff(t, steps, counts)
}
