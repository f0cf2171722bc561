package enumerate

import (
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

// newLister loads f. If ctx ends first, the lister is empty and has the error.
func newLister[L ~int32](ctx context.Context, f clauselist.Formula[L]) *lister {
	// The solver cannot be stopped while it grows its arrays.
	l, err := parallel.Detach(ctx, func() (*lister, error) {
		l := &lister{ctx: ctx, watch: poll.NewWatch(ctx), solver: sat.New(), Result: Result{Found: new(big.Int)}}
		numbers := loadClauses(l, f)
		loadWeights(l, f, numbers)
		return l, ctx.Err()
	})
	if err != nil {
		return &lister{err: err, Result: Result{Found: new(big.Int)}}
	}
	return l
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
				v = l.solver.NewVar().Var()
				numbers[name] = v
			}
			clause = append(clause, clausegraph.MakeLit(v, given < 0))
		}
		slices.Sort(clause)
		clause = slices.Compact(clause)
		if isTautology(clause) {
			continue
		}
		clauses.Add(clause...)
		l.solver.Add(clause...)
	}
	l.Propagator = propagate.New(l.ctx, len(numbers), clauses)
	l.clausesOf = clauses.ByLiteral(l.ctx, len(numbers))
	l.satisfied = make([]int32, clauses.Len())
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

// loadWeights lists the shown variables that occur, and makes factors of the others.
func loadWeights[L ~int32](l *lister, f clauselist.Formula[L], numbers map[int]int32) {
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
		}
	}
	l.model = make([]lit, len(l.shown))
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
