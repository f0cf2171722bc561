package sinkpop

import (
	"math/big"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
)

// weighed gives f random weights, whose numerators are from least on.
func weighed(f *cnf.Formula, least int) *cnf.Formula {
	oracle.Weigh(oracle.Rand(1), f, least)
	return f
}

// implications says that each of n variables implies the next.
func implications(n int) *cnf.Formula {
	f := new(cnf.Formula)
	for v := cnf.Lit(1); v < cnf.Lit(n); v++ {
		oracle.Check(f.AddClause(-v, v+1))
	}
	return f
}

// twistedRing is a cycle with one same-sign edge.
func twistedRing(n int) *cnf.Formula {
	f := implications(n)
	oracle.Check(f.AddClause(-cnf.Lit(n), -1))
	return f
}

// nearly is the mixed formula of a cubic graph, with some more clauses on its variables.
func nearly(vertices, extra int) *cnf.Formula { return shapes.Third(shapes.Cubic(vertices), extra) }

// lightCovers are edge covers in which an edge is there with chance 1/5. Popping takes exponential time on them.
func lightCovers(vertices int) *cnf.Formula {
	return shapes.WeighAll(shapes.Mixed(oracle.Cubic(vertices), 1), big.NewRat(1, 4))
}

// lightSpot is a long formula that is easy to pop, but for one clause that takes some hundred thousand flips.
func lightSpot() *cnf.Formula {
	f := shapes.Mixed(oracle.Cubic(60_000), 1)
	shapes.WeighAll(f, big.NewRat(2, 1))
	return shapes.Weigh(f, big.NewRat(1, 50_000), f.Clause(0)...)
}
