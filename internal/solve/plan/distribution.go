package plan

import (
	"context"
	"errors"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/junction"
	"github.com/twicesat/twicesat/internal/solve/order"
	"github.com/twicesat/twicesat/internal/solve/pop"
	"github.com/twicesat/twicesat/internal/solve/search"
)

// Uses says what a caller does with each engine's part of the distribution: prepare to draw from
// it, or read its marginals. An engine whose function is nil is not tried.
type Uses struct {
	Popping         func(*clausegraph.Graph, []pop.Ring)
	WeightedPopping func(*pop.Weighted)
	Elimination     func(*junction.Law) error
	Search          func(*search.Diagram) error
	// Brackets returns [bracket.ErrLoose] if it foresees more than the given work. Its part is
	// then offered to the later steps.
	Brackets func(p *Part, work float64) error
	// EasyWork is what Brackets may take for each vertex of a kernel and still be the best
	// engine, however narrow that is.
	EasyWork float64
}

// Distribute hands each component of r to one of the uses. The error is theirs, the context's, or a [*Refusal].
func Distribute(ctx context.Context, q *Question, r *clausegraph.Reduction, opts Options, uses Uses) error {
	// Most formulas can be popped as a whole, and their components need not be found.
	if uses.Popping != nil && len(r.Heavy) == 0 && r.Class == nil {
		chains := pop.NewChainFinder(ctx, &r.Graph)
		if popsQuickly(chains.FindAll(), int(r.Clauses())) {
			uses.Popping(&r.Graph, chains.Rings)
			return ctx.Err()
		}
	}
	p := &planner{Options: opts, ctx: ctx, r: r, uses: uses}
	p.left = budget{
		quick: distributionQuick,
		brief: briefSearches,
		total: p.Scale() * (distributionTotal + workPerVertex*float64(r.Vertices())),
		bytes: float64(opts.Memory),
	}
	p.width = func(c *Component) (int, bool) {
		width := junction.Width(ctx, r, c.Vertices, promisingWidth)
		return width, width > promisingWidth
	}
	g := layout{
		clauses:  r.Clauses(),
		degree:   func(v int32) int { return len(r.Vertex(v)) },
		isHidden: func(v int32) bool { return r.Heavy[v-r.Clauses()].Hidden },
	}
	return p.choose(q, g.describe(r.Components()))
}

// The engines of distributions.
var (
	popping         = &engine{try: tryPopping}
	weightedPopping = &engine{try: tryWeightedPopping}
	junctionTree    = &engine{try: oneByOne(tryJunctionTree)}
	bracketing      = &engine{try: tryBrackets}
	compiling       = &engine{hidden: true, try: oneByOne(tryDiagram)}
)

// tryPopping takes the components whose chains are short, and has them popped together.
func tryPopping(p *planner, offered []*Component, _ allowance) error {
	if p.uses.Popping == nil {
		return nil
	}
	var taken []*Component
	chains := pop.NewChainFinder(p.ctx, &p.r.Graph)
	for _, c := range offered {
		if popsQuickly(chains.Find(c.Vertices), len(c.Vertices)) {
			c.Engine = Popping
			taken = append(taken, c)
		}
	}
	if len(taken) > 0 {
		g := subgraph(&p.r.Graph, verticesOf(taken))
		chains = pop.NewChainFinder(p.ctx, g)
		chains.FindAll()
		p.uses.Popping(g, chains.Rings)
	}
	return nil
}

// popsQuickly reports whether popping beats brackets on some clauses, given the sum of the
// squared lengths of their chains.
func popsQuickly(squares float64, clauses int) bool {
	return squares <= squaresPerClause*float64(clauses)+squaresAnyway
}

// tryWeightedPopping takes all the components that it is offered, if they pass its pilot.
func tryWeightedPopping(p *planner, offered []*Component, _ allowance) error {
	if p.uses.WeightedPopping == nil {
		return nil
	}
	g := subgraph(&p.r.Graph, verticesOf(offered))
	w, err := pop.NewWeighted(p.ctx, g, p.r, random.Stream(0, random.Piloting, 0))
	if err != nil {
		return p.ctx.Err()
	}
	for _, c := range offered {
		c.Engine = Popping
	}
	p.uses.WeightedPopping(w)
	return nil
}

func tryJunctionTree(p *planner, c *Component, work float64) error {
	if p.uses.Elimination == nil {
		return nil
	}
	p.orderDistribution(c, p.limit(work))
	if !c.order.isWithin(p.limit(min(work, p.left.total))) {
		return nil
	}
	law, err := c.tree.Law(p.ctx)
	if err != nil {
		return err
	}
	p.spend(c.order.cost.Work)
	p.left.bytes -= law.Bytes()
	c.Engine, c.tree = Elimination, nil
	return p.uses.Elimination(law)
}

// orderDistribution finds an order for a component, unless it has one that is good enough.
func (p *planner) orderDistribution(c *Component, limit order.Cost) {
	if c.order.isGoodEnough(limit) {
		return
	}
	tree, spent := junction.FindSchedule(p.ctx, p.r, c.Vertices, limit)
	p.spend(spent)
	if tree != nil {
		c.tree = tree
		c.order = bestOrder{found: true, cost: tree.Cost, width: tree.Width, spent: spent}
	}
}

func (p *planner) spend(work float64) {
	p.left.quick -= work
	p.left.total -= work
}

// tryBrackets takes all the components that it is offered, or none.
func tryBrackets(p *planner, offered []*Component, allow allowance) error {
	if p.uses.Brackets == nil {
		return nil
	}
	part, err := newPart(p.ctx, p.r, verticesOf(offered))
	if err != nil {
		return err
	}
	together := *offered[0]
	together.part = part
	work := allow(p, &together)
	if work <= 0 {
		return nil
	}
	err = p.uses.Brackets(part, work)
	if errors.Is(err, bracket.ErrLoose) {
		return nil
	}
	for _, c := range offered {
		c.Engine = Brackets
	}
	return err
}

func tryDiagram(p *planner, c *Component, work float64) error {
	if p.uses.Search == nil {
		return nil
	}
	limits := p.searchLimits(work)
	limits.Bytes = min(limits.Bytes, int64(p.Scale())*search.DefaultBytes) // since each diagram is kept
	diagram, spent, err := search.Compile(p.ctx, p.r, c.Vertices, limits)
	if errors.Is(err, search.ErrLimit) {
		p.left.brief -= float64(spent)
		return nil
	}
	if err != nil {
		return err
	}
	c.Engine = Search
	return p.uses.Search(diagram)
}
