package sinkpop

import (
	"context"
	"errors"

	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/route"
	"github.com/twicesat/twicesat/reduce"
)

// Every choice of sampler is made here, from the instance alone and before any sample
// is drawn. Giving up on a slow run would bias the runs that finish.

func planPaper(in *reduce.Instance) (*plan, error) {
	r := (*clausegraph.Handle)(in).Open()
	switch {
	case in.NotTwice() != nil:
		return nil, in.NotTwice()
	case r.Weighted:
		return nil, ErrWeighted
	case r.Unsatisfiable:
		return nil, ErrUnsatisfiable
	}
	r = r.Unpropagated()
	if r.Edges[clausegraph.SameSign] > 0 {
		return nil, ErrSameSign
	}
	p := &plan{r: r, oneByOne: len(r.Arcs), boundHolds: true}
	p.add(func(context.Context) engine { return newPaper(&r.Graph) })
	return p, nil
}

func planAuto(ctx context.Context, in *reduce.Instance, threads int) (*plan, error) {
	r := (*clausegraph.Handle)(in).Open()
	switch {
	case r.Negative:
		return nil, ErrWeighted
	case r.Zero:
		return nil, ErrUnsatisfiable
	}
	p := &plan{r: r}
	rest := p.addFair(ctx)
	return p, explain(route.Run(ctx, r, rest, p.solver(ctx, in, threads)), in)
}

// explain turns a refusal of package route into the public one.
func explain(err error, in *reduce.Instance) error {
	if refusal, ok := errors.AsType[*route.Refusal](err); ok {
		return &reduce.TooHardError{
			NotTwice:   in.NotTwice(),
			Heavy:      refusal.Heavy,
			Unresolved: refusal.Hidden,
			Width:      refusal.Width,
			AtLeast:    refusal.AtLeast,
		}
	}
	return err
}

func (p *plan) add(newEngine func(context.Context) engine) {
	p.newEngines = append(p.newEngines, newEngine)
}

// addFair plans the components that are best sampled on fair bits, and returns the others.
func (p *plan) addFair(ctx context.Context) (rest [][]int32) {
	g := &p.r.Graph
	if len(g.Heavy) == 0 && p.r.Class == nil {
		// Most formulas are fair as a whole, and need no search for their components.
		chains := newChainFinder(ctx, g)
		if popsQuickly(chains.findAll(), int(g.Clauses())) {
			p.addPopper(g, chains.rings)
			return nil
		}
	}
	var fair [][]int32
	chains := newChainFinder(ctx, g)
	for _, component := range g.Components() {
		if isFair(p.r, component) && popsQuickly(chains.find(component), len(component)) {
			fair = append(fair, component)
		} else {
			rest = append(rest, component)
		}
	}
	if len(fair) > 0 {
		g = route.Subgraph(g, fair)
		chains = newChainFinder(ctx, g)
		chains.findAll()
		p.addPopper(g, chains.rings)
	}
	p.boundHolds = p.boundHolds && len(rest) == 0
	return rest
}

// popsQuickly reports whether popping beats the walk on some clauses, given the sum
// of the squared lengths of their chains.
func popsQuickly(squares float64, clauses int) bool {
	const (
		perClause = 6    // about as many pops cost what a first sample of the walk does, with its set-up
		anyway    = 1000 // a small formula keeps its fair bits
	)
	return squares <= perClause*float64(clauses)+anyway
}

// addPopper adds the sampler on fair bits that suits g.
func (p *plan) addPopper(g *clausegraph.Graph, rings []ring) {
	if g.Edges[clausegraph.SameSign] == 0 {
		p.add(func(context.Context) engine { return newLanePopper(g, rings) })
		p.boundHolds = true
		return
	}
	p.add(func(context.Context) engine { return newUndoer(g, rings) })
	p.oneByOne += len(g.Arcs)
}

// isFair reports whether a component is Twice-SAT, with all solutions equally likely.
func isFair(r *clausegraph.Reduction, component []int32) bool {
	for _, v := range component {
		for _, a := range r.Vertex(v) {
			w := r.Weight(a.Lit().Var())
			if a.Kind() == clausegraph.Heavy || w[0].Cmp(w[1]) != 0 {
				return false
			}
		}
	}
	return true
}
