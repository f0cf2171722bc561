package sinkpop

import (
	"math/big"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

func BenchmarkCubic1000(b *testing.B) {
	for _, c := range []struct {
		name     string
		sameSign float64
		method   Method
	}{{"oriented", 0, Auto}, {"oriented", 0, Paper}, {"mixed", 0.5, Auto}} {
		b.Run(c.name+"/"+string(c.method), func(b *testing.B) {
			s := oracle.Must(newSampler(shapes.Mixed(oracle.Cubic(1000), c.sameSign), c.method, 1))
			for _, err := range s.Batches(b.Context(), b.N) {
				oracle.Check(err)
			}
		})
	}
}

// BenchmarkShapes prepares a formula and draws from it. Beside each is the time to
// prepare and describe it, which is what one sample is compared with.
func BenchmarkShapes(b *testing.B) {
	chains := func(vertices, length int) *cnf.Formula {
		return shapes.Mixed(oracle.Subdivide(oracle.Cubic(vertices), length), 0)
	}
	covers := func(vertices int) *cnf.Formula { return shapes.Mixed(oracle.Cubic(vertices), 1) }
	for _, c := range []struct {
		name    string
		formula func() *cnf.Formula
		samples int
	}{
		{"k4 30000", func() *cnf.Formula { return chains(4, 30_000) }, 1},
		{"implications 500000", func() *cnf.Formula { return implications(500_000) }, 1},
		{"ring 500000", func() *cnf.Formula { return twistedRing(500_000) }, 1},
		{"chains 500 700", func() *cnf.Formula { return chains(500, 700) }, 1},
		{"drift 300 600", func() *cnf.Formula { return shapes.WeighAll(chains(300, 600), big.NewRat(2, 3)) }, 1},
		{"cover 10000 0.1", func() *cnf.Formula { return shapes.WeighAll(covers(10_000), big.NewRat(1, 9)) }, 1},
		{"nearly-mixed 100000 0.1", func() *cnf.Formula { return nearly(100_000, 5000) }, 1},
		{"unweighted 100000", func() *cnf.Formula { return shapes.Mixed(oracle.Cubic(100_000), 0.5) }, 100},
		{"weighted 100000", func() *cnf.Formula { return weighed(shapes.Mixed(oracle.Cubic(100_000), 0.5), 1) }, 100},
	} {
		b.Run(c.name, func(b *testing.B) {
			f := c.formula()
			b.Run("describe", func(b *testing.B) {
				for b.Loop() {
					oracle.Must(reduce.Prepare(b.Context(), f)).Summary()
				}
			})
			b.Run("sample", func(b *testing.B) {
				for b.Loop() {
					for _, err := range oracle.Must(newSampler(f, Auto, 1)).Batches(b.Context(), c.samples) {
						oracle.Check(err)
					}
				}
			})
		})
	}
}

// Two copies of the covers of a cubic graph at chance 0.2, which a hub joins.
func BenchmarkTwins(b *testing.B) {
	covers := shapes.WeighAll(shapes.Mixed(oracle.Cubic(12_000), 1), big.NewRat(1, 4))
	in := oracle.Must(reduce.Prepare(b.Context(), shapes.Twins(covers)))
	for b.Loop() {
		for _, err := range oracle.Must(New(in, Options{})).Samples(b.Context(), 100) {
			oracle.Check(err)
		}
	}
}
