// Package enumerate lists solutions with the gini SAT solver (AllSAT), and so counts them.
//
// Its count is the second opinion. It takes a formula as it was given, and uses neither the reduction
// nor any rule of the other counters, so it can check them.
package enumerate

import (
	"context"
	"errors"
	"math/big"

	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/effort"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
)

// A Result is a count, as Found times the product of Factors.
type Result struct {
	Satisfiable bool
	Found       *big.Int
	Factors     []product.Power
}

// The reasons why [Count] gives up.
var (
	ErrLimit = errors.New("there are too many solutions to list")
	ErrSlow  = errors.New("gini ran out of time, and may not on a faster or less busy machine")
)

// The work of listing, in units of about a nanosecond. Each question costs gini a pass over the formula.
// These were fitted to 14 random and published formulas, on which they are right to a factor of two.
const (
	loadPerLit                           = 300
	questionWork, workPerVar, workPerLit = 1000, 40, 5
	cachedLits, uncachedFactor           = 20_000, 3 // a longer formula is slower by this factor
)

// patience is how many times its work a listing may take by the clock. Gini cannot be told to count
// its own work, and a single question can be hard.
const patience = 3

// Count counts f, and gives up after the given work, which may be infinite. Beside an error, the result
// has the solutions found so far.
func Count[L ~int32](ctx context.Context, f clauselist.Formula[L], work float64) (Result, error) {
	limited, cancel := context.WithTimeout(ctx, effort.Duration(patience*work))
	defer cancel()
	result, err := count(limited, f, work)
	if err != nil && err == limited.Err() && ctx.Err() == nil {
		err = ErrSlow
	}
	return result, err
}

func count[L ~int32](ctx context.Context, f clauselist.Formula[L], work float64) (Result, error) {
	questions := affordableQuestions(f, work)
	if questions < 1 {
		return Result{Found: new(big.Int)}, ErrLimit
	}
	l, numbers := newLister(ctx, f)
	loadWeights(l, f, numbers)
	l.questions = questions
	l.hidden = nil    // gini has vouched for every leaf
	l.first = l.model // a count needs no order, and the branch that gini has just taken needs no question
	l.startSolver()
	if l.Satisfiable {
		l.walk(func() bool {
			l.Found.Add(l.Found, new(big.Int).Lsh(l.weight, l.twos))
			return true
		})
	}
	return l.Result, l.err
}

// affordableQuestions returns how often gini can be asked about f within the given work.
func affordableQuestions[L ~int32](f clauselist.Formula[L], work float64) float64 {
	lits := float64(f.NumLits())
	each := questionWork + workPerVar*min(float64(f.NumVars()), lits) + workPerLit*lits
	if lits > cachedLits {
		each *= uncachedFactor
	}
	return (work - loadPerLit*lits) / each
}
