package plan

import (
	"math"

	"github.com/twicesat/twicesat/internal/solve/estimate"
	"github.com/twicesat/twicesat/internal/solve/order"
)

// A budget is what is left for all components together.
type budget struct {
	quick float64 // for attempts that are made only because they are cheap
	brief float64 // for brief searches that fail
	total float64 // for those that may be the only way to an answer
	waste float64 // for elimination orders of Twice-SAT components that turn out too wide
	bytes float64 // for elimination
}

// These are the allowances that steps.go names.

func unlimited(*planner, *Component) float64        { return math.Inf(1) }
func quickBudget(p *planner, _ *Component) float64  { return p.left.quick }
func totalBudget(p *planner, _ *Component) float64  { return p.left.total }
func briefListing(p *planner, _ *Component) float64 { return p.Scale() * listingWork }
func slowCounts(p *planner, _ *Component) float64   { return p.Scale() * distributionTotal }

// briefTrials is about what a count might take in their place.
func briefTrials(p *planner, whole *Component) float64 {
	work := denseTrials
	if isSparse(p, whole) {
		work = sparseTrials
	}
	return work + workPerVertex*float64(p.complement.Len())
}

func longTrials(p *planner, whole *Component) float64 {
	return p.Scale() * (lastTrials + briefTrials(p, whole))
}

func cheapCount(p *planner, c *Component) float64 {
	return workPerVertex*float64(len(c.Vertices)) + min(cheapWork, max(p.left.total, 0))
}

func cheapDistribution(p *planner, c *Component) float64 {
	work := max(p.left.quick, 0)
	if c.heavy > 0 {
		work += workPerVertex * float64(len(c.Vertices))
	}
	return work
}

func shortDistribution(*planner, *Component) float64 { return shortDistributionWork }

// briefSearch is 0 where that has no prospects. Where many values are forced it beats elimination,
// and it may spare an estimate.
func briefSearch(p *planner, c *Component) float64 {
	switch {
	case p.canAfford(c):
		return min(rivalWork(p, c), p.left.brief)
	case !c.order.found && !c.hidden && (c.nearlyTwice || c.heavy > manyHeavy):
		return 0
	}
	return min(max(briefSearchWork, rivalFraction*workPerPair*c.heavyPairs), p.left.brief)
}

func cheapSearch(p *planner, c *Component) float64 { return min(cheapWork, briefSearch(p, c)) }

func longSearch(p *planner, c *Component) float64 {
	linear := workPerVertex * float64(min(len(c.Vertices), linearSearch))
	return max(linear, min(prospects(p, c), p.left.total))
}

func rivalSearch(p *planner, c *Component) float64 { return min(rivalWork(p, c), prospects(p, c)) }

// prospects returns the work that a long search is worth.
func prospects(p *planner, c *Component) float64 {
	_, isWide := p.widthOf(c)
	switch {
	case !isWide:
		return p.Scale() * promisingWork
	case c.heavy > 0 && c.heavy <= manyHeavy:
		return p.Scale() * doubtfulWork
	}
	return p.Scale() * hopelessWork
}

// rivalWork returns what another engine may spend before elimination, which is unlimited if that is out of reach.
func rivalWork(p *planner, c *Component) float64 {
	if !p.canAfford(c) {
		return math.Inf(1)
	}
	return rivalFraction * c.order.cost.Work
}

func easyBrackets(p *planner, c *Component) float64 {
	return distributionQuick + p.uses.EasyWork*float64(len(c.part.Vertices))
}

// patientBrackets is 0 if brackets would not close for a count either, which a short pilot shows.
func patientBrackets(p *planner, c *Component) float64 {
	if p.canAfford(c) {
		return rivalWork(p, c)
	}
	if k := c.part.Kernel; c.heavy > 0 && !p.bracketsClose(estimate.NewSubject(k.Kernel, k.Values), c.part.Vertices) {
		return 0
	}
	return p.Scale() * (patientWork + patientPerVertex*float64(len(c.part.Vertices)))
}

// limit returns the cost that an elimination may have.
func (p *planner) limit(work float64) order.Cost {
	return order.Cost{Work: max(work, 0), Bytes: p.left.bytes}
}

// canAfford reports whether what is left of the budget would pay for eliminating a component.
func (p *planner) canAfford(c *Component) bool { return c.order.isWithin(p.limit(p.left.total)) }
