package main

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/count"
	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/total"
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

// nearTotal returns a note if a count may be so near the total weight that the rest is what matters.
func nearTotal(ctx context.Context, f *cnf.Formula, result count.Result) (notes []string) {
	if !total.IsNear(ctx, f, result.Log10Upper*math.Ln10) {
		return nil
	}
	log, isKnown := 0.0, false
	if result.Exact != nil {
		log, isKnown = total.LogLess(ctx, f, result.Exact)
	}
	switch {
	case !isKnown:
		return []string{"the count may be near the total weight, and says little of the rest; --complement counts that"}
	case math.IsInf(log, -1):
		return nil
	}
	return []string{fmt.Sprintf("complement: %v, which --complement gives in full", count.Result{Log10: log / math.Ln10})}
}
