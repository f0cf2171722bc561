package sinkpop

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/condition"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/solve/pop"
)

// These recipes draw from the formula under assumptions, which they choose by counts. Package
// condition says why that is exact.

// mix returns the recipe that chooses a term of r for each sample.
func mix(ctx context.Context, r *clausegraph.Reduction, terms []term) (*recipe, error) {
	p := &recipe{r: r, unbounded: true}
	var weights []*condition.Weight
	for _, t := range terms {
		weights = append(weights, t.weight)
		p.oneByOne = max(p.oneByOne, t.oneByOne)
		p.extraBytes += t.extraBytes + t.scratchBytes()
	}
	mixture := condition.NewMixture(weights)
	p.composite = func(ctx context.Context) drawer {
		var drawers []drawer
		for _, t := range terms {
			drawers = append(drawers, t.newDrawer(ctx))
		}
		choose := mixture.NewChooser(ctx)
		return func(rng *rand.Rand, size int) ([]Sample, error) { return drawMixed(rng, size, choose, drawers) }
	}
	return p, mixture.PrepareChoices(ctx)
}

func drawMixed(rng *rand.Rand, size int, choose condition.Chooser, terms []drawer) ([]Sample, error) {
	lanes := make([]uint64, len(terms))
	for lane := range size {
		term, err := choose(rng)
		if err != nil {
			return nil, err
		}
		lanes[term] |= 1 << lane
	}
	samples := make([]Sample, size)
	for i, draw := range terms {
		if err := drawInto(samples, lanes[i], rng, draw); err != nil {
			return nil, err
		}
	}
	return samples, nil
}

// drawInto fills in the samples whose bits are set in lanes.
func drawInto(samples []Sample, lanes uint64, rng *rand.Rand, draw drawer) error {
	if lanes == 0 {
		return nil
	}
	drawn, err := draw(rng, bits.OnesCount64(lanes))
	for _, s := range drawn {
		samples[bits.TrailingZeros64(lanes)] = s
		lanes &= lanes - 1
	}
	return err
}

// countsPerBatch is a guess at how many counts of the whole formula a batch by counts is worth.
// Each assumption makes the later counts cheaper.
const countsPerBatch = 16

// byCounts returns the recipe that draws one variable at a time, by the counts of its two values,
// until what is left is easy.
func byCounts(ctx context.Context, t plan.Term) (*recipe, error) {
	counter, err := condition.NewCounter(ctx, t.Reduction, t, countsPerBatch)
	if err != nil {
		return nil, err
	}
	counter.Effort = math.Inf(1)                                        // to give up on a slow sample would bias those that finish
	p := &recipe{r: t.Reduction, unbounded: true, extraBytes: t.Memory} // so that one thread draws, with all counting
	p.composite = func(ctx context.Context) drawer {
		return func(rng *rand.Rand, size int) ([]Sample, error) {
			c := &chain{ctx: ctx, opts: t.Options, counter: counter, rng: rng, samples: make([]Sample, size)}
			err := c.draw(t.Reduction, counter.Total, ^uint64(0)>>(pop.Lanes-size))
			return c.samples, err
		}
	}
	return p, nil
}

// A chain draws one batch by counts. Samples that have the same values so far share their counts.
type chain struct {
	ctx     context.Context
	opts    plan.Options
	counter *condition.Counter
	rng     *rand.Rand
	coin    clausegraph.Coin
	samples []Sample
}

// draw fills in some samples from a reduction, whose count is given.
func (c *chain) draw(r *clausegraph.Reduction, count *big.Rat, lanes uint64) error {
	for {
		v := busiest(r)
		p, err := &recipe{r: r}, error(nil)
		if v != 0 {
			p, err = byComponents(c.ctx, plan.QuickDistributions, r, c.opts)
		}
		if err == nil {
			return drawInto(c.samples, lanes, c.rng, p.newDrawer(c.ctx))
		}
		if !errors.As(err, new(*plan.Refusal)) {
			return err
		}
		ifTrue, trueCount, err := c.counter.Assume(c.ctx, r, v)
		if err != nil {
			return err
		}
		falseCount := new(big.Rat).Sub(count, trueCount)
		odds, _ := product.Split(trueCount, falseCount)
		heads := c.coin.Flip(c.rng, odds, lanes)
		if heads == lanes {
			r, count = ifTrue, trueCount
			continue
		}
		if heads != 0 {
			if err := c.draw(ifTrue, trueCount, heads); err != nil {
				return err
			}
		}
		if r, err = r.Assume(c.ctx, []int{-v}); err != nil {
			return err
		}
		count, lanes = falseCount, lanes&^heads
	}
}

// busiest returns the shown variable that occurs most, among those that are neither fixed nor free, or 0 if there is none.
func busiest(r *clausegraph.Reduction) (name int) {
	occurrences := make([]int, r.Vars)
	for i, heavy := range r.Heavy {
		occurrences[heavy.Var] = len(r.Vertex(r.Clauses() + int32(i)))
	}
	most := -1
	for i := range r.NumShown() {
		state, l := r.Fate(r.ShownName(i))
		if state.IsOpen() && occurrences[l.Var()] > most {
			name, most = r.ShownName(i), occurrences[l.Var()]
		}
	}
	return name
}
