package main

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/count"
	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/solve/karpluby"
)

// wantsComplement reports whether a command asks about the complement of an item's formula. A DNF is
// read as its negation. The item may be nil.
func wantsComplement(c *cli.Context, item *reading.Item) bool {
	return c.Bool("complement") != (item != nil && item.Format == reading.DNF)
}

// checkShown refuses assumptions about the hidden variables of a DNF, which its negation lacks.
func (in *input) checkShown(lits []cnf.Lit) error {
	if in.Format != reading.DNF || !in.Formula.Projected() {
		return nil
	}
	shown := in.Formula.Shown()
	for _, l := range lits {
		if _, isShown := slices.BinarySearch(shown, l.Var()); !isShown {
			return fmt.Errorf("variable %d is hidden, and a DNF takes assumptions only about shown ones", l.Var())
		}
	}
	return nil
}

// roughLogTotal returns the logarithm of the total weight, in a small part of the time that the exact
// one takes. It ignores signs, and reports false under a projection or assumptions.
func roughLogTotal(f *cnf.Formula) (log float64, ok bool) {
	if f.Projected() || len(f.Assumed()) > 0 {
		return 0, false
	}
	weighted := f.WeightedVars()
	total := xfloat.New(1)
	for _, v := range weighted {
		total = total.Mul(store.Weight(f, v).Magnitude().Add(store.Weight(f, -v).Magnitude()))
	}
	return total.Log() + float64(f.NumVars()-len(weighted))*math.Ln2, true
}

// nearTotal returns a note if a count may be so near the total weight that the rest is what matters.
func nearTotal(ctx context.Context, f *cnf.Formula, result count.Result) (notes []string) {
	const near = 0.99
	const margin = 0.001 // far above the rounding of roughLogTotal
	if log, ok := roughLogTotal(f); ok && result.Log10Upper*math.Ln10 < log+math.Log(near)-margin {
		return nil
	}
	space := karpluby.NewSpace(f)
	if space.Negative || space.IsZero() {
		return nil
	}
	logTotal := product.Log(space.Total)
	if result.Log10Upper*math.Ln10 < logTotal.Value()+math.Log(near) {
		return nil
	}
	if result.Exact == nil || !isCheapBeside(result.Exact, space.Total) {
		return []string{"the count may be near the total weight, and says little of the rest; --complement counts that"}
	}
	total, err := product.Exact(ctx, space.Total)
	if err != nil {
		return nil
	}
	// Subtracting the fractions would put the rest in lowest terms, which takes quadratic time.
	top := product.Mul(total.Num(), result.Exact.Denom())
	top = new(big.Int).Sub(top, product.Mul(result.Exact.Num(), total.Denom()))
	if top.Sign() == 0 {
		return nil
	}
	rest := xfloat.Abs(top).Div(xfloat.Abs(total.Denom())).Div(xfloat.Abs(result.Exact.Denom()))
	rounded := count.Result{Log10: rest.Log() / math.Ln10}
	return []string{fmt.Sprintf("complement: %v, which --complement gives in full", rounded)}
}

// isCheapBeside reports whether multiplying out the total takes next to no work, or no more than the count did.
func isCheapBeside(count *big.Rat, total []product.Power) bool {
	const unnoticed = 5e7
	work, _ := product.Cost(total, 0)
	own, _ := product.Cost([]product.Power{{Base: count, N: 1}}, 0)
	return work <= unnoticed+own
}
