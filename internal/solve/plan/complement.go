package plan

import (
	"context"

	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/karpluby"
)

// Ways are how a caller can count a complement. Each reports whether it has the answer, and may
// spend the given fraction of the caller's delta.
type Ways struct {
	// SubtractCheap subtracts an exact count from the total, if [Options.Cheap] allows one.
	SubtractCheap func() (bool, error)
	// Subtract does so with any count that the effort allows. An estimate will do only if it leaves the
	// difference its guarantee.
	Subtract func(delta, effort float64) (bool, error)
	// KarpLuby declines if a pilot foresees more than the given work, and has then spent no delta.
	KarpLuby func(work, delta float64) (bool, error)
}

// complement is the state of the steps for a complement.
type complement struct {
	*karpluby.Clauses
	Ways
	delta float64 // the fraction that no attempt has spent
}

// Complement has the assignments counted that are not solutions, and reports whether some way did so.
// It looks only at the clauses as they are given, since a reduction may take longer than the answer.
//
// With more effort, the subtraction and the trials take turns in stages like those of [Ask].
func Complement(ctx context.Context, clauses *karpluby.Clauses, opts Options, ways Ways) (bool, error) {
	p := &planner{
		Options:    opts,
		ctx:        ctx,
		r:          &clausegraph.Reduction{Negative: clauses.Negative},
		complement: &complement{clauses, ways, 1},
	}
	open, err := p.walk(complements.quick, []*Component{{hidden: clauses.Hidden}})
	for ; len(open) > 0 && p.hasStage(); p.doublings++ {
		open, err = p.walk(complements.slow, open)
		if !p.mayRunTrials() {
			break // the subtraction has had the whole effort
		}
	}
	return err == nil && len(open) == 0, err
}

func (p *planner) mayRunTrials() bool {
	return p.Wish != Exact && !p.complement.Hidden && !p.complement.Negative
}

// The engines of complements.
var (
	cheapSubtraction = &engine{hidden: true, negative: true, try: byWay(Subtraction, trySubtractCheap)}
	subtraction      = &engine{hidden: true, negative: true, try: byWay(Subtraction, trySubtract)}
	karpLuby         = &engine{try: byWay(KarpLuby, tryKarpLuby)}
)

// A way reports whether it has answered within the work.
type way func(p *planner, work float64) (bool, error)

func byWay(e Engine, try way) func(*planner, []*Component, allowance) error {
	return oneByOne(func(p *planner, whole *Component, work float64) error {
		answered, err := try(p, work)
		if answered {
			whole.Engine = e
		}
		return err
	})
}

func trySubtractCheap(p *planner, _ float64) (bool, error) { return p.complement.SubtractCheap() }

func tryKarpLuby(p *planner, work float64) (bool, error) {
	return p.complement.KarpLuby(work, p.complement.delta)
}

// trySubtract spends its delta even if it fails, since with other draws it might have missed.
func trySubtract(p *planner, _ float64) (bool, error) {
	effort := p.TotalEffort()
	if p.mayRunTrials() {
		effort = p.Scale()
	}
	p.complement.delta /= 2
	return p.complement.Subtract(p.complement.delta, effort)
}
