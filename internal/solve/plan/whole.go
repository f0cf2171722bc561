package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/enumerate"
	"github.com/twicesat/twicesat/internal/solve/estimate"
)

// A Term is a formula for the caller to answer: the one that was asked about, or that one under an
// assignment of its hubs. Each solution is in just one of the terms.
type Term struct {
	*clausegraph.Reduction
	Options      // for the plan of its components
	Index, Terms int
	// Delta is the fraction of the caller's delta that the term may spend. If every term of a sum is
	// within 1+eps then so is the sum, and their chances to miss add up.
	Delta float64
	// Engine, unless it is empty, is to answer the term as a whole, within Work: Gini or Counting.
	Engine Engine
	Work   float64
}

// terms is the state of the steps on the whole formula.
type terms struct {
	answer func(Term) error
	delta  float64 // the fraction that no attempt has spent
	hubs   []int
	stall  error // why gini gave up, if that says nothing about the formula
}

// Ask has a question answered for r, and returns the answers of the terms. There is one unless a
// component is refused, and the steps on the whole formula take over.
//
// If those fail too, all begins again with twice the work, until the stages add up to the effort. The
// stages are the same at every effort, and so is the answer, if there is one. If not, the error is
// the first refusal.
func Ask[A any](
	ctx context.Context, q *Question, r *clausegraph.Reduction, opts Options, answer func(Term) (A, error),
) ([]A, error) {
	var answers []A
	t := &terms{delta: 1, hubs: hubs(r), answer: func(term Term) error {
		a, err := answer(term)
		answers = append(answers[:term.Index], a)
		return err
	}}
	p := &planner{Options: opts, ctx: ctx, r: r, terms: t}
	var first error
	for p.doublings = 0; p.hasStage(); p.doublings++ {
		failure := p.stage(q)
		refusal, isRefusal := errors.AsType[*Refusal](failure)
		switch {
		case ctx.Err() != nil && failure != nil:
			return nil, ctx.Err()
		case !isRefusal && !errors.Is(failure, bracket.ErrLoose):
			return answers, failure
		case isRefusal:
			refusal.Stall = t.stall
		}
		first = cmp.Or(first, failure)
		if isRefusal && refusal.TooWide {
			break
		}
	}
	return nil, first
}

// hasStage reports whether the effort allows a stage with so many doublings.
func (o Options) hasStage() bool { return o.Scale() <= o.TotalEffort() && o.doublings <= mostDoublings }

// stage goes through the steps of a question once. If all fail, it returns the error of the components.
func (p *planner) stage(q *Question) error {
	whole := []*Component{{heavy: len(p.r.Heavy)}}
	if open, err := p.walk(q.first, whole); err != nil || len(open) == 0 {
		return err
	}
	delta := p.terms.delta
	if len(p.terms.hubs) > 0 {
		delta /= 2 // so that some is left for branching
	}
	failure := p.ask(Term{Reduction: p.r, Terms: 1, Delta: delta})
	if !errors.As(failure, new(*Refusal)) && !errors.Is(failure, bracket.ErrLoose) {
		return failure
	}
	open, err := p.walk(q.whole, whole)
	if err != nil || len(open) == 0 {
		return err
	}
	return failure
}

// ask has a term answered, and keeps the account of delta.
func (p *planner) ask(term Term) error {
	term.Options = p.Options
	// Terms with signs can cancel, so that no estimate of theirs is one of the sum. And with
	// negative weights, more effort can buy nothing but an exact count.
	if p.r.Negative && (term.Terms > 1 || p.Scale() > 1) {
		term.Wish = Exact
	}
	term.Delta *= 1 - reservedDelta
	err := p.terms.answer(term)
	if errors.Is(err, estimate.ErrGaveUp) {
		// That may be because of what it drew. With other draws, it or an earlier term could have missed.
		p.terms.delta -= term.Delta * float64(term.Terms)
	}
	return err
}

// The engines of whole formulas. They leave hidden variables and negative weights to the engines of their terms.
var (
	branching = &engine{negative: true, try: oneByOne(tryBranching)}
	gini      = &engine{negative: true, try: oneByOne(asWhole(Gini))}
	byCounts  = &engine{try: oneByOne(asWhole(Counting))}
)

// hubs returns the numbers in the formula of the variables to branch on, or none if they are too many.
// A variable that occurs very often, such as a selector, ties its clauses together, so that brackets do
// not close. A hidden one will not do: its two branches could have the same projections.
func hubs(r *clausegraph.Reduction) (names []int) {
	for i, heavy := range r.Heavy {
		name := r.Name(heavy.Var)
		if len(r.Vertex(r.Clauses()+int32(i))) >= hubOccurrences && r.IsShown(name) {
			names = append(names, name)
		}
	}
	if len(names) > mostHubs {
		return nil
	}
	return names
}

// tryBranching has a term answered for each assignment of the hubs.
func tryBranching(p *planner, whole *Component, _ float64) error {
	t := p.terms
	if len(t.hubs) == 0 {
		return nil
	}
	n := 1 << len(t.hubs)
	for i := range n {
		r, err := p.r.Assume(p.ctx, assignment(t.hubs, i))
		if err == nil {
			err = p.ask(Term{Reduction: r, Index: i, Terms: n, Delta: t.delta / float64(n)})
		}
		if err != nil {
			return nil // the later steps may do better
		}
	}
	whole.Engine = Branching
	return nil
}

// assignment returns the i-th assignment of some variables, as DIMACS literals.
func assignment(names []int, i int) []int {
	lits := slices.Clone(names)
	for j := range lits {
		if i>>j&1 == 1 {
			lits[j] = -lits[j]
		}
	}
	return lits
}

// asWhole returns the try of an engine that the caller runs on the whole formula.
func asWhole(e Engine) func(*planner, *Component, float64) error {
	return func(p *planner, whole *Component, work float64) error {
		err := p.ask(Term{Reduction: p.r, Terms: 1, Engine: e, Work: work})
		if err == nil {
			whole.Engine = e
		}
		if errors.Is(err, enumerate.ErrSlow) {
			p.terms.stall = err
		}
		return nil
	}
}
