package sinkpop

import (
	"context"

	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/condition"
	"github.com/twicesat/twicesat/internal/refusal"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/solve/pop"
	"github.com/twicesat/twicesat/reduce"
)

// Every choice of sampler is made here, from the instance alone and before any sample
// is drawn. Giving up on a slow run would bias the runs that finish.

func paperRecipe(in *reduce.Instance) (*recipe, error) {
	r := front.Open(in).Reduce()
	switch {
	case in.NotTwice() != nil:
		return nil, in.NotTwice()
	case r.Biased:
		return nil, ErrWeighted
	case r.Unsatisfiable:
		return nil, ErrUnsatisfiable
	}
	r = r.Unpropagated()
	if r.Edges[clausegraph.SameSign] > 0 {
		return nil, ErrSameSign
	}
	p := &recipe{r: r, oneByOne: len(r.Arcs)}
	p.add(func(context.Context) pop.Sampler { return pop.NewPaper(&r.Graph) })
	return p, nil
}

func autoRecipe(ctx context.Context, in *reduce.Instance, opts Options) (*recipe, error) {
	r := front.Open(in).Reduce()
	switch {
	case r.Negative:
		return nil, ErrWeighted
	case r.Zero:
		return nil, ErrUnsatisfiable
	}
	asked := plan.Options{Memory: plan.DefaultMemory, Threads: opts.Threads, Effort: opts.Effort}
	terms, err := plan.Ask(ctx, plan.Distributions, r, asked, func(t plan.Term) (term, error) {
		return newTerm(ctx, t)
	})
	if err != nil {
		return nil, refusal.Explain(err, in)
	}
	if len(terms) > 1 {
		p, err := mix(ctx, r, terms)
		return p, refusal.Explain(err, in)
	}
	return terms[0].recipe, nil
}

// A term is the recipe of a formula, or of one branch of it together with the weight of that.
type term struct {
	*recipe
	weight *condition.Weight
}

func newTerm(ctx context.Context, asked plan.Term) (t term, err error) {
	switch {
	case asked.Engine == plan.Counting:
		t.recipe, err = byCounts(ctx, asked)
	case asked.Zero:
		t.recipe = &recipe{r: asked.Reduction} // it weighs nothing, and is never drawn from
	default:
		t.recipe, err = byComponents(ctx, plan.Distributions, asked.Reduction, asked.Options)
	}
	if err == nil && asked.Terms > 1 {
		t.weight, err = condition.Weigh(ctx, asked)
	}
	return t, err
}

// byComponents returns the recipe with an engine for each component of r.
func byComponents(ctx context.Context, q *plan.Question, r *clausegraph.Reduction, opts plan.Options) (*recipe, error) {
	p := &recipe{r: r}
	return p, plan.Distribute(ctx, q, r, opts, p.uses(ctx, opts.Threads))
}
