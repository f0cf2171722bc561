// Package sat calls the gini SAT solver within limits.
//
// Gini's only time limit is Try, which has three catches. It looks at the clock only
// once in 20,000 propagations, and never inside one long chain of them, so it can
// overrun. Each call starts again from no decisions, so calls that are too short for
// one whole assignment get nowhere. And its deadline outlives it, so that a later
// plain Solve may give up. All calls of the project go through this package.
package sat

import (
	"context"
	"time"

	"github.com/go-air/gini"
	"github.com/go-air/gini/z"

	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// An Answer says whether the clauses have a solution.
type Answer int

// The values are gini's.
const (
	No      Answer = -1
	Unknown Answer = 0
	Yes     Answer = 1
)

// A Lit is a literal of a variable of the solver. Those are numbered from 0.
type Lit = clausegraph.Lit

// inGini returns l as gini has it, which numbers variables from 1.
func inGini(l Lit) z.Lit { return z.Lit(l + 2) }

// A Solver holds clauses. It takes no more once they alone have been answered [No].
type Solver struct {
	gini *gini.Gini
	lits int
}

// New returns a solver without variables.
func New() *Solver { return &Solver{gini: gini.New()} }

// NewVar returns the positive literal of the next variable.
func (s *Solver) NewVar() Lit { return Lit(s.gini.Lit() - 2) }

// Add adds a clause, in which no variable may occur twice.
func (s *Solver) Add(clause ...Lit) {
	for _, l := range clause {
		s.gini.Add(inGini(l))
	}
	s.gini.Add(z.LitNull)
	s.lits += len(clause)
}

// Value reports whether l is true in the solution of the last call, if that said Yes.
func (s *Solver) Value(l Lit) bool { return s.gini.Value(inGini(l)) }

// Solve looks for a solution with the assumed literals, and answers Unknown only if
// ctx ends. The solver is then of no more use: a goroutine may still be inside it,
// for one slice.
func (s *Solver) Solve(ctx context.Context, assumed ...Lit) Answer {
	longest := time.Second + time.Duration(s.lits)*slicePerLit
	for slice := firstSlice; ctx.Err() == nil; slice = min(2*slice, longest) {
		s.assume(assumed)
		var answer int
		if slice == firstSlice && s.lits <= smallFormula {
			answer = s.gini.Try(slice)
		} else {
			// The only error is that of ctx, and comes with 0.
			answer, _ = parallel.Detach(ctx, func() (int, error) { return s.gini.Try(slice), nil })
		}
		if answer != 0 {
			return Answer(answer)
		}
	}
	return Unknown
}

// SolveFirst is Solve for the first call of a solver. It takes no slices, so its solution does not depend
// on the machine's speed.
func (s *Solver) SolveFirst(ctx context.Context) Answer {
	search := s.gini.GoSolve()
	for pause := time.Microsecond; ctx.Err() == nil; pause = min(2*pause, firstSlice) {
		if answer, done := search.Test(); done {
			return Answer(answer)
		}
		time.Sleep(pause)
	}
	go search.Stop()
	return Unknown
}

// Glance is how many propagations [Solver.Glance] makes before it gives up.
const Glance = 20_000

// Glance is a short Solve whose answer does not depend on the machine's speed: its
// deadline has passed when gini first looks at the clock, provided that the clock ticks
// at least once in those propagations. What gini learns stays, so further glances get further.
func (s *Solver) Glance(assumed ...Lit) Answer {
	s.assume(assumed)
	return Answer(s.gini.Try(time.Nanosecond))
}

func (s *Solver) assume(lits []Lit) {
	for _, l := range lits {
		s.gini.Assume(inGini(l))
	}
}
