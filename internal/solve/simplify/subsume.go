package simplify

import (
	"slices"

	"github.com/twicesat/twicesat/internal/base/tuned"
)

// subsumeTouched lets each clause near a new one remove the clauses that contain it,
// and strengthen those that contain it but for one sign: resolving the two gives the
// longer one without that literal.
func (s *simplifier) subsumeTouched() {
	touched := s.toSubsume.take()
	if !tuned.Subsumption.On() {
		return
	}
	for _, c := range s.clausesAt(touched) {
		if !s.ready() {
			return
		}
		if !s.removed[c] && s.size(c) <= longClause {
			s.subsumeWith(c)
		}
	}
}

func (s *simplifier) subsumeWith(c int32) {
	short := s.clause(c)
	s.marked.Only(short)
	s.spend(len(short))
	rarest := slices.MinFunc(short, func(a, b lit) int { return s.timesUsed(a.Var()) - s.timesUsed(b.Var()) })
	for _, l := range bothSigns(rarest.Var()) {
		for _, d := range s.clausesOf(l) {
			if size := s.size(d); d != c && size >= len(short) && size <= longClause {
				s.compare(len(short), d)
			}
		}
	}
}

// compare removes or strengthens clause d by the marked clause, which has n literals.
func (s *simplifier) compare(n int, d int32) {
	long := s.clause(d)
	s.spend(len(long))
	same, opposite := 0, 0
	var clash lit
	for _, l := range long {
		if s.marked.Has(l) {
			same++
		} else if s.marked.Has(l.Not()) {
			opposite++
			clash = l
		}
	}
	switch {
	case same == n:
		s.remove(d)
	case same == n-1 && opposite == 1:
		s.remove(d)
		s.add(without(long, clash)...)
	}
}
