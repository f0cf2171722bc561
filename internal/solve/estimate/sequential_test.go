package estimate

import (
	"flag"
	"math"
	"math/big"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/eliminate"
	"github.com/twicesat/twicesat/internal/solve/order"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
)

var seeds = flag.Int("seeds", 60, "how many seeds TestSequentialMissRate tries")

// designAt returns a design that no pilot would make on so small a kernel. Its frame grows no tree.
func (e *estimator) designAt(t *testing.T, centred bool, fine float64) (*design, error) {
	fixed := prediction{trees: 1e9, trialWork: 100}
	c := &designChooser{pilot: new(newPilot(e)), fixed: fixed, batches: minPilotBatches}
	s, err := c.newPilotFrame(t.Context(), frameSpec{threshold: shallow, centred: centred})
	if err != nil {
		return nil, err
	}
	d, _, err := c.try(t.Context(), s, fine)
	return d, err
}

func TestSequentialEstimatesAgainstBruteForce(t *testing.T) {
	var errs []float64
	for seed := range oracle.Cases(120) {
		f := specimen.Small(seed)
		s := newSubject(t, f)
		if len(s.vertices) == 0 {
			continue
		}
		e := s.estimator(t, Options{Tolerance: 0.02, Delta: 1e-6, Seed: uint64(seed), Threads: 1})
		centred, fine := seed/2%2 == 1, []float64{shallow, 0.01}[seed%2] // every pair in turn
		d, err := e.designAt(t, centred, fine)
		if err == errAbandoned {
			continue
		}
		oracle.Check(err)
		got, err := e.runSequential(t.Context(), d)
		want := xfloat.LogRat(oracle.Count(f)) - s.logRest
		if err != nil || math.Abs(got-want) > e.Tolerance || !e.certain().holds(want) {
			t.Fatalf("seed %d: got %v in %v (%v), want %v", seed, got, e.certain(), err, want)
		}
		errs = append(errs, got-want)
	}
	if !testing.Short() && (oracle.HasMean(errs, 0) < oracle.Alpha || oracle.HasMean(errs, 0.002) > oracle.Alpha) {
		t.Errorf("%d estimates are biased, or would not show a bias of 0.2%%", len(errs))
	}
}

// exactLog returns what an estimate of a connected kernel should, by elimination.
func (s subject) exactLog(t *testing.T) float64 {
	schedule := eliminate.FindSchedule(t.Context(), s.k, s.values, s.vertices, order.Cost{Work: 1e10, Bytes: 1e9}).Schedule
	values := oracle.Must(s.k.Exact(t.Context(), s.k.Exprs(s.vertices)))
	counts := oracle.Must(eliminate.Count(t.Context(), []*eliminate.Schedule{schedule}, values, 1, func(float64) {}))
	return xfloat.Abs(counts[0]).Log() - s.k.LogTotal(s.values, s.vertices, 1)
}

// With -v, this prints miss rates of docs/performance.md.
func TestSequentialMissRate(t *testing.T) {
	if testing.Short() {
		t.Skip("uses one thread")
	}
	for name, f := range map[string]*cnf.Formula{
		"oriented":  specimen.OnGraph(oracle.Cubic(100), false, nil),
		"same-sign": specimen.OnGraph(oracle.Cubic(100), true, nil),
		"weighted":  specimen.OnGraph(oracle.Cubic(60), false, big.NewRat(1, 3)),
		"grid":      specimen.OnGraph(oracle.Must(graph.Grid(12, 12)), false, nil),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newSubject(t, f)
			want := s.exactLog(t)
			errs := make([]float64, *seeds)
			misses := 0.0
			opts := Options{Tolerance: math.Log1p(0.05), Delta: 0.01, Threads: 1}
			for seed := range errs {
				opts.Seed = uint64(seed)
				e := s.estimator(t, opts)
				centred := seed%2 == 1
				errs[seed] = oracle.Must(e.runSequential(t.Context(), oracle.Must(e.designAt(t, centred, shallow)))) - want
				if math.Abs(errs[seed]) > opts.Tolerance {
					misses++
				}
			}
			deviation := stat.StdDev(errs, nil)
			t.Logf("miss rate %.5f, deviation %.2f%%", misses/float64(*seeds), 100*deviation)
			if misses > 1+opts.Delta*float64(*seeds) || deviation > opts.Tolerance/deviations(opts.Delta) {
				t.Errorf("%v of %d runs miss, with a deviation of %v", misses, *seeds, deviation)
			}
			if bias := stat.Mean(errs, nil); math.Abs(bias) > opts.Tolerance/5 {
				t.Errorf("the estimates are off by %v on average", bias)
			}
		})
	}
}

func TestAnAbandonedEstimateFallsBackOnTheFixedSizeOne(t *testing.T) {
	s := newSubject(t, specimen.OnGraph(oracle.Cubic(100), false, nil))
	want := s.exactLog(t)
	e := s.estimator(t, Options{Tolerance: 0.1, Delta: 0.01})
	d := oracle.Must(e.designAt(t, false, shallow))
	d.mostWork = 0
	fixed := prediction{depth: depth{threshold: 0.01}, accuracy: accuracy{0.099, e.Delta, len(e.blocks)}}
	got := oracle.Must(e.estimateBy(t.Context(), fixed, d))

	var v float64
	for _, block := range e.tallies {
		v += variance(block.gap, block.rate)
	}
	rest := accuracy{0.1, (1 - sequentialDelta) * e.Delta, len(e.blocks)}
	if math.Abs(got-want) > e.Tolerance || !(v <= rest.budget()) {
		t.Errorf("got %v, want %v; V is %v, and may be %v", got, want, v, rest.budget())
	}
}

// Copies of a small graph are large enough for a sequential estimate, and have a count that is known.
func TestALargeKernelIsEstimatedSequentiallyOnAnyThreads(t *testing.T) {
	const clauses, copies = 100, 300
	small := oracle.Cubic(clauses)
	want := copies * newSubject(t, specimen.OnGraph(small, false, nil)).exactLog(t)
	s := newSubject(t, specimen.OnGraph(oracle.Union(slices.Repeat([]*graph.Graph{small}, copies)...), false, nil))
	var results []float64
	for _, threads := range []int{1, 3} {
		e := s.estimator(t, Options{Tolerance: 0.05, Delta: 1e-4, Threads: threads})
		got := oracle.Must(e.run(t.Context()))
		if math.Abs(got-want) > e.Tolerance || e.total().trials > 0 {
			t.Errorf("got %v after %d trials of the fixed-size estimate, want %v", got, e.total().trials, want)
		}
		results = append(results, got)
	}
	if results[0] != results[1] {
		t.Errorf("the threads change the result: %v", results)
	}
}

// Here the frame's intervals are far narrower than the brackets that the draws begin with.
func TestADrawStaysWithinTheOvershoot(t *testing.T) {
	e := newSubject(t, specimen.OnGraph(oracle.Cubic(100), false, nil)).estimator(t, Options{})
	w := &worker{Tree: e.NewTree(t.Context())}
	w.Rand = oracle.Rand(1)
	late := e.Clauses[len(e.Clauses)-20:]
	intervals := make([]interval32, len(late))
	w.fill(intervals, late, frameSpec{threshold: 1e-3})
	d := design{fine: shallow, trialWork: 100}
	for i, clause := range late {
		outcome, ok := d.draw(w.Tree, clause, intervals[i])
		if x := outcome.mean(); !ok || x < -overshoot || x > 1+overshoot {
			t.Errorf("clause %d: the outcome is %v (%v)", clause, x, ok)
		}
	}
}

func TestAFramePicksEachClauseByItsWidth(t *testing.T) {
	s := newFrame([][]bracket.Place{{0, 1, 2}, {3}, {4, 5}})
	var outcomes []uint64 // of each unit of width, its clause
	widths := []float32{3, 0, 1, 0, 5, 2}
	for b, block := range s.blocks {
		for i, clause := range block {
			s.intervals[b][i] = interval32{-1 - widths[clause], -1}
		}
	}
	s.addUp()
	rng := oracle.Rand(1)
	const mostUnits = 5
	for clause, width := range widths {
		for unit := range int(width) {
			outcomes = append(outcomes, uint64(mostUnits*clause+unit))
		}
	}
	var draws, firstStrata []uint64
	for i := range 1000 * strata {
		clause, interval := s.pick(rng, i%strata)
		draws = append(draws, uint64(mostUnits*int(clause)+rng.IntN(int(interval.width()))))
		if i%strata < strata-1 {
			firstStrata = append(firstStrata, draws[i])
		}
	}
	if oracle.Uniform(draws, outcomes) < oracle.Alpha || oracle.Uniform(firstStrata, outcomes) > oracle.Alpha {
		t.Error("the picks do not follow the widths, or the test would not miss a stratum")
	}
}

func TestAnInterval32HoldsItsInterval(t *testing.T) {
	rng := oracle.Rand(1)
	for range 10_000 {
		hi := -math.Exp(40 * (rng.Float64() - 0.8))
		a := Interval{hi * (1 + math.Exp(-40*rng.Float64())), hi}
		if s := roundedOut(a); float64(s.lo) >= a.Lo || float64(s.hi) <= a.Hi {
			t.Fatalf("%v does not hold %v", s, a)
		}
	}
}
