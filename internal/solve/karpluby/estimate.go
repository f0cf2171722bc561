package karpluby

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math"
	"math/bits"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/parallel"
)

// Options adjust an estimate.
type Options struct {
	Tolerance float64 // of the logarithm
	Delta     float64
	Seed      uint64
	Threads   int // the result does not depend on it
	Progress  func(done float64)
}

// ErrWork says that an estimate would take more work than is allowed.
var ErrWork = errors.New("the trials of Karp and Luby would take too long at this eps")

// A tally is the outcome of some trials.
type tally struct{ trials, hits, work float64 }

// Estimate returns the natural logarithm of the chance that some clause is false. With chance 1-Delta
// it is within the tolerance, apart from [Clauses.Rounding]. It has no limit on its work, since giving
// up would bias the runs that end: ask [Trials.Pilot] first.
func (t *Trials) Estimate(ctx context.Context, opts Options) (float64, error) {
	looks, next := 0.0, firstLook
	for sum := range t.tallies(ctx, opts.Seed, opts.Threads) {
		if sum.trials < next {
			continue
		}
		looks++
		next = lookGrowth * sum.trials
		done := sum.evidence(opts.Tolerance, t.stems.Len()) / neededEvidence(looks, opts.Delta)
		if done >= 1 {
			return t.logScale + math.Log(sum.hits/sum.trials), nil
		}
		opts.Progress(done)
	}
	return 0, cmp.Or(ctx.Err(), ErrWork)
}

// neededEvidence lets the k-th look be wrong with chance delta/(k(k+1)). Those add up to delta.
func neededEvidence(k, delta float64) float64 { return math.Log(2 * k * (k + 1) / delta) }

// Pilot returns [ErrWork] if it foresees that Estimate takes more than the given work, in units of about
// a nanosecond. It has a seed of its own, so that the answer depends on the formula alone.
func (t *Trials) Pilot(ctx context.Context, opts Options, work float64) error {
	for sum := range t.tallies(ctx, 0, opts.Threads) {
		// Evidence grows in step with the trials, and faster if more of them hit.
		isAffordable := func(hits float64) bool {
			supposed := tally{trials: sum.trials, hits: min(hits, sum.trials)}
			gain := supposed.evidence(opts.Tolerance, t.stems.Len()) / sum.work
			return hits > 0 && gain*work >= neededEvidence(usualLooks, opts.Delta)
		}
		doubt := pilotDeviations * (math.Sqrt(min(sum.hits, sum.trials-sum.hits)) + 2)
		if sum.work > pilotFraction*work {
			doubt = 0
		}
		if isAffordable(sum.hits - doubt) {
			return nil
		}
		if !isAffordable(sum.hits + doubt) {
			break
		}
	}
	return cmp.Or(ctx.Err(), ErrWork)
}

// tallies yields the tally so far after each task.
func (t *Trials) tallies(ctx context.Context, seed uint64, threads int) iter.Seq[tally] {
	start := func(ctx context.Context) func(int) tally {
		b := t.NewBatch()
		return func(task int) tally { return b.tally(ctx, seed, task) }
	}
	return func(yield func(tally) bool) {
		var sum tally
		for part := range parallel.Ordered(ctx, threads, math.MaxInt32, start) {
			sum = tally{sum.trials + part.trials, sum.hits + part.hits, sum.work + part.work}
			if !yield(sum) {
				return
			}
		}
	}
}

// tally runs the batches of one task. Later tasks have more, so that handing them out costs little.
func (b *Batch) tally(ctx context.Context, seed uint64, task int) (sum tally) {
	const mostBatches = 1024
	rng := random.Stream(seed, random.Falsifying, uint64(task))
	b.looks = 0
	for n := min(1+task/16, mostBatches); n > 0 && ctx.Err() == nil; n-- {
		sum.trials += lanes
		sum.hits += float64(bits.OnesCount64(b.Run(rng)))
	}
	sum.work = workPerLook*float64(b.looks) + workPerChoice*sum.trials*math.Log2(2*float64(b.stems.Len()))
	return sum
}

// evidence returns the exponent of Chernoff's bound on this tally, if the logarithm of the true chance
// of a hit were further than the tolerance from that of the rate seen.
func (s tally) evidence(tolerance float64, groups int) float64 {
	misses := s.trials - s.hits
	tolerance = min(tolerance, 1) // a looser one would save next to nothing
	// Rounding moves the chance that a group is chosen by up to 4 Ulp of the whole.
	tolerance -= 4 * xfloat.Ulp * float64(groups) * s.trials / s.hits * math.Exp(tolerance)
	switch {
	case tolerance <= 0:
		return 0
	case misses == 0:
		return s.hits * tolerance
	}
	// against returns the trials times the relative entropy of the rate from the rate times exp(shift).
	against := func(shift float64) float64 {
		return -s.hits*shift - misses*math.Log1p(max(-s.hits/misses*math.Expm1(shift), -1))
	}
	return min(against(tolerance), against(-tolerance))
}
