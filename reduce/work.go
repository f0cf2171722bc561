package reduce

import (
	"context"
	"iter"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/large"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
)

type lit = clausegraph.Lit

// work is a formula on its way to being a graph. Every step keeps its count.
//
// Once ctx has ended, the loops of every step stop short. What they leave is then
// meaningless, and whoever made the work must look at ctx before using it.
type work struct {
	*clausegraph.Reduction
	ctx      context.Context
	threads  int
	effort   float64
	conflict bool // the clauses had no solution, and were dropped

	list        clauselist.List
	origins     []int32 // see origin; nil until a clause is dropped
	occurrences []uint8 // of each literal, as of the last clean-up; counting stops at 3
	hidden      []bool  // for each variable, that it is not counted; nil without a projection

	factorOf map[number.Value]int // the index in Factors of each base that was packed
}

func (w *work) len() int                   { return w.list.Len() }
func (w *work) clause(c int32) []lit       { return w.list.At(c) }
func (w *work) clauses() iter.Seq[int32]   { return poll.UpTo(w.ctx, w.len()) }
func (w *work) variables() iter.Seq[int32] { return poll.UpTo(w.ctx, w.Vars) }
func (w *work) stopped() bool              { return w.ctx.Err() != nil }
func (w *work) isHidden(v int32) bool      { return w.hidden != nil && w.hidden[v] }
func (w *work) isHeavy(v int32) bool       { return w.timesSeen(v) > 2 }

// timesSeen returns how often v occurs, or some number above 2 if it is heavy.
func (w *work) timesSeen(v int32) uint8 {
	l := clausegraph.MakeLit(v, false)
	return w.occurrences[l] + w.occurrences[l.Not()]
}

// load copies the formula, with a unit clause for each assumed literal.
func (s *source) load(ctx context.Context) *work {
	f, assumed := s.formula, s.assumed
	w := &work{Reduction: clausegraph.NewReduction(), ctx: ctx, threads: s.options.Threads, effort: s.options.Effort}
	if !tuned.ParallelReduction.On() {
		w.threads = 1
	}
	w.NumVars = f.NumVars()
	w.Weighted = f.Weighted()
	index, vars := clauselist.NumberVariables(w.ctx, f, assumed)
	w.Names, w.Vars, w.Unnumbered = index.Names, vars, w.NumVars-vars
	w.loadClauses(f, &index, len(assumed))
	for i := range poll.UpTo(ctx, len(assumed)) {
		w.addUnit(index.Literal(int(assumed[i])))
	}
	w.States = large.Zeros[clausegraph.State](w.Vars)
	if f.Projected() {
		w.loadProjection(f.Shown())
	}
	return w
}

// loadClauses copies those of f, and leaves room for some units.
func (w *work) loadClauses(f *cnf.Formula, index *clauselist.Numbering, units int) {
	start := large.Make[int32](f.NumClauses() + 1 + units)[:f.NumClauses()+1]
	start[0] = 0
	for c := range f.NumClauses() {
		start[c+1] = start[c] + int32(len(f.Clause(c)))
	}
	lits := large.Make[lit](f.NumLits() + units)[:f.NumLits()]
	parallel.Runs(w.ctx, w.threads, f.NumClauses(), func(from, to int32) {
		i := start[from]
		for c := from; c < to; c++ {
			for _, l := range f.Clause(int(c)) {
				lits[i] = index.Literal(int(l))
				i++
			}
		}
	})
	w.list = clauselist.List{Start: start, Lits: lits}
}

func (w *work) loadProjection(shown []int) {
	w.Projected = true
	w.Shown = shown
	w.hidden = slices.Repeat([]bool{true}, w.Vars)
	w.Unnumbered = 0
	for i := range poll.UpTo(w.ctx, len(shown)) {
		if v, ok := w.Index(shown[i]); ok {
			w.hidden[v] = false
		} else {
			w.Unnumbered++
		}
	}
}

// origin returns the index of a clause in the formula. After projection and simplification it means nothing.
func (w *work) origin(c int32) int32 {
	if w.origins == nil {
		return c
	}
	return w.origins[c]
}

func (w *work) addUnit(l lit) {
	if w.origins != nil {
		w.origins = append(w.origins, int32(w.len()))
	}
	w.list.Add(l)
}

// rewrite passes each clause to edit, which may shorten it in place or drop it.
func (w *work) rewrite(edit func(c int32, lits []lit) (shorter []lit, keep bool)) {
	var kept, from int32
	for c := range w.clauses() {
		to := w.list.Start[c+1]
		lits, keep := edit(c, w.list.Lits[from:to])
		if keep {
			at := w.list.Start[kept]
			if at != from {
				copy(w.list.Lits[at:], lits)
			}
			if kept != c {
				w.moveOrigin(c, kept)
			}
			w.list.Start[kept+1] = at + int32(len(lits))
			kept++
		}
		from = to
	}
	w.truncate(kept)
}

func (w *work) moveOrigin(from, to int32) {
	if w.origins == nil {
		w.origins = large.Make[int32](w.len())
		for c := range w.origins {
			w.origins[c] = int32(c)
		}
	}
	w.origins[to] = w.origins[from]
}

// truncate keeps the first n clauses.
func (w *work) truncate(n int32) {
	w.list.Start = w.list.Start[:n+1]
	if w.origins != nil {
		w.origins = w.origins[:n]
	}
	w.list.Lits = w.list.Lits[:w.list.Start[n]]
}
