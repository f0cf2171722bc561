package plan

import (
	"errors"
	"iter"

	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/eliminate"
	"github.com/twicesat/twicesat/internal/solve/estimate"
	"github.com/twicesat/twicesat/internal/solve/order"
	"github.com/twicesat/twicesat/internal/solve/search"
)

// The engines of counts.
var (
	elimination = &engine{negative: true, try: tryElimination}
	estimation  = &engine{try: oneByOne(tryEstimate)}
	counting    = &engine{hidden: true, negative: true, try: oneByOne(tryCount)}
)

// tryElimination finds orders for a wave of components at a time, and takes those that are cheap enough.
func tryElimination(p *planner, offered []*Component, allow allowance) error {
	if len(offered) == 1 {
		p.trying(Elimination)
	}
	for wave := range waves(offered) {
		if wave[0].heavy == 0 && p.left.waste <= 0 {
			break
		}
		spent := make([]float64, len(wave))
		err := parallel.Each(p.ctx, p.Threads, len(wave), func(i int) {
			spent[i] = p.orderCount(wave[i], p.limit(allow(p, wave[i])))
		})
		if err != nil {
			return err
		}
		for i, c := range wave {
			p.takeIfCheap(c, spent[i], allow)
		}
	}
	return nil
}

// waves yields runs of components that have about waveVertices vertices.
func waves(components []*Component) iter.Seq[[]*Component] {
	return func(yield func([]*Component) bool) {
		for len(components) > 0 {
			n, size := 0, 0
			for n < len(components) && size < waveVertices {
				size += len(components[n].Vertices)
				n++
			}
			if !yield(components[:n]) {
				return
			}
			components = components[n:]
		}
	}
}

// orderCount finds an order for a component, unless it has one that is good enough, and returns the work of that.
func (p *planner) orderCount(c *Component, limit order.Cost) (spent float64) {
	if c.order.isGoodEnough(limit) {
		return 0
	}
	found := eliminate.FindSchedule(p.ctx, p.count.Kernel, p.count.Values, c.Vertices, limit)
	c.schedule = found.Schedule
	c.order = bestOrder{width: found.Width, spent: found.Spent}
	return found.Spent
}

// takeIfCheap settles the budget after orderCount.
func (p *planner) takeIfCheap(c *Component, spent float64, allow allowance) {
	if c.schedule != nil && !c.order.found {
		c.schedule.Work += p.count.pricer.Price(p.count.Kernel.Exprs(c.Vertices))
		c.order.found, c.order.cost = true, c.schedule.Cost
	}
	p.count.spent += spent
	if c.heavy > 0 {
		p.left.total -= spent
	}
	isCheap := c.order.isWithin(p.limit(allow(p, c)))
	if isCheap {
		c.Engine = Elimination
	}
	switch {
	case isCheap && c.heavy > 0:
		p.left.total -= c.order.cost.Work
	case isCheap:
		p.left.quick -= c.order.cost.Work + spent
	case c.heavy == 0:
		p.left.waste -= spent
	}
}

// tryEstimate takes any Twice-SAT component, and any other whose brackets close in a pilot.
func tryEstimate(p *planner, c *Component, _ float64) error {
	if c.heavy > 0 && !c.isLoose {
		c.isLoose = !p.bracketsClose(p.count.Subject, c.Vertices)
	}
	if !c.isLoose {
		c.Engine = Brackets
		p.count.estimates = true
	}
	return nil
}

func (p *planner) bracketsClose(s *estimate.Subject, vertices []int32) bool {
	p.trying(Brackets)
	return s.Pilot(p.ctx, vertices, p.Threads, p.Scale()) == nil
}

// tryCount counts a component by the search. Only trying shows whether that ends in time.
func tryCount(p *planner, c *Component, work float64) error {
	p.trying(Search)
	count, spent, err := search.Count(p.ctx, p.r, p.count.InGraph(c.Vertices), p.searchLimits(work))
	p.count.spent += float64(spent)
	p.left.total -= float64(spent)
	if errors.Is(err, search.ErrLimit) {
		p.left.brief -= float64(spent)
		return nil
	}
	if err == nil {
		c.Engine, c.Count = Search, count
	}
	return err
}

func (p *planner) searchLimits(work float64) search.Limits {
	return search.Limits{Work: int64(work), Bytes: p.Memory}
}
