package enumerate

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
	"github.com/twicesat/twicesat/internal/solve/propagate"
	"github.com/twicesat/twicesat/internal/solve/sat"
)

type lit = clausegraph.Lit

// A lister walks the tree of partial assignments of the shown variables, asking gini
// under assumptions which branches hold a solution; blocking clauses would take
// quadratic time. So would a question for every variable, since each costs gini a
// pass over the formula. So none is asked about a variable that unit propagation
// settles, or whose clauses are all satisfied.
type lister struct {
	Result
	ctx   context.Context
	watch poll.Watch
	err   error

	questions float64 // how many more gini may be asked

	solver  *sat.Solver
	assumed []lit
	model   []lit // the true literal of each of shown in the latest solution

	propagate.Propagator
	shown     []int32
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

// A fork is a path's branch that is known to hold a solution and is yet to be walked.
type fork struct {
	path
	next           lit
	assumed, trail int // how long those were
}

// solve reports whether a solution has the assumed literals, and keeps it if so.
func (l *lister) solve() bool {
	l.questions--
	if l.questions < 0 {
		l.err = cmp.Or(l.err, ErrLimit)
	}
	if l.err != nil {
		return false
	}
	answer := l.solver.Solve(l.ctx, l.assumed...)
	if answer == sat.Unknown {
		l.err = cmp.Or(l.err, l.ctx.Err())
	}
	if answer != sat.Yes {
		return false
	}
	for i, v := range l.shown {
		l.model[i] = clausegraph.MakeLit(v, !l.solver.Value(clausegraph.MakeLit(v, false)))
	}
	return true
}

// list adds up every branch, starting from a solution in l.model.
func (l *lister) list() {
	l.AssumeUnits()
	p := path{sides: make([]side, 0, len(l.shown)), weight: big.NewInt(1)}
	var forks []fork
	for {
		forks = l.descend(&p, forks)
		if l.err != nil {
			return
		}
		l.Found.Add(l.Found, new(big.Int).Lsh(p.weight, p.twos))
		if len(forks) == 0 {
			return
		}
		l.turn(&p, forks[len(forks)-1])
		forks = forks[:len(forks)-1]
	}
}

// descend extends p to all shown variables, and appends the forks on the way.
func (l *lister) descend(p *path, forks []fork) []fork {
	for i := len(p.sides); i < len(l.shown) && l.err == nil; i++ {
		known := l.model[i]
		if l.isIdle(known) {
			l.extend(p, either)
		} else {
			if !l.IsTrue[known] {
				forks = l.tryOther(p, known, forks)
			}
			l.extend(p, sideOf(l.model[i]))
		}
		if float64(len(forks)) > l.questions { // each will take one
			l.err = cmp.Or(l.err, ErrLimit)
		}
		l.watch.Add(len(p.weight.Bits()))
		if l.watch.Ended() {
			l.err = cmp.Or(l.err, l.ctx.Err())
		}
	}
	return forks
}

// tryOther gives the next variable a value. The model shows that the literal known has a
// solution. If its negation has one too, that comes first, and known becomes a fork.
func (l *lister) tryOther(p *path, known lit, forks []fork) []fork {
	here := fork{*p, known, len(l.assumed), len(l.Trail)}
	l.assumed = append(l.assumed, known.Not())
	if l.Assume(known.Not()) && l.solve() {
		return append(forks, here)
	}
	l.assumed = l.assumed[:here.assumed]
	l.Undo(here.trail)
	l.Assume(known)
	l.err = cmp.Or(l.err, l.ctx.Err()) // which may be why the other failed
	return forks
}

// turn takes p back to a fork, and one step into its branch.
func (l *lister) turn(p *path, f fork) {
	for i := len(f.sides); i < len(p.sides); i++ {
		l.mark(l.shown[i], p.sides[i], -1)
	}
	*p = f.path
	l.Undo(f.trail)
	l.Assume(f.next)
	l.assumed = append(l.assumed[:f.assumed], f.next)
	l.solve()
	l.extend(p, sideOf(f.next))
}

// isIdle reports whether the path satisfies every clause of a literal's variable.
func (l *lister) isIdle(m lit) bool {
	open := func(c int32) bool { return l.satisfied[c] == 0 }
	return !slices.ContainsFunc(l.clausesOf.Of(int32(m)), open) &&
		!slices.ContainsFunc(l.clausesOf.Of(int32(m.Not())), open)
}

func (l *lister) extend(p *path, s side) {
	v := l.shown[len(p.sides)]
	p.sides = append(p.sides, s)
	l.mark(v, s, 1)
	if weights, ok := l.weights[v]; ok {
		p.weight = new(big.Int).Mul(p.weight, weights[s])
	} else if s == either {
		p.twos++
	}
}

func (l *lister) mark(v int32, s side, change int32) {
	if s == either {
		return
	}
	for _, c := range l.clausesOf.Of(int32(clausegraph.MakeLit(v, s == 1))) {
		l.satisfied[c] += change
	}
}
