package cnf

import (
	"io"
	"slices"
)

// ReadDNF reads a formula in disjunctive normal form, with the header "p dnf", as [Read] reads CNF.
// It returns the NEGATION, which has a clause for each term: the solutions of the DNF are the
// complement of that formula.
//
// Under a projection a term holds for some values of the hidden variables if its shown literals do,
// unless it contradicts itself. So the clauses leave out the hidden variables, and [Formula.Assume]
// and [Formula.Project] refuse those. Only the input can project a DNF: a projection that is first
// made afterwards is one of the negation, which is another question.
func ReadDNF(r io.Reader, opts ReadOptions) (*Formula, error) { return read(r, opts, disjunctive) }

// A form is a normal form, in the words of messages.
type form struct {
	dialects     []string
	header, unit string
	peer         string // a counter that gives 0.5 to the literals without a weight
}

var (
	conjunctive = &form{[]string{"cnf", "pcnf", "wcnf"}, `"p cnf VARIABLES CLAUSES"`, "clause", "ADDMC"}
	disjunctive = &form{[]string{"dnf"}, `"p dnf VARIABLES TERMS"`, "term", "pepin"}
)

// negate turns terms that were read as clauses into the clauses of their negation.
func (f *Formula) negate() {
	for i := range f.lits {
		f.lits[i] = -f.lits[i]
	}
	if !f.projected {
		return
	}
	f.lacksHidden, f.shown = true, f.Shown()
	isHidden := func(l Lit) bool { return f.lacks(l.Var()) }
	kept, start := f.lits[:0], int32(0)
	for i, end := range f.ends {
		clause := f.lits[start:end]
		if !isTautology(clause) {
			clause = slices.DeleteFunc(clause, isHidden)
		}
		kept = append(kept, clause...)
		f.ends[i], start = int32(len(kept)), end
	}
	f.lits = kept
}

// lacks reports whether v is a hidden variable of a DNF.
func (f *Formula) lacks(v int) bool {
	if !f.lacksHidden {
		return false
	}
	_, isShown := slices.BinarySearch(f.shown, v)
	return !isShown
}

// isTautology sorts a clause, and reports whether it has a literal and its negation.
func isTautology(clause []Lit) bool {
	slices.Sort(clause)
	return slices.ContainsFunc(clause, func(l Lit) bool {
		_, found := slices.BinarySearch(clause, -l)
		return found
	})
}
