package count

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/base/effort"
)

// A Method is a way to count.
type Method string

const (
	// Auto decides for each component. It uses Exact where that is predicted to be
	// quick, Popping where the brackets close, and otherwise a search with component
	// caching. A result of that search names the method Enumerate.
	Auto Method = "auto"
	// Popping is a Jerrum-Sinclair counter that pops sinks only near the clause in
	// question, and only for the part of its chance that cannot be bracketed. A
	// component with heavy variables that does not suit it is counted as by Auto.
	Popping Method = "popping"
	// Plain is the textbook Jerrum-Sinclair counter, on sink popping alone. Its time is
	// quadratic in the clauses, or cubic if they form long chains. It takes only
	// Twice-SAT without weights, and serves as a cross-check.
	Plain Method = "plain"
	// Exact eliminates clauses and heavy variables one by one, in time exponential
	// in the width. It may search a component with heavy variables instead.
	Exact Method = "exact"
	// Enumerate finds the solutions with the gini SAT solver. It takes any formula.
	Enumerate Method = "enumerate"
	// KarpLuby estimates a complement, by trials that each make a clause false. A result may
	// name it; to ask for it, set Complement and the method Popping.
	KarpLuby Method = "karp-luby"
)

// The defaults of [Options], and the least values that float64 can honour.
const (
	DefaultEps    = 0.05
	DefaultDelta  = 0.01
	DefaultMemory = 2 << 30
	MinEps        = 1e-9
	MinDelta      = 1e-15
)

// Options adjust a count. The zero value is the default.
type Options struct {
	Eps     float64 // the tolerance; DefaultEps if 0
	Delta   float64 // the chance of missing it; DefaultDelta if 0
	Method  Method  // Auto if empty
	Seed    *uint64 // a fresh one if nil
	Threads int     // all cores if 0; the result does not depend on it

	// Memory is the bytes that an exact count may use on the way; DefaultMemory if 0. Above
	// that default, it is also the limit on the result.
	Memory int64

	// Effort is how many times the default work may be spent before a refusal; 1 if 0. With
	// math.Inf(1) nothing is refused for lack of work, and only the context ends a hopeless
	// count. Under one seed, every effort that gives a result gives the same.
	Effort float64

	// Complement asks for the assignments that are not solutions, with Eps relative to them. Those
	// still have the literals of [cnf.Formula.Assume] and [reduce.Instance.Assume]. Under a projection
	// they are the assignments of the shown variables that no solution extends.
	Complement bool

	// Progress, if not nil, is called a few times a second or more, from any goroutine
	// but from one at a time, and never after the count has returned. The count
	// waits for it.
	Progress func(Progress)
}

func (o Options) withDefaults() Options {
	o.Eps = cmp.Or(o.Eps, DefaultEps)
	o.Delta = cmp.Or(o.Delta, DefaultDelta)
	o.Method = cmp.Or(o.Method, Auto)
	o.Memory = cmp.Or(o.Memory, DefaultMemory)
	return o
}

// check looks at options that have their defaults.
func (o Options) check() error {
	if err := CheckAccuracy(o.Eps, o.Delta); err != nil {
		return err
	}
	if err := effort.Check(o.Effort); err != nil {
		return err
	}
	if o.Memory < 0 {
		return fmt.Errorf("the memory must be positive, not %d", o.Memory)
	}
	if o.Method == KarpLuby {
		return errors.New("karp-luby is only named by results; ask for it by a complement and the method popping")
	}
	if !slices.Contains([]Method{Auto, Popping, Plain, Exact, Enumerate}, o.Method) {
		return fmt.Errorf("unknown counting method %q; expected auto, popping, plain, exact or enumerate", o.Method)
	}
	return nil
}

// CheckAccuracy returns an [*AccuracyError] unless a count can be asked for with
// this eps and delta. Unlike in [Options], 0 does not stand for the default.
func CheckAccuracy(eps, delta float64) error {
	switch {
	case !(eps > 0) || math.IsInf(eps, 1):
		return &AccuracyError{Name: "eps", Value: eps}
	case !(delta > 0 && delta < 1):
		return &AccuracyError{Name: "delta", Value: delta}
	case eps < MinEps:
		return &AccuracyError{Name: "eps", Value: eps, Limit: MinEps}
	case delta < MinDelta:
		return &AccuracyError{Name: "delta", Value: delta, Limit: MinDelta}
	}
	return nil
}
