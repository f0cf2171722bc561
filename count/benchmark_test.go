package count

import (
	"fmt"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
)

// A random DNF is the complement of a random CNF. This one has as many terms as variables.
func BenchmarkDNF(b *testing.B) {
	for _, vars := range []int{100, 1000, 10_000, 100_000} {
		for _, length := range []int{3, 10, 17, 40} {
			b.Run(fmt.Sprintf("%d variables, %d literals", vars, length), func(b *testing.B) {
				rng, f := oracle.Rand(1), new(cnf.Formula)
				for range vars {
					var clause []cnf.Lit
					for len(clause) < length {
						if v := cnf.Lit(1 + rng.IntN(vars)); !slices.Contains(clause, v) && !slices.Contains(clause, -v) {
							clause = append(clause, v*cnf.Lit(1-2*rng.IntN(2)))
						}
					}
					oracle.Check(f.AddClause(clause...))
				}
				for b.Loop() {
					oracle.Must(Formula(b.Context(), f, Options{Complement: true, Seed: new(uint64(1)), Threads: 2}))
				}
			})
		}
	}
}

func BenchmarkFormula(b *testing.B) {
	cubic := oracle.Cubic(100_000)
	for _, c := range []struct {
		name     string
		g        *graph.Graph
		sameSign float64
		method   Method
	}{
		{"cubic 100000 oriented", cubic, 0, Auto},
		{"cubic 100000 oriented", cubic, 0, Popping},
		{"cubic 100000 mixed", cubic, 0.5, Auto},
		{"cubic 100000 same-sign", cubic, 1, Auto},
		{"cubic 1000000", oracle.Cubic(1_000_000), 0, Auto},
		{"honeycomb 316x316", oracle.Must(graph.Honeycomb(316, 316)), 0, Auto},
		{"torus 1000x1000", oracle.Must(graph.Torus(1000, 1000)), 0, Auto},
		{"wheel 100000", oracle.Must(graph.Wheel(100_000)), 0, Auto},
		{"power law 100000", oracle.Must(graph.PowerLaw(100_000, 1)), 0, Auto},
		{"complete 1000", oracle.Must(graph.Complete(1000)), 0, Auto},
		{"cycle 1000000", oracle.Must(graph.Cycle(1_000_000)), 0, Auto},
		{"cubic 100", oracle.Cubic(100), 0, Exact},
		{"cubic 120", oracle.Cubic(120), 0, Exact},
		{"torus 10x10", oracle.Must(graph.Torus(10, 10)), 0, Exact},
		{"grid 200x8", oracle.Must(graph.Grid(200, 8)), 0, Exact},
	} {
		b.Run(c.name+"/"+string(c.method), func(b *testing.B) {
			f := shapes.Mixed(c.g, c.sameSign)
			for b.Loop() {
				oracle.Must(Formula(b.Context(), f, seeded(c.method, 1)))
			}
		})
	}
}

// The negation of a join: either of some rare keys, and a row on each of its two sides.
func BenchmarkJoin(b *testing.B) {
	for _, size := range [][2]int{{2, 200}, {2, 600}, {1000, 16}} {
		keys, rows := size[0], size[1]
		f := shapes.Join(slices.Collect(slices.Chunk(oracle.Rand(1).Perm(keys), 1)), 1e6, rows, false)
		b.Run(fmt.Sprintf("%d-keys-%d-terms", keys, f.NumClauses()), func(b *testing.B) {
			for b.Loop() {
				oracle.Must(Formula(b.Context(), f, Options{Complement: true}))
			}
		})
	}
}
