package count

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

func seeded(method Method, seed int) Options {
	return Options{Method: method, Seed: new(uint64(seed))}
}

func log10(count *big.Rat) float64 { return xfloat.LogRat(count) / math.Ln10 }

// holds reports whether r is the given count, or an estimate that keeps its promise.
func holds(r Result, count *big.Rat) bool {
	if r.Exact != nil {
		return r.Exact.Cmp(count) == 0
	}
	want := log10(count)
	return math.Abs(r.Log10-want) <= math.Log10(1+r.Eps) && r.Log10Lower <= want && want <= r.Log10Upper
}

func TestAgainstBruteForce(t *testing.T) {
	for _, kind := range []struct {
		name                string
		projected, weighted bool
		leastWeight         int
		approximate         []Method
	}{
		{name: "unweighted", approximate: []Method{Popping, Plain}},
		{name: "projected", projected: true, approximate: []Method{Popping, Plain}},
		{name: "weighted", weighted: true, leastWeight: 1, approximate: []Method{Popping}},
		{name: "zero weights", weighted: true, approximate: []Method{Popping}},
		{name: "negative weights", weighted: true, leastWeight: -4},
		{name: "projected and weighted", projected: true, weighted: true, approximate: []Method{Popping}},
	} {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			zeros, estimates := 0, 0
			for seed := range oracle.Cases(300) {
				rng := oracle.Rand(seed)
				f := oracle.Formula(rng)
				if kind.projected {
					oracle.Project(rng, f)
				}
				if kind.weighted {
					oracle.Weigh(rng, f, kind.leastWeight)
				}
				results := checkMethods(t, f, seed, append([]Method{Auto, Exact, Enumerate}, kind.approximate...))
				if results[Exact].Exact.Sign() == 0 {
					zeros++
				}
				if r, ran := results[Popping]; ran && r.Exact == nil {
					estimates++
				}
			}
			tooTame := zeros < 10 || estimates < 3 && len(kind.approximate) > 0
			if tooTame && !testing.Short() {
				t.Errorf("the formulas are too tame: %d count 0, and %d are estimated", zeros, estimates)
			}
		})
	}
}

// checkMethods holds each method to brute force, and returns their results.
func checkMethods(t *testing.T, f *cnf.Formula, seed int, methods []Method) map[Method]Result {
	t.Helper()
	want := oracle.Count(f)
	satisfiable := want.Sign() != 0 || len(oracle.Solutions(f)) > 0
	results := make(map[Method]Result)
	for _, method := range methods {
		opts := seeded(method, seed)
		if method == Popping {
			opts = tight(seed)
		}
		opts.Progress = func(p Progress) {
			sofar := Result{Log10Lower: p.Log10Lower, Log10Upper: p.Log10Upper, SignUnknown: p.SignUnknown}
			sofar.Log10 = math.NaN()
			if !sofar.Agrees(exactResult(want)) {
				t.Errorf("%s reports %+v on the way to %v, of\n%s", method, p, want, oracle.DIMACS(f))
			}
		}
		r, err := Formula(t.Context(), f, opts)
		if err != nil || !holds(r, want) || r.Satisfiable != satisfiable {
			t.Fatalf("%s counts %v (%v), want %v, of\n%s", method, r, err, want, oracle.DIMACS(f))
		}
		if r.Exact == nil && method != Popping && method != Plain {
			t.Fatalf("%s gave an estimate of\n%s", method, oracle.DIMACS(f))
		}
		results[method] = r
	}
	return results
}

// tight asks for an estimate that shows a small fault, and hardly ever misses.
func tight(seed int) Options {
	return Options{Method: Popping, Eps: 1e-3, Delta: 1e-6, Seed: new(uint64(seed))}
}

func TestGraphsAgainstBruteForce(t *testing.T) {
	for seed := range oracle.Cases(400) {
		rng := oracle.Rand(seed)
		g := oracle.Multigraph(rng, 1+rng.IntN(7), rng.IntN(12))
		for _, problem := range []graph.Problem{graph.SinkFree, graph.EdgeCovers} {
			want := big.NewRat(int64(len(oracle.GraphSolutions(g, problem))), 1)
			if r, err := Graph(t.Context(), g, problem, Options{}); err != nil || !holds(r, want) {
				t.Fatalf("seed %d, %v: got %v (%v), want %v", seed, problem, r, err, want)
			}
		}
	}
}

// Formulas too large for brute force have longer chains, hubs and several components.
func TestMethodsAgreeOnLargerFormulas(t *testing.T) {
	for seed := range oracle.Cases(200) {
		rng := oracle.Rand(seed)
		n := 10 + rng.IntN(40)
		g := oracle.Multigraph(rng, n, n+rng.IntN(n))
		for v := range g.NumVertices() { // two hubs, which also leave no tree
			oracle.Check(g.AddEdge(v, n+rng.IntN(2)))
			if rng.IntN(2) == 0 {
				oracle.Check(g.AddEdge(v, n+rng.IntN(2)))
			}
		}
		f := shapes.Mixed(oracle.Union(oracle.Subdivide(g, rng.IntN(3)), oracle.Cubic(12)), rng.Float64())
		if seed%3 == 0 {
			oracle.Weigh(rng, f, 1)
		}
		exact := oracle.Must(Formula(t.Context(), f, seeded(Exact, seed)))
		r, err := Formula(t.Context(), f, tight(seed))
		if err != nil || !holds(r, exact.Exact) {
			t.Fatalf("seed %d: popping gives %v (%v), and exact %v", seed, r, err, exact)
		}
	}
}

func TestAutoIsExactWhereThatIsCheap(t *testing.T) {
	if testing.Short() {
		t.Skip("uses one thread")
	}
	const n = 100_000
	power := func(base, n int64) *big.Int { return new(big.Int).Exp(big.NewInt(base), big.NewInt(n), nil) }
	lucas, next := big.NewInt(2), big.NewInt(1) // the edge covers of a cycle
	for range n {
		lucas, next = next, lucas.Add(lucas, next)
	}
	k4s := oracle.Union(slices.Repeat([]*graph.Graph{oracle.Must(graph.Complete(4))}, 25_000)...)
	for _, c := range []struct {
		name    string
		g       *graph.Graph
		problem graph.Problem
		want    *big.Int
	}{
		{"cycle", oracle.Must(graph.Cycle(n)), graph.SinkFree, big.NewInt(2)},
		{"lollipop", oracle.Must(graph.Lollipop(n)), graph.SinkFree, big.NewInt(1)},
		{"covers of a cycle", oracle.Must(graph.Cycle(n)), graph.EdgeCovers, lucas},
		{"small components", k4s, graph.SinkFree, power(32, 25_000)},
		{"covers of small components", k4s, graph.EdgeCovers, power(41, 25_000)},
	} {
		r, err := Graph(t.Context(), c.g, c.problem, Options{})
		if err != nil || r.Exact == nil || r.Exact.Num().Cmp(c.want) != 0 || r.Method != Exact {
			want := log10(new(big.Rat).SetInt(c.want))
			t.Errorf("%s: got 10^%v by %s (%v), want 10^%v exactly", c.name, r.Log10, r.Method, err, want)
		}
	}
}

func TestAutoEstimatesOnlyTheWideComponents(t *testing.T) {
	broad, narrow := oracle.Cubic(1000), oracle.Must(graph.Torus(6, 6))
	count := func(g *graph.Graph) Result {
		return oracle.Must(Graph(t.Context(), g, graph.SinkFree, seeded(Auto, 1)))
	}
	alone, exact, both := count(broad), count(narrow), count(oracle.Union(broad, narrow))
	if alone.Method != Popping || both.Method != Popping || math.Abs(both.Log10-alone.Log10-exact.Log10) > 1e-9 {
		t.Errorf("got %v by %s; want the same estimate %v times exactly %v", both, both.Method, alone, exact)
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for method, g := range map[Method]*graph.Graph{
		Popping: oracle.Cubic(3000),
		Auto:    oracle.Union(oracle.Cubic(60), oracle.Cubic(2000), oracle.Cubic(20)),
		Exact:   oracle.Cubic(90),
		Plain:   oracle.Cubic(12),
	} {
		f, opts := shapes.Mixed(g, 0.5), seeded(method, 7)
		opts.Threads = 1
		want := oracle.Must(Formula(t.Context(), f, opts))
		for _, opts.Threads = range []int{2, 7} {
			if got := oracle.Must(Formula(t.Context(), f, opts)); !reflect.DeepEqual(got, want) {
				t.Errorf("%s on %d threads: %#v, and on one %#v", method, opts.Threads, got, want)
			}
		}
		other := oracle.Must(Formula(t.Context(), f, seeded(method, 8)))
		if (other.Log10 == want.Log10) != (method == Exact) {
			t.Errorf("%s: seed 7 gives %v and seed 8 %v", method, want.Log10, other.Log10)
		}
	}
}

func TestFreshSeedIsReported(t *testing.T) {
	f := shapes.Mixed(oracle.Cubic(400), 0)
	first := oracle.Must(Formula(t.Context(), f, Options{}))
	second := oracle.Must(Formula(t.Context(), f, Options{}))
	again := oracle.Must(Formula(t.Context(), f, Options{Seed: &first.Seed}))
	if first.Seed == second.Seed || again != first {
		t.Errorf("seeds %d and %d; the first gave %v and then %v", first.Seed, second.Seed, first, again)
	}
}

func TestBeyondTwiceSAT(t *testing.T) {
	for seed := range oracle.Cases(300) {
		f := oracle.AnyCNF(oracle.Rand(seed))
		want := checkMethods(t, f, seed, []Method{Auto, Enumerate})[Auto]
		in := oracle.Must(reduce.Prepare(t.Context(), f))
		for _, opts := range []Options{seeded(Exact, seed), seeded(Enumerate, seed), tight(seed), seeded(Plain, seed)} {
			r, err := Instance(t.Context(), in, opts)
			mayRefuse := opts.Method == Plain || f.Projected() && opts.Method != Enumerate
			if err != nil && mayRefuse && errors.As(err, new(*reduce.NotTwiceError)) == (in.NotTwice() != nil) {
				continue
			}
			if err != nil || !holds(r, want.Exact) {
				t.Fatalf("%s counts %v (%v), want %v, of\n%s", opts.Method, r, err, want, oracle.DIMACS(f))
			}
		}
	}
}

func TestEnumerateTakesAnyFormula(t *testing.T) {
	for seed := range oracle.Cases(300) {
		rng, f := oracle.Rand(seed), new(cnf.Formula)
		for range rng.IntN(30) {
			lit := func() cnf.Lit { return cnf.Lit((1 + rng.IntN(9)) * (2*rng.IntN(2) - 1)) }
			oracle.Check(f.AddClause([]cnf.Lit{lit(), lit(), lit()}[rng.IntN(2):]...))
		}
		if seed%2 == 0 {
			oracle.Project(rng, f)
		}
		if seed%3 == 0 {
			oracle.Weigh(rng, f, -2)
		}
		for _, method := range []Method{Enumerate, Auto} {
			if r, err := Formula(t.Context(), f, seeded(method, 1)); err != nil || !holds(r, oracle.Count(f)) {
				t.Fatalf("%s counts %v (%v), want %v, of\n%s", method, r, err, oracle.Count(f), oracle.DIMACS(f))
			}
		}
	}
}

func TestTooWide(t *testing.T) {
	for _, c := range []struct {
		g           *graph.Graph
		memory      int64
		least, most int
	}{
		{oracle.Must(graph.Complete(30)), 1 << 20, 24, 29},
		{oracle.Must(graph.Complete(40)), 0, 39, 39},
		{oracle.Cubic(20_000), 0, 31, 31},
	} {
		_, err := Graph(t.Context(), c.g, graph.SinkFree, Options{Method: Exact, Memory: c.memory})
		e, ok := errors.AsType[*TooWideError](err)
		inRange := ok && c.least <= e.Width && e.Width <= c.most
		if !inRange || !strings.Contains(e.Error(), fmt.Sprint("width ", e.Width)) {
			t.Errorf("%d vertices: got the error %v, want a width from %d to %d", c.g.NumVertices(), err, c.least, c.most)
		}
	}
}

func TestRefusals(t *testing.T) {
	weighted := func(w string) *cnf.Formula {
		f := shapes.Mixed(oracle.Cubic(600), 1)
		weight, _ := new(big.Rat).SetString(w)
		oracle.Check(f.SetWeight(1, weight))
		return f
	}
	f := shapes.Mixed(oracle.Cubic(600), 0)
	for _, c := range []struct {
		f    *cnf.Formula
		opts Options
		is   error
		want string
	}{
		{f, Options{Eps: -1}, nil, "eps must be a positive number"},
		{f, Options{Eps: math.NaN()}, nil, "eps must be a positive number"},
		{f, Options{Eps: math.Inf(1)}, nil, "eps must be a positive number"},
		{f, Options{Delta: 1}, nil, "delta must be between"},
		{f, Options{Delta: math.NaN()}, nil, "delta must be between"},
		{f, Options{Memory: -1}, nil, "memory must be positive"},
		{f, Options{Method: "guess"}, nil, `unknown counting method "guess"`},
		{f, Options{Eps: 1e-12}, ErrPrecision, "the limit is 1e-09"},
		{f, Options{Delta: 1e-30}, ErrPrecision, "the limit is 1e-15"},
		{shapes.Mixed(oracle.Cubic(40_000), 0), Options{Eps: MinEps}, ErrPrecision, "on a formula of this size"},
		{weighted("1/2"), Options{Method: Plain}, ErrWeights, "plain"},
		{weighted("-1/2"), Options{Method: Popping}, ErrWeights, "negative"},
		{weighted("-1/2"), Options{}, ErrWeights, "negative"},
	} {
		_, err := Formula(t.Context(), c.f, c.opts)
		if err == nil || !strings.Contains(err.Error(), c.want) || c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("%+v: got the error %v, want %q", c.opts, err, c.want)
		}
	}
}

func TestASummaryCountsTheComponentsThatDissolve(t *testing.T) {
	for seed := range oracle.Cases(200) {
		in := oracle.Must(reduce.Prepare(t.Context(), oracle.AnyCNF(oracle.Rand(seed))))
		want := len(front.Open(in).Reduce().Components())
		if got := in.Summary().Components; got != want {
			t.Fatalf("seed %d: %d components, want %d", seed, got, want)
		}
	}
}
