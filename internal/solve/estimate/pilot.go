package estimate

import (
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/bracket"
)

// A pilot predicts the work of a pass over all clauses from one over a subset. Its outcomes are thrown away.
type pilot struct {
	*estimator
	clauses   []bracket.Place // the subset, in order
	groups    [][]bracket.Place
	fractions []float64 // of the work that a run is allowed, for each group
	scale     float64   // from the subset to all clauses
	margin    float64   // a factor on the total gap, for the clauses not seen
	spent     float64   // the work so far
	runs      uint64    // with trials, so far
}

func newPilot(e *estimator) pilot {
	stride := max(min(1+len(e.Clauses)/minPilot, pilotStride), len(e.Clauses)/maxPilot)
	var subset []bracket.Place // spread evenly over the order, but not in step with a lattice
	for run := range slices.Chunk(e.Clauses, stride) {
		_, jitter := math.Modf(float64(len(subset)) * math.Phi)
		subset = append(subset, run[int(jitter*float64(len(run)))])
	}
	// Dealt out in turn, every group has cheap and costly clauses.
	groups := make([][]bracket.Place, 1+(len(subset)-1)/groupSize)
	for i, c := range subset {
		groups[i%len(groups)] = append(groups[i%len(groups)], c)
	}
	scale := float64(len(e.Clauses)) / float64(len(subset))
	margin := 1 + gapSpread*math.Sqrt((1-1/scale)/float64(len(subset)))
	fractions := slices.Repeat([]float64{1 / float64(len(groups))}, len(groups))
	return pilot{estimator: e, clauses: subset, groups: groups, fractions: fractions, scale: scale, margin: margin}
}

// run passes over the subset, in about the given work at most.
func (p *pilot) run(ctx context.Context, d depth, rate, work float64) (tally, error) {
	if rate > 0 {
		p.runs++
	}
	tallies := make([]tally, len(p.groups))
	// Trials that give up use all the work that they are allowed, and one group is enough to show it.
	atOnce := len(p.groups)
	if rate > 0 && work > longTrials {
		atOnce = fewGroups
	}
	var err error
	from := 0
	for ; from < len(p.groups) && err == nil && !sum(tallies).gaveUp; from += atOnce {
		err = p.inWorkers(ctx, min(atOnce, len(p.groups)-from), func(w *worker, task int) error {
			i := from + task
			if rate > 0 {
				random.Restart(&w.source, p.Seed, random.Piloting, p.runs<<32|uint64(i))
			}
			w.Allow(work * p.fractions[i])
			tallies[i] = w.tally(p.groups[i], d, rate)
			return nil
		})
	}
	for _, fraction := range p.fractions[min(from, len(p.groups)):] {
		p.spent += work * fraction // as if these had given up too
	}
	total := sum(tallies)
	p.spent += float64(total.treeWork + total.trialWork)
	if rate == 0 && err == nil && tuned.PilotRebalancing.On() {
		p.rebalance(tallies, total)
	}
	return total, err
}

// rebalance gives more of the work to the groups that have had the larger trees and gaps. Where a few
// clauses are far harder than the rest, the groups that have them would otherwise give up.
func (p *pilot) rebalance(tallies []tally, total tally) {
	if total.gap == 0 || math.IsInf(total.gap, 1) {
		return
	}
	for i, t := range tallies {
		even := 1 / float64(len(tallies))
		p.fractions[i] = (even + float64(t.treeWork)/float64(total.treeWork) + t.gap/total.gap) / 3
	}
}

// measureTrees predicts the work and the gaps of the trees at a depth. If that takes over the given work,
// the prediction is loose.
func (p *pilot) measureTrees(ctx context.Context, d depth, work float64) (prediction, error) {
	t, err := p.run(ctx, d, 0, work)
	return prediction{
		depth:    d,
		gap:      p.scale * t.gap,
		mostGap:  p.scale * t.gap * p.margin,
		rounding: p.scale * t.rounding,
		trees:    p.scale * float64(t.treeWork),
		loose:    t.loose > 0 || t.gaveUp,
		full:     t.full > 0,
	}, err
}

// trialCosts are what the pilot's trials show.
type trialCosts struct {
	work   float64 // of one trial
	gaveUp bool    // so the work may be far more
}

// measureTrials runs some trials at the depth of a prediction, given a guess at the work of one, and the most
// for all.
func (p *pilot) measureTrials(ctx context.Context, at prediction, guess, most float64) (trialCosts, error) {
	treeWork := at.trees / p.scale
	trials := min(pilotTrialFraction*at.accuracy.rateFor(at.gap)*at.gap, maxPilotTrials, treeWork/guess)
	trials = max(trials, minPilotTrials)
	allowed := pilotOverrun * (treeWork + trials*max(guess, costlyTrial))
	t, err := p.run(ctx, depth{at.threshold, bracket.MaxNodes}, trials*p.scale/at.gap, min(allowed, most))
	work := float64(t.trialWork) / float64(max(t.trials, 1))
	if t.gaveUp { // the costliest trials are missing
		return trialCosts{work: max(work, allowed/trials), gaveUp: true}, err
	}
	return trialCosts{work: work}, err
}
