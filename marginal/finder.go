package marginal

import (
	"context"
	"iter"
	"slices"
	"sync"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/junction"
	"github.com/twicesat/twicesat/internal/solve/odds"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/solve/search"
)

// A finder gathers the marginals of one reduction. Every bound is certain at all times.
type finder struct {
	ctx       context.Context
	r         *clausegraph.Reduction
	tolerance float64
	threads   int
	linked    int                // the variables of the graph
	done      int                // those of them that have their bounds
	report    func(done float64) // is told that fraction

	mu     sync.Mutex // held while bounds are written or copied
	bounds []bound
}

// slack is the part of the tolerance that is kept for taking a middle and a complement.
const slack = 4 * xfloat.Ulp

func newFinder(ctx context.Context, r *clausegraph.Reduction, opts Options, report func(float64)) *finder {
	f := &finder{ctx: ctx, r: r, tolerance: opts.Tolerance, threads: opts.Threads, report: report}
	f.bounds = make([]bound, r.Vars)
	for v, state := range r.States {
		switch {
		case state.IsOpen():
			f.bounds[v] = anything
			f.linked++
		case state == clausegraph.Free:
			w := r.Weight(int32(v))
			f.bounds[v] = fraction(w[0], w[1])
		}
	}
	return f
}

// result returns the marginals so far. Its tolerance is the one asked for or, if that is not
// reached yet, a round one that is.
func (f *finder) result() *Result {
	f.mu.Lock()
	res := &Result{r: f.r, bounds: slices.Clone(f.bounds), tolerance: f.tolerance}
	f.mu.Unlock()
	reach := 0.0
	for v := range f.open() {
		reach = max(reach, min(res.bounds[v].width()/2+slack, anyTolerance))
	}
	if reach <= f.tolerance {
		return res
	}
	res.tolerance = anyTolerance
	for tolerance := range odds.Tolerances {
		if tolerance < reach {
			break
		}
		res.tolerance = tolerance
	}
	return res
}

// open yields each variable that is neither fixed nor free and stands for shown ones, with a DIMACS
// literal that equals it.
func (f *finder) open() iter.Seq2[int32, int] {
	return func(yield func(int32, int) bool) {
		seen := make([]bool, f.r.Vars)
		for v := range int32(f.r.Vars) {
			lit, root := f.r.Name(v), f.r.Root(v)
			if !f.r.IsShown(lit) || !f.r.States[root.Var()].IsOpen() || seen[root.Var()] {
				continue
			}
			seen[root.Var()] = true
			if root.Negated() {
				lit = -lit
			}
			if !yield(root.Var(), lit) {
				return
			}
		}
	}
}

// set records the bound of a variable.
func (f *finder) set(v int32, b bound) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.bounds[v] = b
}

// improve records a bound if it is the narrowest so far.
func (f *finder) improve(v int32, b bound) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if b.width() < f.bounds[v].width() {
		f.bounds[v] = b
	}
}

// settle records the last bound of a variable of the graph.
func (f *finder) settle(v int32, b bound) {
	const reports = 100
	f.set(v, b)
	f.done++
	if f.done%(1+f.linked/reports) == 0 {
		f.report(float64(f.done) / float64(f.linked))
	}
}

// byComponents has an engine find the marginals of each component.
func (f *finder) byComponents(opts plan.Options, uses plan.Uses) error {
	f.done = 0
	return plan.Distribute(f.ctx, plan.Distributions, f.r, opts, uses)
}

func (f *finder) uses() plan.Uses {
	const easyWork = 1e5 // a few times what a random cubic formula takes at the default tolerance
	return plan.Uses{Elimination: f.byElimination, Search: f.bySearch, Brackets: f.byBrackets, EasyWork: easyWork}
}

func (f *finder) byBrackets(p *plan.Part, work float64) error {
	vars := min(p.Arcs/2, f.linked-f.done) // near enough for a report of progress
	boundOf := func(o odds.Odds) bound { return around(o.Chance, o.Error+xfloat.Ulp) }
	opts := odds.Options{
		Tolerance: f.tolerance - 2*slack,
		Threads:   f.threads,
		MaxWork:   work,
		Coarse:    func(o odds.Odds) { f.improve(o.Var, boundOf(o)) },
		Progress:  func(done float64) { f.report((float64(f.done) + done*float64(vars)) / float64(f.linked)) },
	}
	err := odds.Find(f.ctx, p.Kernel, p.Vertices, opts, func(o odds.Odds) { f.set(o.Var, boundOf(o)) })
	if err == nil {
		f.done += vars
	}
	return err
}

func (f *finder) byElimination(law *junction.Law) error {
	return law.Marginals(f.ctx, func(v int32, chance, rounding float64) { f.settle(v, around(chance, rounding)) })
}

func (f *finder) bySearch(d *search.Diagram) error {
	for v, chance := range d.Marginals(f.ctx) {
		f.settle(v, bound{exactly(chance[0]).low, exactly(chance[1]).high})
	}
	return f.ctx.Err()
}
