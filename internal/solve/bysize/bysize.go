// Package bysize counts the solutions of each size: with each number of true variables.
//
// A count by size is a count in which each true shown variable weighs x: a polynomial
// in x. It is the product of one polynomial for each component. The matrices of the
// kernel's dissolved part are evaluated in polynomials. Any other component is counted
// as ever, in integers, with a power of two for x that is greater than its
// coefficients; they are then the digits of the count (Kronecker's substitution).
package bysize

import (
	"cmp"
	"context"
	"maps"
	"math/big"
	"math/bits"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/polynomial"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/kernel"
	"github.com/twicesat/twicesat/internal/solve/plan"
)

// Options are the terms of a count. The wish of the plan must be for an exact one.
type Options struct {
	plan.Options
	Weights   func(v int) [2]*big.Rat         // of true and false, by the variable's number in the formula
	CheckCost func(work, bytes float64) error // refuses a result that would take so much
	Progress  func(done float64)
}

// A Result has the count of each size, and no counts if all are 0.
type Result struct {
	Counts   []*big.Rat
	Total    *big.Rat
	Searched bool // some component was counted by the search
}

type counter struct {
	Options
	searched bool
}

// Count counts the solutions of a formula. The error is that of the context, the planner or CheckCost.
func Count(ctx context.Context, r *clausegraph.Reduction, opts Options) (Result, error) {
	c := &counter{Options: opts}
	r, err := r.Reweigh(ctx, standIn)
	if err != nil {
		return Result{}, err
	}
	if r.Zero {
		return Result{Total: new(big.Rat)}, nil
	}
	w, err := c.weighBySize(ctx, r)
	if err != nil {
		return Result{}, err
	}
	factors, err := c.graphPolynomials(ctx, w)
	if err != nil {
		return Result{}, err
	}
	p, err := c.multiply(ctx, append(factors, w.freePolynomials(ctx)...))
	if err != nil {
		return Result{}, err
	}
	return c.sizes(ctx, p, w)
}

// Sum adds up the results for formulas that have no solution in common. It reuses the first.
func Sum(terms []Result) Result {
	sum := terms[0]
	for _, term := range terms[1:] {
		sum.Total.Add(sum.Total, term.Total)
		sum.Searched = sum.Searched || term.Searched
		for size, count := range term.Counts {
			if size == len(sum.Counts) {
				sum.Counts = append(sum.Counts, new(big.Rat))
			}
			sum.Counts[size].Add(sum.Counts[size], count)
		}
	}
	for len(sum.Counts) > 0 && sum.Counts[len(sum.Counts)-1].Sign() == 0 { // negative weights have cancelled
		sum.Counts = sum.Counts[:len(sum.Counts)-1]
	}
	return sum
}

// graphPolynomials returns polynomials whose product is that of the clause graph.
func (c *counter) graphPolynomials(ctx context.Context, w *sizeWeights) ([]polynomial.Polynomial, error) {
	symbols, meaning := w.symbolic()
	p, err := plan.NewCount(ctx, symbols, c.Options.Options)
	if err != nil {
		return nil, err
	}
	byWords := make(map[int][][]int32) // components by the size of their digits
	for _, vertices := range p.Kernel.Components() {
		words := roundUp(polynomial.Words(w.bits(p.InGraph(vertices))))
		byWords[words] = append(byWords[words], vertices)
	}
	var factors []polynomial.Polynomial
	// The largest go first, so that a refusal comes early.
	for _, words := range slices.Backward(slices.Sorted(maps.Keys(byWords))) {
		counts, err := c.countComponents(ctx, w.packed(words), byWords[words])
		if err != nil {
			return nil, err
		}
		for _, n := range counts {
			factors = append(factors, polynomial.Unpack(n, words))
		}
	}
	values, err := kernel.Evaluate(ctx, p.Kernel, p.Dissolved(), meaning)
	if err != nil {
		return nil, err
	}
	return append(factors, values.Of(p.Kernel.Dissolved)[0][0]), nil
}

// roundUp returns a number that is at most an eighth above n, and is one of few: each
// size of digit takes a pass over the formula.
func roundUp(n int) int {
	const significant = 4
	unit := 1 << max(0, bits.Len(uint(n))-significant)
	return (n + unit - 1) / unit * unit
}

// countComponents counts some components of the kernel of r exactly. Its vertices
// do not depend on the weights.
func (c *counter) countComponents(ctx context.Context, r *clausegraph.Reduction, which [][]int32) ([]*big.Int, error) {
	p, err := plan.NewCount(ctx, r, c.Options.Options)
	if err != nil {
		return nil, err
	}
	if err := p.Choose(ctx, which); err != nil {
		return nil, err
	}
	if err := p.CountComponents(ctx, c.Progress); err != nil {
		return nil, err
	}
	c.searched = c.searched || p.Uses(plan.Search)
	counts := make([]*big.Int, len(p.Components))
	for i, component := range p.Components {
		counts[i] = component.Count
	}
	return counts, nil
}

// multiply returns the product of one or more polynomials. It pairs those of like degree.
func (c *counter) multiply(ctx context.Context, factors []polynomial.Polynomial) (polynomial.Polynomial, error) {
	rounds := bits.Len(uint(len(factors) - 1))
	for round := range rounds {
		slices.SortStableFunc(factors, func(p, q polynomial.Polynomial) int { return cmp.Compare(len(p), len(q)) })
		products := make([]polynomial.Polynomial, len(factors)/2)
		err := parallel.Each(ctx, c.Threads, len(products), func(i int) {
			products[i] = factors[2*i].Mul(factors[2*i+1])
		})
		if err != nil {
			return nil, err
		}
		factors = append(products, factors[2*len(products):]...)
		c.Progress(float64(round+1) / float64(rounds))
	}
	return factors[0], ctx.Err()
}

// sizes returns the counts, given the polynomial of the variables that are not fixed.
func (c *counter) sizes(ctx context.Context, p polynomial.Polynomial, w *sizeWeights) (Result, error) {
	if len(p) == 0 { // negative weights have cancelled
		return Result{Total: new(big.Rat)}, nil
	}
	scale, err := product.Exact(ctx, w.scales)
	if err != nil {
		return Result{}, err
	}
	isOne := scale.Cmp(big.NewRat(1, 1)) == 0
	scaled := func(n *big.Int) *big.Rat {
		count := new(big.Rat).SetInt(n)
		if !isOne && n.Sign() != 0 {
			count.Mul(count, scale)
		}
		return count
	}
	counts := make([]*big.Rat, w.fixedTrue+len(p))
	err = parallel.Each(ctx, c.Threads, len(counts), func(k int) {
		if k < w.fixedTrue {
			counts[k] = new(big.Rat)
		} else {
			counts[k] = scaled(p[k-w.fixedTrue])
		}
	})
	if err != nil {
		return Result{}, err
	}
	sum := new(big.Int)
	for _, n := range p {
		sum.Add(sum, n)
	}
	return Result{counts, scaled(sum), c.searched}, nil
}
