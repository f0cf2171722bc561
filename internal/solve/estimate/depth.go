package estimate

import (
	"context"
	"math"

	"github.com/twicesat/twicesat/internal/solve/bracket"
)

// This file chooses how far the trees of the fixed-size estimate are grown. The pilot halves the threshold
// again and again: the trees cost more each time, and the trials less, and it stops near the least sum.
// The brackets are said to close once some depth is predicted to finish within a limit. If none is, the
// kernel is refused.

// A depth says how far trees are grown.
type depth struct {
	threshold float64
	maxNodes  int // up to which a tree is grown, and a loose one deepened
}

// rootsOnly is the least depth that mostly gives a lower end above 0.
var rootsOnly = depth{math.Inf(1), 16}

// A prediction is what a pilot expects of the fixed-size estimate, for all clauses at one depth.
type prediction struct {
	depth
	gap, rounding float64 // of all clauses
	mostGap       float64 // allowing for the clauses that the pilot has not seen
	loose         bool    // so that trials are of no use
	full          bool    // some tree has no room to grow
	stuck         bool    // and its brackets are loose, or its trials gave up: a greater depth would do no better
	trees, trials float64 // work
	trialWork     float64 // of one
	accuracy      accuracy
}

func (p prediction) total() float64 { return p.trees + p.trials }

// priced returns the prediction with the work of the trials that its accuracy calls for.
func (p prediction) priced(costs trialCosts) prediction {
	p.trialWork = trialWeight*costs.work + trialOverhead
	p.trials = p.trialWork * p.accuracy.rateFor(p.mostGap) * p.gap
	if p.loose {
		p.trials = math.Inf(1)
	}
	return p
}

// isBalanced reports whether deeper trees would cost more than they save.
func (p prediction) isBalanced() bool { return p.trials < balance*p.trees }

// Limits say how much work may go into a kernel before it is refused.
type limits struct {
	pilot float64 // until brackets are seen to close
	total float64 // they do once the whole estimate, at the usual tolerance, is predicted within this
}

func (l limits) times(scale float64) limits { return limits{scale * l.pilot, scale * l.total} }

// limitsFor lets the pilot of a Twice-SAT kernel run until the deadline, if there is one, since every
// step narrows the certain interval.
func limitsFor(ctx context.Context, layout *bracket.Layout) limits {
	size := float64(layout.Size())
	if len(layout.Heavy) > 0 {
		return limits{pilot: heavyPilot + heavyPilotPerArc*size, total: heavyTotal + heavyTotalPerArc*size}
	}
	l := limits{pilot: twicePilot + twicePilotPerArc*size, total: twiceTotal}
	if _, ok := ctx.Deadline(); ok {
		l.pilot = math.Inf(1)
	}
	return l
}

// A depthChooser tries ever deeper trees on the pilot's subset.
type depthChooser struct {
	pilot
	limits     limits
	onlyCloses bool         // it is enough to see the brackets close
	closes     bool         // they have been seen to
	optimistic trialCosts   // the best that the pilot's next trials are likely to show
	waiting    []prediction // depths that may yet get an interim pass
	interim    float64      // the work of the latest one
}

func (e *estimator) newDepthChooser(ctx context.Context) *depthChooser {
	return &depthChooser{pilot: newPilot(e), limits: limitsFor(ctx, e.Layout).times(max(e.Scale, 1)), optimistic: trialCosts{work: easyTrial}}
}

// depths yields each depth to try. A tree's size is capped at first, so that hopeless roots
// cannot hold up the rest.
func depths(yield func(depth) bool) {
	d := depth{firstThreshold, firstNodes}
	for yield(d) && d.threshold >= leastThreshold {
		d = depth{d.threshold / 2, min(nodesGrowth*d.maxNodes, bracket.MaxNodes)}
	}
}

// choose returns the prediction of the depth that makes the least work.
func (c *depthChooser) choose(ctx context.Context) (prediction, error) {
	if c.Threshold != 0 {
		return c.assess(ctx, depth{c.Threshold, bracket.MaxNodes})
	}
	best := prediction{trials: math.Inf(1)}
	for d := range depths {
		p, err := c.assess(ctx, d)
		if err != nil {
			return best, err
		}
		if p.total() < best.total() {
			best = p
		}
		isPastBest := p.isBalanced() || p.trees > best.total()
		isSpent := !c.closes && (c.spent >= c.limits.pilot || p.stuck && !math.IsInf(c.limits.pilot, 1))
		if isPastBest || c.isDeepest(p) || isSpent || c.onlyCloses && c.closes {
			break
		}
		if c.isOutdone(p.trees + c.spent) { // which the estimate will take at least
			return best, ErrLoose
		}
		if err := c.passInterim(ctx, p); err != nil {
			return best, err
		}
	}
	if !c.closes || c.isOutdone(best.total()) {
		return best, ErrLoose
	}
	return best, c.passInterim(ctx, best)
}

func (c *depthChooser) isOutdone(work float64) bool {
	return c.IsOutdone != nil && c.IsOutdone(work*bracket.NanosPerWork)
}

// assess returns the prediction of a depth. Trials are costly to measure, so that is done only if cheap ones
// would make this the last depth, or it is time to see whether the brackets close.
func (c *depthChooser) assess(ctx context.Context, d depth) (prediction, error) {
	p, err := c.measureTrees(ctx, d, c.allowance())
	if err != nil || p.loose {
		p.trials, p.stuck = math.Inf(1), p.full
		return p, err
	}
	p.accuracy = accuracy{delta: c.Delta, blocks: len(c.blocks)}
	p.accuracy.tolerance, err = c.toleranceAfter(max(roundingMargin*p.rounding, leastRounding*c.Tolerance))
	if err != nil {
		return p, err
	}
	optimistic := p.priced(c.optimistic)
	mayClose := !c.closes && c.isFeasible(optimistic, c.optimistic)
	needsAnswer := c.onlyCloses || c.spent >= closingDue*c.limits.pilot
	mayBeLast := optimistic.isBalanced() || c.isDeepest(p) || c.Threshold != 0 || p.full && !c.closes
	if !mayBeLast && !(mayClose && needsAnswer) {
		optimistic.trials = math.Inf(1) // untried
		return optimistic, nil
	}
	var costs trialCosts
	if p.gap > 0 {
		costs, err = c.measureTrials(ctx, p, c.optimistic.work, c.allowance())
		c.optimistic = trialCosts{work: max(costs.work/2, easyTrial)}
	}
	p.stuck = p.full && costs.gaveUp
	c.closes = c.closes || !costs.gaveUp && c.isFeasible(p, costs)
	return p.priced(costs), err
}

// isDeepest reports whether trees can hardly be grown further.
func (c *depthChooser) isDeepest(p prediction) bool {
	return p.threshold < leastThreshold || p.trees > bracket.MaxNodes*float64(len(c.Clauses))
}

// allowance returns the work that the next run of the pilot may take.
func (c *depthChooser) allowance() float64 {
	if c.closes {
		return math.Inf(1)
	}
	return max(c.limits.pilot-c.spent, leastAllowance*c.limits.pilot)
}

// isFeasible reports whether an estimate at the depth of p would stay within the limit.
func (c *depthChooser) isFeasible(p prediction, costs trialCosts) bool {
	p.accuracy.tolerance = max(p.accuracy.tolerance, usualTolerance)
	return p.priced(costs).total() <= c.limits.total
}

// passInterim keeps the certain interval narrowing, for a run that is stopped. It brackets all clauses
// at an earlier depth, if one is cheap beside that of p, which the run will take at least.
func (c *depthChooser) passInterim(ctx context.Context, p prediction) error {
	allowed := easyInterim * p.trees
	if p.trees > hardWork*float64(len(c.Clauses)) {
		allowed = hardInterim * p.trees
	}
	if !c.closes { // the run may yet be refused, and should be soon
		allowed = min(allowed, c.spent)
	}
	var chosen prediction
	for len(c.waiting) > 0 && c.waiting[0].trees <= allowed {
		chosen, c.waiting = c.waiting[0], c.waiting[1:]
	}
	c.waiting = append(c.waiting, p)
	if c.onlyCloses || chosen.trees <= interimGrowth*max(c.interim, float64(c.Size())) {
		return nil
	}
	c.interim = chosen.trees
	return c.pass(ctx, c.allBlocks(), chosen.depth, 0)
}

// deepestWithin returns the greatest depth at which the given work would bracket all clauses.
func (c *depthChooser) deepestWithin(ctx context.Context, work float64) (depth, error) {
	chosen := rootsOnly
	for d := range depths {
		p, err := c.measureTrees(ctx, d, work)
		if err != nil {
			return chosen, err
		}
		if p.trees+c.spent > work {
			break
		}
		chosen = d
	}
	return chosen, nil
}
