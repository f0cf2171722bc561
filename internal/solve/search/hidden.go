package search

import (
	"encoding/binary"
	"slices"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
	"github.com/twicesat/twicesat/internal/solve/propagate"
)

// Hidden variables get their values last. So what the shown ones have left of their clauses piles
// up, and makes parts look different that have the same projections. Two things keep that down.
//
// A hidden literal is pure if its negation is only in satisfied clauses. Making it true loses no
// projection. And a clause whose shown literals are all false is known by its hidden ones alone.

// A projector is empty if no variable is hidden.
type projector struct {
	clausesOf clauselist.Occurrences // of each literal, without the learnt ones
	twin      []int32                // for each long clause, the first that has the same hidden literals
	suspects  []int32                // variables that may have become pure
}

func (s *searcher) prepareProjector() {
	if !slices.Contains(s.hidden, true) {
		return
	}
	s.clausesOf = s.Clauses.ByLiteral(s.ctx, len(s.vars))
	first := make(map[string]int32)
	for c := range poll.UpTo(s.ctx, s.long.Len()) {
		var name []byte
		for _, l := range s.long.At(c) {
			if s.hidden[l.Var()] {
				name = binary.AppendUvarint(name, uint64(l))
			}
		}
		if _, ok := first[string(name)]; !ok {
			first[string(name)] = c
		}
		s.twin = append(s.twin, first[string(name)])
	}
}

// assignPure makes the pure hidden literals of p true, and those that become pure by that.
// No clause of the formula can force anything as a result, so nothing is propagated.
func (s *searcher) assignPure(p part) {
	if s.clausesOf.Start == nil {
		return
	}
	s.suspects = append(s.suspects[:0], p.vars...)
	for i := 0; i < len(s.suspects); i++ {
		l, ok := s.pureLiteral(s.suspects[i])
		if !ok {
			continue
		}
		for _, c := range s.clausesOf.Of(int32(l)) {
			if lits := s.Clauses.At(c); !s.satisfies(lits) {
				for _, m := range lits {
					s.suspects = append(s.suspects, m.Var())
				}
			}
		}
		s.Assign(l, propagate.None)
	}
	s.Visits += int64(len(s.suspects))
}

// pureLiteral returns a pure literal of v, if v is hidden and has no value.
func (s *searcher) pureLiteral(v int32) (lit, bool) {
	l := clausegraph.MakeLit(v, false)
	switch {
	case !s.hidden[v] || s.IsTrue[l] || s.IsFalse(l):
		return l, false
	case !s.isNeeded(l.Not()):
		return l, true
	}
	return l.Not(), !s.isNeeded(l)
}

// isNeeded reports whether l is in a clause that is not satisfied. That one is tried first next time.
func (s *searcher) isNeeded(l lit) bool {
	clauses := s.clausesOf.Of(int32(l))
	for i, c := range clauses {
		s.Visits++
		if !s.satisfies(s.Clauses.At(c)) {
			clauses[0], clauses[i] = c, clauses[0]
			return true
		}
	}
	return false
}

// byTwins divides unsatisfied clauses in two. Those with a shown literal left are returned as they
// are, and the others as their twins, in increasing order and each once. The lists are on the stack.
func (s *searcher) byTwins(clauses []int32) (shown, twins []int32) {
	if s.twin == nil {
		return clauses, nil
	}
	isShown := func(l lit) bool { return !s.hidden[l.Var()] && !s.IsFalse(l) }
	shown, twins = s.reserve(len(clauses)), s.reserve(len(clauses))
	for _, c := range clauses {
		s.Visits += 2
		if slices.ContainsFunc(s.long.At(c), isShown) {
			shown = append(shown, c)
		} else {
			twins = append(twins, s.twin[c])
		}
	}
	slices.Sort(twins)
	return shown, slices.Compact(twins)
}
