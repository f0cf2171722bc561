package reduce

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// An Instance is a clause graph together with the way back to its formula. It comes
// from [Prepare], [Formula] or [Graph] and never changes, so goroutines may share it.
// The zero value is that of the formula with no variables.
type Instance struct{ instanceFront }

type instanceFront = front.Front[clausegraph.Instance]

func (in *Instance) inside() *clausegraph.Instance { return front.Open(cmp.Or(in, new(Instance))) }

func (in *Instance) reduction() *clausegraph.Reduction { return in.inside().Reduce() }

func (in *Instance) source() *source {
	if s, ok := in.reduction().Source.(*source); ok {
		return s
	}
	return &source{formula: new(cnf.Formula)}
}

// request is source for all but what only the reduction finds out, and so spares a deferred instance that.
func (in *Instance) request() *source {
	if d := in.inside().Deferred; d != nil {
		return d.Source.(*source)
	}
	return in.source()
}

// NotTwice returns the [*NotTwiceError] with which [Formula] would refuse the instance's
// formula, or nil if it would not. Simplification may have left no heavy variable all the same.
func (in *Instance) NotTwice() error {
	if cause := in.source().notTwice; cause != nil {
		return cause
	}
	return nil
}

// Formula returns the formula of the instance, which the caller must not change. If
// there are assumptions it is a new copy, with [cnf.Formula.Assume] of each.
func (in *Instance) Formula() *cnf.Formula {
	s := in.request()
	if len(s.assumed) == 0 {
		return s.formula
	}
	f := s.formula.Clone()
	for _, l := range s.assumed {
		_ = f.Assume(l) // f keeps the error
	}
	return f
}

// An Edge is a variable of the clause graph, whose clauses are numbered from 0.
type Edge struct {
	Lit      cnf.Lit // the formula's literal that satisfies clause U
	U, V     int     // V is -1 for a private variable
	SameSign bool    // Lit satisfies V too; otherwise its negation does
}

// Edges returns the edges of the clause graph. Heavy variables are not among them.
func (in *Instance) Edges() []Edge {
	r := in.reduction()
	var edges []Edge
	for c := range r.Clauses() {
		for _, a := range r.Clause(c) {
			isFirstEnd := a.To > c || a.Kind() == clausegraph.Private
			if !isFirstEnd || a.Kind() == clausegraph.Heavy {
				continue
			}
			l := cnf.Lit(r.Name(a.Lit().Var()))
			if a.Lit().Negated() {
				l = -l
			}
			edges = append(edges, Edge{l, int(c), int(a.To), a.Kind() == clausegraph.SameSign})
		}
	}
	return edges
}

// Assignment turns an orientation of the clause graph into a solution of the
// formula: a literal of each variable, or of each shown one, in order. Edge i of
// [Instance.Edges] satisfies its clause U if orientation[i] is true. Unused
// variables, for which either value will do, come out false. An orientation with
// a sink is an error, and so is an instance with heavy variables.
func (in *Instance) Assignment(orientation []bool) ([]cnf.Lit, error) {
	r := in.reduction()
	if r.Zero {
		return nil, errors.New("the count of the formula is 0")
	}
	if len(r.Heavy) > 0 {
		return nil, fmt.Errorf("an orientation gives no value to heavy variables: %w", in.NotTwice())
	}
	values, err := in.orient(orientation)
	if err != nil {
		return nil, err
	}
	r.Complete(values, func(int32) uint64 { return 0 })
	solution := make([]cnf.Lit, r.NumShown())
	for i := range solution {
		name := r.ShownName(i)
		solution[i] = -cnf.Lit(name)
		if v, ok := r.Index(name); ok && values[v]&1 == 1 {
			solution[i] = cnf.Lit(name)
		}
	}
	return solution, nil
}

// orient returns the values of the edges' variables, in the first lane of a word each.
func (in *Instance) orient(orientation []bool) ([]uint64, error) {
	r, edges := in.reduction(), in.Edges()
	if len(orientation) != len(edges) {
		return nil, fmt.Errorf("the orientation has %d edges, and the clause graph %d", len(orientation), len(edges))
	}
	values := make([]uint64, r.Vars)
	satisfied := make([]bool, r.Clauses())
	for i, e := range edges {
		if orientation[i] == (e.Lit > 0) {
			v, _ := r.Index(e.Lit.Var())
			values[v] = 1
		}
		if orientation[i] {
			satisfied[e.U] = true
		}
		if e.V >= 0 && orientation[i] == e.SameSign {
			satisfied[e.V] = true
		}
	}
	if sink := slices.Index(satisfied, false); sink >= 0 {
		return nil, fmt.Errorf("clause %d of the clause graph is a sink", sink)
	}
	return values, nil
}
