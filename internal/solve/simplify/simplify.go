// Package simplify is preprocessing for model counting, in the manner of B+E and Arjun. It shrinks
// a CNF formula around its heavy variables, keeping its count, and decides whether it has a solution.
//
// The count is that of the distinct values which solutions give to the counted
// variables. A step does one of three things.
//
//   - It keeps the set of solutions: units, subsumption, and what probing shows.
//   - It removes a counted variable that is a function of other counted ones, by
//     resolution. Solutions before and after then correspond one to one, and a rule
//     records the function, as the way back.
//   - It removes a hidden variable by resolution, or a clause that is blocked on one.
//     Neither changes which values the counted variables can take.
//
// A hidden variable that is a function of the counted ones is determined. Counting
// it changes nothing, so it may be either resolved away or counted, as suits.
//
// Every step is optional. The steps start from the heavy and hidden variables, spread
// only to where something changed, and stop when their counted work passes a limit
// that is linear in the formula's size. So the result does not depend on the machine.
package simplify

import (
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
)

type lit = clausegraph.Lit

// A Role says what may be done with a variable. Of equivalent variables, one with
// the greatest role stays.
type Role int8

const (
	Hidden     Role = iota - 2 // not counted
	determined                 // hidden, and a function of the counted variables
	Counted                    // may be replaced by its gate, or by an equal literal
	Kept                       // counted, and may be replaced only by an equal literal
)

func (r Role) isCounted() bool { return r >= Counted }

// A Formula is what Simplify changes. On entry no clause has fewer than two literals,
// or a variable twice.
type Formula struct {
	clauselist.List

	Roles  []Role              // for each variable; a Hidden one may become Counted
	States []clausegraph.State // a counted variable that is removed becomes Equal or Defined
	Rules  []clausegraph.Rule  // the way back for those, in the order of their removal

	Effort float64 // multiplies the time for deciding whether there is a solution; 1 if it is 0
}

// Simplify simplifies f, and reports whether anything changed. Afterwards f has a
// solution, or is one empty clause. It may have unit clauses. The error is that of
// ctx, or [ErrUndecided].
func (f *Formula) Simplify(ctx context.Context) (changed bool, err error) {
	s := f.simplified(ctx)
	if err := s.decide(s.greedyWork()); err != nil {
		return false, err
	}
	if s.changes > 0 {
		s.export()
	}
	return s.changes > 0, ctx.Err()
}

// simplified runs the steps. Resolution pays if it removes all the hidden variables that hang together.
// Half done, it may only multiply their clauses, and tie together what the search could have split. So
// if some outlast it, a second run spares them and their neighbours, and the one with fewer clauses counts.
func (f *Formula) simplified(ctx context.Context) *simplifier {
	spare := *f
	if slices.Contains(f.Roles, Hidden) { // or else none will last
		spare.Roles = slices.Clone(f.Roles)
		spare.States = slices.Clone(f.States)
		spare.Rules = slices.Clone(f.Rules)
	}
	first := newSimplifier(ctx, f)
	first.run()
	lasting := first.hiddenVariables()
	if len(lasting) == 0 || !first.hasResolved || first.conflict {
		return first
	}
	second := newSimplifier(ctx, &spare)
	second.lasting = lasting
	second.run()
	if second.clausesLeft() > first.clausesLeft() {
		return first
	}
	copy(f.Roles, spare.Roles)
	copy(f.States, spare.States)
	f.Rules = spare.Rules
	second.Formula = f
	return second
}

func (s *simplifier) run() {
	s.determineByGates()
	s.settle()
	for { // resolving and probing each make room for the other
		before := len(s.hiddenVariables())
		s.removeHidden()
		s.probe()
		if left := len(s.hiddenVariables()); left == 0 || left == before {
			return
		}
	}
}

// probe runs rounds of probes for as long as they pay.
func (s *simplifier) probe() {
	allowance := baseProbing + probingPerHeavyUse*s.heavyUses()
	for tuned.Probing.On() && s.ready() {
		work, changes := s.work, s.changes
		s.within(allowance, s.probeLiterals)
		s.settle()
		s.within(allowance, s.probeClauses)
		s.settle()
		if int64(s.changes-changes)*fairWorkPerChange <= s.work-work {
			return
		}
	}
}

// settle runs the cheap steps until they find no more. Gates go first, before
// the other steps change the clauses by which they are recognised.
func (s *simplifier) settle() {
	for s.ready() && (!s.toEliminate.isEmpty() || !s.toMerge.isEmpty() || !s.toSubsume.isEmpty()) {
		s.eliminateTouched()
		s.mergeEquivalents()
		s.subsumeTouched()
	}
}

// removeHidden shows hidden variables to be determined, or else resolves them away, allowing ever
// more new clauses.
func (s *simplifier) removeHidden() {
	s.determineByGates()
	s.determineBySolver()
	spared := s.hiddenAround(s.lasting)
	for _, growth := range growths {
		for s.resolveHidden(growth, spared) {
			s.settle()
		}
	}
}

func (s *simplifier) spend(work int) {
	s.work += int64(work)
	s.watch.Add(work)
}

// spent reports whether the work has passed its limit, or the context has ended.
func (s *simplifier) spent() bool {
	// Places in the lists must stay within 32 bits.
	isFull := len(s.index.items) > math.MaxInt32/2
	return s.watch.Ended() || s.work > s.limit || isFull
}

// within runs a step with at most the given work.
func (s *simplifier) within(allowance int64, step func()) {
	limit := s.limit
	s.limit = min(limit, s.work+allowance)
	step()
	s.limit = limit
}
