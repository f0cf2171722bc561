package pop

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

// These test the proof in docs/method.md that popping with undo takes polynomial time.

// A world is a state of popping with undo on a small graph, as sets.
type world struct{ inForce, drawn, isTrue uint32 }

// An answer is what asking about a clause comes to, exactly.
type answer struct {
	satisfied map[world]float64 // the chance of each state in which it says yes
	s, flips  float64
}

// A calculator follows every way in which the coins can fall.
type calculator struct {
	*testing.T
	*clausegraph.Graph
	known map[asked]answer
}

type asked struct {
	world
	clause int32
}

// ask checks the steps of the proof for a clause that is not in force, and for all that it asks about in turn.
func (c *calculator) ask(w world, clause int32) answer {
	if a, ok := c.known[asked{w, clause}]; ok {
		return a
	}
	a, reached := answer{satisfied: make(map[world]float64)}, map[world]float64{w: 1}
	for _, arc := range c.Clause(clause) {
		missed := make(map[world]float64)
		for before, chance := range reached {
			outcomes, flips := c.draw(before, arc)
			a.flips += chance * flips
			for after, then := range outcomes {
				if after.satisfies(arc.Lit()) {
					a.satisfied[after] += chance * then
					a.s += chance * then
				} else {
					missed[after] += chance * then
				}
			}
		}
		reached = missed
	}
	const rounding = 1e-9
	k := float64(bits.OnesCount32(w.inForce))
	if want := c.bruteForce(w, clause); math.Abs(a.s-want) > rounding || a.s < 1/(k+2)-rounding {
		c.Fatalf("with %v clauses in force s is %v, and by brute force %v", k, a.s, want)
	}
	if a.flips/a.s > (k+1)*(k+2)+rounding {
		c.Fatalf("with %v clauses in force R is %v", k, a.flips/a.s)
	}
	c.known[asked{w, clause}] = a
	return a
}

func (w world) satisfies(l clausegraph.Lit) bool { return (w.isTrue>>l.Var()&1 == 0) == l.Negated() }

// draw returns the states after an arc's variable has its value, and the mean flips.
func (c *calculator) draw(w world, arc clausegraph.Arc) (outcomes map[world]float64, flips float64) {
	bit := uint32(1) << arc.Lit().Var()
	if w.drawn&bit != 0 {
		return map[world]float64{w: 1}, 0
	}
	outcomes, flips = make(map[world]float64), 1
	stands := 0.0 // the chance that one attempt does
	for _, value := range []uint32{0, bit} {
		after := world{w.inForce, w.drawn | bit, w.isTrue | value}
		farInForce := arc.Kind() != clausegraph.Private && w.inForce>>arc.To&1 == 1
		if farInForce {
			after.inForce &^= 1 << arc.To
		}
		if !farInForce || after.satisfies(c.Arcs[arc.Back].Lit()) {
			outcomes[after] += 0.5
			stands += 0.5
			continue
		}
		far := c.ask(after, arc.To)
		for end, chance := range far.satisfied {
			outcomes[end] += chance / 2
		}
		stands, flips = stands+far.s/2, flips+far.flips/2
	}
	for end := range outcomes {
		outcomes[end] /= stands
	}
	return outcomes, flips / stands
}

// bruteForce returns the chance that a uniform solution of the clauses in force satisfies another, given what is drawn.
func (c *calculator) bruteForce(w world, clause int32) float64 {
	var solutions, satisfying float64
	for x := range uint32(1) << c.Vars {
		holds := func(clause int32) bool {
			return slices.ContainsFunc(c.Clause(clause), func(a clausegraph.Arc) bool { return world{isTrue: x}.satisfies(a.Lit()) })
		}
		isSolution := x&w.drawn == w.isTrue
		for rest := w.inForce; rest != 0 && isSolution; rest &= rest - 1 {
			isSolution = holds(int32(bits.TrailingZeros32(rest)))
		}
		if isSolution {
			solutions++
		}
		if isSolution && holds(clause) {
			satisfying++
		}
	}
	return satisfying / solutions
}

func reduced(t *testing.T, f *cnf.Formula) *clausegraph.Graph {
	return &front.Open(oracle.Must(reduce.Prepare(t.Context(), f))).Reduce().Graph
}

// The graphs have private variables, parallel edges, rings, and edges back to clauses that are being asked about.
func TestTheBoundsOnAskingByExactCalculation(t *testing.T) {
	for seed := range oracle.Cases(400) {
		rng := oracle.Rand(seed)
		vertices := 2 + rng.IntN(6)
		g := reduced(t, shapes.Mixed(oracle.Multigraph(rng, vertices, vertices+rng.IntN(4)), float64(seed%4)/3))
		if g.Clauses() == 0 {
			continue
		}
		c, root := &calculator{t, g, make(map[asked]answer)}, g.Clauses()-1
		want := c.ask(world{inForce: 1<<root - 1}, root)

		u := NewUndoer(g, nil)
		u.coin.rng, u.exempt[root] = rng, true
		flips := make([]float64, 4000)
		for i := range flips {
			u.flips = 0
			u.ask(t.Context(), root)
			u.undo(0)
			flips[i] = float64(u.flips)
		}
		if oracle.HasMean(flips, want.flips) < oracle.Alpha/100 || oracle.HasMean(flips, 1.3*want.flips) > oracle.Alpha {
			t.Fatalf("seed %d: asking takes %v flips on average, want %v", seed, stat.Mean(flips, nil), want.flips)
		}
	}
}

// The proof needs this of the reduction.
func TestNoUnitClauseReachesPopping(t *testing.T) {
	for seed := range oracle.Cases(2000) {
		rng := oracle.Rand(seed)
		f := oracle.Formula(rng)
		if seed%2 == 0 {
			f = oracle.CNF(rng)
		}
		if seed%3 == 0 {
			oracle.Project(rng, f)
		}
		for g, c := reduced(t, f), int32(0); c < g.Clauses(); c++ {
			if len(g.Clause(c)) < 2 {
				t.Fatalf("a unit clause is left of\n%s", oracle.DIMACS(f))
			}
		}
	}
}

// A ring comes within a factor of two of the bound for one clause. No shape is known that comes near that for a sample.
func TestFlipsOnTheWorstShapes(t *testing.T) {
	for _, n := range []int{12, 48} {
		cycle := oracle.Must(graph.Cycle(n))
		for name, f := range map[string]*cnf.Formula{
			"ring":           shapes.Mixed(cycle, 0),
			"broken ring":    shapes.Mixed(cycle, 2/float64(n)),
			"chains":         shapes.Mixed(oracle.Subdivide(oracle.Must(graph.Complete(4)), n/6), 0.05),
			"ring of covers": shapes.Mixed(cycle, 1),
		} {
			g := reduced(t, f)
			u, k := NewUndoer(g, nil), float64(g.Clauses())
			const samples = 10 * Lanes
			for range samples / Lanes {
				oracle.Check(u.Run(t.Context(), oracle.Rand(int(u.flips)), make([]uint64, g.Vars), make([]int64, Lanes)))
			}
			mean := float64(u.flips) / samples
			if mean > k*(k+1) || name == "ring" && mean < 0.4*k*(k+1) {
				t.Errorf("%s of %v clauses: a sample takes %v flips on average", name, k, mean)
			}
			t.Logf("%s of %v clauses: %.2f n(n+1) flips", name, k, mean/k/(k+1))
		}
	}
}
