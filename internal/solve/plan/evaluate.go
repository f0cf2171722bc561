package plan

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/eliminate"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// These carry out the plan of a count, as far as that needs nothing random.

// EliminationWork returns the work that [Count.CountComponents] will take.
func (n *Count) EliminationWork() (work float64) {
	for _, c := range n.Components {
		if c.Engine == Elimination && c.Count == nil {
			work += c.schedule.Work
		}
	}
	return work
}

// Work returns the work of choosing, and of the eliminations that are done.
func (n *Count) Work() float64 { return n.spent }

// CountComponents gives each component that is not estimated its Count, and adds those to the
// factors. Progress is told the fraction that is done.
func (n *Count) CountComponents(ctx context.Context, progress func(done float64)) error {
	if err := n.eliminate(ctx, progress); err != nil {
		return err
	}
	n.Factors = slices.Clip(n.Reduction.Factors) // since other counts may share the reduction
	for _, c := range n.Components {
		if c.Count != nil {
			n.Factors = append(n.Factors, product.Of(c.Count))
		}
	}
	return nil
}

func (n *Count) eliminate(ctx context.Context, progress func(done float64)) error {
	var components []*Component
	var schedules []*eliminate.Schedule
	for _, c := range n.Components {
		if c.Engine == Elimination && c.Count == nil {
			components = append(components, c)
			schedules = append(schedules, c.schedule)
		}
	}
	if len(components) == 0 {
		return nil
	}
	values, err := n.Kernel.Exact(ctx, n.Kernel.Exprs(n.Vertices(Elimination)))
	if err != nil {
		return err
	}
	counts, err := eliminate.Count(ctx, schedules, values, n.opts.Threads, progress)
	if err != nil {
		return err
	}
	for i, c := range components {
		c.Count = counts[i]
		n.spent += c.schedule.Work
	}
	return nil
}

// Product returns the exact count, once every component is among the factors.
func (n *Count) Product(ctx context.Context) (*big.Rat, error) {
	values, err := n.Kernel.Exact(ctx, n.Dissolved())
	if err != nil {
		return nil, err
	}
	dissolved := product.Of(values.Of(n.Kernel.Dissolved)[0][0].Int)
	return product.Exact(ctx, append(slices.Clip(n.Factors), dissolved))
}

// LogUnconstrained returns the natural logarithm of what the count would be if the given vertices
// of the kernel, which are all that the factors lack, asked for nothing. Its rounding has terms
// 1 to 4 of count/rounding.go, and so covers multiplying it by the chance that they are satisfied.
func (n *Count) LogUnconstrained(vertices []int32) (log, rounding float64) {
	var dissolved, total xfloat.Sum
	dissolved.Add(n.Values.Of(n.Kernel.Dissolved)[0][0].Log())
	total.Add(n.Kernel.LogTotal(n.Values, vertices, n.opts.Threads))
	for _, sum := range []xfloat.Sum{product.Log(n.Factors), dissolved, total} {
		log += sum.Value()
		rounding += sum.Rounding() + xfloat.Ulp*math.Abs(log)
	}
	linked := 0
	for _, state := range n.Reduction.States {
		if state == clausegraph.Linked {
			linked++
		}
	}
	matrices := len(n.Kernel.Arcs)/2 + len(vertices)
	return log, rounding + kernel.Rounding(linked) + 2*xfloat.Ulp*float64(matrices) + total.Rounding()
}
