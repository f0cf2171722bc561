package enumerate

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"sort"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
	"github.com/twicesat/twicesat/internal/solve/propagate"
	"github.com/twicesat/twicesat/internal/solve/sat"
)

type lit = clausegraph.Lit

// A lister walks the tree of partial assignments of the shown variables; blocking clauses would take
// quadratic time. It does not branch on a variable that unit propagation settles,
// or whose clauses are all satisfied.
//
// For a count it enters a branch only if gini has found a solution there. But each question costs gini
// a pass over the formula. So a hopeful lister enters any branch where propagation finds no conflict,
// and asks only at dead ends, which Twice-SAT does not have.
type lister struct {
	Result
	ctx   context.Context
	watch poll.Watch
	err   error

	hopeful   bool
	questions float64 // how many more gini may be asked
	pruneAt   int64   // the Visits from which a dead end is worth some questions

	solver  *sat.Solver // nil until the first question
	assumed []lit       // the branches that the path has taken
	model   []bool      // the value of each variable in gini's latest solution

	path
	first  []bool // the value of each variable that is tried first, which fixes the order of the leaves
	forks  []fork
	proven int // the first so many forks are known to lie above a solution

	propagate.Propagator
	shown     []int32
	hidden    []int32                // those that need values to show that a leaf is a solution
	weights   map[int32][3]*big.Int  // by side; absent if they are 1
	clausesOf clauselist.Occurrences // for each literal
	satisfied []int32                // by how many literals of the path, for each clause
}

// A side is 0 for a variable that is true, 1 for false, or either.
type side = uint8

// either is the side of a variable that may have both values.
const either side = 2

func sideOf(l lit) side { return side(l & 1) }

// A path is a partial assignment: the sides of the first shown variables, and their
// weight as an integer times a power of two.
type path struct {
	sides  []side
	weight *big.Int
	twos   uint
}

// A fork is a path's branch that is yet to be walked.
type fork struct {
	path
	next           lit
	assumed, trail int // how long those were
}

// walk calls visit at each leaf that is a solution, until that returns false or there is an error.
func (l *lister) walk(visit func() bool) {
	l.path = path{sides: make([]side, 0, len(l.shown)), weight: big.NewInt(1)}
	if !l.check(l.AssumeUnits()) || l.hopeful && !l.aim() {
		return
	}
	l.postponePruning()
	for alive := true; l.err == nil; alive = l.turn() {
		switch {
		case !alive:
		case !l.descend() || !l.extendsGreedily() && !l.solve(l.assumed):
			l.prune()
		case !visit():
			return
		default:
			l.proven = len(l.forks)
			l.postponePruning()
		}
		if len(l.forks) == 0 {
			return
		}
	}
}

// aim makes sure that the first leaf is a solution, if there is one. Where trying false first leads to a dead
// end it follows gini's solution instead, since the least solution can be far harder to find than just any.
func (l *lister) aim() bool {
	root := fork{path: l.path, trail: len(l.Trail)}
	isEasy := l.descend() && l.extendsGreedily()
	l.forks = l.forks[:0]
	l.backTo(root)
	if !isEasy {
		l.startSolver()
		copy(l.first, l.model)
	}
	return isEasy || l.Satisfiable
}

// check passes on the outcome of a step, which may have failed only because the context has ended.
func (l *lister) check(ok bool) bool {
	if !ok {
		l.err = cmp.Or(l.err, l.ctx.Err())
	}
	return ok && l.err == nil
}

// descend extends the path to all shown variables, and reports false at a dead end.
func (l *lister) descend() bool {
	for _, v := range l.shown[len(l.sides):] {
		m := clausegraph.MakeLit(v, !l.first[v])
		switch {
		case l.isIdle(m):
			l.extend(either)
		case l.IsTrue[m]:
			l.extend(sideOf(m))
		case l.IsFalse(m):
			l.extend(sideOf(m.Not()))
		default:
			l.forks = append(l.forks, fork{l.path, m.Not(), len(l.assumed), len(l.Trail)})
			if !l.enter(m) && !l.turn() {
				return false
			}
		}
		l.watch.Add(len(l.weight.Bits()))
		if !l.check(!l.watch.Ended()) {
			return false
		}
	}
	return true
}

// enter takes the path into the branch of a literal, and reports false if that proves to have no solution.
// Unless the lister is hopeful, the model agrees with the path so far.
func (l *lister) enter(m lit) bool {
	l.assumed = append(l.assumed, m)
	l.extend(sideOf(m))
	inModel := l.model[m.Var()] != m.Negated()
	return l.check(l.Assume(m)) && (l.hopeful || inModel || l.solve(l.assumed))
}

// turn takes the path back to the latest fork, and enters its branch.
func (l *lister) turn() bool {
	f := l.forks[len(l.forks)-1]
	l.forks = l.forks[:len(l.forks)-1]
	l.proven = min(l.proven, len(l.forks))
	l.backTo(f)
	return l.enter(f.next)
}

func (l *lister) backTo(f fork) {
	for i := len(f.sides); i < len(l.sides); i++ {
		l.mark(l.shown[i], l.sides[i], -1)
	}
	l.path = f.path
	l.assumed = l.assumed[:f.assumed]
	l.Undo(f.trail)
}

// extendsGreedily tries to give the hidden variables values that satisfy what a leaf leaves open.
// The next turn takes those back.
func (l *lister) extendsGreedily() bool {
	for _, v := range l.hidden {
		m, before := clausegraph.MakeLit(v, !l.model[v]), len(l.Trail)
		if l.IsFalse(m) || l.Assume(m) {
			continue
		}
		l.Undo(before)
		if !l.Assume(m.Not()) {
			return false
		}
	}
	return true
}

// prune drops the forks that lie above no solution, if the walk has been long without one.
func (l *lister) prune() {
	if l.Visits < l.pruneAt {
		return
	}
	isBarren := func(i int) bool { return i >= l.proven && !l.solve(l.assumed[:l.forks[i].assumed]) }
	l.proven = sort.Search(len(l.forks), isBarren)
	l.forks = l.forks[:l.proven]
	l.postponePruning()
}

func (l *lister) postponePruning() { l.pruneAt = l.Visits + hopefulPasses*int64(len(l.Clauses.Lits)) }

// solve reports whether a solution has the assumed literals, and keeps it if so.
func (l *lister) solve(assumed []lit) bool {
	if l.solver == nil {
		l.startSolver()
	}
	l.Visits += int64(len(l.Clauses.Lits))
	return l.Satisfiable && l.ask(assumed)
}

func (l *lister) ask(assumed []lit) bool {
	l.questions--
	if l.questions < 0 {
		l.err = cmp.Or(l.err, ErrLimit)
	}
	return l.err == nil && l.keep(l.solver.Solve(l.ctx, assumed...))
}

// keep reports whether gini has found a solution, and makes that the model.
func (l *lister) keep(answer sat.Answer) bool {
	if !l.check(answer == sat.Yes) {
		return false
	}
	for v := range l.model {
		l.model[v] = l.solver.Value(clausegraph.MakeLit(int32(v), false))
	}
	return true
}

// isIdle reports whether the path satisfies every clause of a literal's variable.
func (l *lister) isIdle(m lit) bool {
	open := func(c int32) bool { return l.satisfied[c] == 0 }
	return !slices.ContainsFunc(l.clausesOf.Of(int32(m)), open) &&
		!slices.ContainsFunc(l.clausesOf.Of(int32(m.Not())), open)
}

func (l *lister) extend(s side) {
	v := l.shown[len(l.sides)]
	l.sides = append(l.sides, s)
	l.mark(v, s, 1)
	if weights, ok := l.weights[v]; ok {
		l.weight = new(big.Int).Mul(l.weight, weights[s])
	} else if s == either {
		l.twos++
	}
}

func (l *lister) mark(v int32, s side, change int32) {
	if s == either {
		return
	}
	for _, c := range l.clausesOf.Of(int32(clausegraph.MakeLit(v, s == 1))) {
		l.satisfied[c] += change
		l.Visits++
	}
}
