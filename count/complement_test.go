package count

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/karpluby"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
	"github.com/twicesat/twicesat/reduce"
)

func TestComplementIsTheRestOfTheTotal(t *testing.T) {
	for seed := range oracle.Cases(1500) {
		f := oracle.Failing(oracle.Rand(seed), -(seed % 2))
		rest := oracle.Complement(f)
		method := []Method{Auto, Exact, Enumerate}[seed%3]
		got := oracle.Must(Formula(t.Context(), f, Options{Complement: true, Method: method}))
		if want := oracle.Count(rest); got.Exact == nil || got.Exact.Cmp(want) != 0 || !got.Complement {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		if !f.Projected() && got.Satisfiable != (len(oracle.Solutions(rest)) > 0) {
			t.Fatalf("seed %d: satisfiable is %v", seed, got.Satisfiable)
		}
		if len(f.Assumed()) > 0 {
			continue
		}
		total := big.NewRat(1, 1)
		for _, v := range oracle.Shown(f) {
			total.Mul(total, new(big.Rat).Add(f.Weight(cnf.Lit(v)), f.Weight(-cnf.Lit(v))))
		}
		solutions := oracle.Must(Formula(t.Context(), f, Options{}))
		if sum := new(big.Rat).Add(solutions.Exact, got.Exact); sum.Cmp(total) != 0 {
			t.Fatalf("seed %d: the two add up to %v, and the total is %v", seed, sum, total)
		}
	}
}

func TestComplementEstimatesAgreeWithBruteForce(t *testing.T) {
	for seed := range oracle.Cases(1000) {
		f := oracle.Failing(oracle.Rand(seed), 0)
		want := xfloat.LogRat(oracle.Count(oracle.Complement(f))) / math.Ln10
		check := func(p Progress) {
			if p.Log10Lower > want || want > p.Log10Upper {
				t.Errorf("seed %d: %v is not in the certain interval of %+v", seed, want, p)
			}
		}
		opts := Options{Complement: true, Method: Popping, Eps: 0.1, Delta: 1e-6, Seed: new(uint64(seed)), Progress: check}
		got, err := Formula(t.Context(), f, opts)
		if errors.Is(err, errNearTotal) && f.Projected() {
			continue
		}
		isExact := got.Exact != nil && got.Log10 == want
		if err != nil || !isExact && !(got.Log10Lower <= want && want <= got.Log10Upper) {
			t.Fatalf("seed %d: got %+v and %v, want the logarithm %v", seed, got, err, want)
		}
		in := oracle.Must(reduce.Prepare(t.Context(), f))
		if forecast := oracle.Must(Predict(t.Context(), in, opts)); forecast.Method != got.Method {
			t.Fatalf("seed %d: %s was foreseen, and %s used", seed, forecast.Method, got.Method)
		}
	}
}

// overlapping returns clauses that are mostly false together, and only if variable 1 or 11 is.
func overlapping(seed, clauses int, chance *big.Rat) *cnf.Formula {
	rng, f := oracle.Rand(seed), new(cnf.Formula)
	for i := range clauses {
		oracle.Check(f.AddClause(cnf.Lit(1+10*(i%2)), cnf.Lit(2+rng.IntN(5)), cnf.Lit(7+rng.IntN(4))))
	}
	oracle.Check(f.SetChance(1, chance))
	oracle.Check(f.SetChance(11, chance))
	return f
}

// Where pairs of neighbours matter, the certain bounds still hold the truth, and settle reliable links.
func TestComplementBoundsOfANetwork(t *testing.T) {
	for _, up := range []int64{500, 800, 900, 999} {
		f := oracle.Must(reduce.Encode(oracle.Cubic(40), graph.EdgeCovers))
		for v := range f.NumVars() {
			oracle.Check(f.SetChance(v+1, big.NewRat(up, 1000)))
		}
		exact := oracle.Must(Formula(t.Context(), f, Options{Complement: true}))
		got := oracle.Must(Formula(t.Context(), f, Options{Complement: true, Method: Popping, Eps: 100}))
		if got.Confidence != 1 || !got.Agrees(exact) || up == 999 && got.Log10Upper-got.Log10Lower > 1e-5 {
			t.Errorf("at %d: got %+v, want %v", up, got, exact.Log10)
		}
	}
}

func TestComplementMissRate(t *testing.T) {
	const runs, eps, delta = 100, 0.2, 0.1
	for name, f := range map[string]*cnf.Formula{
		"few overlaps":  overlapping(1, 3, big.NewRat(999, 1000)),
		"many overlaps": overlapping(2, 60, big.NewRat(999999, 1000000)),
		"plain trials":  overlapping(3, 60, big.NewRat(4, 5)),
	} {
		want := xfloat.LogRat(oracle.Count(oracle.Complement(f)))
		misses, missesOfWrong := 0, 0
		for seed := range uint64(runs) {
			opts := Options{Complement: true, Method: Popping, Eps: eps, Delta: delta, Seed: &seed, Threads: 1}
			got := oracle.Must(Formula(t.Context(), f, opts))
			off := got.Log10*math.Ln10 - want
			if math.Abs(off) > math.Log1p(eps) {
				misses++
			}
			if math.Abs(off+math.Log1p(eps)) > math.Log1p(eps) {
				missesOfWrong++
			}
			opts.Threads = 3
			if seed < 5 && (got.Method != KarpLuby || oracle.Must(Formula(t.Context(), f, opts)) != got) {
				t.Errorf("%s: the method is %s, or the result depends on the threads", name, got.Method)
			}
		}
		if misses > runs*delta || missesOfWrong <= runs*delta {
			t.Errorf("%s: %d misses, and %d of a wrong count", name, misses, missesOfWrong)
		}
	}
}

func TestComplementKeepsAssumptionsOfAnInstance(t *testing.T) {
	f := oracle.Must(cnf.FromClauses([][]int{{1, 2, 3}, {-1, 4}}))
	in := oracle.Must(oracle.Must(reduce.Prepare(t.Context(), f)).Assume(t.Context(), -1))
	// Of the 8 assignments without variable 1, those without 2 and 3 fail.
	if got := oracle.Must(Instance(t.Context(), in, Options{Complement: true})); got.String() != "2" {
		t.Errorf("got %v", got)
	}
}

func TestComplementOfAGraphGivesALoopOneOrientation(t *testing.T) {
	g := oracle.Must(graph.Read(strings.NewReader("a a\na b\n"), graph.ReadOptions{Format: graph.EdgeList}))
	if got := oracle.Must(Graph(t.Context(), g, graph.SinkFree, Options{Complement: true})); got.String() != "1" {
		t.Errorf("got %v", got)
	}
}

// Under a projection that hides a variable of a clause, an estimate will do only far from the total.
func TestComplementFromAnEstimate(t *testing.T) {
	for chance, isRefused := range map[int64]bool{700: false, 999: true} {
		f := oracle.Must(reduce.Encode(oracle.Cubic(40), graph.EdgeCovers))
		for v := 2; v <= f.NumVars(); v++ {
			oracle.Check(f.Project(v))
			oracle.Check(f.SetChance(v, big.NewRat(chance, 1000)))
		}
		opts := Options{Complement: true, Seed: new(uint64(1))}
		exact := oracle.Must(Formula(t.Context(), f, opts))
		opts.Method = Popping
		got, err := Formula(t.Context(), f, opts)
		if errors.Is(err, errNearTotal) != isRefused || !got.Agrees(exact) || got.Exact != nil || exact.Exact == nil {
			t.Errorf("at %d: got %v and %v, want %v", chance, got, err, exact)
		}
	}
}

// A formula of pigeons has no solution, and a SAT solver would take ages to see that.
func TestComplementWaitsForNoSolver(t *testing.T) {
	const holes = 14
	f := new(cnf.Formula)
	for pigeon := range cnf.Lit(holes + 1) {
		var somewhere []cnf.Lit
		for hole := cnf.Lit(1); hole <= holes; hole++ {
			somewhere = append(somewhere, pigeon*holes+hole)
			for other := range pigeon {
				oracle.Check(f.AddClause(-(pigeon*holes + hole), -(other*holes + hole)))
			}
		}
		oracle.Check(f.AddClause(somewhere...))
	}
	got := oracle.Must(Formula(t.Context(), f, Options{Complement: true, Effort: math.Inf(1)}))
	if want := holes * (holes + 1) * math.Log10(2); got.Method != KarpLuby || math.Abs(got.Log10-want) > 0.01 {
		t.Errorf("got %+v", got)
	}
}

// Trials that had to choose among these clauses would hit once in thousands, and lose to a count.
func TestComplementTakesOutCommonLiterals(t *testing.T) {
	rng, f := oracle.Rand(1), new(cnf.Formula)
	for range 5000 {
		oracle.Check(f.AddClause(-1, cnf.Lit(2+rng.IntN(300)), cnf.Lit(2+rng.IntN(300))))
	}
	oracle.Check(f.SetChance(1, big.NewRat(1, 1e9)))
	got, err := Formula(t.Context(), f, Options{Complement: true, Eps: 0.002})
	if want := 300*math.Log10(2) - 9; err != nil || got.Method != KarpLuby || !(math.Abs(got.Log10-want) <= 0.001) {
		t.Errorf("got %v and %v", got, err)
	}
}

// complementOf returns the state of a count of the complement, once it has its bounds.
func complementOf(t *testing.T, f *cnf.Formula, opts Options) *complement {
	opts.Complement, opts.Seed = true, new(uint64(1))
	k := &complement{counter: newCounter(opts), ctx: t.Context(), f: f, clauses: oracle.Must(karpluby.Load(t.Context(), f))}
	oracle.Check(k.bound())
	return k
}

func TestEachWayToAComplementSpendsOnlyItsFractionOfDelta(t *testing.T) {
	f := shapes.WeighAll(shapes.Mixed(oracle.Cubic(600), 1), big.NewRat(7, 1))
	for name, way := range map[string]func(k *complement, fraction float64) (bool, error){
		"subtraction": func(k *complement, fraction float64) (bool, error) { return k.subtract(fraction, 1) },
		"trials":      func(k *complement, fraction float64) (bool, error) { return k.karpLuby(math.Inf(1), fraction) },
	} {
		estimate := func(delta, fraction float64) float64 {
			k := complementOf(t, f, Options{Delta: delta, Eps: 0.01})
			k.bounds = interval{-10, 0} // so that they settle nothing
			if answered, err := way(k, fraction); !answered || err != nil {
				t.Fatalf("%s: no answer (%v, %v)", name, err, k.refusal)
			}
			return k.answer.Log10
		}
		if got := estimate(0.5, 0x1p-20); got != estimate(0x1p-21, 1) || got == estimate(0.5, 1) {
			t.Errorf("%s: a fraction of delta is not the same as a smaller delta", name)
		}
	}
}

// The count may be anywhere in its interval, and the answer must suit both ends.
func TestAnIntervalIsSubtractedOnlyIfAllOfItIsWithinEps(t *testing.T) {
	f := oracle.Must(cnf.FromClauses([][]int{{1, 2}}))
	taken := 0
	for width := 0.001; width < 0.9; width *= 1.1 {
		k := complementOf(t, f, Options{})
		k.bounds = interval{-10, 0}
		least, most := 3-width, 3.0 // of a total of 4
		if !k.subtractInterval(Result{Log10Lower: math.Log10(least), Log10Upper: math.Log10(most)}) {
			continue
		}
		taken++
		if got := math.Pow(10, k.answer.Log10); got > (4-most)*(1+k.Eps) || got < (4-least)/(1+k.Eps) {
			t.Errorf("a count from %v to %v gives a complement of %v", least, most, got)
		}
	}
	if taken < 45 {
		t.Errorf("only %d intervals were narrow enough", taken)
	}
}

// The count is 1, and the total has six million digits.
func TestAComplementIsNotSubtractedFromALongTotal(t *testing.T) {
	f, rare := new(cnf.Formula), specimen.PowerOfTen(-300)
	for v := range cnf.Lit(20_000) {
		oracle.Check(f.AddClause(v + 1))
		shapes.Weigh(f, rare, -v-1)
	}
	got, err := Formula(t.Context(), f, Options{Complement: true})
	if err != nil || got.Exact != nil || !(math.Abs(got.Log10-math.Log10(2e-296)) < 1e-6) {
		t.Errorf("got %v (%v)", got, err)
	}
}

// No number of trials that could be made would reach this eps.
func TestComplementTurnsFromSlowTrialsToACount(t *testing.T) {
	f := new(cnf.Formula)
	for v := range cnf.Lit(100) {
		oracle.Check(f.AddClause(v+1, v+2, v+3, v+4, v+5, v+6))
	}
	if got := oracle.Must(Formula(t.Context(), f, Options{Complement: true, Eps: 1e-7})); got.Exact == nil {
		t.Errorf("got %+v", got)
	}
}

// No number of trials that could be made would reach this eps, and the formula is too wide for a count.
func TestComplementRefusesSlowTrials(t *testing.T) {
	if testing.Short() {
		t.Skip("the count takes a second to fail")
	}
	f := shapes.Random(1000, 4000, 12)
	want := oracle.Must(Formula(t.Context(), f, Options{Complement: true, Seed: new(uint64(1))}))
	got, err := Formula(t.Context(), f, Options{Complement: true, Method: Popping, Eps: 1e-7, Memory: 1 << 16})
	if !errors.Is(err, karpluby.ErrWork) || !got.Agrees(want) {
		t.Errorf("got %+v and %v", got, err)
	}
}

func TestStoppedComplementHasACertainInterval(t *testing.T) {
	f := overlapping(1, 20, big.NewRat(999, 1000))
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	got, err := Formula(ctx, f, Options{Complement: true, Method: Popping, Eps: 1e-3, Progress: func(p Progress) {
		if p.Done > 0 {
			stop()
		}
	}})
	want := xfloat.LogRat(oracle.Count(oracle.Complement(f))) / math.Ln10
	if err != context.Canceled || got.Log10Lower > want || want > got.Log10Upper || got.Log10Upper-got.Log10Lower > 2 {
		t.Errorf("got %+v and %v, want the logarithm %v", got, err, want)
	}
}
