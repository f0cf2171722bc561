// Package sinkpop draws random solutions of formulas, and so sink-free orientations
// and edge covers of graphs: uniformly, or in proportion to their weights.
//
// Its centre is the algorithm of Cohn, Pemantle and Propp, "Generating a random
// sink-free orientation in quadratic time", Electronic Journal of Combinatorics 9
// (2002), R10. That is biased where a variable occurs twice with one sign, so such
// formulas are sampled by popping with undo. Both use only fair bits, and are exact.
//
// Weights are popped too where that is quick. Other weights, long chains and variables that occur
// more than twice take other samplers. All these are exact but for the rounding of their chances.
// [NewComplement] draws assignments that are not solutions, and so solutions of a DNF.
package sinkpop

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"sync/atomic"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/base/effort"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/refusal"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/reduce"
)

// A Method is a way to sample. All draw from the same law.
type Method string

const (
	// Auto chooses a sampler for each component, before any sample is drawn. Where it
	// pops sinks, it propagates units, gives a bare cycle one coin, and pops 64 samples
	// at once if all edges are oriented, or else one at a time with undo.
	Auto Method = "auto"
	// Paper is the paper's algorithm with no shortcut, so its pop counts are those
	// of the paper's theorems. It takes only Twice-SAT, with no weights and no
	// same-sign edges.
	Paper Method = "paper"
)

// Options adjust a [Sampler]. The zero value is the default.
type Options struct {
	Method Method  // Auto if empty
	Seed   *uint64 // a fresh one if nil
	// Threads is the most to use; all cores if 0. They share one budget of memory, so
	// very large samples get fewer. The samples do not depend on it.
	Threads int
	// Effort is how many times the default work may be spent before a refusal; 1 if 0. With math.Inf(1)
	// nothing is refused for lack of work. Under one seed, every effort that gives samples gives the same.
	Effort float64
}

// The reasons, besides [reduce.NotTwiceError] and [reduce.TooHardError], why [New]
// refuses an instance.
var (
	// ErrUnsatisfiable is also returned if every solution weighs 0. It matches that of package marginal.
	ErrUnsatisfiable = error(refusal.Unsatisfiable("there is no solution to sample"))
	ErrWeighted      = errors.New("samples cannot honour weights that are negative, nor any with the method paper")
	ErrSameSign      = errors.New(
		"the paper's algorithm is biased where a variable occurs twice with one sign, as in edge covers")
)

// A Sampler draws independent solutions, each with a chance in proportion to its
// weight; under a projection, the distinct projections. Goroutines may share one. The
// same calls in the same order on a sampler with the same seed give the same samples.
//
// A Sampler comes from [New], [NewContext] or [NewComplement]. The zero value yields only an error.
type Sampler struct {
	*recipe
	seed    uint64
	threads int
	batches atomic.Uint64 // promised so far; each has its own random stream
}

// New is [NewContext] with a context that never ends.
func New(in *reduce.Instance, opts Options) (*Sampler, error) {
	return NewContext(context.Background(), in, opts)
}

// NewContext returns a sampler of the instance's solutions. Beyond Twice-SAT, setting
// it up or refusing can take some seconds. The sampler outlives ctx.
func NewContext(ctx context.Context, in *reduce.Instance, opts Options) (*Sampler, error) {
	if in == nil {
		return nil, errors.New("the instance is nil")
	}
	choose := func() (*recipe, error) { return autoRecipe(ctx, in, opts) }
	switch opts.Method {
	case Auto, "":
	case Paper:
		choose = func() (*recipe, error) { return paperRecipe(in) }
	default:
		return nil, fmt.Errorf("unknown sampling method %q; expected auto or paper", opts.Method)
	}
	return setUp(ctx, opts, choose)
}

func setUp(ctx context.Context, opts Options, choose func() (*recipe, error)) (*Sampler, error) {
	if err := effort.Check(opts.Effort); err != nil {
		return nil, err
	}
	p, err := parallel.Detach(ctx, choose)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	return &Sampler{recipe: p, seed: random.Seed(opts.Seed), threads: p.workers(opts.Threads)}, nil
}

func (s *Sampler) isZero() bool { return s == nil || s.recipe == nil }

// Seed returns the seed in use.
func (s *Sampler) Seed() uint64 {
	if s.isZero() {
		return 0
	}
	return s.seed
}

// PopBound returns the paper's bound n(n-1)/2 on the mean number of pops, where n
// counts the clauses, and one vertex with a loop if there are private variables.
// It is proved unless there are same-sign edges, weights, or components that are not popped.
func (s *Sampler) PopBound() (bound int64, proved bool) {
	if s.isZero() {
		return 0, false
	}
	n := int64(s.r.Clauses()) + int64(min(1, s.r.Edges[clausegraph.Private]))
	return n * (n - 1) / 2, !s.unbounded
}

// Sample draws one sample. For many, [Sampler.Samples] is much faster.
func (s *Sampler) Sample(ctx context.Context) (sample Sample, err error) {
	for sample, err = range s.Samples(ctx, 1) {
	}
	return sample, err
}

// Samples yields n new samples, with bounded memory however large n is. If ctx
// ends first, it yields the context's error and stops. Nothing else ends it early.
func (s *Sampler) Samples(ctx context.Context, n int) iter.Seq2[Sample, error] {
	return func(yield func(Sample, error) bool) {
		for batch, err := range s.Batches(ctx, n) {
			if err != nil {
				yield(Sample{}, err)
				return
			}
			for _, sample := range batch {
				if ctx.Err() != nil {
					yield(Sample{}, ctx.Err())
					return
				}
				if !yield(sample, nil) {
					return
				}
			}
		}
	}
}

// Batches is [Sampler.Samples] in the groups, of up to 64, in which the samples
// are drawn. The caller may keep them.
func (s *Sampler) Batches(ctx context.Context, n int) iter.Seq2[[]Sample, error] {
	return func(yield func([]Sample, error) bool) {
		if n <= 0 {
			return
		}
		if s.isZero() {
			yield(nil, errors.New("the sampler does not come from New"))
			return
		}
		size := s.batchSize()
		count := (n-1)/size + 1
		first := s.batches.Add(uint64(count)) - uint64(count)
		start := func(ctx context.Context) func(int) batch {
			draw := s.newDrawer(ctx)
			return func(i int) batch {
				samples, err := draw(random.Stream(s.seed, random.Sampling, first+uint64(i)), min(size, n-i*size))
				return batch{samples, err}
			}
		}
		left := n
		for b := range parallel.Ordered(ctx, s.threads, count, start) {
			if b.err != nil {
				yield(nil, b.err)
				return
			}
			left -= len(b.samples)
			if !yield(b.samples, nil) {
				return
			}
		}
		if left > 0 {
			yield(nil, ctx.Err())
		}
	}
}
