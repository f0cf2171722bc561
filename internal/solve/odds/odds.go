// Package odds finds marginals: the chance of each variable of a kernel to be true in a random solution.
// It uses correlation decay alone (package bracket) and nothing random, so its intervals are certain.
//
// The variables lie in pieces (kernel.Piece): the edges, and each vertex's own matrix. The state of a piece
// says which of its ends it satisfies. An oriented edge from u to v, for one, satisfies u with a chance in
// proportion to that of v being satisfied without it. Trees are grown until such chances fix those of the
// states closely enough. Given the state, each variable of the piece has a known chance. So no variable's
// chance is further off than the states' are in total variation.
//
// Read odds.go for the steps, edge.go for one piece, forest.go for its trees, piece.go for the pieces that
// use the same trees, and then tuning.go.
package odds

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// ErrLoose says that brackets would not close to the tolerance within the work allowed.
var ErrLoose = bracket.ErrLoose

// Options say how close the chances of [Find] must be, and how to run it.
type Options struct {
	Tolerance float64
	Threads   int
	// MaxWork, unless 0, is what a pilot may predict before Find refuses, in units of about a
	// nanosecond. The pilot itself takes about a second at most.
	MaxWork float64
	// Coarse, if not nil, is told the odds at larger tolerances first, for a small part of the work, if that
	// is long or more than MaxWork. Calls may overlap.
	Coarse func(Odds)
	// Progress, if not nil, is told the fraction of the work that is done. Calls may overlap.
	Progress func(done float64)
}

// An Odds is the chance that a variable is true, which is certain to be within Error of Chance.
type Odds struct {
	Var           int32
	Chance, Error float64
}

// Find gives tell the odds, with an Error within the tolerance, of each variable of the given
// vertices and of the components that have dissolved. The vertices are whole components of k.
// Calls of tell may overlap. The error is the context's or [ErrLoose].
func Find(ctx context.Context, k *kernel.Traced, vertices []int32, opts Options, tell func(Odds)) error {
	if k.DistributeRounding() > opts.Tolerance/2 {
		return ErrLoose
	}
	s, err := newSetup(ctx, k, vertices, opts)
	if err != nil {
		return err
	}
	work, err := s.pilot(ctx)
	switch {
	case opts.Coarse == nil:
	case err == ErrLoose:
		s.coarsePasses(ctx, vertices, max(coarseFraction*opts.MaxWork, coarsePerVertex*float64(len(vertices))))
	case work > longWork:
		s.coarsePasses(ctx, vertices, coarseFraction*work)
	}
	if err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	return s.pass(ctx, vertices, tell)
}

// Tolerances yields round ones, ever smaller: 0.2, 0.1, 0.05, 0.02 and so on.
func Tolerances(yield func(float64) bool) {
	for scale := 10.0; yield(2/scale) && yield(1/scale) && yield(5/(10*scale)); scale *= 10 {
	}
}

// coarsePasses goes through the larger tolerances, until one would take more than the given work.
func (s setup) coarsePasses(ctx context.Context, vertices []int32, work float64) {
	final := s.Tolerance
	s.MaxWork, s.Progress = work, nil
	var due *setup // the pass that is next, unless a finer one is nearly as cheap
	var dueWork float64
	for tolerance := range Tolerances {
		s.Tolerance = (1 - coarseMargin) * tolerance
		work, err := math.Inf(1), ErrLoose
		if tolerance >= 2*final {
			work, err = s.pilot(ctx)
		}
		if due != nil && (err != nil || work >= coarseStep*dueWork) {
			err = cmp.Or(due.pass(ctx, vertices, s.Coarse), err)
			due = nil
		}
		if err != nil {
			return
		}
		if due == nil {
			dueWork = work
		}
		due = new(s)
	}
}

// pass tells the odds of every variable.
func (s *setup) pass(ctx context.Context, vertices []int32, tell func(Odds)) error {
	s.newFinder(ctx, tell).tellPiece(s.kernel.DissolvedPiece(), kernel.Chances{kernel.Neither: 1}, 0)

	blocks := slices.Collect(slices.Chunk(vertices, blockSize))
	var done atomic.Int64
	return s.each(ctx, len(blocks), tell, func(f *finder, b int) error {
		f.restart(math.Inf(1)) // so that no task depends on which worker had which before
		for pieces := range s.bundlesOf(blocks[b]) {
			if err := f.find(pieces); err != nil {
				return err
			}
		}
		if s.Progress != nil {
			s.Progress(float64(done.Add(1)) / float64(len(blocks)))
		}
		return nil
	})
}

// A setup is what all goroutines of one [Find] read.
type setup struct {
	Options
	kernel *kernel.Traced
	layout *bracket.Layout
	places []bracket.Place
	stars  []bracket.Place // see findStars

	bundles int      // of all the vertices
	subset  []bundle // for pilots, evenly spread
}

func newSetup(ctx context.Context, k *kernel.Traced, vertices []int32, opts Options) (*setup, error) {
	layout, places, err := bracket.NewLayout(ctx, k.Kernel, k.Values, vertices, opts.Threads)
	if err != nil {
		return nil, err
	}
	s := &setup{kernel: k, layout: layout, places: places, Options: opts}
	s.findStars(vertices)
	s.choosePilot(vertices)
	return s, nil
}

// each runs n tasks, until one fails.
func (s *setup) each(ctx context.Context, n int, tell func(Odds), run func(f *finder, task int) error) error {
	return parallel.Try(ctx, s.Threads, n, func(running context.Context) func(int) error {
		f := s.newFinder(running, tell)
		return func(task int) error { return run(f, task) }
	})
}

// choosePilot takes a subset of the bundles. One of the vertices would be no guide, since a hub may have half of all.
func (s *setup) choosePilot(vertices []int32) {
	for range s.bundlesOf(vertices) {
		s.bundles++
	}
	size := min(max(s.bundles/pilotStride, minPilot), maxPilot, s.bundles)
	i := 0
	for b := range s.bundlesOf(vertices) {
		if i*size >= len(s.subset)*s.bundles && len(s.subset) < size {
			s.subset = append(s.subset, slices.Clone(b))
		}
		i++
	}
}

// pilot predicts the work from the subset, and refuses if that is more than MaxWork.
func (s *setup) pilot(ctx context.Context) (work float64, err error) {
	if s.MaxWork == 0 || s.bundles == 0 {
		return 0, nil
	}
	workEach := s.MaxWork / float64(s.bundles) / bracket.NanosPerWork
	size := min(max(int(pilotWork/bracket.NanosPerWork/workEach), minPilot), len(s.subset))
	var spent atomic.Int64
	err = s.each(ctx, pilotGroups, func(Odds) {}, func(f *finder, group int) error {
		before := f.work()
		f.restart(workEach * float64(size) / pilotGroups)
		for i := group; i < size; i += pilotGroups {
			if err := f.find(s.subset[i*len(s.subset)/size]); err != nil {
				return err
			}
		}
		spent.Add(int64(f.work() - before))
		return nil
	})
	return bracket.NanosPerWork * float64(spent.Load()) * float64(s.bundles) / float64(size), err
}

// A finder finds odds on one goroutine.
type finder struct {
	*setup
	forest
	tell     func(Odds)
	unfolder *kernel.Unfolder
}

func (s *setup) newFinder(ctx context.Context, tell func(Odds)) *finder {
	return &finder{setup: s, forest: newForest(ctx, s.layout), tell: tell, unfolder: s.kernel.NewUnfolder(ctx)}
}

// find tells the odds of the variables in a bundle.
func (f *finder) find(b bundle) error {
	if b[0].view != hanging && f.stars[b[0].near] != noStar {
		b = f.findByStar(b)
	}
	for _, p := range b {
		f.hasStar, f.isGrown = false, false
		if err := f.findPiece(p.withoutStar()); err != nil {
			return err
		}
	}
	return f.err()
}

// findByStar is find, until the star's trees are too small for a piece. It returns that piece and the later ones.
func (f *finder) findByStar(b bundle) (rest bundle) {
	f.hasStar, f.isGrown = true, false
	f.star.Plant(f.places[b[0].near], f.places[b[0].far])
	f.leads = f.leads[:0]
	for _, p := range b {
		f.leads = append(f.leads, f.star.Tree(f.places[p.far]))
	}
	for len(b) > 0 && f.findPiece(b[0]) == nil {
		b = b[1:]
	}
	return b
}

func (f *finder) findPiece(p piece) error {
	chances, off, err := f.states(p)
	if err == nil {
		f.tellPiece(p.Piece, p.toKernel(chances), off)
	}
	return err
}

// tellPiece tells the odds of a piece's variables, given its states' chances and their total variation.
func (f *finder) tellPiece(p kernel.Piece, chances kernel.Chances, off float64) {
	off += f.kernel.DistributeRounding()
	f.unfolder.Distribute(p, chances, func(l clausegraph.Lit, chance float64) {
		if l.Negated() {
			chance = 1 - chance
		}
		f.tell(Odds{l.Var(), min(max(chance, 0), 1), off})
	})
}
