package count

import (
	"context"
	"fmt"

	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/plain"
)

// checkPlain refuses what the method Plain cannot take, if that is the one asked for.
func (c *counter) checkPlain(r *clausegraph.Reduction) error {
	switch {
	case c.Method != Plain:
	case r.Biased:
		return fmt.Errorf("%w: the method plain counts uniform samples", ErrWeights)
	case !r.Zero && len(r.Heavy) > 0:
		return errHeavy
	}
	return nil
}

// runsPlain reports whether the method is Plain, and the reduction has left it anything to do.
func (c *counter) runsPlain(r *clausegraph.Reduction) bool {
	return c.Method == Plain && !r.Zero && r.Clauses() > 0
}

func (c *counter) plain(ctx context.Context, r *clausegraph.Reduction) (Result, error) {
	c.boundReduction(r)
	// The estimate is held to this interval alone, and so owes nothing to brackets.
	certain := c.state().certain
	all := logOfFactors(r.Factors).plus(logAllAssignments(r, c.Threads))
	t, err := tolerance(c.Eps, all.rounding, certain)
	if err != nil {
		return Result{}, err
	}
	if err := c.boundPlain(ctx, r); err != nil {
		return Result{}, err
	}

	logChance, err := plain.Estimate(ctx, &r.Graph, plain.Options{
		Tolerance: t,
		Delta:     c.Delta,
		Seed:      c.seed,
		Threads:   c.Threads,
		Progress:  c.advance,
	})
	if err != nil {
		return Result{}, err
	}
	return c.estimate(all.value+logChance, certain), nil
}

// boundPlain spends a trifle of the time of the rounds on a certain interval, since
// rounds that are stopped halfway say nothing certain.
func (c *counter) boundPlain(ctx context.Context, r *clausegraph.Reduction) error {
	if r.Clauses() <= instantPlain {
		return nil
	}
	t, err := c.newTerm(ctx, r, c.planOptions())
	if err != nil {
		return err
	}
	clauses := float64(r.Clauses())
	return t.boundByBrackets(ctx, boundWorkPerSquare*clauses*clauses)
}
