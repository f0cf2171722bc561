package enumerate

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
	"github.com/twicesat/twicesat/internal/solve/propagate"
	"github.com/twicesat/twicesat/internal/solve/sat"
)

// newLister loads the clauses of f, and returns the number of each variable that occurs. If ctx ends first,
// the lister has the error.
func newLister[L ~int32](ctx context.Context, f clauselist.Formula[L]) (*lister, map[int]int32) {
	l := &lister{ctx: ctx, watch: poll.NewWatch(ctx), Result: Result{Found: new(big.Int)}}
	numbers := loadClauses(l, f)
	loadShown(l, f, numbers)
	l.err = ctx.Err()
	return l, numbers
}

// startSolver gives gini the clauses, and asks whether they have a solution.
func (l *lister) startSolver() {
	// The solver cannot be stopped while it grows its arrays.
	l.solver, _ = parallel.Detach(l.ctx, func() (*sat.Solver, error) {
		solver := sat.New()
		for range poll.UpTo(l.ctx, len(l.model)) {
			solver.NewVar()
		}
		for c := range poll.UpTo(l.ctx, l.Clauses.Len()) {
			solver.Add(l.Clauses.At(c)...)
		}
		return solver, nil
	})
	l.err = cmp.Or(l.err, l.ctx.Err())
	if l.hopeful { // then the order may depend on this solution
		l.Satisfiable = l.err == nil && l.keep(l.solver.SolveFirst(l.ctx))
	} else {
		l.Satisfiable = l.ask(nil)
	}
}

// loadClauses numbers the variables in the order of their first occurrence, and returns
// those numbers.
func loadClauses[L ~int32](l *lister, f clauselist.Formula[L]) map[int]int32 {
	numbers := make(map[int]int32)
	var clauses clauselist.List
	var clause []lit
	for c := range poll.UpTo(l.ctx, f.NumClauses()) {
		clause = clause[:0]
		for _, given := range f.Clause(int(c)) {
			name := int(max(given, -given))
			v, ok := numbers[name]
			if !ok {
				v = int32(len(numbers))
				numbers[name] = v
			}
			clause = append(clause, clausegraph.MakeLit(v, given < 0))
		}
		slices.Sort(clause)
		clause = slices.Compact(clause)
		if !isTautology(clause) {
			clauses.Add(clause...)
		}
	}
	l.Propagator = propagate.New(l.ctx, len(numbers), clauses)
	l.clausesOf = clauses.ByLiteral(l.ctx, len(numbers))
	l.satisfied = make([]int32, clauses.Len())
	l.model = make([]bool, len(numbers))
	l.first = make([]bool, len(numbers))
	return numbers
}

// isTautology reports whether a sorted clause without repeats has a variable twice.
func isTautology(clause []lit) bool {
	for i := 1; i < len(clause); i++ {
		if clause[i] == clause[i-1].Not() {
			return true
		}
	}
	return false
}

// loadShown divides the variables that occur into shown and hidden ones.
func loadShown[L ~int32](l *lister, f clauselist.Formula[L], numbers map[int]int32) {
	shown := f.Shown()
	isShown := slices.Repeat([]bool{!f.Projected()}, len(numbers))
	for i := range poll.UpTo(l.ctx, len(shown)) {
		if v, occurs := numbers[shown[i]]; occurs {
			isShown[v] = true
		}
	}
	for v := range poll.UpTo(l.ctx, len(numbers)) {
		if isShown[v] {
			l.shown = append(l.shown, v)
		} else {
			l.hidden = append(l.hidden, v)
		}
	}
}

// loadWeights weighs the shown variables that occur, and makes factors of the others.
func loadWeights[L ~int32](l *lister, f clauselist.Formula[L], numbers map[int]int32) {
	shown := f.Shown()
	unused := f.NumVars() - len(l.shown)
	if f.Projected() {
		unused = len(shown) - len(l.shown)
	}

	l.weights = make(map[int32][3]*big.Int)
	weighted := f.WeightedVars()
	for i := range poll.UpTo(l.ctx, len(weighted)) {
		name := weighted[i]
		if _, listed := slices.BinarySearch(shown, name); f.Projected() && !listed {
			continue
		}
		ifTrue, ifFalse := f.Weight(L(name)), f.Weight(-L(name))
		if v, occurs := numbers[name]; occurs {
			w, scale := product.Split(ifTrue, ifFalse)
			l.weights[v] = [3]*big.Int{w[0], w[1], new(big.Int).Add(w[0], w[1])}
			l.Factors = append(l.Factors, product.Power{Base: scale, N: 1})
		} else {
			l.Factors = append(l.Factors, product.Power{Base: product.Sum(ifTrue, ifFalse), N: 1})
			unused--
		}
	}
	l.Factors = append(l.Factors, product.Power{Base: big.NewRat(2, 1), N: unused})
}
