package search

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// A Diagram is a decision-DNNF: it holds all solutions of some components, projected on the
// variables that are not Hidden. It never changes, so goroutines may share it.
//
// The solutions of a node are those of its two branches, which have none in common.
// A solution of a branch has the branch's literals, any values of its free variables,
// and a solution of each of its children, and these share no variable. So weights add
// at a node, and multiply in a branch.
type Diagram struct {
	vars   []variable
	hidden []bool  // for each variable
	nodes  []node  // each after its children; the last is the root
	items  []int32 // the branches: three lengths, and then three lists
}

type variable struct {
	inGraph  int32
	weights  [2]*big.Int
	sum      *big.Int
	weighted bool // the weights are not both 1
}

var two = big.NewInt(2)

func newVariable(r *clausegraph.Reduction, v int32) variable {
	w := r.Weight(v)
	if w == r.Weights[0].Integers() {
		return variable{v, w, two, false}
	}
	return variable{v, w, new(big.Int).Add(w[0], w[1]), true}
}

type node struct {
	branches [2]int32    // places in items, or none
	weights  [2]*big.Int // of all solutions of each
	total    *big.Int
}

const (
	none    = -1 // a branch or part without solutions
	trivial = -2 // a part that is all hidden, and has a solution

	mostItems = math.MaxInt32 / 2 // keeps their places within 32 bits
)

type branch struct{ lits, free, children []int32 }

func (d *Diagram) addBranch(lits, free, children []int32) int32 {
	place := int32(len(d.items))
	d.items = append(d.items, int32(len(lits)), int32(len(free)), int32(len(children)))
	d.items = append(d.items, lits...)
	d.items = append(d.items, free...)
	d.items = append(d.items, children...)
	return place
}

// branchAt returns the branch at a place, or an empty one for none.
func (d *Diagram) branchAt(place int32) branch {
	if place == none {
		return branch{}
	}
	lengths, lists := d.items[place:place+3], d.items[place+3:]
	return branch{lists[:lengths[0]], lists[lengths[0]:][:lengths[1]], lists[lengths[0]+lengths[1]:][:lengths[2]]}
}

func (d *Diagram) root() *node { return &d.nodes[len(d.nodes)-1] }

// Count returns the weight of all solutions, under the reduction's integer weights.
// The caller must not change it.
func (d *Diagram) Count() *big.Int { return d.root().total }

// weighed returns the node with two branches.
func (s *searcher) weighed(branches [2]int32) node {
	weights := [2]*big.Int{s.weigh(branches[0]), s.weigh(branches[1])}
	return node{branches, weights, new(big.Int).Add(weights[0], weights[1])}
}

func (s *searcher) addNode(n node) int32 {
	s.nodes = append(s.nodes, n)
	s.bytes += n.bytes()
	return int32(len(s.nodes) - 1)
}

// bytes returns about the memory of a node's three numbers.
func (n *node) bytes() int64 {
	const header = 32
	return 3 * (header + int64(cap(n.total.Bits()))*bits.UintSize/8)
}

// weigh returns the weight of all solutions of a branch.
func (s *searcher) weigh(place int32) *big.Int {
	s.work += workPerProduct
	if place == none {
		return new(big.Int)
	}
	b := s.branchAt(place)
	factors := make([]*big.Int, 0, 16)
	for _, l := range b.lits {
		if v := &s.vars[lit(l).Var()]; v.weighted {
			factors = append(factors, v.weights[l&1])
		}
	}
	var twos uint
	for _, free := range b.free {
		if v := &s.vars[free]; v.weighted {
			factors = append(factors, v.sum)
		} else {
			twos++
		}
	}
	for _, child := range b.children {
		factors = append(factors, s.nodes[child].total)
	}
	return new(big.Int).Lsh(s.multiply(factors), twos)
}

var one = big.NewInt(1)

// multiply returns a product, which may be one of its factors. Halving keeps it cheap.
func (s *searcher) multiply(factors []*big.Int) *big.Int {
	if len(factors) == 0 || s.mustStop() {
		return one
	}
	if len(factors) == 1 {
		return factors[0]
	}
	x := s.multiply(factors[:len(factors)/2])
	y := s.multiply(factors[len(factors)/2:])
	s.work += workPerProduct + int64(product.Work(float64(x.BitLen()), float64(y.BitLen())))
	return new(big.Int).Mul(x, y)
}
