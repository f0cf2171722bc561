package count

import (
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/enumerate"
)

// enumerate has gini list the solutions of the formula as it is given, within the given work. That
// shares no step with the other methods, and so is a second opinion.
func (c *counter) enumerate(ctx context.Context, f *cnf.Formula, work float64) (Result, error) {
	result, err := c.list(ctx, f, work)
	result.ByGini = true
	return result, err
}

func (c *counter) list(ctx context.Context, f *cnf.Formula, work float64) (Result, error) {
	c.begin(Enumerate)
	found, err := enumerate.Count(ctx, f, work)
	factors := append(found.Factors, product.Of(found.Found))
	if slices.ContainsFunc(factors, func(p product.Power) bool { return p.Base.Sign() == 0 }) {
		return c.zero(found.Satisfiable), err
	}
	stopped := err
	return parallel.Detach(ctx, func() (Result, error) {
		if !c.state().signUnknown { // then what is yet to be found can only add
			c.observe(0, logOfFactors(factors).times(interval{0, math.Inf(1)}))
		}
		if stopped != nil {
			return Result{}, stopped
		}
		if err := c.checkProduct(product.Cost(factors, 0)); err != nil {
			return Result{}, err
		}
		count, err := product.Exact(ctx, factors)
		if err != nil {
			return Result{}, err
		}
		return c.exact(count, found.Satisfiable), nil
	})
}
