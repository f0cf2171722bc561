// Package plan decides which engine answers a question about each component of a formula.
//
// The decision is data. A question is a table of steps (steps.go, the place to start), and a step
// names an engine, a condition and an amount of work. One loop offers the components to each step
// in turn, until an engine takes them or a step refuses them. A forecast is that loop without the
// run that follows it.
//
// Work is counted in units of about a nanosecond on one core, and not timed. Pilots have random
// streams of their own. So the choice depends on the formula alone: not on the machine, the threads
// or the seed. Samples rely on that, since giving up on a slow draw would bias those that finish.
// The one exception is gini, which the clock may stop: that can cause a refusal, and says so.
//
// The engines are joined to the loop in count_engines.go, distribution.go, whole.go and complement.go.
package plan

import (
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// An Engine is a kind of algorithm.
type Engine string

const (
	Popping     Engine = "popping"     // sink popping: package pop
	Brackets    Engine = "brackets"    // correlation decay and local popping: estimate, walk and odds
	Elimination Engine = "elimination" // variable elimination: eliminate and junction
	Search      Engine = "search"      // search with component caching: search
	Branching   Engine = "branching"   // a sum over the values of a few hubs
	Gini        Engine = "gini"        // listing the solutions: enumerate
	Counting    Engine = "counting"    // exact counts under assumptions: internal/condition
	Subtraction Engine = "subtraction" // for a complement, the total less a count
	KarpLuby    Engine = "karp-luby"   // for a complement, trials that make a clause false: karpluby
)

// A Wish is the kind of count that is asked for.
type Wish int

const (
	Best     Wish = iota // exact where that is cheap
	Exact                // never an estimate
	Estimate             // exact only where brackets do not suit
)

// DefaultMemory is the bytes that an engine may use, unless the caller says otherwise.
const DefaultMemory = 2 << 30

// Options are the terms of a plan.
type Options struct {
	Wish    Wish
	Memory  int64 // in bytes, for one engine
	Threads int
	Cheap   bool // a count is refused unless it is exact, and quick
	MayList bool // gini may list the solutions of a formula that is refused
	// Effort is how many times the default work [Ask] may spend: 1 if it is 0, and perhaps infinite.
	Effort float64
	// Trying, if not nil, is told of each engine that may take a while to answer.
	Trying func(Engine)

	doublings      int  // of the work, by the stages of Ask so far
	estimateFailed bool // see [Count.WithoutEstimates]
}

// Counts returns the steps for a count.
func (o Options) Counts() *Question {
	if o.Cheap {
		return cheapCounts
	}
	return Counts
}

// Scale returns how many times the default work the steps get in this stage.
func (o Options) Scale() float64 { return math.Ldexp(1, o.doublings) }

// TotalEffort returns how many times the default work is allowed in all stages. No step may go by it,
// or its answer would depend on the effort.
func (o Options) TotalEffort() float64 { return max(o.Effort, 1) }

// An engine is an algorithm as the loop sees it.
type engine struct {
	// Whether it can take hidden variables that the shown ones may not define, and negative weights.
	hidden, negative bool
	// try sets the Engine of each component that it can answer within the allowance, if there is any.
	try func(*planner, []*Component, allowance) error
}

func (e *engine) canTake(r *clausegraph.Reduction, hasHidden bool) bool {
	return (e.hidden || !hasHidden) && (e.negative || !r.Negative)
}

// A condition says whether a step is for a component.
type condition func(*planner, *Component) bool

// An allowance is the work that a step may spend on a component.
type allowance func(*planner, *Component) float64

// A step is a row of a question's table.
type step struct {
	engine *engine
	when   condition
	work   allowance
}

// A Question is the steps that are tried for it, in order.
type Question struct {
	first []step // these are offered the whole formula, before its components
	quick []step // each is offered all open components, the smallest first
	slow  []step // then one component at a time goes through these, the largest first
	whole []step // after a refusal, these are offered the whole formula
}

// A planner is the state of the loop.
type planner struct {
	Options
	ctx  context.Context
	r    *clausegraph.Reduction
	left budget

	width func(*Component) (width int, atLeast bool) // of a quick elimination order

	// Each kind of engine has its own place for results.
	count      *Count
	uses       Uses
	terms      *terms
	complement *complement
}

// choose gives each component an engine, or returns a [*Refusal]. They are in order of size.
func (p *planner) choose(q *Question, components []*Component) error {
	open, err := p.walk(q.quick, components)
	if err != nil {
		return err
	}
	// The largest is the likeliest to be refused, which then spares the work on the others.
	for _, c := range slices.Backward(open) {
		if _, err := p.walk(q.slow, []*Component{c}); err != nil {
			return err
		}
	}
	return nil
}

// walk offers components to each step in turn, and returns those that none has taken.
func (p *planner) walk(steps []step, components []*Component) (open []*Component, err error) {
	open = slices.Clone(components)
	for _, s := range steps {
		var offered []*Component
		for _, c := range open {
			if s.engine.canTake(p.r, c.hidden) && s.when(p, c) {
				offered = append(offered, c)
			}
		}
		if len(offered) > 0 {
			err = s.engine.try(p, offered, s.work)
		}
		if p.ctx.Err() != nil {
			return nil, p.ctx.Err()
		}
		if err != nil {
			return nil, err
		}
		open = slices.DeleteFunc(open, func(c *Component) bool { return c.Engine != "" })
	}
	return open, nil
}

// oneByOne makes the try of an engine that looks at one component at a time. It passes over
// those that are allowed no work.
func oneByOne(try func(p *planner, c *Component, work float64) error) func(*planner, []*Component, allowance) error {
	return func(p *planner, offered []*Component, allow allowance) error {
		for _, c := range offered {
			work := allow(p, c)
			if work <= 0 || p.ctx.Err() != nil {
				continue
			}
			if err := try(p, c, work); err != nil {
				return err
			}
		}
		return nil
	}
}

func (p *planner) trying(e Engine) {
	if p.Trying != nil {
		p.Trying(e)
	}
}
