package plan

// Counts are made by these steps, and so are counts by size and forecasts. The amounts of
// work are explained in work.go, and those of a second or more grow with the effort.
var Counts = &Question{
	first: []step{
		{gini, all(mayList, showsFew), briefListing}, // 1 s
	},
	quick: []step{
		{elimination, mayBeNarrowTwiceSAT, quickBudget}, // 1.5 s in all, or 15 s if no estimate can be had
		{estimation, all(isTwiceSAT, mayEstimate), unlimited},
		{refusal, isTwiceSAT, unlimited},
		// What is left has heavy variables, so an estimate must first pass a pilot of about a second.
		{estimation, all(wantsEstimate, isNearlyTwiceSAT), unlimited},
		{elimination, always, cheapCount}, // 0.05 s
	},
	slow: []step{
		{estimation, all(prefersEstimate, isNearlyTwiceSAT), unlimited},
		{counting, always, briefSearch}, // 0.3 s, or a quarter of what elimination would take
		{estimation, prefersEstimate, unlimited},
		{elimination, isNearlyAffordable, totalBudget}, // 15 s in all
		{estimation, mayEstimate, unlimited},
		{counting, always, longSearch}, // 0.6 to 6 s
		{elimination, wantsExact, unlimited},
		{refusal, always, unlimited},
	},
	whole: []step{
		{branching, always, unlimited}, // each term goes through the steps above
		{gini, mayList, briefListing},  // 1 s
	},
}

// cheapCounts are those of Counts that are exact and quick.
var cheapCounts = &Question{
	quick: []step{
		{elimination, mayBeNarrowTwiceSAT, quickBudget},
		{refusal, isTwiceSAT, unlimited},
		{elimination, always, cheapCount},
	},
	slow: []step{{counting, always, cheapSearch}, {refusal, always, unlimited}},
}

// Complements are counted by these steps, which are offered the whole formula before it is reduced.
var complements = &Question{
	quick: []step{
		{cheapSubtraction, mayBeCheapExact, unlimited}, // by cheapCounts
		{karpLuby, mayEstimate, briefTrials},           // 2 s if it is sparse, or else 30 s
	},
	slow: []step{
		{subtraction, always, unlimited},    // by Counts, at a tighter eps
		{karpLuby, mayEstimate, longTrials}, // 200 s more
	},
}

// Distributions are found by these steps, for samples and for marginals. Only samples are popped.
var Distributions = &Question{
	quick: []step{
		{popping, isUniformTwiceSAT, unlimited},
		{junctionTree, mayBeCheap, cheapDistribution},    // 0.02 s in all
		{compiling, isDense, cheapSearch},                // 0.05 s
		{weightedPopping, isWeightedTwiceSAT, unlimited}, // together, after a pilot of linear time
		{bracketing, always, easyBrackets},               // on all that is left, together
	},
	slow: []step{
		{compiling, always, briefSearch},                // 0.3 s, or a quarter of what elimination would take
		{junctionTree, always, shortDistribution},       // 0.5 s
		{bracketing, always, patientBrackets},           // 5 s or more, or a quarter of what elimination would take
		{compiling, always, rivalSearch},                // 0.6 to 6 s, or that quarter
		{junctionTree, isNearlyAffordable, totalBudget}, // 30 s in all
		{refusal, always, unlimited},
	},
	whole: []step{
		{branching, always, unlimited},
		{byCounts, hasEffort, slowCounts}, // 30 s
	},
}

// QuickDistributions are those that take next to no work. A sample by counts ends with one.
var QuickDistributions = &Question{
	quick: Distributions.quick,
	slow:  []step{{compiling, always, briefSearch}, {refusal, always, unlimited}},
}

func always(*planner, *Component) bool { return true }

func all(a, b condition) condition {
	return func(p *planner, c *Component) bool { return a(p, c) && b(p, c) }
}

func isTwiceSAT(_ *planner, c *Component) bool { return c.heavy == 0 }

// isNearlyTwiceSAT holds if most literals are not heavy. Brackets are then likely to close,
// and so few values are forced that a search does no better than elimination.
func isNearlyTwiceSAT(_ *planner, c *Component) bool { return c.nearlyTwice }

// isDense holds if most literals are heavy, and the component is small enough for a search to end at once.
func isDense(_ *planner, c *Component) bool { return !c.nearlyTwice && c.heavy <= manyHeavy }

func wantsExact(p *planner, _ *Component) bool    { return p.Wish == Exact }
func wantsEstimate(p *planner, _ *Component) bool { return p.Wish == Estimate }
func mayEstimate(p *planner, _ *Component) bool   { return p.Wish != Exact && !p.estimateFailed }

// prefersEstimate also holds once any component is estimated, since the count will be no better.
func prefersEstimate(p *planner, _ *Component) bool { return p.Wish == Estimate || p.count.estimates }

// mayBeNarrowTwiceSAT holds if it is worth finding an elimination order of a Twice-SAT component.
func mayBeNarrowTwiceSAT(p *planner, c *Component) bool {
	isShort := len(c.Vertices) <= longestExact
	return c.heavy == 0 && (p.Wish == Exact || p.isExactOrNothing() || p.Wish == Best && isShort)
}

// isNearlyAffordable holds if a better elimination order may bring a component within the budget.
func isNearlyAffordable(p *planner, c *Component) bool {
	return c.order.found && c.order.cost.Work <= gainOfBetterOrder*p.left.total
}

func mayList(p *planner, whole *Component) bool { return p.MayList && whole.heavy > 0 }

// showsFew holds if gini need be asked only a few times, and a search would have much that is hidden to decide.
func showsFew(p *planner, whole *Component) bool {
	return p.r.NumShown() <= fewShown && whole.heavy > manyHidden
}

// isSparse holds if a formula is so near to Twice-SAT that its reduction is quick.
func isSparse(p *planner, _ *Component) bool {
	c := p.complement
	return c.Heavy <= fewHeavy && c.HeavyLits <= max(fewHeavyLits, 2*c.Len())
}

// mayBeCheapExact holds for a sparse formula that is not too long, and for one with an empty clause.
func mayBeCheapExact(p *planner, whole *Component) bool {
	return p.Wish == Best && (p.complement.Certain || isSparse(p, whole) && p.complement.Len() <= longestExact)
}

// hasEffort holds from the second stage on. It spares a refusal at the default effort the wait for a count.
func hasEffort(p *planner, _ *Component) bool { return p.Scale() > 1 }

// mayBeCheap holds if elimination is worth a look before brackets: on a small component, or on one
// with heavy variables, where brackets are less sure.
func mayBeCheap(_ *planner, c *Component) bool {
	if c.heavy == 0 {
		return len(c.Vertices) <= smallComponent
	}
	return len(c.Vertices) <= largeComponent || !c.nearlyTwice
}

// isUniformTwiceSAT holds for a Twice-SAT component whose solutions all weigh the same.
func isUniformTwiceSAT(p *planner, c *Component) bool {
	if c.heavy > 0 || p.r.Class == nil {
		return c.heavy == 0
	}
	for _, v := range c.Vertices {
		for _, a := range p.r.Vertex(v) {
			if !p.r.Weights[p.r.Class[a.Lit().Var()]].IsFair() {
				return false
			}
		}
	}
	return true
}

func isWeightedTwiceSAT(p *planner, c *Component) bool {
	return c.heavy == 0 && !isUniformTwiceSAT(p, c)
}
