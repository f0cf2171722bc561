package plain

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/pop"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

func graphOf(f *cnf.Formula) *clausegraph.Graph {
	in := oracle.Must(reduce.Prepare(context.Background(), f))
	return &front.Open(in).Reduce().Graph
}

func options(seed int) Options {
	return Options{Tolerance: 0.1, Delta: 0.1, Seed: uint64(seed), Threads: 1, Progress: func(float64) {}}
}

func TestMissRateAndBias(t *testing.T) {
	if testing.Short() {
		t.Skip("uses one thread")
	}
	const seeds = 200
	k4 := oracle.Must(graph.Complete(4))
	for name, f := range map[string]*cnf.Formula{
		"oriented":      shapes.Mixed(oracle.Cubic(10), 0),
		"mixed":         shapes.Mixed(oracle.Cubic(10), 0.5),
		"same-sign":     shapes.Mixed(oracle.Cubic(10), 1),
		"chains":        shapes.Mixed(oracle.Subdivide(k4, 1), 0),
		"beside a ring": shapes.Mixed(oracle.Union(oracle.Must(graph.Cycle(5)), k4), 0),
	} {
		g := graphOf(f)
		want := math.Log(float64(len(oracle.Solutions(f)))) - float64(f.NumVars())*math.Ln2
		tolerance, delta := options(0).Tolerance, options(0).Delta
		var errors []float64
		var misses float64
		for seed := range seeds {
			off := oracle.Must(Estimate(t.Context(), g, options(seed))) - want
			errors = append(errors, off)
			if math.Abs(off) > tolerance {
				misses++
			}
		}
		// The spread that would give a miss rate of delta shows in fewer seeds than that rate does.
		spread := distuv.Normal{Sigma: stat.StdDev(errors, nil)}
		if misses > delta*seeds || 2*spread.Survival(tolerance) > delta/2 {
			t.Errorf("%s: %v misses, and a deviation of %.2g", name, misses, spread.Sigma)
		}
		if oracle.HasMean(errors, 0) < oracle.Alpha || oracle.HasMean(errors, tolerance/4) > oracle.Alpha {
			t.Errorf("%s: the mean error is %.2g, want 0 and not a quarter of the tolerance", name, stat.Mean(errors, nil))
		}
	}
}

func TestTheBoundsMeetExactPoissonTails(t *testing.T) {
	for _, mu := range []float64{0.01, 1, 30} {
		for _, delta := range []float64{0.5, 0.01, 1e-6} {
			pilot := distuv.Poisson{Lambda: pilotRounds * mu}
			var tooLow float64
			for hits := 0.0; mostPoissonMean(hits, delta) < pilot.Lambda; hits++ {
				tooLow += pilot.Prob(hits)
			}
			const tolerance = 0.05
			rounds := bernsteinRounds(mu, tolerance, delta)
			hits := distuv.Poisson{Lambda: rounds * mu}
			missed := hits.CDF(rounds*(mu-tolerance)) + hits.Survival(rounds*(mu+tolerance))
			if tooLow > delta || missed > delta {
				t.Errorf("mu %v, delta %v: the pilot fails with chance %v, the rounds %v", mu, delta, tooLow, missed)
			}
		}
	}
}

func TestALongRingIsNotPopped(t *testing.T) {
	const n = 20_000
	g := graphOf(shapes.Mixed(oracle.Must(graph.Cycle(n)), 0))
	got, err := Estimate(oracle.Fuse(1000), g, options(1))
	if want := (1 - n) * math.Ln2; err != nil || math.Abs(got-want) > 1e-9 {
		t.Errorf("got %v (%v), want %v", got, err, want)
	}
}

func TestThreadsChangeNothingAndProgressRisesToOne(t *testing.T) {
	// At the finer tolerance, a task has several batches.
	for sameSign, tolerance := range map[float64]float64{0: 0.01, 0.5: 0.05} {
		g := graphOf(shapes.Mixed(oracle.Cubic(10), sameSign))
		opts := options(1)
		opts.Tolerance = tolerance
		want := oracle.Must(Estimate(t.Context(), g, opts))
		var reports []float64
		opts.Threads = 3
		opts.Progress = func(done float64) { reports = append(reports, done) }
		if got := oracle.Must(Estimate(t.Context(), g, opts)); got != want {
			t.Errorf("got %v on three threads, and %v on one", got, want)
		}
		if len(reports) < 10 || !slices.IsSorted(reports) || slices.Max(reports) != 1 {
			t.Errorf("the progress is %v", reports)
		}
	}
}

func TestEndlessRoundsStopWithTheContext(t *testing.T) {
	for _, sameSign := range []float64{0, 0.5} {
		g := graphOf(shapes.Mixed(oracle.Subdivide(oracle.Cubic(4), 3), sameSign))
		opts := options(1)
		opts.Tolerance = 1e-12
		opts.Progress = func(done float64) { t.Errorf("%v of the rounds are said to be done", done) }
		for looks := 1; looks < 1e5; looks *= 3 {
			if _, err := Estimate(oracle.Fuse(looks), g, opts); err == nil {
				t.Errorf("no error after %d looks", looks)
			}
		}
	}
}

func TestABatchStopsHalfway(t *testing.T) {
	g := graphOf(shapes.Mixed(oracle.Cubic(1000), 0.5))
	clauses, _ := withoutRings(t.Context(), g)
	e := estimator{graph: g, clauses: clauses}
	hits := func(ctx context.Context) int64 { return e.batch(ctx, pop.NewTrials(g), oracle.Rand(1)) }
	if stopped, whole := hits(oracle.Fuse(100)), hits(t.Context()); stopped > whole/10 {
		t.Errorf("a stopped batch went on to %d hits, and a whole one has %d", stopped, whole)
	}
}

// The pilot mostly has no hit here, and must not take mu for 0.
func TestARareSinkGetsEnoughRounds(t *testing.T) {
	g, want := graphOf(oracle.Must(cnf.FromClauses([][]int{{1, 2, 3, 4, 5, 6, 7, 8}}))), math.Log1p(-1.0/256)
	misses := 0
	for seed := range oracle.Cases(100) {
		opts := options(seed)
		opts.Tolerance, opts.Delta = 0.001, 0.01
		if math.Abs(oracle.Must(Estimate(t.Context(), g, opts))-want) > opts.Tolerance {
			misses++
		}
	}
	if misses > 1 {
		t.Errorf("%d runs miss", misses)
	}
}
