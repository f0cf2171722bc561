package sinkpop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/karpluby"
)

var errHidden = errors.New("the complement cannot be sampled under a projection that hides a variable of a clause")

// NewComplement returns a sampler of the assignments that have the literals of [cnf.Formula.Assume],
// and are not solutions. It takes any formula, but under a projection no clause may depend on a
// hidden variable. For an instance, pass [reduce.Instance.Formula]. The method must be [Auto].
func NewComplement(ctx context.Context, f *cnf.Formula, opts Options) (*Sampler, error) {
	if err := f.Err(); err != nil {
		return nil, err
	}
	if cmp.Or(opts.Method, Auto) != Auto {
		return nil, fmt.Errorf("a complement or a DNF is sampled only by the method auto, not %s", opts.Method)
	}
	return setUp(ctx, opts, func() (*recipe, error) { return complementRecipe(ctx, f) })
}

func complementRecipe(ctx context.Context, f *cnf.Formula) (*recipe, error) {
	clauses, err := karpluby.Load(ctx, f)
	switch {
	case err != nil:
		return nil, err
	case clauses.Negative:
		return nil, ErrWeighted
	case clauses.Len() == 0 || clauses.Weightless:
		return nil, ErrUnsatisfiable
	case clauses.Hidden:
		return nil, errHidden
	}
	r := clausegraph.NewReduction() // which only names the variables of a sample
	r.NumVars, r.Projected, r.Shown = f.NumVars(), f.Projected(), f.Shown()
	trials := clauses.Trials(ctx)
	p := &recipe{r: r, unbounded: true, extraBytes: trials.Bytes()}
	p.composite = func(ctx context.Context) drawer {
		batch := trials.NewBatch()
		return func(rng *rand.Rand, size int) (samples []Sample, err error) {
			for len(samples) < size && ctx.Err() == nil {
				samples = append(samples, firstHits(ctx, r, batch, batch.Run(rng), size-len(samples))...)
			}
			return samples, ctx.Err()
		}
	}
	return p, nil
}

// firstHits returns the assignments of up to n of the lanes that hit.
func firstHits(ctx context.Context, r *clausegraph.Reduction, batch *karpluby.Batch, hits uint64, n int) []Sample {
	if hits == 0 {
		return nil
	}
	var samples []Sample
	for range min(n, bits.OnesCount64(hits)) {
		samples = append(samples, Sample{r: r, bits: make([]uint64, (r.NumShown()+63)/64)})
	}
	for i := range poll.UpTo(ctx, r.NumShown()) {
		value, lanes := batch.Value(r.ShownName(int(i))), hits
		for _, s := range samples {
			s.bits[i/64] |= value >> bits.TrailingZeros64(lanes) & 1 << (i % 64)
			lanes &= lanes - 1
		}
	}
	return samples
}
