package pop

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// Popping with undo takes weights too: flip each coin by the weights of its variable, and the argument in
// undo.go stands. But weights can make it take exponential time, where the coins mostly leave a clause wanting
// that can seldom be satisfied. So a pilot comes first.

// ErrSlow says that popping has taken more flips than it was allowed.
var ErrSlow = errors.New("popping takes too long under these weights")

// A Weighted is a Twice-SAT graph that is ready to be popped by weight. Goroutines may share it.
type Weighted struct {
	// Each clause has its likeliest literal first, which spares half of the flips. So no arc's Back holds.
	graph   clausegraph.Graph
	chances []float64 // that each variable is true
}

// NewWeighted prepares g, which is some components of r. The error is the context's, or [ErrSlow] if
// the pilot fails, whose samples are thrown away.
func NewWeighted(ctx context.Context, g *clausegraph.Graph, r *clausegraph.Reduction, pilot *rand.Rand) (*Weighted, error) {
	w := &Weighted{graph: *g, chances: make([]float64, g.Vars)}
	byClass := make([]float64, len(r.Weights))
	for class := range poll.UpTo(ctx, len(byClass)) {
		weights := r.Weights[class].Magnitudes()
		byClass[class] = weights[0].Over(weights[0].Add(weights[1]))
	}
	for v := range w.chances {
		w.chances[v] = byClass[r.ClassOf(int32(v))]
	}
	w.graph.Arcs = slices.Clone(g.Arcs)
	likeliestFirst := func(a, b clausegraph.Arc) int { return cmp.Compare(w.chanceOf(b.Lit()), w.chanceOf(a.Lit())) }
	for c := range poll.UpTo(ctx, int(g.Clauses())) {
		slices.SortStableFunc(w.graph.Clause(c), likeliestFirst)
	}
	return w, w.pilot(ctx, pilot)
}

// Arcs returns the size of the graph.
func (w *Weighted) Arcs() int { return len(w.graph.Arcs) }

func (w *Weighted) chanceOf(l clausegraph.Lit) float64 {
	if l.Negated() {
		return 1 - w.chances[l.Var()]
	}
	return w.chances[l.Var()]
}

func (w *Weighted) pilot(ctx context.Context, rng *rand.Rand) error {
	clauses := int(w.graph.Clauses())
	samples := min(1+pilotClauses/clauses, Lanes)
	u := w.NewUndoer()
	u.mostFlips, u.stepFlips = float64(pilotFlipsEach*samples*clauses), pilotStep
	return u.Run(ctx, rng, make([]uint64, w.graph.Vars), make([]int64, samples))
}

// NewUndoer returns a sampler with no limit on its flips. To give up on a slow sample would bias those that finish.
func (w *Weighted) NewUndoer() *Undoer {
	u := NewUndoer(&w.graph, nil)
	u.chances = w.chances
	return u
}
