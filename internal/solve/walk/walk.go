// Package walk draws solutions of a kernel by weight, exactly up to floating point. It is a lazy sampler,
// in the manner of Anand and Jerrum: each choice is drawn from its true conditional distribution, by the
// brackets and Bernoulli factories of package bracket, and is never undone.
//
// First each heavy variable is drawn, given those before it. Then take a clause, and draw which of its edges
// is the first to satisfy it. Say that it is the second of three. Then the clause is decided: its first edge
// misses it, its second hits it, and its third is free.
//
// That hit tells something of the edge's other end, which the floors of package bracket do not allow for.
// So the walk goes next to the clause at that end, and starts elsewhere only if that is decided. The only
// undecided clause with a hit beside it is then the root of the tree, which needs no floor.
//
// When all clauses are decided, the edges are independent. Each draws its state from its matrix,
// among those that its ends allow, and then its variables.
//
// Read walk.go for the steps, choose.go for one decision, and state.go for the last step.
package walk

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// ErrLoose says that brackets do not close, so that a sample would take too long.
var ErrLoose = bracket.ErrLoose

// A Walk is a kernel made ready for sampling. It never changes, so goroutines may share it.
type Walk struct {
	kernel   *kernel.Traced
	vertices []int32
	layout   *bracket.Layout
	places   []bracket.Place // of each vertex
	matrices []matrix
	matrixOf []int32 // by expression: the index in matrices, plus 1
}

// New prepares to sample the given vertices, which are whole components of k, together with the
// components that have dissolved. The error is the context's.
func New(ctx context.Context, k *kernel.Traced, vertices []int32, threads int) (*Walk, error) {
	layout, places, err := bracket.NewLayout(ctx, k.Kernel, k.Values, vertices, threads)
	if err != nil {
		return nil, err
	}
	w := &Walk{kernel: k, vertices: vertices, layout: layout, places: places}
	return w, w.scaleMatrices(ctx)
}

// Bytes returns about how much memory a [Walker] takes, unless its brackets are hard to close.
func (w *Walk) Bytes() int { return 8 * w.layout.Size() }

// A Walker draws samples of a walk. It is for one goroutine.
type Walker struct {
	*Walk
	tree     *bracket.Tree
	unfolder *kernel.Unfolder
	options  []bracket.Option
	bounds   []chance.Chance // of the proposals, cumulative
	pieces   []kernel.Piece
}

// NewWalker returns a walker that stops only once ctx has ended. To give up on a slow sample would bias those
// that finish, so ask [Walk.Pilot] first.
func (w *Walk) NewWalker(ctx context.Context) *Walker {
	tree := w.layout.NewTree(ctx)
	tree.Patience = math.Inf(1)
	return &Walker{Walk: w, tree: tree, unfolder: w.kernel.NewUnfolder(ctx)}
}

// Sample gives set a true literal of each variable. The error is the context's.
func (w *Walker) Sample(rng *rand.Rand, set func(clausegraph.Lit)) error {
	w.decideAll(rng)
	if err := w.tree.Err(); err != nil {
		return err
	}
	w.unfolder.Draw(w.kernel.DissolvedPiece(), kernel.Neither, rng, set)
	for _, v := range w.vertices {
		if w.tree.Err() != nil {
			break
		}
		w.pieces = w.kernel.AppendPieces(w.pieces[:0], v)
		for _, p := range w.pieces {
			if p.Expr != kernel.Empty {
				w.unfolder.Draw(p, w.drawState(v, p, rng), rng, set)
			}
		}
	}
	return w.tree.Err()
}

// decideAll decides every vertex. It starts with the longest clauses, since a clause is never visited once it is decided.
func (w *Walker) decideAll(rng *rand.Rand) {
	w.tree.Rand = rng
	w.tree.Undecide()
	for _, p := range w.layout.Heavy {
		if w.tree.Err() != nil {
			return
		}
		w.tree.Decide(p, w.drawValue(p))
	}
	for _, start := range slices.Backward(w.layout.Clauses) {
		for p, goesOn := start, true; goesOn && !w.isDecided(p); {
			if w.tree.Err() != nil {
				return
			}
			first := w.choose(p)
			w.tree.Decide(p, first.Decision)
			p, goesOn = first.Place()
		}
	}
}

func (w *Walker) isDecided(p bracket.Place) bool {
	_, decided := w.tree.Decision(p)
	return decided
}

// Pilot tries the walk on a stream of its own, and returns the work of a sample in units of about
// a nanosecond. It returns [ErrLoose] if that is above most, or the context's error.
func (w *Walk) Pilot(ctx context.Context, rng *rand.Rand, most float64) (work float64, err error) {
	walker := w.NewWalker(ctx)
	walker.tree.Patience = 1
	walker.tree.Allow(most / bracket.NanosPerWork)
	walker.decideAll(rng)
	return bracket.NanosPerWork * float64(walker.tree.Work), walker.tree.Err()
}
