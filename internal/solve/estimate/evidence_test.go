package estimate

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

// A source gives the draws of a band, and their mean over all bands.
type source struct {
	draw func(rng *rand.Rand, band int) float64
	mean float64
}

func (s source) sweep(rng *rand.Rand, w *wager) (r record) {
	for band, draws := range w.draws {
		for range draws {
			r[band].add(momentsOf(s.draw(rng, band), float64(1+band)))
		}
	}
	return r
}

// estimate sweeps until the evidence suffices, with a new wager for each sweep.
func (s source) estimate(rng *rand.Rand, reach, delta float64) evidence {
	var known record
	for range minPilotSweeps {
		known.add(new(s.sweep(rng, new(evenWager()))))
	}
	var seen evidence
	for seen.lack(reach, delta) > 0 {
		if seen.sweeps > 100/(reach*reach) {
			panic("the evidence does not grow")
		}
		w := known.wager(reach)
		r := s.sweep(rng, &w)
		seen.add(w.settle(&r))
		known.add(&r)
	}
	return seen
}

// twoValues draws rare with the given chance, and otherwise usual.
func twoValues(usual, rare, chance float64) source {
	return source{mean: usual + chance*(rare-usual), draw: func(rng *rand.Rand, _ int) float64 {
		if rng.Float64() < chance {
			return rare
		}
		return usual
	}}
}

func TestEvidenceMissesWithChanceDeltaAtMost(t *testing.T) {
	const reach, delta = 0.03, 0.2
	runs := oracle.Cases(1000)
	for name, s := range map[string]source{
		"fair coins": twoValues(0, 1, 0.5),
		// Draws that seem not to vary, with just enough far away to put the mean out of reach.
		"rarely least": twoValues(1, -overhang, 1.01*reach/(1+overhang)),
		"rarely most":  twoValues(0, 1+overhang, 1.01*reach/(1+overhang)),
		"a trend": {mean: 0.475, draw: func(rng *rand.Rand, band int) float64 {
			return float64(band)/20 + rng.Float64()/5
		}},
	} {
		rng := oracle.Rand(1)
		var misses, missesIfBiased float64
		for range runs {
			off := s.estimate(rng, reach, delta).middle() - s.mean
			if !(math.Abs(off) <= reach) {
				misses++
			}
			if math.Abs(off+reach) > reach {
				missesIfBiased++
			}
		}
		if misses > delta*float64(runs) || !testing.Short() && missesIfBiased <= delta*float64(runs) {
			t.Errorf("%s: %v of %d runs miss, and with a bias %v", name, misses, runs, missesIfBiased)
		}
	}
}

// This is the step that the proof rests on, for the draws that strain it most.
func TestNoFactorOfTheEvidenceHasAMeanAboveOne(t *testing.T) {
	for _, guess := range []float64{0, 0.3, 1} {
		for _, chance := range []float64{0, 0.01, 0.5, 0.99, 1} {
			w := wager{stake: maxStake}
			var rise, fall float64
			for x, chance := range map[float64]float64{-overhang: chance, 1 + overhang: 1 - chance} {
				var sweep record
				for band := range sweep {
					w.guesses[band], sweep[band] = guess, momentsOf(x, 1)
				}
				e := w.settle(&sweep)
				rise += chance * math.Exp(e.rise/bands)
				fall += chance * math.Exp(e.fall/bands)
			}
			excess := maxStake * (1 + overhang - chance*(1+2*overhang) - guess)
			if !(rise <= math.Exp(excess) && fall <= math.Exp(-excess)) {
				t.Errorf("guess %v, chance %v: the factors have the means %v and %v", guess, chance, rise, fall)
			}
		}
	}
}

func TestDrawsThatVaryLittleAreFew(t *testing.T) {
	const reach, delta = 0.004, 0.01
	steady := twoValues(0.88, 0.92, 0.5).estimate(oracle.Rand(1), reach, delta)
	coins := twoValues(1, 0, 0.1).estimate(oracle.Rand(1), reach, delta)
	if steady.sweeps > coins.sweeps/5 {
		t.Errorf("steady draws take %v sweeps, and coins of the same mean %v", steady.sweeps, coins.sweeps)
	}
}
