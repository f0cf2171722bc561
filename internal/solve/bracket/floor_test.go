package bracket

import (
	"math"
	"math/big"
	"testing"

	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
)

func (s *subject) floors(t *testing.T, lastVisit uint8) (*scaledKernel, []level) {
	m := oracle.Must(newScaledKernel(t.Context(), s.Kernel, s.values, specimen.Upto(s.Vertices()), 1))
	return m, m.floors(t.Context(), lastVisit)
}

// Each clause is in force, or exempt with some of its edges pinned. Each heavy variable is
// undecided or has a value.
func TestFloorsHoldUnderAnyConditioning(t *testing.T) {
	var tight int
	for seed := range oracle.Cases(120) {
		s, rng := smallSubject(t, seed), oracle.Rand(seed)
		_, levels := s.floors(t, []uint8{maxVisits, maxVisits, 2}[seed%3])
		for i, a := range s.Arcs {
			for try := 0; try < 8 && !s.IsHeavy(a.To); try++ {
				var given condition
				for v := range s.Vertices() {
					isExempt := v == s.Arcs[a.Back].To || rng.IntN(3) == 0
					switch {
					case v == a.To:
					case s.IsHeavy(v) && isExempt:
						given.fixed |= 1 << v
						given.true |= rng.Uint64() & (1 << v)
					case isExempt:
						given.missed |= s.arcsOf(v) & (rng.Uint64() | rng.Uint64())
					case !s.IsHeavy(v):
						given.inForce |= 1 << v
					}
				}
				truth, possible := s.chance(a.To, 1<<a.Back, given)
				floor := levels[i].floor()
				if possible && truth < floor*(1-1e-12) {
					t.Fatalf("seed %d, arc %d: the floor %v is above %v, given %+v", seed, i, floor, truth, given)
				}
				if possible && truth < 1.1*floor {
					tight++
				}
			}
		}
	}
	if tight == 0 {
		t.Error("no conditioning came near a floor")
	}
}

// chords returns a cycle whose vertices are paired off by chains of the given length.
func chords(n, length int) *graph.Graph {
	g := oracle.Must(graph.Cycle(n))
	ends := oracle.Rand(1).Perm(n)
	for ; len(ends) > 0; ends = ends[2:] {
		from := ends[0]
		for range length {
			next := g.NumVertices()
			oracle.Check(g.AddEdge(from, next))
			from = next
		}
		oracle.Check(g.AddEdge(from, ends[1]))
	}
	return g
}

// The inequality is what the proof by induction needs, however the descent ended.
func TestFloorsMeetTheirInequality(t *testing.T) {
	for name, s := range map[string]*subject{
		"regular":  newSubject(t, specimen.OnGraph(oracle.Cubic(50), false, nil)),
		"lattice":  newSubject(t, specimen.OnGraph(oracle.Must(graph.Torus(5, 6)), false, nil)),
		"uneven":   newSubject(t, specimen.OnGraph(oracle.Must(graph.Wheel(7)), false, nil)),
		"chords":   newSubject(t, specimen.OnGraph(chords(40, 300), false, nil)),
		"downhill": newSubject(t, specimen.OnGraph(oracle.Cubic(200), false, specimen.PowerOfTen(-12))),
		"drift":    newSubject(t, specimen.OnGraph(oracle.Subdivide(oracle.Cubic(20), 50), false, big.NewRat(1, 1e9))),
	} {
		for _, lastVisit := range []uint8{1, 2, 5, 20, maxVisits} {
			m, levels := s.floors(t, lastVisit)
			for i, a := range s.Arcs {
				bound := m.curve(s.Own[a.To]).free()
				for j := s.Start[a.To]; j < s.Start[a.To+1]; j++ {
					if c := m.curve(s.Arcs[j].Expr); j != a.Back {
						bound = bound.Or(min(c.free(), c.pinned(), c.at(levels[j].floor())))
					}
				}
				if floor := levels[i].floor(); floor > bound {
					t.Fatalf("%s, %d visits: the floor %v is above %v", name, lastVisit, floor, bound)
				}
			}
		}
	}
}

// Between chains of length L, floors settle slowly, near 1/sqrt(L).
func TestSlowFloorsDoNotCollapse(t *testing.T) {
	for _, length := range []int{100, 3000, 20_000}[:max(1, oracle.Cases(3))] {
		_, levels := newSubject(t, specimen.OnGraph(chords(20, length), false, nil)).floors(t, maxVisits)
		for _, l := range levels {
			if l.floor() < chance.Chance(0.01/math.Sqrt(float64(length))) {
				t.Fatalf("chains of %d: a floor has fallen to %v", length, l.floor())
			}
		}
	}
}
