package simplify

import (
	"cmp"
	"math"
	"slices"
)

// hiddenVariables returns those that occur and are not known to be determined, in order.
func (s *simplifier) hiddenVariables() []int32 {
	s.spend(len(s.hidden))
	s.hidden = slices.DeleteFunc(s.hidden, func(v int32) bool { return s.Roles[v] != Hidden || s.timesUsed(v) == 0 })
	return slices.Clone(s.hidden)
}

func (s *simplifier) determine(v int32) {
	s.Roles[v] = determined
	s.changes++
}

// determineByGates follows the gates outwards from the counted variables.
func (s *simplifier) determineByGates() {
	hidden := s.hiddenVariables()
	if len(hidden) == 0 {
		return
	}
	next := newQueue(len(s.Roles))
	for ; len(hidden) > 0; hidden = next.take() {
		var found []int32
		for _, v := range hidden {
			if !s.ready() {
				return
			}
			if s.Roles[v] == Hidden && s.gate(v, determined) != nil {
				s.determine(v)
				found = append(found, v)
			}
		}
		for _, c := range s.clausesAt(found) {
			s.spend(s.size(c))
			for _, l := range s.clause(c) {
				s.toEliminate.push(l.Var())
				if s.Roles[l.Var()] == Hidden {
					next.push(l.Var())
				}
			}
		}
	}
}

// hiddenAround returns some hidden variables, and all that clauses link to them through hidden ones.
func (s *simplifier) hiddenAround(vars []int32) map[int32]bool {
	s.region(vars, s.isHidden, math.MaxInt)
	found := make(map[int32]bool)
	for _, v := range s.hidden {
		if s.marked.Has(positive(v)) {
			found[v] = true
		}
	}
	return found
}

// resolveHidden makes a pass over the hidden variables, the cheapest first, and reports
// whether it changed anything. Of the spared ones it only removes blocked clauses.
func (s *simplifier) resolveHidden(growth int, spared map[int32]bool) bool {
	before := s.changes
	hidden := s.hiddenVariables()
	if len(hidden) <= mostSorted {
		slices.SortFunc(hidden, func(v, w int32) int {
			return cmp.Or(cmp.Compare(s.pairs(v), s.pairs(w)), cmp.Compare(v, w))
		})
	}
	for _, v := range hidden {
		if !s.ready() {
			return false
		}
		s.removeBlocked(v)
		if !spared[v] && s.timesUsed(v) > 0 && s.resolve(v, s.gate(v, Hidden), s.timesUsed(v)+growth) {
			s.hasResolved = true
			s.replaceByResolvents(v, nil)
		}
	}
	return s.changes > before
}

// pairs returns how many pairs of clauses have v with opposite signs.
func (s *simplifier) pairs(v int32) int64 {
	return int64(s.uses[positive(v)]) * int64(s.uses[positive(v).Not()])
}

// removeBlocked removes the clauses that have no resolvent on the hidden variable v.
// Where such a clause is false, flipping v satisfies it and falsifies no other.
func (s *simplifier) removeBlocked(v int32) {
	if s.pairs(v) > mostPairs {
		return
	}
	clashes := func(l lit) bool { return l.Var() != v && s.marked.Has(l.Not()) }
	resolves := func(d int32) bool {
		s.spend(s.size(d))
		return !slices.ContainsFunc(s.clause(d), clashes)
	}
	for _, l := range bothSigns(v) {
		for _, c := range s.clausesOf(l) {
			s.marked.Only(s.clause(c))
			s.spend(s.size(c))
			if !slices.ContainsFunc(s.clausesOf(l.Not()), resolves) {
				s.remove(c)
			}
		}
	}
}
