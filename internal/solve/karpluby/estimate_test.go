package karpluby

import (
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

func TestAHugeToleranceStops(t *testing.T) {
	if got := (tally{trials: 1000, hits: 500}).evidence(50, 1000); !(got > 100) {
		t.Errorf("the evidence is %v", got)
	}
}

// At any true chance, the tallies that would stop with a miss are as rare as their evidence says.
func TestEvidenceMeetsBinomialTails(t *testing.T) {
	const trials, tolerance, needed = 2000, 0.1, 8.0
	stops := 0
	for chance := 0.005; chance < 1; chance += 0.005 {
		law, wrong := distuv.Binomial{N: trials, P: chance}, 0.0
		for hits := 0.0; hits <= trials; hits++ {
			if !((tally{trials: trials, hits: hits}).evidence(tolerance, 1) >= needed) {
				continue
			}
			stops++
			if math.Abs(math.Log(hits/trials/chance)) > tolerance {
				wrong += law.Prob(hits)
			}
		}
		if wrong > 2*math.Exp(-needed) {
			t.Errorf("at %v, a miss has chance %v", chance, wrong)
		}
	}
	if stops == 0 {
		t.Error("no tally stops")
	}
}

// The pilot's limit is within a factor of two of the work that an estimate's evidence takes.
func TestPilotForeseesTheWork(t *testing.T) {
	for _, rarity := range []int64{2, 1e9} { // plain trials, and those that choose a clause
		rng, f := oracle.Rand(1), new(cnf.Formula)
		for i := range cnf.Lit(200) {
			oracle.Check(f.AddClause(-1-i%2, cnf.Lit(3+rng.IntN(50)), cnf.Lit(3+rng.IntN(50)), 53+cnf.Lit(rng.IntN(3))))
		}
		oracle.Check(f.SetChance(1, big.NewRat(1, rarity)))
		oracle.Check(f.SetChance(2, big.NewRat(1, rarity)))
		trials := oracle.Must(Load(t.Context(), f)).Trials(t.Context())
		opts := Options{Tolerance: 0.03, Delta: 0.01, Threads: 1}
		var work float64
		for sum := range trials.tallies(t.Context(), 1, 1) {
			if work = sum.work; sum.evidence(opts.Tolerance, trials.stems.Len()) >= neededEvidence(usualLooks, opts.Delta) {
				break
			}
		}
		ample, scant := trials.Pilot(t.Context(), opts, 2*work), trials.Pilot(t.Context(), opts, work/2)
		if ample != nil || scant != ErrWork {
			t.Errorf("at 1/%d: got %v with twice the work, and %v with half", rarity, ample, scant)
		}
	}
}

// Every trial of one clause hits, so the evidence is the trials times the tolerance, and progress shows what each
// look asks for. A look that asks for evidence L is wrong with chance 2 exp(-L) at most.
func TestTheLooksKeepToDelta(t *testing.T) {
	trials := oracle.Must(Load(t.Context(), oracle.Must(cnf.FromClauses([][]int{{1, 2}})))).Trials(t.Context())
	var done []float64
	opts := Options{Tolerance: 1e-4, Delta: 0.01, Threads: 1, Progress: func(fraction float64) { done = append(done, fraction) }}
	oracle.Must(trials.Estimate(t.Context(), opts))
	spent, looks, next := 0.0, 0, firstLook
	for sum := range trials.tallies(t.Context(), 0, 1) {
		if looks == len(done) {
			break
		}
		if sum.trials >= next {
			spent += 2 * math.Exp(-sum.trials*opts.Tolerance/done[looks])
			looks, next = looks+1, lookGrowth*sum.trials
		}
	}
	if looks < 10 || spent > opts.Delta || spent < opts.Delta/2 {
		t.Errorf("%d looks spend a delta of %v", looks, spent)
	}
}
