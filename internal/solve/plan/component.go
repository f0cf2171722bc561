package plan

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/solve/eliminate"
	"github.com/twicesat/twicesat/internal/solve/junction"
	"github.com/twicesat/twicesat/internal/solve/order"
)

// A Component is a connected part of a formula, and what the steps have learnt of it.
type Component struct {
	Vertices []int32  // in increasing order: of the kernel for a count, and otherwise of the clause graph
	Engine   Engine   // empty until one has taken it
	Count    *big.Int // of a count that is exact, once it is known

	heavy       int  // how many variables occur more than twice
	hidden      bool // some are hidden, and the shown ones may not define them
	nearlyTwice bool
	heavyPairs  float64 // the squares of those variables' occurrences, added up

	order    bestOrder
	schedule *eliminate.Schedule // of that order, for a count
	tree     *junction.Schedule  // or for a distribution
	part     *Part               // while it is offered to brackets for a distribution
	isLoose  bool                // a pilot has found that its brackets do not close
}

// A bestOrder describes the best elimination order found so far.
type bestOrder struct {
	found bool
	cost  order.Cost
	width int     // or, without an order, the least that those tried can have
	spent float64 // on finding it
}

func (o bestOrder) isWithin(limit order.Cost) bool { return o.found && o.cost.Within(limit) }

// isGoodEnough reports whether the order is within a limit, and a better one not worth finding.
func (o bestOrder) isGoodEnough(limit order.Cost) bool {
	return o.isWithin(limit) && o.spent > enoughOrdering*o.cost.Work
}

// A layout is a clause graph or its kernel. In both, the heavy variables follow the clauses.
type layout struct {
	clauses  int32
	degree   func(v int32) int
	isHidden func(heavy int32) bool
}

// describe returns the components with the given vertices, from the smallest to the largest.
func (g layout) describe(vertices [][]int32) []*Component {
	components := make([]*Component, len(vertices))
	for i := range vertices {
		components[i] = g.component(vertices[i])
	}
	slices.SortStableFunc(components, func(a, b *Component) int { return cmp.Compare(len(a.Vertices), len(b.Vertices)) })
	return components
}

func (g layout) component(vertices []int32) *Component {
	first, _ := slices.BinarySearch(vertices, g.clauses)
	clauses, heavy := vertices[:first], vertices[first:]
	pairs := 0.0
	for _, v := range heavy {
		pairs += math.Pow(float64(g.degree(v)), 2)
	}
	return &Component{
		heavyPairs:  pairs,
		Vertices:    vertices,
		heavy:       len(heavy),
		hidden:      slices.ContainsFunc(heavy, g.isHidden),
		nearlyTwice: len(heavy) == 0 || 2*g.arcs(heavy) < g.arcs(clauses),
	}
}

func (g layout) arcs(vertices []int32) (sum int) {
	for _, v := range vertices {
		sum += g.degree(v)
	}
	return sum
}

// widthOf returns the width of a component's best order. If atLeast is set, every order
// that was tried is wider still.
func (p *planner) widthOf(c *Component) (width int, atLeast bool) {
	if c.order.found {
		return c.order.width, false
	}
	return p.width(c)
}

func verticesOf(components []*Component) [][]int32 {
	vertices := make([][]int32, len(components))
	for i, c := range components {
		vertices[i] = c.Vertices
	}
	return vertices
}
