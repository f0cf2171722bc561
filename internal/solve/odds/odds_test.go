package odds

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/kernel"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
)

func find(t testing.TB, f *cnf.Formula, opts Options) ([]Odds, error) {
	r, _ := specimen.Link(f)
	k := oracle.Must(kernel.NewTraced(t.Context(), r))
	all := make([]Odds, r.Vars)
	return all, Find(t.Context(), k, specimen.Upto(k.Vertices()), opts, func(o Odds) { all[o.Var] = o })
}

func TestEveryIntervalHoldsTheChance(t *testing.T) { checkIntervals(t, oracle.Cases(80)) }

func TestIntervalsNeedNoTunedPath(t *testing.T) {
	defer tuned.Stars.TurnOff()()
	defer tuned.FineGrowth.TurnOff()()
	defer tuned.AdaptiveThreshold.TurnOff()()
	checkIntervals(t, oracle.Cases(80))
}

func checkIntervals(t *testing.T, seeds int) {
	var nearEdge int
	for seed := range seeds {
		f := specimen.Small(seed)
		law := oracle.NewLaw(f)
		var exact []float64
		for v := range f.NumVars() {
			chance, _ := law.Chance(v).Float64()
			exact = append(exact, chance)
		}
		for _, tolerance := range []float64{0.2, 0.01, 1e-5} {
			all, err := find(t, f, Options{Tolerance: tolerance})
			for v, o := range all {
				off := math.Abs(o.Chance - exact[v])
				if err != nil || off > o.Error || o.Error > tolerance {
					t.Fatalf("seed %d, tolerance %v: got %+v (%v), want %v", seed, tolerance, o, err, exact[v])
				}
				if off > 0.001 && off > o.Error/2 {
					nearEdge++
				}
			}
		}
	}
	if nearEdge == 0 {
		t.Error("the test would accept intervals half as wide")
	}
}

func TestStarsAgreeWithTreesOfTheirOwn(t *testing.T) {
	wheel := oracle.Must(graph.Wheel(150)) // an edge that is pinned cuts its hub short
	for name, f := range map[string]*cnf.Formula{
		"lattice":    specimen.OnGraph(oracle.Must(graph.Torus(5, 6)), false, big.NewRat(2, 3)),
		"covers":     specimen.OnGraph(oracle.Cubic(100), true, big.NewRat(2, 3)),
		"light hub":  specimen.OnGraph(wheel, false, big.NewRat(1, 300)),
		"heavy hub":  specimen.OnGraph(wheel, false, big.NewRat(300, 1)),
		"with heavy": shapes.Third(shapes.Cubic(100), 8),
	} {
		opts := Options{Tolerance: 1e-4}
		got := oracle.Must(find(t, f, opts))
		restore := tuned.Stars.TurnOff()
		want := oracle.Must(find(t, f, opts))
		restore()
		for v := range got {
			if math.Abs(got[v].Chance-want[v].Chance) > got[v].Error+want[v].Error {
				t.Fatalf("%s: got %+v, want %+v", name, got[v], want[v])
			}
		}
	}
}

func TestAStarThatIsFullHandsOverItsPieces(t *testing.T) {
	for seed := range oracle.Cases(20) {
		f := specimen.Small(seed)
		law := oracle.NewLaw(f)
		r, _ := specimen.Link(f)
		k := oracle.Must(kernel.NewTraced(t.Context(), r))
		vertices := specimen.Upto(k.Vertices())
		s := oracle.Must(newSetup(t.Context(), k, vertices, Options{Tolerance: 1e-6}))
		finder := s.newFinder(t.Context(), func(o Odds) {
			if want, _ := law.Chance(int(o.Var)).Float64(); math.Abs(o.Chance-want) > o.Error {
				t.Errorf("seed %d: got %+v, want %v", seed, o, want)
			}
		})
		finder.restart(math.Inf(1))
		for _, tree := range finder.star.Trees {
			tree.MaxNodes = 5
		}
		for b := range s.bundlesOf(vertices) {
			oracle.Check(finder.find(b))
		}
	}
}

// A half turn of a torus reverses any one edge.
func TestEdgesOfATorusPointEitherWay(t *testing.T) {
	f := specimen.OnGraph(oracle.Must(graph.Torus(20, 20)), false, nil)
	one := oracle.Must(find(t, f, Options{Tolerance: 1e-4, Threads: 1}))
	for _, o := range one {
		if math.Abs(o.Chance-0.5) > o.Error || o.Error > 1e-4 {
			t.Fatalf("got %+v", o)
		}
	}
	if many := oracle.Must(find(t, f, Options{Tolerance: 1e-4, Threads: 3})); !slices.Equal(one, many) {
		t.Error("the odds depend on the threads")
	}
}

func TestThePilotRefusesWhatWouldTakeTooLong(t *testing.T) {
	opts := Options{Tolerance: 0.001, MaxWork: 1e8}
	if _, err := find(t, specimen.OnGraph(oracle.Cubic(300), true, big.NewRat(1, 1000)), opts); err != ErrLoose {
		t.Errorf("light covers give the error %v", err)
	}
	if _, err := find(t, specimen.OnGraph(oracle.Cubic(300), true, nil), opts); err != nil {
		t.Errorf("plain covers give the error %v", err)
	}
}

func TestNoTreeOutgrowsTheWorkAllowed(t *testing.T) {
	r, _ := specimen.Link(specimen.OnGraph(oracle.Cubic(300), true, big.NewRat(1, 1000)))
	k := oracle.Must(kernel.NewTraced(t.Context(), r))
	s := oracle.Must(newSetup(t.Context(), k, specimen.Upto(k.Vertices()), Options{Tolerance: 1e-9}))
	finder := s.newFinder(t.Context(), func(Odds) {})
	const allowed = 1000
	finder.restart(allowed)
	if err := finder.find(s.subset[0]); err != ErrLoose || finder.work() > 30*allowed {
		t.Errorf("got the error %v after work of %v", err, finder.work())
	}
}

// The trees of a regular graph grow by whole levels, each of which halves the error.
func TestErrorsEndJustWithinTheTolerance(t *testing.T) {
	defer tuned.Stars.TurnOff()() // whose later edges find their trees grown
	f := specimen.OnGraph(oracle.Cubic(1000), false, nil)
	for _, tolerance := range []float64{0.004, 0.003, 0.0022} {
		all := oracle.Must(find(t, f, Options{Tolerance: tolerance}))
		var mean float64
		for _, o := range all {
			mean += o.Error / float64(len(all))
		}
		if mean < 0.7*tolerance || mean > tolerance {
			t.Errorf("at a tolerance of %v, the mean error is %v", tolerance, mean)
		}
	}
}

func TestAHubDoesNotMisleadThePilot(t *testing.T) {
	const spokes = 3000
	f := specimen.OnGraph(oracle.Must(graph.Wheel(spokes)), false, nil)
	if _, err := find(t, f, Options{Tolerance: 0.001, MaxWork: 2e4 * spokes}); err != nil {
		t.Error(err)
	}
}

// At so wide a tolerance, no edge has to visit the hub.
func TestNoStarReadsAHubVariable(t *testing.T) {
	const clauses = 2000
	f := specimen.OnGraph(oracle.Cubic(clauses), false, nil)
	hub := cnf.Lit(f.NumVars() + 1)
	var withHub cnf.Formula
	for c := range clauses {
		oracle.Check(withHub.AddClause(append(slices.Clone(f.Clause(c)), hub)...))
	}
	if _, err := find(t, &withHub, Options{Tolerance: 0.3, MaxWork: 2e3 * clauses}); err != nil {
		t.Error(err)
	}
}

func TestCoarsePassesThatCostTheSameAreMadeOnce(t *testing.T) {
	f := specimen.OnGraph(oracle.Cubic(300), false, nil)
	var errors []float64
	coarse := func(o Odds) {
		if o.Var == 0 {
			errors = append(errors, o.Error)
		}
	}
	_, err := find(t, f, Options{Tolerance: 1e-6, MaxWork: 1e6, Threads: 1, Coarse: coarse})
	if err != ErrLoose || len(errors) < 2 || errors[0] > 0.1 || errors[1] == errors[0] || slices.Min(errors) > 0.01 {
		t.Errorf("the passes have the errors %v, and then %v", errors, err)
	}
}
