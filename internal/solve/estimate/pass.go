package estimate

import (
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/solve/bracket"
)

// A depth says how far trees are grown.
type depth struct {
	threshold float64
	maxNodes  int // up to which a tree is grown, and a loose one deepened
}

// rootsOnly is the least depth that mostly gives a lower end above 0.
var rootsOnly = depth{math.Inf(1), 16}

// cutBlocks returns blocks that are small enough to share out evenly, and large enough that the
// short stratum at the end of each costs little.
func cutBlocks(clauses []bracket.Place) [][]bracket.Place {
	const fewest, longest = 128, 1024
	return slices.Collect(slices.Chunk(clauses, min(1+len(clauses)/fewest, longest)))
}

// allBlocks lists the blocks, the costly late ones first.
func (e *estimator) allBlocks() []int {
	blocks := make([]int, len(e.blocks))
	for i := range blocks {
		blocks[i] = len(blocks) - 1 - i
	}
	return blocks
}

// pass brackets the clauses of some blocks and, unless rate is 0, runs their trials.
func (e *estimator) pass(ctx context.Context, blocks []int, d depth, rate float64) error {
	share := 0.0
	if rate > 0 {
		e.passes++
		share = 1
	}
	return e.eachBlock(ctx, blocks, share, func(g *grove, b int) tally {
		if rate > 0 {
			random.Restart(&g.source, e.Seed, random.Popping, e.passes<<32|uint64(b))
		}
		return g.tally(e.blocks[b], d, rate)
	})
}

// eachBlock records a tally of each of the blocks. All blocks would be the given share of the estimate's work.
func (e *estimator) eachBlock(ctx context.Context, blocks []int, share float64, count func(*grove, int) tally) error {
	passing, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	err := e.inGroves(passing, len(blocks), func(g *grove, task int) {
		t := count(g, blocks[task])
		switch {
		case passing.Err() != nil:
		case t.gaveUp:
			giveUp(ErrLoose)
		default:
			e.record(blocks[task], t, share)
		}
	})
	e.report()
	if err != nil && ctx.Err() == nil {
		return ErrLoose
	}
	return err
}
