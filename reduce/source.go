package reduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// A source is a formula and the way to reduce it. Each reduction keeps its own, to
// be reduced again in another way.
type source struct {
	formula   *cnf.Formula
	assumed   []cnf.Lit
	options   Options
	compiler  *compiler                     // nil in the zero instance
	onlyTwice bool                          // refuse heavy variables
	keepShown bool                          // replace no shown variable by its gate
	reweigh   func([2]*big.Rat) [2]*big.Rat // nil to keep the formula's weights

	notTwice  *NotTwiceError
	reduction *clausegraph.Reduction
}

func (s source) instance(ctx context.Context) (*Instance, error) {
	if s.formula == nil {
		return nil, errors.New("the formula is nil")
	}
	if err := s.formula.Err(); err != nil {
		return nil, err
	}
	r, err := s.reduce(ctx)
	if err != nil {
		return nil, err
	}
	if made := r.Source.(*source); made.compiler == nil && len(s.assumed) == 0 {
		made.compiler = newCompiler(made)
	}
	return &Instance{front.Of(clausegraph.Instance{Reduction: r})}, nil
}

// reduce does the whole reduction, and leaves the result a copy of s as its source.
func (s source) reduce(ctx context.Context) (*clausegraph.Reduction, error) {
	return parallel.Detach(ctx, func() (*clausegraph.Reduction, error) { return s.run(ctx) })
}

// run takes the formula through every step. Twice-SAT without a projection or weights needs only
// cleanUp (cleanup.go) and link (link.go).
func (s *source) run(ctx context.Context) (*clausegraph.Reduction, error) {
	w := s.load(ctx)
	// For Twice-SAT, propagation also decides satisfiability. If it finds no conflict,
	// every clause has two variables or more and every variable two clauses or fewer,
	// so by Hall's theorem each clause can have a variable to itself.
	w.cleanUp()
	s.notTwice = w.notTwice(s.formula)
	if s.notTwice != nil && s.onlyTwice {
		return nil, s.notTwice
	}
	w.project()
	w.Unsatisfiable = w.conflict
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	weights := w.loadWeights(s.formula, s.reweigh)
	restricted := w.avoidZeroWeights(weights)
	if s.notTwice != nil && !w.Unsatisfiable {
		if err := s.simplify(w, weights, restricted); err != nil {
			return nil, s.explain(ctx, err)
		}
	}
	w.Zero = w.conflict
	w.link()
	refusal := w.weigh(weights)
	if err := cmp.Or(ctx.Err(), refusal); err != nil {
		return nil, err
	}
	s.reduction = w.Reduction
	w.Source = s
	return w.Reduction, nil
}

// simplify simplifies a formula with heavy variables, and decides whether it is
// satisfiable. Restricted says that literals of weight 0 have been forbidden.
func (s *source) simplify(w *work, t *weights, restricted bool) error {
	err := w.simplify(func(v int32) bool { return s.keepShown || t.isBiased(v) })
	if err != nil || !w.conflict || !restricted {
		w.Unsatisfiable = w.conflict
		return err
	}
	// Perhaps there are solutions, and all weigh 0.
	unweighted := s.load(w.ctx)
	unweighted.cleanUp()
	err = unweighted.simplify(func(int32) bool { return false })
	w.Unsatisfiable = unweighted.conflict
	return err
}

// explain returns the error for a simplification that failed.
func (s *source) explain(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return fmt.Errorf("%w; %w", s.notTwice, err)
}

// Assume is part of [clausegraph.Source].
func (s *source) Assume(ctx context.Context, lits []int) (*clausegraph.Reduction, error) {
	again := *s
	again.assumed = slices.Clone(s.assumed)
	for _, l := range lits {
		again.assumed = append(again.assumed, cnf.Lit(l))
	}
	return again.reduce(ctx)
}

// KeepShown is part of [clausegraph.Source].
func (s *source) KeepShown(ctx context.Context) (*clausegraph.Reduction, error) {
	if !slices.Contains(s.reduction.States, clausegraph.Defined) {
		return s.reduction, ctx.Err()
	}
	again := *s
	again.keepShown = true
	return again.reduce(ctx)
}

// Reweigh is part of [clausegraph.Source].
func (s *source) Reweigh(ctx context.Context, change func([2]*big.Rat) [2]*big.Rat) (*clausegraph.Reduction, error) {
	again := *s
	again.reweigh = change
	return again.reduce(ctx)
}

// Unpropagated is part of [clausegraph.Source].
func (s *source) Unpropagated() *clausegraph.Reduction {
	if s.formula.Projected() || s.notTwice != nil {
		return s.reduction
	}
	w := s.load(context.Background())
	for c := range w.clauses() {
		lits := w.clause(c)
		if isLoop := len(lits) == 2 && lits[0] == lits[1]; isLoop { // see Encode
			w.assign(lits[0])
		}
	}
	w.stripAssigned()
	w.mergeLiterals()
	w.dropRepeats()
	if w.notTwice(s.formula) != nil {
		return s.reduction
	}
	w.link()
	return w.Reduction
}
