package reduce

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// Assume returns the instance of the same formula with each of lits as one more unit clause.
// The receiver does not change, and its own assumptions stay in force. Assumptions
// that contradict each other or the formula give an instance without solutions.
// The errors are those of [Prepare], and [ErrUnknownVariable].
//
// The first call spends up to about half a second on compiling a small formula. If that succeeds, a count
// under any assumptions on shown variables takes only some arithmetic. Otherwise, and for other
// questions, the formula is prepared again.
func (in *Instance) Assume(ctx context.Context, lits ...cnf.Lit) (*Instance, error) {
	if in == nil {
		return nil, errNilInstance
	}
	from := in.request()
	for _, l := range lits {
		if vars := from.formula.NumVars(); l == 0 || l.Var() > vars {
			return nil, fmt.Errorf("%w %d: the formula has %d", ErrUnknownVariable, l.Var(), vars)
		}
	}
	assumed := slices.Concat(from.assumed, lits)
	s := source{formula: from.formula, assumed: assumed, options: from.options, compiler: from.compiler}
	count, err := s.compiler.count(ctx, assumed)
	if err != nil {
		return nil, err
	}
	if count == nil {
		return s.instance(ctx)
	}
	reduce := func() *clausegraph.Reduction {
		again := s
		again.options.Effort = math.Inf(1)
		r, _ := again.run(context.Background()) // so nothing can stop it
		again.options = s.options
		return r
	}
	deferred := &clausegraph.Deferred{Count: count, Source: &s, Reduce: sync.OnceValue(reduce)}
	return &Instance{front.Of(clausegraph.Instance{Deferred: deferred})}, nil
}
