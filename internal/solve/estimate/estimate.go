// Package estimate estimates the count of a kernel, to within a tolerance with chance 1-delta.
//
// It is the reduction from counting to sampling of Jerrum and Sinclair. Put the clauses in force one at a
// time, and let s_i be the chance that a random solution of the earlier ones satisfies clause i. Then the
// count is the weight of all assignments times the product of the s_i.
//
// Correlation decay (package bracket) puts each s_i in a certain interval [lo_i, hi_i]. Write
//
//	gap_i = log(hi_i/lo_i)   and   mu_i = log(hi_i/s_i) <= gap_i.
//
// The logarithm of the product is the sum of the log hi_i less mu, the sum of the mu_i. Only mu is left to
// Monte Carlo. With a million gaps of 1e-5, say, it is a number from 0 to 10, and a trial of clause i
// hits with chance exactly mu_i/gap_i. Deeper trees cost more, but leave a smaller mu and so fewer trials.
//
// There are two estimates of mu, both by stratified sampling. The fixed-size one settles the number
// of trials without a look at their outcomes. The sequential one, for large kernels, stops once a confidence
// sequence by betting is narrow enough. A pilot chooses between them, and the depth, for speed alone.
//
// # Reading order
//
//   - estimate.go, fixed.go, rate.go: the steps, the fixed-size estimate, and why its trials suffice.
//   - worker.go, tally.go: growing the trees of a block of clauses, and keeping what they show.
//   - sequential.go, frame.go, confidence.go, strategy.go: the sequential estimate.
//   - envelope.go: the certain interval alone, and rejection sampling by it.
//   - pilot.go, depth.go, design.go, tuning.go: the choices that affect the speed.
package estimate

import (
	"context"
	"fmt"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// Options say how close an estimate must be, and how to run it.
type Options struct {
	Tolerance float64 // on the natural logarithm of the count
	Delta     float64 // the chance to be further off
	Seed      uint64
	Threads   int
	// Scale multiplies the work that the pilot allows before it refuses, and that a single coin may take.
	// It is 1 if it is 0.
	Scale float64
	// IsOutdone, if not nil, reports whether the caller has a way that is quicker than some work, in units of about
	// a nanosecond. The pilot then refuses.
	IsOutdone func(work float64) bool
	// Threshold, if not 0, fixes how far trees are grown. Tests set it high, so that
	// the coins carry the result.
	Threshold float64
	// Progress, if not nil, is told the fraction of the work that is done, and the
	// certain interval. Calls do not overlap.
	Progress func(done float64, certain Interval)
}

// ErrLoose is the refusal of a kernel whose brackets do not close.
var ErrLoose = bracket.ErrLoose

// ErrGaveUp is the kind of ErrLoose that comes after trials have begun, and so may depend on their outcomes.
var ErrGaveUp = fmt.Errorf("%w", ErrLoose)

// ErrTooFine is the kind of ErrLoose in which brackets close, but far too slowly for the tolerance.
var ErrTooFine error = tooFine{}

type tooFine struct{}

func (tooFine) Error() string { return "it would take weeks at this eps" }
func (tooFine) Unwrap() error { return ErrLoose }

// A RoundingError says that rounding would take up over half of the tolerance.
type RoundingError struct{ Rounding float64 }

func (e *RoundingError) Error() string {
	return fmt.Sprintf("rounding could move the logarithm of the count by %.1e", e.Rounding)
}

// A Subject is a kernel to be estimated. It is for one goroutine.
type Subject struct {
	kernel *kernel.Kernel
	values kernel.Values[xfloat.Float]

	// The latest layout is kept, since an estimate often follows a pilot of the same vertices.
	vertices []int32
	layout   *bracket.Layout
}

// NewSubject takes a kernel and the result of its Approximate.
func NewSubject(k *kernel.Kernel, values kernel.Values[xfloat.Float]) *Subject {
	return &Subject{kernel: k, values: values}
}

// Estimate returns the natural logarithm of the chance that the clauses among the given
// vertices, which are whole components of the kernel, are all satisfied, and an interval that is
// certain to hold it. Both allow for the rounding in the trees.
//
// The error is the context's, [ErrLoose] or a [*RoundingError]. The interval beside it is
// the one reached so far.
func (s *Subject) Estimate(ctx context.Context, vertices []int32, opts Options) (float64, Interval, error) {
	if len(vertices) == 0 {
		return 0, Interval{}, nil
	}
	e, err := s.newEstimator(ctx, vertices, opts)
	if err != nil {
		return 0, unknown, err
	}
	log, err := e.run(ctx)
	return log, e.certain(), err
}

// Pilot returns [ErrLoose] if the pilot of [Subject.Estimate] would at the default tolerance.
func (s *Subject) Pilot(ctx context.Context, vertices []int32, threads int, scale float64) error {
	opts := Options{Tolerance: usualTolerance, Delta: 0.01, Threads: threads, Scale: scale}
	e, err := s.newEstimator(ctx, vertices, opts)
	if err != nil {
		return err
	}
	chooser := e.newDepthChooser(ctx)
	chooser.onlyCloses = true
	_, err = chooser.choose(ctx)
	return err
}

// An estimator is one estimate under way.
type estimator struct {
	*bracket.Layout
	Options
	*findings
	blocks  [][]bracket.Place
	workers []*worker // kept from pass to pass for their memory
	passes  uint64    // with trials, so far; each has its own random streams
}

func (s *Subject) newEstimator(ctx context.Context, vertices []int32, opts Options) (*estimator, error) {
	if !slices.Equal(vertices, s.vertices) {
		layout, _, err := bracket.NewLayout(ctx, s.kernel, s.values, vertices, opts.Threads)
		if err != nil {
			return nil, err
		}
		s.vertices, s.layout = vertices, layout
	}
	blocks := cutBlocks(s.layout.Clauses)
	findings := newFindings(len(blocks), opts.Progress)
	return &estimator{Layout: s.layout, Options: opts, blocks: blocks, findings: findings}, nil
}

func (e *estimator) run(ctx context.Context) (float64, error) {
	// The cheapest brackets come first, so that a run that is stopped has an interval to show.
	if err := e.pass(ctx, e.allBlocks(), rootsOnly, 0); err != nil {
		return 0, err
	}
	chooser := e.newDepthChooser(ctx)
	fixed, err := chooser.choose(ctx)
	if err != nil {
		return 0, err
	}
	if _, isTimed := ctx.Deadline(); !isTimed && fixed.total() > mostWork*max(e.Scale, 1) {
		return 0, ErrTooFine
	}
	var sequential *design
	if e.Threshold == 0 && tuned.SequentialEstimate.On() {
		sequential, err = chooser.chooseDesign(ctx, fixed)
		if err != nil {
			return 0, err
		}
	}
	log, err := e.estimateBy(ctx, fixed, sequential)
	if err == ErrLoose {
		err = ErrGaveUp
	}
	return e.answer(log), err
}

// estimateBy estimates the logarithm sequentially, if there is a design for that. Otherwise, or if
// that is abandoned, it makes the fixed-size estimate with the delta that is left.
func (e *estimator) estimateBy(ctx context.Context, fixed prediction, sequential *design) (float64, error) {
	if sequential != nil {
		log, err := e.runSequential(ctx, sequential)
		if err != errAbandoned {
			return log, err
		}
		fixed.accuracy.delta *= 1 - sequentialDelta
	}
	d := depth{fixed.threshold, bracket.MaxNodes} // room for the few loose roots that the pilot has not met
	if err := e.runFixed(ctx, d, fixed.accuracy, fixed.mostGap); err != nil {
		return 0, err
	}
	var log xfloat.Sum
	for _, t := range e.tallies {
		log.Add(t.logHi)
		log.Add(-float64(t.hits) / t.rate)
	}
	return log.Value(), nil
}

// leastRounding is the least fraction of the tolerance that is set aside for rounding.
const leastRounding = 1e-3

// toleranceAfter returns what the given rounding leaves of the tolerance.
func (e *estimator) toleranceAfter(rounding float64) (float64, error) {
	if rounding > e.Tolerance/2 {
		return 0, &RoundingError{rounding}
	}
	return e.Tolerance - rounding, nil
}

// answer moves an estimate into the certain interval.
func (e *estimator) answer(log float64) float64 {
	certain := e.certain()
	if certain.width() < e.Tolerance/10 { // so few trials say less than the middle does
		return (certain.Lo + certain.Hi) / 2
	}
	return min(max(log, certain.Lo), certain.Hi)
}
