package simplify

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/twicesat/twicesat/internal/base/effort"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/sat"
)

// If unit propagation gives every heavy variable a value without a conflict, what is
// left is Twice-SAT without a unit clause, and has a solution. So the heavy variables
// are first set greedily, and only components in which that fails go to the solver.

// ErrUndecided says that the solver ran out of time.
var ErrUndecided = errors.New("a few seconds were too short to decide whether it has a solution")

// greedyWork returns the work that setting the heavy variables greedily may take.
func (s *simplifier) greedyWork() int64 {
	return baseWork + greedyWorkPerLit*int64(len(s.clauses.Lits))
}

// decide sets s.conflict if the clauses have no solution.
func (s *simplifier) decide(greedyWork int64) error {
	if s.conflict {
		return nil
	}
	clauses := s.doubtfulClauses(greedyWork)
	if len(clauses) == 0 {
		return s.ctx.Err()
	}
	// The solver cannot be stopped while it grows its arrays.
	answer, err := parallel.Detach(s.ctx, func() (sat.Answer, error) { return s.solve(clauses), s.ctx.Err() })
	switch {
	case err != nil:
		return err
	case answer == sat.Unknown:
		return ErrUndecided
	case answer == sat.No:
		s.add()
	}
	return nil
}

// doubtfulClauses returns those of the components in which a greedy value led to a conflict.
// If the given work is too little to try them all, it returns every clause.
func (s *simplifier) doubtfulClauses(work int64) []int32 {
	if !tuned.GreedySolution.On() {
		return s.allClauses()
	}
	s.limit = s.work + work
	var stuck []int32
	if s.ready() {
		fixed := len(s.trail)
		for _, v := range s.where(s.isHeavy) {
			if !s.spent() && !s.isAssigned(positive(v)) && !s.setGreedily(v) {
				stuck = append(stuck, v)
			}
		}
		s.undo(fixed)
	}
	if s.conflict {
		return nil
	}
	if s.spent() {
		return s.allClauses()
	}
	return s.region(stuck, anyVariable, math.MaxInt)
}

func (s *simplifier) allClauses() []int32 {
	return s.clausesAt(s.where(anyVariable))
}

// setGreedily tries both values of v, first the one in more clauses.
func (s *simplifier) setGreedily(v int32) bool {
	l := positive(v)
	if s.uses[l] < s.uses[l.Not()] {
		l = l.Not()
	}
	before := len(s.trail)
	for _, value := range [2]lit{l, l.Not()} {
		if s.assume(value, noClause) {
			return true
		}
		s.undo(before)
	}
	return false
}

func (s *simplifier) solve(clauses []int32) sat.Answer {
	c := newCopy(sat.New())
	patience := s.patience
	for i := range poll.UpTo(s.ctx, len(clauses)) {
		c.add(s.clause(clauses[i]))
		patience += time.Duration(s.size(clauses[i])) * patiencePerLit
	}
	for _, l := range s.trail[s.propagated:] {
		c.add([]lit{l})
	}
	ctx, cancel := context.WithTimeout(s.ctx, effort.Duration(max(s.Effort, 1)*float64(patience)))
	defer cancel()
	return c.solver.Solve(ctx)
}
