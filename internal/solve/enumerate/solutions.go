package enumerate

import (
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/solve/clauselist"
)

// hopefulPasses is how many passes over the formula a walk may spend without a solution before
// it asks gini. It affects only speed: this is about what the questions will cost.
const hopefulPasses = 16

// Solutions passes each solution of f to yield, whatever its weight, until that returns false. Bit i%64
// of word i/64 is the value of the i-th shown variable; the words are reused. The error is that of ctx.
func Solutions[L ~int32](ctx context.Context, f clauselist.Formula[L], yield func(values []uint64) bool) error {
	l, numbers := newLister(ctx, f)
	if l.err != nil {
		return l.err
	}
	l.hopeful = true
	l.questions = math.Inf(1)
	if l.isTwice() {
		l.hidden = nil
	}

	shown, length := f.Shown(), f.NumVars()
	if f.Projected() {
		length = len(shown)
	}
	places := make([]int, len(numbers)) // of each shown variable in a solution
	for name, v := range numbers {
		places[v] = name - 1
		if f.Projected() {
			places[v], _ = slices.BinarySearch(shown, name)
		}
	}
	values := make([]uint64, (length+63)/64)
	free := make([]uint64, len(values))
	for i := range free {
		free[i] = 1<<min(64, length-64*i) - 1
	}

	l.walk(func() bool {
		for i, s := range l.sides {
			place := places[l.shown[i]]
			setBit(values, place, s == 0)
			setBit(free, place, s == either)
		}
		for yield(values) {
			if !increment(values, free) {
				return true
			}
		}
		return false
	})
	return l.err
}

// isTwice reports whether no variable is in more than two clauses, besides units. Every leaf is then a solution.
func (l *lister) isTwice() bool {
	occurrences := make([]int32, len(l.model))
	for _, clause := range l.Clauses.All() {
		for _, m := range clause {
			if len(clause) > 1 {
				occurrences[m.Var()]++
			}
		}
	}
	return !slices.ContainsFunc(occurrences, func(n int32) bool { return n > 2 })
}

func setBit(words []uint64, place int, on bool) {
	words[place/64] &^= 1 << (place % 64)
	if on {
		words[place/64] |= 1 << (place % 64)
	}
}

// increment adds 1 to the number that the free bits of values spell, and reports false if that makes it 0 again.
func increment(values, free []uint64) bool {
	for i, mask := range free {
		sum := ((values[i] | ^mask) + 1) & mask
		values[i] = values[i]&^mask | sum
		if sum != 0 {
			return true
		}
	}
	return false
}
