package estimate

import (
	"context"
	"errors"
	"math"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/solve/bracket"
)

// The sequential estimate gains where mu_i/gap_i is much the same for clauses that are near each other in
// the order. If that is always about 0.42, trials that say only 0 or 1 need thousands of runs to find it,
// and measurements that say 0.41 or 0.43 need far fewer.
//
// So it brackets every clause coarsely, and keeps an interval on each log s_i (frame.go). A draw picks a clause
// in proportion to the width of its interval, and estimates its log s_i without bias, from a much finer tree and
// some trials with soft coins. The outcome is the fraction of the interval above that estimate. Its mean, times
// the width of all intervals, is by how much their upper ends are too high.
//
// Draws come in batches, which have some from each stratum of the frame. Batches come in waves, which run
// in parallel under one betting strategy. Waves go on until the mean is known well enough (confidence.go). If
// they take too long they are abandoned, and the fixed-size estimate starts afresh. Each has a part of delta.

var errAbandoned = errors.New("the sequential estimate is abandoned")

// A design is what the pilot chooses for a sequential estimate.
type design struct {
	coarse              frameSpec
	fine                float64 // the threshold of the draws' trees
	trialWork           float64 // of one trial
	piloted             summary // of the pilot's draws, for the first strategy
	frameWork, drawWork float64 // as predicted
	mostWork            float64 // that the draws may seem to have left; they may take twice that in all
}

func (d *design) total() float64 { return d.frameWork + d.drawWork }

// runSequential returns the estimate of the logarithm, or errAbandoned.
func (e *estimator) runSequential(ctx context.Context, d *design) (float64, error) {
	f := newFrame(e.blocks)
	err := e.eachBlock(ctx, e.allBlocks(), d.frameWork/d.total(), func(w *worker, block int) tally {
		return w.fill(f.intervals[block], e.blocks[block], d.coarse)
	})
	if err != nil {
		return 0, err
	}
	f.addUp()
	// The finer trees of the draws round more, and picking a clause rounds a little.
	const finer = 4
	tolerance, err := e.toleranceAfter(finer*e.total().rounding + leastRounding*e.Tolerance)
	if err != nil || e.total().loose > 0 {
		return 0, errAbandoned
	}
	fraction, err := e.drawUntilSure(ctx, d, f, tolerance/f.width())
	return f.logHi.Value() - fraction*f.width(), err
}

// drawUntilSure returns the mean of a draw, to within radius.
func (e *estimator) drawUntilSure(ctx context.Context, d *design, f *frame, radius float64) (float64, error) {
	var seen confidenceSequence
	known := d.piloted
	for {
		deficit := seen.deficit(radius, sequentialDelta*e.Delta)
		if deficit <= 0 {
			return seen.middle(), nil
		}
		how := known.strategy(radius)
		left := deficit / how.gain
		if left*how.work > d.mostWork || known.work() > 2*d.mostWork {
			return 0, errAbandoned
		}
		batches := max(leastWaveFraction*(seen.batches+left), min(waveFraction*left, waveGrowth*seen.batches))
		e.passes++
		wave, err := e.drawWave(ctx, d, f, &how, batches, random.Sequential, e.passes)
		if err != nil {
			return 0, err
		}
		e.advance(d.drawWork / d.total() * float64(len(wave)) / (seen.batches + left))
		for i := range wave {
			seen.add(&how, &wave[i])
			known.add(&wave[i])
		}
	}
}

// drawWave draws about the given number of batches, from the random streams of a purpose and a run.
func (e *estimator) drawWave(
	ctx context.Context, d *design, f *frame, how *strategy, batches float64, purpose random.Purpose, run uint64,
) ([]summary, error) {
	wave := make([]summary, int(min(math.Ceil(batches), mostBatches)))
	err := e.inWorkers(ctx, len(wave)*strata, func(w *worker, task int) error {
		stratum := task % strata
		random.Restart(&w.source, e.Seed, purpose, run<<32|uint64(task))
		w.Allow(d.mostWork)
		for range how.draws[stratum] {
			clause, coarse := f.pick(w.Rand, stratum)
			outcome, ok := d.draw(w.Tree, clause, coarse)
			if !ok {
				return errAbandoned
			}
			wave[task/strata][stratum].add(outcome)
		}
		return nil
	})
	return wave, err
}

// draw returns the moments of one draw, or false if the tree gave up. The estimate lies in the tree's
// bracket, so that is narrowed until the outcome is sure to be in the range that confidence.go needs.
func (d *design) draw(tree *bracket.Tree, clause bracket.Place, coarse interval32) (outcome moments, ok bool) {
	start := tree.Work
	tree.Ask(bracket.GivenEarlier(clause), d.fine)
	for !coarse.nearlyHolds(tree.Answer()) {
		if !tree.Deepen() {
			return moments{}, false
		}
	}
	treeWork := float64(tree.Work - start)

	log := tree.Answer().Hi.Log()
	trials := 0.0
	if gap := gapOf(tree.Answer()); gap > 0 {
		trials = min(math.Ceil(trialFraction*treeWork/d.trialWork), mostTrials)
		for range int(trials) {
			log -= gap / trials * trial(tree, gap, (*bracket.Tree).SoftCoin)
		}
	}
	coinWork := float64(tree.Work-start) - treeWork
	work := drawOverhead + treeWork + trialWeight*coinWork + trials*trialOverhead
	return momentsOf(coarse.fractionAbove(log), work), tree.Err() == nil
}
