package sinkpop

import (
	"context"
	"iter"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/enumerate"
)

// Solutions yields every solution of any formula once; under a projection, every distinct projection. It leaves
// out those of weight 0. The order depends on f alone, and memory does not grow with their number. On Twice-SAT
// the delay between two is polynomial.
//
// If ctx ends first, it yields the context's error and stops. The formula must not change meanwhile.
func Solutions(ctx context.Context, f *cnf.Formula) iter.Seq2[Sample, error] {
	return func(yield func(Sample, error) bool) {
		nonzero, err := withoutZeroWeights(f)
		if err != nil {
			yield(Sample{}, err)
			return
		}
		r := &clausegraph.Reduction{NumVars: f.NumVars(), Projected: f.Projected(), Shown: f.Shown()}
		err = enumerate.Solutions(ctx, nonzero, func(values []uint64) bool {
			if err := ctx.Err(); err != nil {
				yield(Sample{}, err)
				return false
			}
			return yield(Sample{r: r, bits: slices.Clone(values)}, nil)
		})
		if err != nil {
			yield(Sample{}, err)
		}
	}
}

// withoutZeroWeights returns a copy of f with a unit clause against each shown literal of weight 0.
func withoutZeroWeights(f *cnf.Formula) (*cnf.Formula, error) {
	if err := f.Err(); err != nil {
		return nil, err
	}
	nonzero, shown := *f, f.Shown()
	for _, v := range f.WeightedVars() {
		_, isShown := slices.BinarySearch(shown, v)
		for _, l := range []cnf.Lit{cnf.Lit(v), -cnf.Lit(v)} {
			if (isShown || !f.Projected()) && front.Open(f).Of(l).Sign() == 0 {
				_ = nonzero.Assume(-l) // which keeps the error
			}
		}
	}
	return &nonzero, nonzero.Err()
}
