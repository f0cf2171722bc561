package estimate

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/solve/bracket"
)

// An Envelope is a bracket on every s_i, and the certain interval that they multiply to. Its upper end
// serves for rejection sampling, since a [Gate] passes with just the chance by which that end is too high.
// It never changes, so goroutines may share it.
type Envelope struct {
	Interval
	layout *bracket.Layout
	depth  depth
	blocks [][]bracket.Place
	widths [][]chance.Chance // 1 - lo_i/hi_i, for each clause of each block
}

// Envelope brackets the clauses among the given vertices, as narrowly as about the given work allows,
// in units of a nanosecond. The error is the context's, and the interval is certain even then.
func (s *Subject) Envelope(ctx context.Context, vertices []int32, threads int, work float64) (Envelope, error) {
	if len(vertices) == 0 {
		return Envelope{}, nil
	}
	e, err := s.newEstimator(ctx, vertices, Options{Threads: threads})
	if err != nil {
		return Envelope{Interval: unknown}, err
	}
	d, err := e.newDepthChooser(ctx).deepestWithin(ctx, work/bracket.NanosPerWork)
	if err != nil {
		return Envelope{Interval: unknown}, err
	}
	widths := make([][]chance.Chance, len(e.blocks))
	err = e.eachBlock(ctx, e.allBlocks(), 0, func(w *worker, b int) tally {
		var t runningTally
		for _, clause := range e.blocks[b] {
			w.grow(clause, d)
			if w.Err() != nil {
				return tally{gaveUp: true}
			}
			t.count(w.Answer(), w.Rounding())
			widths[b] = append(widths[b], w.Answer().RelativeWidth())
		}
		return t.finish(len(e.blocks[b]))
	})
	return Envelope{e.certain(), e.Layout, d, e.blocks, widths}, err
}

// A Gate passes with chance exactly the product of the s_i/hi_i of an envelope. It is for one goroutine.
type Gate struct {
	Envelope
	worker worker
}

// NewGate returns a gate that gives up only after the given work in all, which may be infinite.
func (e Envelope) NewGate(ctx context.Context, work float64) *Gate {
	g := &Gate{Envelope: e}
	if e.layout != nil {
		g.worker.Tree = e.layout.NewTree(ctx)
		g.worker.Patience = math.Inf(1)
		g.worker.Allow(work / bracket.NanosPerWork)
	}
	return g
}

// Passes picks each clause with chance 1 - lo/hi, and fails if the coin of one that it picked is low. That has
// chance (hi-s)/(hi-lo), so the clause passes with chance s/hi. The error is the context's, or [ErrLoose].
func (g *Gate) Passes(rng *rand.Rand) (bool, error) {
	w := &g.worker
	for b, clauses := range g.blocks {
		w.Rand = rng
		for i, clause := range clauses {
			if !w.Happens(g.widths[b][i]) {
				continue
			}
			w.grow(clause, g.depth) // the same tree as before
			if isLow := w.Coin(); isLow || w.Err() != nil {
				return false, w.Err()
			}
		}
	}
	return true, nil
}
