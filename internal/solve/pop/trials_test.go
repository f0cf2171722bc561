package pop

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

func smallGraphs() map[string]*graph.Graph {
	edges := func(ends ...int) *graph.Graph {
		g := new(graph.Graph)
		for pair := range slices.Chunk(ends, 2) {
			oracle.Check(g.AddEdge(pair[0], pair[1]))
		}
		return g
	}
	return map[string]*graph.Graph{
		"complete":       oracle.Must(graph.Complete(4)),
		"cycle":          oracle.Must(graph.Cycle(5)),
		"lollipop":       oracle.Must(graph.Lollipop(5)),
		"loops":          edges(0, 0, 0, 1, 1, 2, 2, 3, 3, 1, 3, 4, 4, 4, 2, 5, 5, 0),
		"parallel edges": edges(0, 1, 0, 1, 1, 2, 2, 3, 2, 3, 3, 0),
		"chains":         oracle.Subdivide(edges(0, 1, 0, 1, 0, 1), 1),
	}
}

func mixedGraph(g *graph.Graph, sameSign float64) *clausegraph.Graph {
	in := oracle.Must(reduce.Prepare(context.Background(), shapes.Mixed(g, sameSign)))
	return &front.Open(in).Reduce().Unpropagated().Graph
}

// chancesToFail returns, by brute force, each clause's chance to be a sink in a solution of the earlier ones.
func chancesToFail(g *clausegraph.Graph) []float64 {
	reached, failed := make([]float64, g.Clauses()), make([]float64, g.Clauses())
	for x := range 1 << g.Vars {
		isTrue := func(a clausegraph.Arc) bool { return (x>>a.Lit().Var()&1 == 0) == a.Lit().Negated() }
		for c := range g.Clauses() {
			reached[c]++
			if !slices.ContainsFunc(g.Clause(c), isTrue) {
				failed[c]++
				break
			}
		}
	}
	for c := range failed {
		failed[c] /= reached[c]
	}
	return failed
}

// failures returns those of each clause in each of many rounds. The lanes of a word are next to each other.
func failures(g *clausegraph.Graph, trials Trials) [][]float64 {
	const batches = 500
	rng, byClause := oracle.Rand(1), make([][]float64, g.Clauses())
	for range batches {
		trials.Begin(rng)
		for c := range g.Clauses() {
			var byLane [Lanes]float64
			for failing := ^uint64(0); failing != 0; {
				failing = trials.Try(context.Background(), c, failing)
				for rest := failing; rest != 0; rest &= rest - 1 {
					byLane[bits.TrailingZeros64(rest)]++
				}
			}
			trials.Enforce(c)
			byClause[c] = append(byClause[c], byLane[:]...)
		}
	}
	return byClause
}

// fitsGeometric returns the p-value of the chi-square test that the columns are independent, and
// geometric with the given chances to fail. Values from most up are one outcome, and so are all rare rows.
func fitsGeometric(columns [][]float64, chances []float64, most int) float64 {
	expected := []float64{float64(len(columns[0]))}
	cells := make([]int, len(columns[0]))
	for i, p := range chances {
		var finer []float64
		for _, e := range expected {
			for k := range most {
				finer = append(finer, e*math.Pow(p, float64(k))*(1-p))
			}
			finer = append(finer, e*math.Pow(p, float64(most)))
		}
		expected = finer
		for row, k := range columns[i] {
			cells[row] = cells[row]*(most+1) + min(int(k), most)
		}
	}
	seen := make([]float64, len(expected))
	for _, cell := range cells {
		seen[cell]++
	}
	var chi, freedom, rareSeen, rareExpected float64
	for cell, e := range expected {
		if e < 10 {
			rareSeen += seen[cell]
			rareExpected += e
			continue
		}
		chi += (seen[cell] - e) * (seen[cell] - e) / e
		freedom++
	}
	chi += (rareSeen - rareExpected) * (rareSeen - rareExpected) / max(rareExpected, 10)
	return distuv.ChiSquared{K: freedom}.Survival(chi)
}

// leastFit returns the least p-value of each clause alone, of all together, and of neighbouring lanes.
func leastFit(g *clausegraph.Graph, trials Trials) float64 {
	byClause, chances := failures(g, trials), chancesToFail(g)
	least := fitsGeometric(byClause, chances, 2)
	for c, column := range byClause {
		lanes := make([][]float64, 2)
		for row, k := range column {
			lanes[row%2] = append(lanes[row%2], k)
		}
		p := chances[c]
		least = min(least, fitsGeometric(byClause[c:c+1], []float64{p}, 30), fitsGeometric(lanes, []float64{p, p}, 3))
	}
	return least
}

func TestFailuresAreGeometricAndIndependent(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	for name, shape := range smallGraphs() {
		for signs, g := range map[string]*clausegraph.Graph{
			"oriented":  clauseGraph(shape),
			"mixed":     mixedGraph(shape, 0.5),
			"same-sign": mixedGraph(shape, 1),
		} {
			if p := leastFit(g, NewTrials(g)); !(p >= oracle.Alpha) || g.Clauses() < 3 {
				t.Errorf("%s, %s: p = %.2g on %d clauses", name, signs, p, g.Clauses())
			}
		}
	}
}

// latestFirst pops the clause on trial until it is no sink, and only then the earlier ones. That is
// a legal run of the paper's algorithm, and its sample is uniform.
type latestFirst struct{ *laneTrials }

func (t latestFirst) Try(ctx context.Context, clause int32, lanes uint64) uint64 {
	failed := falsified(t.Clause(clause), t.values, lanes)
	for sinks := failed; sinks != 0; {
		sinks = t.pop(t.Clause(clause), sinks, t.values, t.reverses)
	}
	t.drain(ctx, t.values, t.pops, t.reverses)
	return failed
}

// hasty looks at the clause again before the earlier ones are popped, and pops them once it has passed.
type hasty struct{ *laneTrials }

func (t hasty) Try(_ context.Context, clause int32, lanes uint64) uint64 {
	failed := falsified(t.Clause(clause), t.values, lanes)
	t.pop(t.Clause(clause), failed, t.values, t.reverses)
	return failed
}

func (t hasty) Enforce(clause int32) {
	t.laneTrials.Enforce(clause)
	t.drain(context.Background(), t.values, t.pops, t.reverses)
}

func TestAWrongOrderOfPopsIsNoticed(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	for name, shape := range smallGraphs() {
		g := clauseGraph(shape)
		for _, wrong := range []Trials{latestFirst{newLaneTrials(g)}, hasty{newLaneTrials(g)}} {
			if p := leastFit(g, wrong); !(p < oracle.Alpha) {
				t.Errorf("%s: %T passes, with p = %.2g", name, wrong, p)
			}
		}
	}
}

// The bound on the time of a count rests on this: a round pops just what one sample does.
func TestARoundPopsAsOftenAsThePaperSays(t *testing.T) {
	const n = 7
	g := clauseGraph(oracle.Must(graph.Cycle(n)))
	trials := newLaneTrials(g)
	byClause := failures(g, trials)
	pops := make([]float64, Lanes)
	batches := float64(len(byClause[0]) / Lanes)
	for lane := range pops {
		pops[lane] = float64(trials.pops[lane]) / batches
	}
	for _, column := range byClause {
		for row, k := range column {
			pops[row%Lanes] += k / batches
		}
	}
	oracle.CheckMean(t, "pops", pops, n*(n-1)/2)
}
