package search

import (
	"context"
	"iter"
	"math/big"

	"github.com/twicesat/twicesat/internal/arith/product"
)

// The mass of a node or branch is the weight of all solutions of the whole that pass
// through it. A solution passes through exactly one branch that gives a variable a value
// or leaves it free. So one pass down the diagram, adding masses, gives every chance.

// exactBits is the length of a count up to which masses are exact. Each variable and node holds one, so beyond
// that they are scaled down to a whole of 2^exactBits, and rounded down. That loses under 1 at each branch.
const exactBits = 4096

// Marginals yields each variable that is not Hidden, by its number in the graph, with two bounds on the
// chance that it is true. They are equal unless the count is long. There must be a solution, and no negative
// weight. It stops short if ctx ends.
func (d *Diagram) Marginals(ctx context.Context) iter.Seq2[int32, [2]*big.Rat] {
	return func(yield func(int32, [2]*big.Rat) bool) {
		whole, lost := d.Count(), new(big.Rat)
		if whole.BitLen() > exactBits {
			whole = new(big.Int).Lsh(one, exactBits)
			lost.SetFrac(big.NewInt(2*int64(len(d.nodes))+1), whole)
		}
		masses := d.masses(ctx, whole)
		for i, v := range d.vars {
			m := &masses[i]
			if ctx.Err() != nil {
				return
			}
			if d.hidden[i] {
				continue
			}
			isTrue := new(big.Int).Mul(&m.free, v.weights[0])
			isTrue.Quo(isTrue, v.sum)
			isTrue.Add(isTrue, &m.set)
			low := new(big.Rat).SetFrac(isTrue, whole)
			if !yield(v.inGraph, [2]*big.Rat{low, product.Sum(low, lost)}) {
				return
			}
		}
	}
}

// A varMass sums the masses of the branches that set a variable true, or leave it free.
type varMass struct{ set, free big.Int }

func (d *Diagram) masses(ctx context.Context, whole *big.Int) []varMass {
	vars := make([]varMass, len(d.vars))
	nodes := make([]big.Int, len(d.nodes))
	nodes[len(nodes)-1].Set(whole)
	var mass big.Int
	for i := len(nodes) - 1; i >= 0 && ctx.Err() == nil; i-- {
		if nodes[i].Sign() == 0 {
			continue
		}
		n := &d.nodes[i]
		for side, place := range n.branches {
			mass.Mul(&nodes[i], n.weights[side])
			mass.Quo(&mass, n.total)
			b := d.branchAt(place)
			for _, l := range b.lits {
				if v := &vars[lit(l).Var()]; !lit(l).Negated() {
					v.set.Add(&v.set, &mass)
				}
			}
			for _, v := range b.free {
				vars[v].free.Add(&vars[v].free, &mass)
			}
			for _, child := range b.children {
				nodes[child].Add(&nodes[child], &mass)
			}
		}
		nodes[i] = big.Int{}
	}
	return vars
}
