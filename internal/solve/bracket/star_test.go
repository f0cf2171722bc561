package bracket

import (
	"math"
	"math/big"
	"testing"

	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
)

// Each lead takes over the trees as the last one left them: barely grown, or whole.
func TestAStarAnswersForEachLeadInTurn(t *testing.T) {
	for seed := range oracle.Cases(120) {
		s := smallSubject(t, seed)
		star := s.layout.NewStar(t.Context())
		for u := range s.Clauses() {
			if len(s.Clause(u)) <= MostStarEdges {
				checkStar(t, s, star, u, []float64{math.Inf(1), 0.1, 0.001}[seed%3])
			}
		}
	}
}

func checkStar(t *testing.T, s *subject, star *Star, u int32, threshold float64) {
	others := (uint64(1)<<s.Clauses() - 1) &^ (1 << u)
	star.Plant(s.places[u], s.places[s.Clause(u)[0].To])
	for i := s.Start[u]; i < s.Start[u+1]; i++ {
		a := s.Arcs[i]
		wantFar, _ := s.chance(a.To, 1<<a.Back, condition{inForce: others &^ (1 << a.To)})
		if s.IsHeavy(a.To) {
			wantFar, _ = s.chanceOfArc(i, condition{inForce: others})
		}
		wantMissed, canMiss := s.chance(u, 0, condition{inForce: others, missed: 1 << i})
		far := star.Lead(s.places[a.To])
		check := func(stage string) {
			if !far.Answer().holds(wantFar, far.Rounding()) || canMiss && !star.Missed().holds(wantMissed, 0) {
				t.Fatalf("%s: got %v and %v, want %v and %v", stage, far.Answer(), star.Missed(), wantFar, wantMissed)
			}
		}
		check("led")
		for _, tree := range star.Trees {
			tree.Grow(threshold)
			tree.Enlarge(1.5)
		}
		check("grown")
		if threshold > 0.01 {
			continue
		}
		for _, tree := range star.Trees {
			for tree.Answer().RelativeWidth() > 1e-9 && tree.Deepen() {
			}
		}
		check("deepened")
		if far.Answer().RelativeWidth() > 1e-9 || canMiss && star.Missed().RelativeWidth() > 1e-6 {
			t.Fatalf("whole trees leave %v and %v", far.Answer(), star.Missed())
		}
	}
}

// While the spoke leads, it is pinned, and so satisfies the hub. The hub's later edges are then not read.
func TestANewLeadReadsALongClauseAgain(t *testing.T) {
	for _, weight := range []*big.Rat{big.NewRat(1, 3000), big.NewRat(3000, 1)} {
		layout := newSubject(t, specimen.OnGraph(oracle.Must(graph.Wheel(150)), false, weight)).layout
		star, fresh := layout.NewStar(t.Context()), layout.NewTree(t.Context())
		centre, hub := layout.Clauses[0], layout.Clauses[149]
		rim := layout.arcsOf(centre)[0].to
		star.Plant(centre, hub)
		star.Tree(rim).Grow(1e-6)
		far := star.Lead(rim)
		far.Grow(1e-6)
		if got, want := far.Answer(), fresh.Ask(Without(rim, centre), 1e-6); got.Lo > want.Hi || got.Hi < want.Lo {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
