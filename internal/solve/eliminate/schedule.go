// Package eliminate counts a component of a kernel exactly, by variable elimination (bucket
// elimination) in modular arithmetic.
//
// By inclusion and exclusion, "the clause is satisfied" is "anything goes" less "everything
// misses it". Give each clause a bit, its spin, that says which, and each heavy variable its
// value as a spin. The count is then a sum over the spins of a product with a factor for each
// vertex and edge (factor.go). Summing out one spin leaves a new factor, its message, over the
// spins that it touched, its bag. The largest bag is the width, and the cost about 2^width.
//
// Messages hold residues modulo one word-sized prime at a time (residues.go). The Chinese
// remainder theorem puts the count together from as many as its size needs (modulus.go). A
// schedule for a long count is cut into segments, so that each takes only the primes that its
// own variables need (segments.go).
package eliminate

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/order"
)

// widest is the greatest width that a schedule can describe.
const widest = 60

// A Schedule says how to count one component, and what that will cost.
type Schedule struct {
	order.Cost
	Width int
	Bits  float64 // bounds the length of the count

	factors  []factor       // those that the steps use, each once
	steps    []scheduleStep // each after those whose messages it takes
	segments []segment      // likewise
}

// A scheduleStep multiplies some factors that all depend on one spin, and sums that spin out.
// It is bit 0 of the index of each of them. The other bits are spins of the step's
// bag, picked by a mask; the bag is in the order of elimination.
type scheduleStep struct {
	width    int     // of the bag
	own      int32   // the factor of the spin's vertex, or bundled
	edges    []int32 // the factors of its edges to the bag, in the order of edgeMask
	edgeMask uint64
	inputs   []input
	taker    input // the step that takes this one's message, and the mask that it has there

	// The entries of the step's message are at most 2^bits in magnitude. Each is a count
	// of the ways to set the variables that this step and those behind it have dealt
	// with, under some constraints. So the total weight of all those ways bounds it.
	bits float64
}

// bundled is the own factor of a bundle: a step that only multiplies some of the inputs
// of a later one. It keeps the spin, as bit 0 of its message.
const bundled = -1

func (s *scheduleStep) isBundle() bool { return s.own == bundled }

// spins returns the number of spins that the step's message depends on.
func (s *scheduleStep) spins() int {
	if s.isBundle() {
		return s.width + 1
	}
	return s.width
}

type input struct {
	step int32 // the one that made the message
	mask uint64
}

// schedule returns the schedule of an order of the component, or nil if the context ends.
func (c *component) schedule(t *order.Tree) *Schedule {
	p := &Schedule{Width: t.Width, factors: c.factors, steps: make([]scheduleStep, 0, len(t.Order))}
	waiting := make([][]input, len(t.Order)) // the inputs of each step of t
	for i := range int32(len(t.Order)) {
		if poll.Ended(c.ctx, int(i)) {
			return nil
		}
		s := c.stepOf(t, i)
		s.inputs = p.bundle(waiting[i], s.width)
		made := p.add(s)
		if parent := t.Parent(i); parent >= 0 {
			mask := maskOf(t.Bag(i)[1:], t.Bag(parent))
			waiting[parent] = append(waiting[parent], input{made, mask})
		}
	}
	p.Bits = p.steps[len(p.steps)-1].bits + spareBits
	p.divide(c.ctx)
	return p
}

// stepOf returns step i of t, without its inputs.
func (c *component) stepOf(t *order.Tree, i int32) scheduleStep {
	v, bag := t.Order[i], t.Bag(i)
	s := scheduleStep{width: len(bag), own: c.own[v]}
	var byPlace [widest]int32
	for j, u := range c.graph[v] {
		if t.Step[u] > i {
			place, _ := slices.BinarySearch(bag, t.Step[u])
			s.edgeMask |= 1 << place
			byPlace[place] = c.edges[v][j]
		}
	}
	s.edges = make([]int32, 0, bits.OnesCount64(s.edgeMask))
	for rest := s.edgeMask; rest != 0; rest &= rest - 1 {
		s.edges = append(s.edges, byPlace[bits.TrailingZeros64(rest)])
	}
	return s
}

// add appends a step, bounds its entries, and returns its number.
func (p *Schedule) add(s scheduleStep) int32 {
	s.bits = p.localBits(&s)
	for _, in := range s.inputs {
		s.bits += p.steps[in.step].bits
		p.steps[in.step].taker = input{int32(len(p.steps)), in.mask}
	}
	p.steps = append(p.steps, s)
	return int32(len(p.steps) - 1)
}

// localBits bounds the length of the product of a step's factors.
func (p *Schedule) localBits(s *scheduleStep) float64 {
	if s.isBundle() {
		return 0
	}
	sum := p.factors[s.own].bits
	for _, edge := range s.edges {
		sum += p.factors[edge].bits
	}
	return sum
}

// maskOf returns the mask that picks some spins from a bag. Both are increasing.
func maskOf(spins, bag []int32) (mask uint64) {
	for place, spin := range bag {
		if len(spins) > 0 && spins[0] == spin {
			mask |= 1 << place
			spins = spins[1:]
		}
	}
	return mask
}

// bundle replaces small inputs of a step by their products, so that its large message
// takes fewer passes. Each short clause of a heavy variable leaves such an input.
func (p *Schedule) bundle(inputs []input, width int) []input {
	if width >= bundleWidth && len(inputs) >= bundleInputs && tuned.Bundles.On() {
		inputs = p.pack(inputs, width-bundleMargin)
	}
	for len(inputs) > mostInputs {
		inputs = p.pack(inputs, width)
	}
	return inputs
}

// pack bundles runs of inputs that together have at most the given number of spins of the bag.
func (p *Schedule) pack(inputs []input, most int) (packed []input) {
	isLarge := func(in input) bool { return bits.OnesCount64(in.mask) > most }
	for _, in := range inputs {
		if isLarge(in) {
			packed = append(packed, in)
		}
	}
	inputs = slices.DeleteFunc(inputs, isLarge)
	slices.SortStableFunc(inputs, func(a, b input) int { return cmp.Compare(a.mask, b.mask) })
	for len(inputs) > 0 {
		n, union := 1, inputs[0].mask
		for n < min(len(inputs), mostInputs) && bits.OnesCount64(union|inputs[n].mask) <= most {
			union |= inputs[n].mask
			n++
		}
		packed = append(packed, p.addBundle(inputs[:n], union))
		inputs = inputs[n:]
	}
	return packed
}

// addBundle returns one input that is the product of several, whose masks make up union.
func (p *Schedule) addBundle(inputs []input, union uint64) input {
	if len(inputs) == 1 {
		return inputs[0]
	}
	s := scheduleStep{width: bits.OnesCount64(union), own: bundled, inputs: make([]input, len(inputs))}
	for j, in := range inputs {
		s.inputs[j] = input{in.step, extract(in.mask, union)}
	}
	return input{p.add(s), union}
}

// extract returns the bits of x that the mask picks, moved together.
func extract(x, mask uint64) (picked uint64) {
	for x &= mask; x != 0; x &= x - 1 {
		below := x&-x - 1
		picked |= 1 << bits.OnesCount64(mask&below)
	}
	return picked
}

// deposit undoes extract: it spreads the low bits of x over those of the mask.
func deposit(x, mask uint64) (spread uint64) {
	for ; x != 0 && mask != 0; mask &= mask - 1 {
		if x&1 != 0 {
			spread |= mask & -mask
		}
		x >>= 1
	}
	return spread
}

// entries returns the size of a message over the given number of spins, which is at most widest+2.
func entries(spins int) float64 { return float64(uint64(1) << spins) }
