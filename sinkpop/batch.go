package sinkpop

import (
	"context"
	"math/rand/v2"

	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/pop"
)

// A recipe is how a sampler draws: by which engines, and in batches of what size. It
// depends on the instance and the method alone.
type recipe struct {
	r          *clausegraph.Reduction
	newEngines []func(context.Context) pop.Sampler
	// composite, if not nil, draws in place of the engines, by way of other recipes.
	composite  func(context.Context) drawer
	oneByOne   int   // the arcs of the components whose samples share no work
	extraBytes int64 // what a thread needs beyond scratchBytes, as for the walk
	unbounded  bool  // the paper's bound on pops is not proved for some engine
}

const (
	batchBytes = 128 << 20 // the most that the samples of a batch take
	// Drawn one by one, a batch is also kept to a few milliseconds, so that even a few
	// large samples use every thread.
	batchArcs = 1 << 19

	// All threads together keep to this many bytes or, if that is more, to this many
	// for each arc: four times what the clause graph itself takes.
	budgetBytes, budgetPerArc = 512 << 20, 48

	scratchPerArc = 8 // about what the engines need
)

func (p *recipe) sampleBytes() int { return 1 + p.r.NumShown()/8 }

func (p *recipe) batchSize() int {
	return min(pop.Lanes, batchBytes/p.sampleBytes(), 1+batchArcs/(1+p.oneByOne))
}

// scratchBytes returns about what the values and the engines of one thread take.
func (p *recipe) scratchBytes() int64 { return 8*int64(p.r.Vars) + scratchPerArc*int64(len(p.r.Arcs)) }

// workers returns how many of the given threads the memory budget allows. Each has
// its values, its engines, a batch in hand, and one that waits to be taken.
func (p *recipe) workers(threads int) int {
	arcs := int64(len(p.r.Arcs))
	each := p.scratchBytes() + p.extraBytes + 2*int64(p.batchSize()*p.sampleBytes())
	allowed := max(1, max(budgetBytes, budgetPerArc*arcs)/each)
	return int(min(int64(parallel.Threads(threads)), allowed))
}

// A drawer draws a batch of the given size, from a random stream of its own. It is for one goroutine.
type drawer func(rng *rand.Rand, size int) ([]Sample, error)

func (p *recipe) newDrawer(ctx context.Context) drawer {
	if p.composite != nil {
		return p.composite(ctx)
	}
	w := p.newWorker(ctx)
	return func(rng *rand.Rand, size int) ([]Sample, error) { return w.draw(ctx, rng, size) }
}

// A worker runs the engines on one thread.
type worker struct {
	r       *clausegraph.Reduction
	engines []pop.Sampler
	values  []uint64
}

func (p *recipe) newWorker(ctx context.Context) *worker {
	w := &worker{r: p.r, values: make([]uint64, p.r.Vars)}
	for _, newEngine := range p.newEngines {
		w.engines = append(w.engines, newEngine(ctx))
	}
	return w
}

// A batch is some samples, which are of no use if there is an error.
type batch struct {
	samples []Sample
	err     error
}

func (w *worker) draw(ctx context.Context, rng *rand.Rand, size int) ([]Sample, error) {
	for v := range w.values {
		if poll.Ended(ctx, v) {
			return nil, ctx.Err()
		}
		w.values[v] = rng.Uint64()
	}
	pops := make([]int64, size)
	for _, e := range w.engines {
		if err := e.Run(ctx, rng, w.values, pops); err != nil {
			return nil, err
		}
	}
	return lift(ctx, w.r, rng, w.values, pops), ctx.Err()
}
