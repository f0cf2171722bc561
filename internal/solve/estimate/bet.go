package estimate

import (
	"context"
	"errors"
	"math"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/solve/bracket"
)

// A trial says only hit or miss, though the share mu_i/gap_i is often much the same for all clauses
// that are about as late: on a random cubic graph, to within 0.02. A bet makes use of that.
//
// It brackets every clause coarsely, and keeps each bracket on a sheet, as a span. A draw picks a clause
// by the width of its span, grows a much finer tree, and runs some soft trials on that. Its outcome is how
// far down the span that puts log s_i. So its mean is the share of the sheet's width by which the
// upper ends are too high. Draws go on until evidence.go has that mean within the tolerance. They come
// in sweeps, which cover the sheet, and those in rounds, which share a wager.
//
// If they take too long, the bet is lost and the safe way starts afresh. Each has a part of delta.

const (
	// betShare is the bet's part of delta. Bets are seldom lost, so they get most of it.
	betShare = 0.9
	// A round has this share of the sweeps that seem to be left, but at least the other of all.
	roundShare, leastRoundShare = 1.0 / 2, 1.0 / 64
	// But it has at most this many times those so far, which may have missed some costly clauses.
	roundGrowth = 4
	// drawOverhead is the work of picking a clause, and of waiting for the top of its tree.
	drawOverhead = 200
	// mostSweeps bounds the memory of a round.
	mostSweeps = 1 << 11
	// The trials of a draw get about this share of the work of its tree, and are at most so many.
	trialShare, mostTrials = 1.0 / 5, 64
)

// errLost ends a bet without an answer.
var errLost = errors.New("the bet is lost")

// A bet says how one is to be played.
type bet struct {
	coarse              filling
	fine                float64 // the threshold of the draws
	trialWork           float64 // of one
	rehearsed           record  // the pilot's draws
	sheetWork, drawWork float64 // as predicted
	mostWork            float64 // that the draws may seem to have left; they may take twice that in all
}

func (b *bet) total() float64 { return b.sheetWork + b.drawWork }

// playBet returns the estimate of the logarithm, or errLost.
func (e *estimator) playBet(ctx context.Context, b *bet) (float64, error) {
	s := newSheet(e.blocks)
	err := e.eachBlock(ctx, e.allBlocks(), b.sheetWork/b.total(), func(g *grove, block int) tally {
		return g.fill(s.spans[block], e.blocks[block], b.coarse)
	})
	if err != nil {
		return 0, err
	}
	s.close()
	// The finer trees of the draws round more, and picking a clause rounds a little.
	const finer = 4
	tolerance, err := e.toleranceAfter(finer*e.total().rounding + leastRounding*e.Tolerance)
	if err != nil || e.total().loose > 0 {
		return 0, errLost
	}
	share, err := e.drawUntilSure(ctx, b, s, tolerance/s.width())
	return s.logHi.Value() - share*s.width(), err
}

// drawUntilSure returns the mean of a draw, to within reach.
func (e *estimator) drawUntilSure(ctx context.Context, b *bet, s *sheet, reach float64) (float64, error) {
	var seen evidence
	known := b.rehearsed
	for {
		lack := seen.lack(reach, betShare*e.Delta)
		if lack <= 0 {
			return seen.middle(), nil
		}
		w := known.wager(reach)
		left := lack / w.gain
		if left*w.work > b.mostWork || known.work() > 2*b.mostWork {
			return 0, errLost
		}
		sweeps := max(leastRoundShare*(seen.sweeps+left), min(roundShare*left, roundGrowth*seen.sweeps))
		e.passes++
		round, err := e.sweep(ctx, b, s, &w, sweeps, random.Betting, e.passes)
		if err != nil {
			return 0, err
		}
		e.advance(b.drawWork / b.total() * float64(len(round)) / (seen.sweeps + left))
		for i := range round {
			seen.add(w.settle(&round[i]))
			known.add(&round[i])
		}
	}
}

// sweep makes about the given number of sweeps, from the streams of a purpose and a run.
func (e *estimator) sweep(
	ctx context.Context, b *bet, s *sheet, w *wager, sweeps float64, purpose random.Purpose, run uint64,
) ([]record, error) {
	round := make([]record, int(min(math.Ceil(sweeps), mostSweeps)))
	drawing, lose := context.WithCancel(ctx)
	defer lose()
	err := e.inGroves(drawing, len(round)*bands, func(g *grove, task int) {
		band := task % bands
		random.Restart(&g.source, e.Seed, purpose, run<<32|uint64(task))
		g.Allow(b.mostWork)
		for range w.draws[band] {
			clause, span := s.pick(g.Rand, band)
			outcome, ok := b.draw(g.trees[0], clause, span)
			if !ok {
				lose()
				return
			}
			round[task/bands][band].add(outcome)
		}
	})
	if err != nil && ctx.Err() == nil {
		return nil, errLost
	}
	return round, err
}

// draw returns the moments of one draw, or false if the tree gave up.
func (b *bet) draw(tree *bracket.Tree, clause bracket.Place, span span) (outcome moments, ok bool) {
	start := tree.Work
	tree.Ask(bracket.GivenEarlier(clause), b.fine)
	for !span.nearlyHolds(tree.Answer()) {
		if !tree.Deepen() {
			return moments{}, false
		}
	}
	treeWork := float64(tree.Work - start)

	log := tree.Answer().Hi.Log()
	trials := 0.0
	if gap := gapOf(tree.Answer()); gap > 0 {
		trials = min(math.Ceil(trialShare*treeWork/b.trialWork), mostTrials)
		for range int(trials) {
			log -= gap / trials * softTrial(tree, gap)
		}
	}
	coinWork := float64(tree.Work-start) - treeWork
	work := drawOverhead + treeWork + trialWeight*coinWork + trials*trialOverhead
	return momentsOf(span.shareAbove(log), work), tree.Err() == nil
}
