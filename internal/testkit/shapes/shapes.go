// Package shapes makes seeded formulas of the kinds that the planner must tell apart.
package shapes

import (
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/reduce"
)

// Mixed returns the formula of a graph, with the given fraction of same-sign edges.
func Mixed(g *graph.Graph, sameSign float64) *cnf.Formula {
	return oracle.Must(reduce.EncodeMixed(g, sameSign, 1))
}

// Cubic returns the formula of a random cubic graph, half of whose edges are same-sign.
func Cubic(vertices int) *cnf.Formula { return Mixed(oracle.Cubic(vertices), 0.5) }

// Third adds clauses to f, each of which is the third occurrence of three variables.
func Third(f *cnf.Formula, clauses int) *cnf.Formula {
	vars := oracle.Rand(1).Perm(f.NumVars())
	for three := range slices.Chunk(vars[:3*clauses], 3) {
		oracle.Check(f.AddClause(cnf.Lit(1+three[0]), -cnf.Lit(1+three[1]), cnf.Lit(1+three[2])))
	}
	return f
}

// Random returns random clauses of one length.
func Random(vars, clauses, length int) *cnf.Formula {
	rng, f := oracle.Rand(1), new(cnf.Formula)
	for range clauses {
		var clause []cnf.Lit
		for _, v := range rng.Perm(vars)[:length] {
			clause = append(clause, cnf.Lit((v+1)*(2*rng.IntN(2)-1)))
		}
		oracle.Check(f.AddClause(clause...))
	}
	return f
}

// AtMostOne says that no two of n variables are true. It is wide, but has few solutions.
func AtMostOne(n int) *cnf.Formula {
	f := new(cnf.Formula)
	for u := range cnf.Lit(n) {
		for v := range u {
			oracle.Check(f.AddClause(-u-1, -v-1))
		}
	}
	return f
}

// Select returns the formula that is ifTrue if its last variable is true, and otherwise ifFalse.
// The two have their variables in common, and lose their weights.
func Select(ifTrue, ifFalse *cnf.Formula) *cnf.Formula {
	f := new(cnf.Formula)
	selector := cnf.Lit(1 + max(ifTrue.NumVars(), ifFalse.NumVars()))
	guard := func(part *cnf.Formula, l cnf.Lit) {
		for c := range part.NumClauses() {
			oracle.Check(f.AddClause(append(slices.Clone(part.Clause(c)), l)...))
		}
	}
	guard(ifTrue, -selector)
	guard(ifFalse, selector)
	return f
}

// Band returns clauses of three variables in a row. It is narrow, and far from Twice-SAT.
func Band(clauses int) *cnf.Formula {
	rng, f := oracle.Rand(1), new(cnf.Formula)
	for v := range cnf.Lit(clauses) {
		sign := func() cnf.Lit { return cnf.Lit(2*rng.IntN(2) - 1) }
		oracle.Check(f.AddClause(sign()*(v+1), sign()*(v+2), sign()*(v+3)))
	}
	return f
}

// Twins returns two copies of f. Variable 1 is new, and is in a sixth of the clauses of one copy. Its negation is
// in the same of the other, so its chance is 1/2.
func Twins(f *cnf.Formula) *cnf.Formula {
	hub := new(cnf.Formula)
	oracle.Check(hub.Declare(1))
	apart, twins := Beside(hub, f, f), new(cnf.Formula)
	for c := range apart.NumClauses() {
		clause := slices.Clone(apart.Clause(c))
		if c%f.NumClauses() < f.NumClauses()/6 {
			clause = append(clause, cnf.Lit(1-2*(c/f.NumClauses())))
		}
		oracle.Check(twins.AddClause(clause...))
	}
	for _, v := range apart.WeightedVars() {
		for _, l := range []cnf.Lit{cnf.Lit(v), -cnf.Lit(v)} {
			Weigh(twins, apart.Weight(l), l)
		}
	}
	return twins
}

// Join returns shuffled clauses. Each has the keys of a stem, and one row from each of two sides. Keys are numbered
// from 0, and are false once in so many times. Each stem has rows of its own, unless they are shared.
func Join(stems [][]int, rarity int64, rows int, sharedRows bool) *cnf.Formula {
	var clauses [][]int
	keys := 1 + slices.Max(slices.Concat(stems...))
	first := keys + 1
	for _, stem := range stems {
		for pair := range rows * rows {
			clause := []int{first + pair/rows, first + rows + pair%rows}
			for _, key := range stem {
				clause = append(clause, key+1)
			}
			clauses = append(clauses, clause)
		}
		if !sharedRows {
			first += 2 * rows
		}
	}
	oracle.Rand(1).Shuffle(len(clauses), func(i, j int) { clauses[i], clauses[j] = clauses[j], clauses[i] })
	f := oracle.Must(cnf.FromClauses(clauses))
	for v := 1; v <= f.NumVars(); v++ {
		chance := big.NewRat(1, 2)
		if v <= keys {
			chance = big.NewRat(rarity-1, rarity)
		}
		oracle.Check(f.SetChance(v, chance))
	}
	return f
}

// Triples returns every clause with one variable from each of three sets of n.
func Triples(n int) *cnf.Formula {
	f := new(cnf.Formula)
	for i := range n * n * n {
		oracle.Check(f.AddClause(cnf.Lit(1+i%n), cnf.Lit(1+n+i/n%n), cnf.Lit(1+2*n+i/n/n)))
	}
	return f
}

// Weigh gives some literals of f one weight.
func Weigh(f *cnf.Formula, weight *big.Rat, lits ...cnf.Lit) *cnf.Formula {
	for _, l := range lits {
		oracle.Check(f.SetWeight(l, weight))
	}
	return f
}

// WeighAll gives every positive literal of f one weight.
func WeighAll(f *cnf.Formula, weight *big.Rat) *cnf.Formula {
	for v := range cnf.Lit(f.NumVars()) {
		Weigh(f, weight, v+1)
	}
	return f
}

// Show projects f on its first n variables.
func Show(f *cnf.Formula, n int) *cnf.Formula {
	for v := range n {
		oracle.Check(f.Project(v + 1))
	}
	return f
}

// Beside returns the formulas side by side, with their weights. Its count is the product of theirs.
func Beside(formulas ...*cnf.Formula) *cnf.Formula {
	all := new(cnf.Formula)
	for _, f := range formulas {
		offset := cnf.Lit(all.NumVars())
		moved := func(l cnf.Lit) cnf.Lit {
			if l < 0 {
				return l - offset
			}
			return l + offset
		}
		oracle.Check(all.Declare(all.NumVars() + f.NumVars()))
		for c := range f.NumClauses() {
			var clause []cnf.Lit
			for _, l := range f.Clause(c) {
				clause = append(clause, moved(l))
			}
			oracle.Check(all.AddClause(clause...))
		}
		for _, v := range f.WeightedVars() {
			for _, l := range []cnf.Lit{cnf.Lit(v), -cnf.Lit(v)} {
				oracle.Check(all.SetWeight(moved(l), f.Weight(l)))
			}
		}
	}
	return all
}
