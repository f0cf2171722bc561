package estimate

import (
	"context"
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/kernel"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
)

// shallow is a threshold at which no tree grows, so that the coins carry the result.
const shallow = 10

type subject struct {
	k        *kernel.Kernel
	values   kernel.Values[xfloat.Float]
	vertices []int32
	logRest  float64 // of the count, over the chance that is estimated
}

func newSubject(t testing.TB, f *cnf.Formula) subject {
	r, scale := specimen.Link(f)
	k := oracle.Must(kernel.New(t.Context(), r))
	s := subject{k: k, values: oracle.Must(k.Approximate(t.Context())), vertices: specimen.Upto(k.Vertices())}
	s.logRest = xfloat.LogRat(scale) + s.values.Of(k.Dissolved)[0][0].Log() + k.LogTotal(s.values, s.vertices, 1)
	return s
}

func (s subject) estimate(ctx context.Context, opts Options) (float64, Interval, error) {
	return NewSubject(s.k, s.values).Estimate(ctx, s.vertices, opts)
}

func (s subject) estimator(t *testing.T, opts Options) *estimator {
	return oracle.Must(NewSubject(s.k, s.values).newEstimator(t.Context(), s.vertices, opts))
}

func (a Interval) holds(log float64) bool {
	const outside = 1e-11 // the rounding of logRest
	return a.Lo-outside <= log && log <= a.Hi+outside
}

func TestEstimatesAgainstBruteForce(t *testing.T) {
	var errs []float64
	for seed := range oracle.Cases(120) {
		f := specimen.Small(seed)
		s := newSubject(t, f)
		want := xfloat.LogRat(oracle.Count(f)) - s.logRest
		for _, opts := range []Options{{Tolerance: 1e-5}, {Tolerance: 0.08, Threshold: shallow}} {
			opts.Delta, opts.Seed, opts.Threads = 1e-6, uint64(seed), 1
			got, certain, err := s.estimate(t.Context(), opts)
			if err != nil || math.Abs(got-want) > opts.Tolerance || !certain.holds(want) {
				t.Fatalf("seed %d, %+v: got %v in %v (%v), want %v", seed, opts, got, certain, err, want)
			}
			if certain.width() > 0.3 {
				errs = append(errs, got-want)
			}
		}
	}
	if !testing.Short() && (oracle.HasMean(errs, 0) < oracle.Alpha || oracle.HasMean(errs, 0.015) > oracle.Alpha) {
		t.Errorf("%d shallow estimates are biased, or would not show a bias of 1.5%%", len(errs))
	}
}

func TestTheSecondPassBringsVWithinItsBudget(t *testing.T) {
	s := newSubject(t, specimen.OnGraph(oracle.Cubic(1000), false, nil))
	d := depth{0.001, 1000}
	for _, fractionGuessed := range []float64{0, 0.3, 0.6} {
		e := s.estimator(t, Options{Tolerance: 0.1, Delta: 0.01})
		oracle.Check(e.pass(t.Context(), e.allBlocks(), d, 0))
		accuracy := accuracy{e.Tolerance, e.Delta, len(e.blocks)}
		oracle.Check(e.runFixed(t.Context(), d, accuracy, fractionGuessed*e.total().gap))

		var v float64
		rates := make(map[float64]bool)
		for _, block := range e.tallies {
			strata := math.Ceil(block.rate * block.gap)
			if float64(block.trials) < strata-1 || float64(block.trials) > strata {
				t.Fatalf("%v strata had %d trials", strata, block.trials)
			}
			v += strata / (block.rate * block.rate)
			rates[block.rate] = true
		}
		if missChance := 2 * math.Exp(-2*e.Tolerance*e.Tolerance/v); missChance > e.Delta || len(rates) != 2 {
			t.Errorf("guessing %v of the gap: %d rates leave a chance of %v to miss", fractionGuessed, len(rates), missChance)
		}
	}
}

// On these, pops once branched faster than they settled. The work is counted, not timed.
func TestHardWeightsTakeBoundedWork(t *testing.T) {
	chains := oracle.Subdivide(oracle.Cubic(60), 300)
	for name, f := range map[string]*cnf.Formula{
		"light covers":   specimen.OnGraph(oracle.Cubic(160), true, big.NewRat(1, 9)),
		"downhill":       specimen.OnGraph(oracle.Cubic(600), false, specimen.PowerOfTen(-12)),
		"drift":          specimen.OnGraph(chains, false, big.NewRat(2, 3)),
		"1e-900 a chain": specimen.OnGraph(chains, false, big.NewRat(1, 1000)),
	} {
		e := newSubject(t, f).estimator(t, Options{Tolerance: 0.05, Delta: 0.01})
		_, err := e.run(t.Context())
		if work := e.total().treeWork + e.total().trialWork; err != nil || work > 3e6 {
			t.Errorf("%s: the work is %d (%v)", name, work, err)
		}
	}
}

// The groups of the pilot that met the hard clauses once gave up, and the whole was refused.
func TestAFewHardClausesAmongManyEasyOnes(t *testing.T) {
	const easy, hard = 60_000, 2000
	f := specimen.OnGraph(oracle.Union(oracle.Cubic(easy), oracle.Cubic(hard)), true, nil)
	for v := 3*easy/2 + 1; v <= f.NumVars(); v++ {
		oracle.Check(f.SetWeight(cnf.Lit(v), big.NewRat(1, 10)))
		oracle.Check(f.SetWeight(cnf.Lit(-v), big.NewRat(9, 10)))
	}
	chooser := newSubject(t, f).estimator(t, Options{Tolerance: 0.05, Delta: 0.01}).newDepthChooser(t.Context())
	if best, err := chooser.choose(t.Context()); err != nil || best.total() > 3e8 {
		t.Errorf("the work is predicted as %g (%v)", best.total(), err)
	}
}

func TestAStoppedRunKeepsWhatItsWorkSupports(t *testing.T) {
	s := newSubject(t, specimen.OnGraph(oracle.Cubic(600), true, big.NewRat(1, 3)))
	want, _, _ := s.estimate(t.Context(), Options{Tolerance: 0.01, Delta: 1e-6})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	latest := unknown
	_, certain, err := s.estimate(ctx, Options{Tolerance: 1e-6, Delta: 0.01, Progress: func(done float64, now Interval) {
		if now.Lo < latest.Lo-1e-9 || now.Hi > latest.Hi+1e-9 || done > 0 {
			t.Errorf("the interval goes from %v to %v, with %v done", latest, now, done)
		}
		latest = now
		if now.width() < 1 {
			cancel()
		}
	}})
	if err != context.Canceled || certain.width() > latest.width() || certain.Lo > want+0.01 || certain.Hi < want-0.01 {
		t.Errorf("got %v (%v) after reporting %v, want it to hold %v", certain, err, latest, want)
	}
}

func TestRefusals(t *testing.T) {
	rng := oracle.Rand(1)
	dense := specimen.OnGraph(oracle.Must(graph.Cycle(2000)), false, nil)
	for range 6000 {
		first := rng.IntN(1998) + 1
		second := first + 1 + rng.IntN(1999-first)
		literal := func(v int) cnf.Lit { return cnf.Lit(v * (2*rng.IntN(2) - 1)) }
		oracle.Check(dense.AddClause(cnf.Lit(first), literal(second), literal(second+1+rng.IntN(2000-second))))
	}
	chooser := newSubject(t, dense).estimator(t, Options{Tolerance: 0.05, Delta: 0.01}).newDepthChooser(t.Context())
	chooser.limits.pilot /= 100
	if _, err := chooser.choose(t.Context()); err != ErrLoose || chooser.spent > 4*chooser.limits.pilot {
		t.Errorf("a dense formula gives the error %v, after work of %g", err, chooser.spent)
	}

	s := newSubject(t, specimen.OnGraph(oracle.Cubic(1000), false, nil))
	_, _, err := s.estimate(t.Context(), Options{Tolerance: 1e-12, Delta: 0.01})
	if _, ok := errors.AsType[*RoundingError](err); !ok {
		t.Errorf("a tolerance of 1e-12 gives the error %v", err)
	}
	if _, _, err := s.estimate(oracle.Fuse(1e6), Options{Tolerance: 1e-6, Delta: 0.01, Threshold: shallow}); err != ErrTooFine {
		t.Errorf("a quadrillion trials give the error %v", err)
	}
}

// Deeper trees would be no larger, so the pilot need not spend all that it may.
func TestAPilotEndsOnceItsTreesAreFull(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	s := newSubject(t, specimen.OnGraph(oracle.Cubic(400), true, big.NewRat(1, 1000)))
	chooser := s.estimator(t, Options{Tolerance: 0.05, Delta: 0.01}).newDepthChooser(t.Context())
	if _, err := chooser.choose(t.Context()); err != ErrLoose || chooser.spent > chooser.limits.pilot/2 {
		t.Errorf("got the error %v, after work of %g", err, chooser.spent)
	}
}
