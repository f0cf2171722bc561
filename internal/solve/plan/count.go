package plan

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/eliminate"
	"github.com/twicesat/twicesat/internal/solve/estimate"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// A Count is the plan for counting a reduced formula. That count is the product of the reduction's
// factors, of the part that has dissolved in the kernel, and of the kernel's components.
type Count struct {
	Reduction  *clausegraph.Reduction
	Kernel     *kernel.Kernel
	Values     kernel.Values[xfloat.Float] // the kernel's matrices, in floating point
	Subject    *estimate.Subject           // the kernel, for brackets
	Factors    []product.Power             // those of the reduction, and then the components that have been counted
	Components []*Component                // those that Choose was given, from the smallest to the largest

	opts      Options
	pricer    *kernel.Pricer
	spent     float64 // see Work
	estimates bool    // some component is estimated

	graphComponents  [][]int32 // of the clause graph, once one is needed
	graphComponentOf []int32   // the index of each vertex's
}

// NewCount makes the kernel, and chooses nothing yet. The error is the context's.
func NewCount(ctx context.Context, r *clausegraph.Reduction, opts Options) (*Count, error) {
	k, err := kernel.New(ctx, r)
	if err != nil {
		return nil, err
	}
	values, err := k.Approximate(ctx)
	if err != nil {
		return nil, err
	}
	n := &Count{Reduction: r, Kernel: k, Values: values, Factors: r.Factors, opts: opts}
	n.Subject, n.pricer = estimate.NewSubject(k, values), k.NewPricer(values)
	return n, nil
}

// Choose gives an engine to each of some components of the kernel. The error is the context's, or a [*Refusal].
func (n *Count) Choose(ctx context.Context, components [][]int32) error {
	n.Components = n.layout().describe(components)
	err := n.newPlanner(ctx).choose(n.opts.Counts(), n.Components)
	// An exact count of a part is not worth a wait if the whole is an estimate. Without weights, brackets close on Twice-SAT.
	for _, c := range n.Components {
		if n.estimates && n.Reduction.Class == nil && c.heavy == 0 && c.Engine == Elimination && c.order.cost.Work > cheapWork {
			c.Engine = Brackets
		}
	}
	return err
}

// WithoutEstimates returns a plan that has exact engines for the components that this one estimates, or nil if
// there is none within the whole budget.
func (n *Count) WithoutEstimates(ctx context.Context) *Count {
	exact := *n
	exact.Components, exact.estimates, exact.opts.estimateFailed = nil, false, true
	exact.opts.Trying = nil // the estimate may go on
	var open []*Component
	for _, c := range n.Components {
		if c.Engine == Brackets {
			c = new(*c)
			c.Engine = ""
			open = append(open, c)
		}
		exact.Components = append(exact.Components, c)
	}
	if n.opts.Wish != Best || exact.newPlanner(ctx).choose(Counts, open) != nil || !exact.IsExact() {
		return nil
	}
	return &exact
}

// IsSlow reports whether an estimate takes so much work that [Count.WithoutEstimates] would add little to it.
func (n *Count) IsSlow(work float64) bool {
	looking := countQuick
	if len(n.Reduction.Heavy) > 0 {
		looking = promisingWork // of a long search
	}
	return work > looking+workPerVertex*float64(n.Kernel.Vertices())
}

func (n *Count) layout() layout {
	k, r := n.Kernel, n.Reduction
	return layout{
		clauses:  k.Clauses(),
		degree:   func(v int32) int { return len(k.Vertex(v)) },
		isHidden: func(v int32) bool { return r.Heavy[k.Origin(v)-r.Clauses()].Hidden },
	}
}

func (n *Count) newPlanner(ctx context.Context) *planner {
	p := &planner{Options: n.opts, ctx: ctx, r: n.Reduction, count: n}
	p.left = budget{
		quick: p.Scale() * countQuick,
		brief: briefSearches,
		total: p.Scale() * (countTotal + workPerVertex*float64(n.Kernel.Vertices())),
		waste: p.Scale() * (wastedOrders + wastedPerClause*float64(n.Kernel.Clauses())),
		bytes: float64(p.Memory),
	}
	if p.Wish == Exact {
		p.left.quick, p.left.brief = math.Inf(1), math.Inf(1)
	} else if p.isExactOrNothing() {
		p.left.quick, p.left.waste = p.left.total, p.left.total
	}
	p.width = func(c *Component) (int, bool) {
		width, atLeast, _ := eliminate.Width(ctx, n.Kernel, c.Vertices)
		return width, atLeast
	}
	return p
}

// isExactOrNothing reports whether an estimate would have been welcome, and cannot be had.
func (p *planner) isExactOrNothing() bool {
	return p.Wish == Best && !p.Cheap && (p.r.Negative || p.estimateFailed)
}

// CanBracket reports whether brackets would be right on the whole kernel, however wide.
func (n *Count) CanBracket() bool {
	isHidden := func(v clausegraph.HeavyVar) bool { return v.Hidden }
	return estimation.canTake(n.Reduction, slices.ContainsFunc(n.Reduction.Heavy, isHidden))
}

// Uses reports whether some component has the given engine.
func (n *Count) Uses(e Engine) bool {
	return slices.ContainsFunc(n.Components, func(c *Component) bool { return c.Engine == e })
}

// Vertices returns the vertices of the components that have the given engine.
func (n *Count) Vertices(e Engine) (vertices []int32) {
	for _, c := range n.Components {
		switch {
		case c.Engine != e:
		case vertices == nil:
			vertices = slices.Clip(c.Vertices) // mostly there is just one, and it is large
		default:
			vertices = append(vertices, c.Vertices...)
		}
	}
	return vertices
}

// Dissolved yields the one expression of the components of which nothing is left.
func (n *Count) Dissolved() iter.Seq[kernel.Expr] {
	return slices.Values([]kernel.Expr{n.Kernel.Dissolved})
}

// bits bounds the length of the count of the kernel, if no component is estimated.
func (n *Count) bits() float64 {
	bits := n.Values.Of(n.Kernel.Dissolved)[0][0].Bits()
	for _, c := range n.Components {
		if c.Count != nil {
			bits += float64(c.Count.BitLen())
		} else {
			bits += c.schedule.Bits
		}
	}
	return bits
}

// IsExact reports whether the count will be exact. Even if every component's is, extreme
// weights can make their product too long to be worth it.
func (n *Count) IsExact() bool {
	if n.estimates || n.opts.Wish == Exact {
		return !n.estimates
	}
	work, bytes := n.ProductCost()
	allowed := countQuick
	if n.Reduction.Negative || n.opts.estimateFailed {
		allowed = countTotal
	}
	return work <= n.opts.Scale()*allowed && bytes <= DefaultMemory
}

// ProductCost predicts the work and the bytes of [Count.Product], if no component is estimated.
func (n *Count) ProductCost() (work, bytes float64) {
	work, bytes = product.Cost(n.Reduction.Factors, n.bits())
	return work + n.pricer.Price(n.Dissolved()), bytes
}

// InGraph returns the component of the clause graph of which the given vertices of
// the kernel are what is left. The two have the same count.
func (n *Count) InGraph(component []int32) []int32 {
	if n.graphComponents == nil {
		n.graphComponents = n.Reduction.Components()
		n.graphComponentOf = make([]int32, n.Reduction.Vertices())
		for i, vertices := range n.graphComponents {
			for _, v := range vertices {
				n.graphComponentOf[v] = int32(i)
			}
		}
	}
	return n.graphComponents[n.graphComponentOf[n.Kernel.Origin(component[0])]]
}

// Width returns the greatest width of the kernel's components, whether or not they have engines.
// If atLeast is set, some orders were abandoned or some components left out.
func (n *Count) Width(ctx context.Context) (width int, atLeast bool) {
	spent := 0.0
	for _, c := range slices.Backward(n.allComponents()) {
		switch {
		case c.order.found:
			width = max(width, c.order.width)
		case spent < widthWork:
			found, abandoned, work := eliminate.Width(ctx, n.Kernel, c.Vertices)
			width = max(width, found)
			atLeast = atLeast || abandoned
			spent += work
		default:
			atLeast = true
		}
	}
	return width, atLeast
}

// Shape returns that of the kernel.
func (n *Count) Shape() clausegraph.Shape { return n.Kernel.Shape(len(n.allComponents())) }

// allComponents returns those that Choose was given, which must be all, or finds them if it was not called.
func (n *Count) allComponents() []*Component {
	if n.Components == nil {
		n.Components = n.layout().describe(n.Kernel.Components())
	}
	return n.Components
}
