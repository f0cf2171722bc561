// Package cnf holds formulas in conjunctive normal form, and reads and writes
// them as DIMACS, with the projections and literal weights of the Model Counting
// Competition.
//
// A formula comes from [Read] or [ReadFile], from [FromClauses], or from adding
// to the zero [Formula], which is also an inter.Adder of the gini SAT solver
// (github.com/go-air/gini). [ReadDNF] reads a DNF as its negation.
package cnf

import (
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/go-air/gini/z"
	"golang.org/x/exp/constraints"

	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/store"
)

// A Lit is a literal as DIMACS writes it: v says that variable v is true, and -v
// that it is false. Variables are numbered from 1.
type Lit int32

// Var returns the variable of l.
func (l Lit) Var() int { return max(int(l), -int(l)) }

// A Formula is a conjunction of clauses over the variables 1 to NumVars. The
// zero value has no variables and no clauses. Naming a variable in any way
// declares it, and all below it.
//
// Any number of goroutines may use a Formula as long as none changes it. A copy
// made by assignment can be changed without changing the original, and the other way
// round, but the two count as one Formula in that rule; those from [Formula.Clone] do not.
type Formula struct {
	vars int
	lits []Lit
	ends []int32 // clause i ends at lits[ends[i]]; any lits after the last are an open clause
	err  error   // the first failure of Add or Assume

	assumed []Lit // each is a clause too

	projected   bool
	shown       []int // in any order, with repeats
	lacksHidden bool  // see ReadDNF; shown is then in increasing order
	weightsFront
	scaled bool            // the weights are only a whole multiplier, so the count is still one of solutions
	chance [2]number.Value // the two weights from the last SetChance

	names names
	file  string
	lines []lineRun

	claim store.Claim // on the room past the ends of lits, ends, assumed and shown
}

type weightsFront = front.Front[store.Weights[Lit]]

// A lineRun says that, from this clause on, clauses stand on successive lines.
type lineRun struct{ clause, line int }

// FromClauses returns the formula with the given clauses, each a list of DIMACS
// literals without the closing 0.
func FromClauses[T constraints.Integer](clauses [][]T) (*Formula, error) {
	f := new(Formula)
	var lits []Lit
	for i, clause := range clauses {
		lits = lits[:0]
		for _, n := range clause {
			fits := T(Lit(n)) == n && (Lit(n) < 0) == (n < 0)
			if !fits {
				return nil, fault.Limitf("clause %d: literal %d is past the limit of %d variables", i, n, limit.Items)
			}
			lits = append(lits, Lit(n))
		}
		if err := f.AddClause(lits...); err != nil {
			return nil, fmt.Errorf("clause %d: %w", i, err)
		}
	}
	return f, nil
}

// Clone returns a copy of f that has nothing in common with it that either can change. The
// clone of nil is nil.
func (f *Formula) Clone() *Formula {
	if f == nil {
		return nil
	}
	clone := *f
	clone.lits = slices.Clone(f.lits)
	clone.ends = slices.Clone(f.ends)
	clone.assumed = slices.Clone(f.assumed)
	clone.shown = slices.Clone(f.shown)
	clone.weightsFront = front.Of(f.weights().Clone())
	clone.claim = store.Claim{}
	return &clone
}

// own makes sure that appending to the slices of f overwrites nothing of a copy.
func (f *Formula) own() {
	if !f.claim.Renew() {
		f.lits = slices.Clip(f.lits)
		f.ends = slices.Clip(f.ends)
		f.assumed = slices.Clip(f.assumed)
		f.shown = slices.Clip(f.shown)
	}
}

// AddClause appends a clause. After an error the formula is as it was.
func (f *Formula) AddClause(lits ...Lit) error {
	if err := f.Err(); err != nil {
		return err
	}
	vars := f.vars
	for _, l := range lits {
		if err := checkVar(l.Var()); err != nil {
			return err
		}
		vars = max(vars, l.Var())
	}
	if err := checkSize(len(f.ends)+1, len(f.lits)+len(lits)); err != nil {
		return err
	}
	f.own()
	f.vars = vars
	f.lits = append(f.lits, lits...)
	f.ends = append(f.ends, int32(len(f.lits)))
	return nil
}

// Assume keeps only the assignments that have l. For solutions that is a unit clause, which it adds
// unless the last clause is l twice, as for the loop of a graph. But the assignments of a complement
// keep to l too, whereas they may make a clause false. [Write] writes just the clause. A failure is
// also kept for [Formula.Err].
func (f *Formula) Assume(l Lit) error {
	if err := f.Err(); err != nil {
		return err
	}
	if f.lacks(l.Var()) {
		f.err = fmt.Errorf("variable %d is hidden, and a DNF takes assumptions only about shown ones", l.Var())
		return f.err
	}
	isLoop := len(f.ends) > 0 && slices.Equal(f.Clause(len(f.ends)-1), []Lit{l, l})
	if !isLoop {
		if f.err = f.AddClause(l); f.err != nil {
			return f.err
		}
	}
	f.own()
	f.assumed = append(f.assumed, l)
	return nil
}

// Assumed returns the literals of [Formula.Assume]. The caller must not change them.
func (f *Formula) Assumed() []Lit { return slices.Clip(f.assumed) }

// Add appends a gini literal to the open clause, and z.LitNull closes that
// clause. This is gini's inter.Adder. A failure is kept for [Formula.Err].
func (f *Formula) Add(m z.Lit) {
	if f.err != nil {
		return
	}
	f.own()
	if m == z.LitNull {
		f.ends = append(f.ends, int32(len(f.lits)))
		f.err = checkSize(len(f.ends), len(f.lits))
		return
	}
	f.err = checkVar(int(m.Var()))
	if f.err != nil {
		return
	}
	f.vars = max(f.vars, int(m.Var()))
	f.lits = append(f.lits, Lit(m.Dimacs()))
	f.err = checkSize(len(f.ends), len(f.lits))
}

// Err reports whether f is nil, or [Formula.Add] or [Formula.Assume] failed, or a clause is open.
// Everything that takes a Formula returns this error, so callers need not ask.
func (f *Formula) Err() error {
	if f == nil {
		return errors.New("the formula is nil")
	}
	if f.err == nil && len(f.lits) > f.start(len(f.ends)) {
		return errors.New("the last clause is not closed by z.LitNull")
	}
	return f.err
}

func checkVar(v int) error {
	switch {
	case v < 1:
		return fmt.Errorf("%d is not a variable: variables are numbered from 1", v)
	case v > limit.Items:
		return fault.Limitf("variable %d is past the limit of %d variables", v, limit.Items)
	}
	return nil
}

func checkSize(clauses, lits int) error {
	switch {
	case clauses > limit.Items:
		return fault.Limitf("the formula is past the limit of %d clauses", limit.Items)
	case lits > limit.Literals:
		return fault.Limitf("the formula is past the limit of %d literals", limit.Literals)
	}
	return nil
}

// Declare makes sure that the variables 1 to n exist. Each that is in no clause
// doubles the count.
func (f *Formula) Declare(n int) error {
	if n == 0 {
		return nil
	}
	if err := checkVar(n); err != nil {
		return err
	}
	f.vars = max(f.vars, n)
	return nil
}

// NumVars returns the number of variables, used or not.
func (f *Formula) NumVars() int { return f.vars }

// NumClauses returns the number of clauses.
func (f *Formula) NumClauses() int { return len(f.ends) }

// NumLits returns the total length of the clauses.
func (f *Formula) NumLits() int { return f.start(len(f.ends)) }

// Clause returns clause i as it was given. The caller must not change it. Like
// indexing a slice, it panics unless 0 <= i < NumClauses.
func (f *Formula) Clause(i int) []Lit { return f.lits[f.start(i):f.ends[i]:f.ends[i]] }

func (f *Formula) start(clause int) int {
	if clause == 0 {
		return 0
	}
	return int(f.ends[clause-1])
}

// Position returns the input and the line on which clause i begins. The line is
// 0 for a clause that was not read from DIMACS.
func (f *Formula) Position(i int) (file string, line int) {
	k := sort.Search(len(f.lines), func(k int) bool { return f.lines[k].clause > i }) - 1
	if k < 0 || f.lines[k].line == 0 {
		return f.file, 0
	}
	return f.file, f.lines[k].line + i - f.lines[k].clause
}

// Project adds vars to the shown variables. From the first call on, even one
// with no variables, solutions that agree on the shown variables are one.
func (f *Formula) Project(vars ...int) error {
	for _, v := range vars {
		if err := checkVar(v); err != nil {
			return err
		}
		if f.lacks(v) {
			return fmt.Errorf("variable %d is hidden, and a DNF that was read cannot show more", v)
		}
	}
	if f.lacksHidden { // all are shown already
		return nil
	}
	for _, v := range vars {
		f.vars = max(f.vars, v)
	}
	f.own()
	f.projected = true
	f.shown = append(f.shown, vars...)
	return nil
}

// Projected reports whether the formula has a projection.
func (f *Formula) Projected() bool { return f.projected }

// Shown returns the variables of the projection in increasing order.
func (f *Formula) Shown() []int {
	shown := slices.Clone(f.shown)
	slices.Sort(shown)
	return slices.Compact(shown)
}

// Type returns the competition's name for the count that the formula asks for:
// "mc", "pmc" (projected), "wmc" (weighted) or "pwmc".
func (f *Formula) Type() string { return f.typeName(f.Weighted() && !f.scaled) }

func (f *Formula) typeName(weighted bool) string {
	name := "mc"
	if weighted {
		name = "w" + name
	}
	if f.projected {
		name = "p" + name
	}
	return name
}
