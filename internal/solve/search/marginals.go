package search

import (
	"context"
	"iter"
	"math/big"
)

// The mass of a node or branch is the weight of all solutions of the whole that pass
// through it. A solution passes through exactly one branch that gives a variable a value
// or leaves it free. So one pass down the diagram, adding masses, gives every chance.

// Marginals yields each variable that is not Hidden, by its number in the graph, with
// the exact chance that it is true. There must be a solution, and no negative weight.
// It stops short if ctx ends.
func (d *Diagram) Marginals(ctx context.Context) iter.Seq2[int32, *big.Rat] {
	return func(yield func(int32, *big.Rat) bool) {
		masses := d.masses(ctx)
		for i, v := range d.vars {
			m := &masses[i]
			if ctx.Err() != nil {
				return
			}
			if d.hidden[i] {
				continue
			}
			isTrue := new(big.Int).Quo(&m.free, v.sum)
			isTrue.Mul(isTrue, v.weights[0])
			isTrue.Add(isTrue, &m.set)
			if !yield(v.inGraph, new(big.Rat).SetFrac(isTrue, d.Count())) {
				return
			}
		}
	}
}

// A varMass sums the masses of the branches that set a variable true, or leave it free.
type varMass struct{ set, free big.Int }

func (d *Diagram) masses(ctx context.Context) []varMass {
	vars := make([]varMass, len(d.vars))
	nodes := make([]big.Int, len(d.nodes))
	nodes[len(nodes)-1].Set(d.Count())
	var rest, mass big.Int
	for i := len(nodes) - 1; i >= 0 && ctx.Err() == nil; i-- {
		if nodes[i].Sign() == 0 {
			continue
		}
		n := &d.nodes[i]
		rest.Quo(&nodes[i], n.total) // the weight of all the ways to complete one of its solutions
		nodes[i] = big.Int{}
		for side, place := range n.branches {
			mass.Mul(&rest, n.weights[side])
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
	}
	return vars
}
