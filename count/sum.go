package count

import (
	"math"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/solve/plan"
)

// forOneOfSeveral returns a counter for a term of a sum. A term's interval says little of the
// sum, so only the fraction of the work that is done is passed on.
func (c *counter) forOneOfSeveral(t plan.Term) *counter {
	opts := c.Options
	opts.Seed = &c.seed
	opts.Progress = func(p Progress) { c.advance((float64(t.Index) + p.Done) / float64(t.Terms)) }
	return newCounter(opts)
}

// sum adds up counts. If any is an estimate, none is negative.
func (c *counter) sum(terms []Result) Result {
	if len(terms) == 1 {
		return terms[0]
	}
	if slices.ContainsFunc(terms, func(r Result) bool { return r.Enumerated }) {
		c.begin(Enumerate)
	}
	if !slices.ContainsFunc(terms, func(r Result) bool { return r.Exact == nil }) {
		total := new(big.Rat)
		for _, r := range terms {
			total = product.Sum(total, r.Exact)
		}
		return c.exact(total, true)
	}
	largest := math.Inf(-1)
	for _, r := range terms {
		largest = max(largest, r.Log10)
	}
	var scaled float64
	for _, r := range terms {
		scaled += math.Pow(10, r.Log10-largest)
	}
	c.begin(Popping)
	return c.estimate(largest*math.Ln10+math.Log(scaled), c.state().certain)
}
