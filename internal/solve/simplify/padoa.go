package simplify

import (
	"slices"

	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/sat"
)

// Padoa's test: take two copies of the formula that share the counted variables. A
// hidden variable is determined exactly if no solution has it true in one copy and
// false in the other. If some of the clauses show that, so do all.

// determineBySolver runs Padoa's test on the hidden variables, region by region.
func (s *simplifier) determineBySolver() {
	s.within(padoaWork, func() {
		tested := make(map[int32]bool)
		for _, v := range s.hiddenVariables() {
			if s.ready() && !tested[v] {
				s.testRegion(s.region([]int32{v}, anyVariable, regionLits), tested)
			}
		}
	})
}

// A solverCopy is some clauses in a solver.
type solverCopy struct {
	solver *sat.Solver
	vars   []int32 // in the order they were met
	lits   map[int32]sat.Lit
}

func newCopy(solver *sat.Solver) *solverCopy {
	return &solverCopy{solver: solver, lits: make(map[int32]sat.Lit)}
}

// of returns the solver's literal for l, and makes one if need be.
func (c *solverCopy) of(l lit) sat.Lit {
	m, ok := c.lits[l.Var()]
	if !ok {
		m = c.solver.NewVar()
		c.lits[l.Var()] = m
		c.vars = append(c.vars, l.Var())
	}
	return clausegraph.MakeLit(m.Var(), l.Negated())
}

func (c *solverCopy) add(clause []lit) {
	lits := make([]sat.Lit, len(clause))
	for i, l := range clause {
		lits[i] = c.of(l)
	}
	c.solver.Add(lits...)
}

// ask puts a question to a copy's solver, within a fixed amount of work.
func (s *simplifier) ask(c *solverCopy, assumed ...sat.Lit) sat.Answer {
	for range glancesPerQuestion {
		if s.spent() {
			break
		}
		s.spend(solverWork * len(c.vars))
		if answer := c.solver.Glance(assumed...); answer != sat.Unknown {
			return answer
		}
		s.spend(solverWork * sat.Glance)
	}
	return sat.Unknown
}

func (s *simplifier) testRegion(clauses []int32, tested map[int32]bool) {
	s.spend(newSolverWork)
	first := newCopy(sat.New())
	for _, c := range clauses {
		s.spend(solverWork * s.size(c))
		first.add(s.clause(c))
	}
	second := newCopy(first.solver)
	var hidden []int32
	for _, v := range first.vars {
		if s.Roles[v] != Hidden {
			second.lits[v] = first.lits[v]
		} else if !tested[v] {
			tested[v] = true
			hidden = append(hidden, v)
		}
	}
	for _, c := range clauses {
		if slices.ContainsFunc(s.clause(c), func(l lit) bool { return s.isHidden(l.Var()) }) {
			second.add(s.clause(c))
		}
	}
	if s.ask(first) != sat.Yes {
		return
	}
	slices.Sort(hidden) // encodings number a variable after those it depends on
	differs := func(v int32) bool { return first.solver.Value(first.lits[v]) != first.solver.Value(second.lits[v]) }
	for len(hidden) > 0 && !s.spent() {
		v := hidden[0]
		hidden = hidden[1:]
		x, y := first.lits[v], second.lits[v]
		switch s.ask(first, x, y.Not()) {
		case sat.No:
			s.determine(v)
			s.toEliminate.push(v)
			first.solver.Add(x, y.Not())
			first.solver.Add(x.Not(), y)
		case sat.Yes:
			s.spend(solverWork * len(hidden))
			hidden = slices.DeleteFunc(hidden, differs)
		}
	}
}
