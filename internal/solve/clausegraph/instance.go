package clausegraph

import "math/big"

// An Instance is what stands behind a reduce.Instance. The zero value is that of the formula with no variables.
type Instance struct {
	Reduction *Reduction // nil if it is deferred
	Deferred  *Deferred
	Shape     *Shape // nil unless a plan has found it
}

// A Deferred is a small formula whose count is known, so that it is reduced only if something else is asked.
type Deferred struct {
	Count  *big.Rat // is 0 only if there is no solution
	Source Source   // which has not run
	Reduce func() *Reduction
}

// A Shape is what a summary says of the kernel.
type Shape struct{ Clauses, Edges, Components int }

// Reduce returns the reduction, which it makes if that was deferred.
func (in *Instance) Reduce() *Reduction {
	switch {
	case in.Deferred != nil:
		return in.Deferred.Reduce()
	case in.Reduction == nil:
		return NewReduction()
	}
	return in.Reduction
}
