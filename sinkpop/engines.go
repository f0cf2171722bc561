package sinkpop

import (
	"context"
	"math/rand/v2"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/junction"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/solve/pop"
	"github.com/twicesat/twicesat/internal/solve/search"
	"github.com/twicesat/twicesat/internal/solve/walk"
)

// These join each engine that the planner may choose to a recipe.

// easyWalk is the work for each vertex, in nanoseconds, up to which the walk is taken
// without a look at elimination. It is several times what random weights need.
const easyWalk = 1e4

func (p *recipe) uses(ctx context.Context, threads int) plan.Uses {
	return plan.Uses{
		Popping:         p.addPopper,
		WeightedPopping: p.addWeighted,
		Elimination:     p.addLaw,
		Search:          p.addDiagram,
		Brackets:        func(part *plan.Part, work float64) error { return p.addWalk(ctx, part, work, threads) },
		EasyWork:        easyWalk,
	}
}

func (p *recipe) add(newEngine func(context.Context) pop.Sampler) {
	p.newEngines = append(p.newEngines, newEngine)
}

// addPopper adds the kind of popping that suits g.
func (p *recipe) addPopper(g *clausegraph.Graph, rings []pop.Ring) {
	if g.Edges[clausegraph.SameSign] == 0 {
		p.add(func(context.Context) pop.Sampler {
			if !tuned.Lanes.On() {
				return pop.NewPaper(g)
			}
			return pop.NewLanePopper(g, rings)
		})
		return
	}
	p.add(func(context.Context) pop.Sampler { return pop.NewUndoer(g, rings) })
	p.oneByOne += len(g.Arcs)
	p.unbounded = true
}

func (p *recipe) addWeighted(w *pop.Weighted) {
	p.add(func(context.Context) pop.Sampler { return w.NewUndoer() })
	p.oneByOne += w.Arcs()
	p.unbounded = true
}

func (p *recipe) addLaw(law *junction.Law) error {
	p.add(func(context.Context) pop.Sampler { return lawEngine{law} })
	p.oneByOne += law.Steps()
	p.unbounded = true
	return nil
}

func (p *recipe) addDiagram(d *search.Diagram) error {
	p.add(func(context.Context) pop.Sampler { return diagramEngine{d} })
	p.unbounded = true
	return nil
}

// addWalk takes the walk if a pilot, whose sample is thrown away, ends within the given work.
func (p *recipe) addWalk(ctx context.Context, part *plan.Part, work float64, threads int) error {
	w, err := walk.New(ctx, part.Kernel, part.Vertices, threads)
	if err != nil {
		return err
	}
	spent, err := w.Pilot(ctx, random.Stream(0, random.Piloting, 0), work)
	if err != nil {
		return err
	}
	p.add(func(ctx context.Context) pop.Sampler { return walkEngine{w.NewWalker(ctx)} })
	const workPerArc = 20 // of popping with undo, by which batches are sized
	p.oneByOne += part.Arcs + int(min(spent/workPerArc, batchArcs))
	p.extraBytes += int64(w.Bytes())
	p.unbounded = true
	return nil
}

type walkEngine struct{ walker *walk.Walker }

func (e walkEngine) Run(_ context.Context, rng *rand.Rand, values []uint64, pops []int64) error {
	for lane := range pops {
		err := e.walker.Sample(rng, func(l clausegraph.Lit) {
			values[l.Var()] ^= ^pop.Satisfied(values, l) & (1 << lane)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

type lawEngine struct{ *junction.Law }

func (e lawEngine) Run(ctx context.Context, rng *rand.Rand, values []uint64, pops []int64) error {
	e.Sample(ctx, rng, values, len(pops))
	return ctx.Err()
}

type diagramEngine struct{ *search.Diagram }

func (e diagramEngine) Run(ctx context.Context, rng *rand.Rand, values []uint64, pops []int64) error {
	e.Sample(rng, values, len(pops))
	return ctx.Err()
}
