package plan

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/junction"
	"github.com/twicesat/twicesat/internal/solve/search"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

var roomy = Options{Memory: DefaultMemory}

func prepare(t *testing.T, f *cnf.Formula) *clausegraph.Reduction {
	return front.Open(oracle.Must(reduce.Prepare(t.Context(), f))).Reduce()
}

func covers(t *testing.T, graphs ...*graph.Graph) *clausegraph.Reduction {
	return prepare(t, oracle.Must(reduce.Encode(oracle.Union(graphs...), graph.EdgeCovers)))
}

func TestSubgraphKeepsItsComponentsAsTheyWere(t *testing.T) {
	heavy := 0
	for seed := range oracle.Cases(200) {
		rng := oracle.Rand(seed)
		f := oracle.CNF(rng)
		for range 3 { // a few more components, with private variables
			v := cnf.Lit(f.NumVars())
			oracle.Check(errors.Join(f.AddClause(v+1, v+2, v+3), f.AddClause(-v-1, v+2, v+4)))
		}
		g := &prepare(t, f).Graph
		chosen := slices.DeleteFunc(g.Components(), func([]int32) bool { return rng.IntN(3) == 0 })
		sub, vertices := subgraph(g, chosen), slices.Sorted(slices.Values(slices.Concat(chosen...)))
		heavy += len(sub.Heavy)
		var arcs [clausegraph.Heavy + 1]int
		for v := range sub.Vertices() {
			for i, a := range sub.Vertex(v) {
				was := g.Vertex(vertices[v])[i]
				arcs[a.Kind()]++
				linked := a.To < 0 || vertices[a.To] == was.To && sub.Arcs[a.Back].Back == sub.Start[v]+int32(i)
				same := a.Lit() == was.Lit() && a.Kind() == was.Kind()
				if !same || !linked || sub.IsHeavy(v) != g.IsHeavy(vertices[v]) {
					t.Fatalf("seed %d: arc %d of vertex %d is %v, and was %v", seed, i, v, a, was)
				}
			}
		}
		edges := [3]int{arcs[clausegraph.Oriented] / 2, arcs[clausegraph.SameSign] / 2, arcs[clausegraph.Private]}
		if sub.Edges != edges || int(sub.Vertices()) != len(vertices) {
			t.Fatalf("seed %d: %d vertices and the edges %v, want %v", seed, sub.Vertices(), sub.Edges, edges)
		}
	}
	if heavy == 0 && !testing.Short() {
		t.Error("no formula had a heavy variable")
	}
}

// record returns how many variables go to each engine, if brackets close only on parts
// of more than the given number of clauses.
func record(t *testing.T, r *clausegraph.Reduction, closeAbove int) (map[string]int, error) {
	vars := make(map[string]int)
	return vars, Distribute(t.Context(), Distributions, r, roomy, Uses{
		Elimination: func(law *junction.Law) error {
			return law.Marginals(t.Context(), func(int32, float64, float64) { vars["elimination"]++ })
		},
		Search: func(d *search.Diagram) error {
			for range d.Marginals(t.Context()) {
				vars["diagram"]++
			}
			return nil
		},
		Brackets: func(p *Part, _ float64) error {
			isLoose := func(component []int32) bool { return len(component) <= closeAbove }
			if slices.ContainsFunc(p.Kernel.Components(), isLoose) {
				return bracket.ErrLoose
			}
			vars["brackets"] += p.Arcs / 2
			return nil
		},
	})
}

func TestEachComponentGoesToOneEngine(t *testing.T) {
	small, ladder, wide := oracle.Cubic(10), oracle.Must(graph.Grid(3, 200)), oracle.Cubic(1000)
	r := covers(t, small, ladder, wide)
	for closeAbove, want := range map[int]map[string]int{
		0:   {"elimination": small.NumEdges(), "brackets": ladder.NumEdges() + wide.NumEdges()},
		600: {"elimination": small.NumEdges() + ladder.NumEdges(), "brackets": wide.NumEdges()},
	} {
		if got, err := record(t, r, closeAbove); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %v (%v), want %v", got, err, want)
		}
	}
}

// At most one of 40 variables is true, which is wide, but has few solutions.
func TestADiagramTakesWhatIsWideAndLoose(t *testing.T) {
	const n = 40
	r := prepare(t, shapes.AtMostOne(n))
	diagrams := 0
	s := Uses{Elimination: func(*junction.Law) error { return errors.New("it is eliminated") }}
	refusal, ok := errors.AsType[*Refusal](Distribute(t.Context(), Distributions, r, roomy, s))
	if !ok || refusal.Heavy != n || refusal.AtLeast || refusal.Width != n-1 {
		t.Errorf("with elimination alone, the refusal is %v", refusal)
	}
	s.Search = func(*search.Diagram) error {
		diagrams++
		return nil
	}
	if err := Distribute(t.Context(), Distributions, r, roomy, s); err != nil || diagrams != 1 {
		t.Errorf("got %d diagrams (%v)", diagrams, err)
	}
}
