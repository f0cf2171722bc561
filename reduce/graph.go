package reduce

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
)

// Graph reduces a problem on g. It is [Encode] followed by [Formula].
func Graph(g *graph.Graph, problem graph.Problem) (*Instance, error) {
	f, err := Encode(g, problem)
	if err != nil {
		return nil, err
	}
	return Formula(f)
}

// Encode returns the formula whose solutions are those of a problem on g, with a
// clause for each vertex. Variable i+1 is true if edge i points from its first
// end to its second or, for edge covers, is in the cover. If g has chances, they
// become the weights of the variables.
//
// A loop has one orientation, so it becomes the clause (x or x), and its vertex
// needs no other. Isolated vertices share one empty clause, and cost nothing.
func Encode(g *graph.Graph, problem graph.Problem) (*cnf.Formula, error) {
	return EncodeContext(context.Background(), g, problem)
}

// EncodeContext is [Encode], but returns the error of ctx if that ends first.
func EncodeContext(ctx context.Context, g *graph.Graph, problem graph.Problem) (*cnf.Formula, error) {
	if problem != graph.SinkFree && problem != graph.EdgeCovers {
		return nil, fmt.Errorf("unknown problem %v", problem)
	}
	return parallel.Detach(ctx, func() (*cnf.Formula, error) {
		return encode(ctx, g, func() bool { return problem == graph.EdgeCovers })
	})
}

// EncodeMixed is [Encode] with each edge chosen by the seed to be same-sign, as
// for edge covers, with the given chance, and otherwise oriented.
func EncodeMixed(g *graph.Graph, sameSign float64, seed uint64) (*cnf.Formula, error) {
	if !(sameSign >= 0 && sameSign <= 1) {
		return nil, fmt.Errorf("the share of same-sign edges must be from 0 to 1, not %v", sameSign)
	}
	rng := random.Stream(seed, random.Signing, 0)
	return encode(context.Background(), g, func() bool { return rng.Float64() < sameSign })
}

// An encoder lays out the clauses of a graph's vertices side by side.
type encoder struct {
	ctx   context.Context
	g     *graph.Graph
	index clauselist.Numbering // of the vertices

	lits   []cnf.Lit
	next   []int32 // for each vertex, where its next literal goes
	looped []bool  // for each vertex, that an oriented loop satisfies it
	loops  []cnf.Lit
}

func encode(ctx context.Context, g *graph.Graph, nextIsSameSign func() bool) (*cnf.Formula, error) {
	if g == nil {
		return nil, errors.New("the graph is nil")
	}
	e := &encoder{ctx: ctx, g: g}
	e.makeRoom(e.numberVertices())
	e.placeEdges(nextIsSameSign)
	f, err := e.formula()
	if err == nil {
		err = ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

// numberVertices returns how many vertices get a number. If most have no edge, only
// the others do.
func (e *encoder) numberVertices() int {
	if !clauselist.IsSparse(e.g.NumVertices(), 2*e.g.NumEdges()) {
		return e.g.NumVertices()
	}
	ends := make([]int32, 0, 2*e.g.NumEdges())
	for i := range poll.UpTo(e.ctx, e.g.NumEdges()) {
		u, v := e.g.Edge(int(i))
		ends = append(ends, int32(u), int32(v))
	}
	e.index = clauselist.Renumber(ends)
	return len(e.index.Names)
}

func (e *encoder) ends(edge int32) (u, v int32) {
	from, to := e.g.Edge(int(edge))
	return e.index.Of(from), e.index.Of(to)
}

// makeRoom gives each vertex as many places in lits as its degree.
func (e *encoder) makeRoom(vertices int) {
	e.next = make([]int32, vertices)
	e.looped = make([]bool, vertices)
	for i := range poll.UpTo(e.ctx, e.g.NumEdges()) {
		u, v := e.ends(i)
		e.next[u]++
		e.next[v]++
	}
	var total int32
	for v := range poll.UpTo(e.ctx, vertices) {
		degree := e.next[v]
		e.next[v] = total
		total += degree
	}
	e.lits = make([]cnf.Lit, total)
}

func (e *encoder) placeEdges(nextIsSameSign func() bool) {
	for i := range poll.UpTo(e.ctx, e.g.NumEdges()) {
		u, v := e.ends(i)
		near := cnf.Lit(i + 1)
		far := near
		switch {
		case nextIsSameSign():
		case u == v:
			e.loops = append(e.loops, near)
			e.looped[u] = true
		default:
			far = -near
		}
		e.lits[e.next[u]] = near
		e.next[u]++
		e.lits[e.next[v]] = far
		e.next[v]++
	}
}

func (e *encoder) formula() (*cnf.Formula, error) {
	f := new(cnf.Formula)
	err := f.Declare(e.g.NumEdges())
	add := func(clause ...cnf.Lit) {
		if err == nil {
			err = f.AddClause(clause...)
		}
	}
	isolated := len(e.next) < e.g.NumVertices()
	var start int32
	for v := range poll.UpTo(e.ctx, len(e.next)) {
		clause := e.lits[start:e.next[v]]
		start = e.next[v]
		if len(clause) == 0 {
			isolated = true
		} else if !e.looped[v] {
			add(slices.Compact(clause)...) // the two ends of a loop lie side by side
		}
	}
	for i := range poll.UpTo(e.ctx, len(e.loops)) {
		add(e.loops[i], e.loops[i])
		if err == nil {
			err = f.Assume(e.loops[i]) // its other value is no orientation, and so not in the complement
		}
	}
	if isolated {
		add()
	}
	if err == nil && e.ctx.Err() == nil && e.g.Weighted() {
		e.weigh(f)
	}
	return f, err
}

// weigh gives each variable the chance of its edge.
func (e *encoder) weigh(f *cnf.Formula) {
	chances, weights := front.Open(e.g).Chances, front.Open(f)
	var values number.Cache
	loops := e.loops
	for i := range poll.UpTo(e.ctx, e.g.NumEdges()) {
		chance := chances.Of(int(i))
		if hasOneOrientation := len(loops) > 0 && loops[0] == cnf.Lit(i+1); hasOneOrientation {
			chance = number.One
			loops = loops[1:]
		}
		weights.Set(cnf.Lit(i+1), chance)
		weights.Set(-cnf.Lit(i+1), values.Complement(chance))
	}
}
