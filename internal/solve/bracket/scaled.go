package bracket

import (
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/large"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// A scaledKernel is some whole components of a kernel, with their matrices scaled to be chances.
type scaledKernel struct {
	*kernel.Kernel
	values         kernel.Values[xfloat.Float]
	clauses, heavy []int32
	rules          []rule        // of a layout: those that it starts with, and then curves
	curves         []rule        // one for each expression, with only its curve until a builder completes it
	curveOf        []int32       // by expression: the index in curves, plus 1
	longest        int           // of the clauses, in arcs
	isRegular      bool          // there are only clauses, and all have the same length and matrices
	bestOwn        chance.Chance // the greatest chance that a clause's own matrix satisfies it
}

func newScaledKernel(
	ctx context.Context, k *kernel.Kernel, values kernel.Values[xfloat.Float], vertices []int32, threads int,
) (*scaledKernel, error) {
	sk := &scaledKernel{Kernel: k, values: values, clauses: vertices, curveOf: make([]int32, k.NumExprs())}
	var known, twoWay int32
	learn := func(expr kernel.Expr) {
		if sk.curveOf[expr] != 0 {
			return
		}
		known++
		sk.curveOf[expr] = known
		if k.IsSymmetric(expr) {
			twoWay++
			sk.curveOf[expr.Flip()] = known
		}
	}
	shortest := math.MaxInt
	for i, v := range vertices {
		if poll.Ended(ctx, i) {
			return nil, ctx.Err()
		}
		learn(k.Own[v])
		if k.IsHeavy(v) {
			sk.heavy = append(sk.heavy, v)
		} else {
			sk.longest = max(sk.longest, len(k.Clause(v)))
			shortest = min(shortest, len(k.Clause(v)))
		}
		for _, a := range k.Vertex(v) {
			learn(a.Expr)
		}
	}
	const ownAndEdge = 2 // no expression serves as both
	sk.isRegular = len(sk.heavy) == 0 && shortest == sk.longest && known == ownAndEdge
	if len(sk.heavy) > 0 {
		sk.clauses = slices.DeleteFunc(slices.Clone(vertices), k.IsHeavy)
	}
	// A curve that serves both ways needs a second rule if its floors differ. Room that stays unused costs no pages.
	sk.rules = large.Make[rule](int(firstRules + known + twoWay))[:firstRules+known]
	sk.curves = sk.rules[firstRules:]
	parallel.Runs(ctx, threads, len(sk.curveOf), func(from, to int32) {
		for expr := kernel.Expr(from); expr < kernel.Expr(to); expr++ {
			isRepeat := expr > 0 && sk.curveOf[expr] == sk.curveOf[expr-1]
			if sk.curveOf[expr] != 0 && !isRepeat {
				*sk.curve(expr) = newCurve(values.Of(expr))
			}
		}
	})
	for i := range poll.UpTo(ctx, len(sk.clauses)) {
		sk.bestOwn = max(sk.bestOwn, sk.curve(k.Own[sk.clauses[i]]).w10)
	}
	return sk, ctx.Err()
}

func (sk *scaledKernel) curve(expr kernel.Expr) *curve { return &sk.curves[sk.curveOf[expr]-1].curve }

// typicalChance is a rough guess at any s: its mean over some clauses, if all their edges were free.
func (sk *scaledKernel) typicalChance() chance.Chance {
	var sum, count chance.Chance
	for i := 0; i < len(sk.clauses); i += 1 + len(sk.clauses)/typicalSubset {
		c := sk.clauses[i]
		s := sk.curve(sk.Own[c]).free()
		for j := sk.Start[c] + 1; j < sk.Start[c+1]; j++ { // without one of them
			s = s.Or(sk.curve(sk.Arcs[j].Expr).free())
		}
		sum += s
		count++
	}
	return sum / count
}
