package estimate

import (
	"context"
	"math"
	"math/rand/v2"
	"sync/atomic"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/bracket"
)

// A worker has the tree and the random stream of one goroutine.
type worker struct {
	*bracket.Tree
	source   rand.ChaCha8      // of Rand
	sketcher *bracket.Sketcher // nil if the layout has no ordinary trees
}

// inWorkers runs tasks 0 to n-1, until one fails.
func (e *estimator) inWorkers(ctx context.Context, n int, run func(w *worker, task int) error) error {
	threads := min(parallel.Threads(e.Threads), max(n, 1))
	for len(e.workers) < threads {
		e.workers = append(e.workers, &worker{Tree: e.NewTree(ctx), sketcher: e.NewSketcher()})
	}
	var taken atomic.Int32
	return parallel.Try(ctx, threads, n, func(running context.Context) func(int) error {
		w := e.workers[taken.Add(1)-1]
		w.Reset(running)
		w.Patience = max(e.Scale, 1)
		w.Rand = rand.New(&w.source)
		return func(task int) error { return run(w, task) }
	})
}

// tally brackets the given clauses and runs a trial in each stratum of their gaps.
func (w *worker) tally(clauses []bracket.Place, d depth, rate float64) tally {
	t := runningTally{tally: tally{rate: rate}, point: math.Inf(1)}
	if rate > 0 {
		t.point = w.Rand.Float64()
	}
	for _, clause := range clauses {
		t.treeWork += w.grow(clause, d)
		if w.IsFull() {
			t.full++
		}
		before := w.Work
		t.include(w.Tree)
		t.trialWork += w.Work - before
		t.gaveUp = t.gaveUp || w.Err() != nil
		if t.gaveUp {
			break
		}
	}
	return t.finish(len(clauses))
}

// grow leaves the tree with the bracket on the s of a clause, ready for coins. It returns its work.
func (w *worker) grow(clause bracket.Place, d depth) (work int64) {
	before := w.Work
	w.MaxNodes = d.maxNodes
	w.Ask(bracket.GivenEarlier(clause), d.threshold)
	for w.Answer().IsLoose() && w.Deepen() {
	}
	w.MaxNodes = bracket.MaxNodes
	return w.Work - before
}

// A runningTally is a tally that clauses are still being added to.
type runningTally struct {
	tally
	logs  xfloat.Sum // of the log hi_i
	point float64    // where the next trial falls, in strata
}

// count adds the bracket of a clause.
func (t *runningTally) count(s bracket.Bracket, rounding float64) (logHi, gap float64) {
	logHi, gap = s.Hi.Log(), gapOf(s)
	t.gap += gap
	t.logs.Add(logHi)
	t.rounding += rounding
	if s.IsLoose() {
		t.loose++
	}
	return logHi, gap
}

// finish returns the tally, which is of the given number of clauses.
func (t *runningTally) finish(clauses int) tally {
	t.logHi = t.logs.Value()
	if !math.IsInf(t.gap, 1) { // each gap is right to 8 ulps, and adding it loses one more of the sum
		t.rounding += t.logs.Rounding() + float64(8+clauses)*xfloat.Ulp*t.gap
	}
	return t.tally
}

// include adds the clause of a tree, and runs the trials that fall on its gap.
func (t *runningTally) include(tree *bracket.Tree) {
	_, gap := t.count(tree.Answer(), tree.Rounding())
	t.gaveUp = t.gaveUp || t.rate > 0 && gap > maxGap
	for t.point < t.rate*t.gap && !t.gaveUp && tree.Err() == nil {
		t.hits += int64(trial(tree, gap, (*bracket.Tree).HardCoin))
		t.trials++
		t.point = float64(t.trials) + tree.Rand.Float64()
	}
}

// gapOf returns log(Hi/Lo), with no cancellation if the bracket is narrow.
func gapOf(s bracket.Bracket) float64 {
	if s.IsLoose() {
		return s.Hi.Log() - s.Lo.Log()
	}
	return math.Log1p(float64(s.Width().Over(s.Lo)))
}
