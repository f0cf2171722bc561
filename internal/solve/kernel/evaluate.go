package kernel

import (
	"context"
	"iter"
	"math/big"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// Values holds the matrices that were asked for. [Kernel.Approximate] leaves out those of variables
// with packed weights, which are as quickly made as fetched.
type Values[N Number[N]] struct {
	k      *Kernel
	byNode []*Matrix[N]
	zero   N
	weigh  func(clausegraph.Pair) [2]N
}

// Of returns the value of t.
func (v Values[N]) Of(t Expr) (m Matrix[N]) {
	if stored := v.byNode[t.node()]; stored != nil {
		m = *stored
	} else {
		m = v.ofVariable(v.k.nodes[t.node()])
	}
	if t.flipped() {
		m[0][1], m[1][0] = m[1][0], m[0][1]
	}
	return m
}

func (v Values[N]) ofVariable(n node) Matrix[N] {
	m := Matrix[N]{{v.zero, v.zero}, {v.zero, v.zero}}
	weights := v.weigh(v.k.weights[n.x])
	ifTrue, ifFalse := n.states()
	m[ifTrue.near()][ifTrue.far()] = weights[n.y]
	m[ifFalse.near()][ifFalse.far()] = weights[1-n.y]
	return m
}

// Approximate evaluates every expression of k, and its operands, with the magnitudes of the
// weights. The count that the values give is right to within [Rounding].
func (k *Kernel) Approximate(ctx context.Context) (Values[xfloat.Float], error) {
	uses := make([]int32, len(k.nodes))
	uses[k.Dissolved.node()] = 1
	for _, t := range k.Own {
		uses[t.node()] = 1
	}
	for _, a := range k.Arcs {
		uses[a.Expr.node()] = 1
	}
	return evaluate(ctx, k, uses, clausegraph.Pair.Magnitudes, true)
}

// Rounding bounds the error in the logarithm of a count over the given number of
// variables that comes from Approximate.
//
// Nothing is subtracted, so it is enough to count the roundings that one term of the
// count passes through. A weight is converted with 2. An operation in parallel adds
// at most 5, and there are fewer of those than variables. One in series adds 3 and
// takes a clause away, and clauses without a heavy variable are no more than variables.
// One more for each variable covers the products of these errors.
func Rounding(vars int) float64 { return (2 + 5 + 3 + 1) * xfloat.Ulp * float64(vars) }

// Exact evaluates the given expressions in integers.
func (k *Kernel) Exact(ctx context.Context, exprs iter.Seq[Expr]) (Values[Integer], error) {
	return Evaluate(ctx, k, exprs, func(n *big.Int) Integer { return Integer{n} })
}

// Evaluate evaluates the given expressions in any kind of number, given how to convert a weight.
func Evaluate[N Number[N]](
	ctx context.Context, k *Kernel, exprs iter.Seq[Expr], convert func(*big.Int) N,
) (Values[N], error) {
	uses := make([]int32, len(k.nodes))
	for t := range exprs {
		uses[t.node()] = 1
	}
	weigh := func(p clausegraph.Pair) [2]N {
		w := p.Integers()
		return [2]N{convert(w[0]), convert(w[1])}
	}
	return evaluate(ctx, k, uses, weigh, false)
}

// evaluate computes the nodes that have uses, and those they are made from,
// which it forgets after their last use unless told to keep them.
func evaluate[N Number[N]](
	ctx context.Context, k *Kernel, uses []int32, weigh func(clausegraph.Pair) [2]N, keep bool,
) (Values[N], error) {
	for i := len(k.nodes) - 1; i >= 0; i-- {
		if n := k.nodes[i]; uses[i] > 0 && !n.isLeaf() {
			uses[n.x.node()]++
			uses[n.y.node()]++
		}
	}
	zeroAndOne := weigh(clausegraph.PackedPair([2]uint64{0, 1}))
	zero, one := zeroAndOne[0], zeroAndOne[1]
	v := Values[N]{k, make([]*Matrix[N], len(k.nodes)), zero, weigh}
	release := func(t Expr) {
		uses[t.node()]--
		if uses[t.node()] == 0 {
			v.byNode[t.node()] = nil
		}
	}
	for i, n := range k.nodes {
		if uses[i] == 0 || keep && n.isLeaf() && k.weights[n.x].IsPacked() {
			continue
		}
		if err := ctx.Err(); err != nil {
			return v, err
		}
		m := Matrix[N]{{zero, zero}, {zero, zero}}
		switch n.op {
		case series:
			m = inSeries(v.Of(n.x), v.Of(n.y))
		case parallel:
			m = inParallel(v.Of(n.x), v.Of(n.y))
		case nothing:
			m[0][0] = one
		default:
			m = v.ofVariable(n)
		}
		v.byNode[i] = &m
		if !keep && !n.isLeaf() {
			release(n.x)
			release(n.y)
		}
	}
	return v, nil
}

// LogTotal returns the logarithm of the total weight of some whole components'
// matrices, which is their count if no clause had to be satisfied.
func (k *Kernel) LogTotal(approx Values[xfloat.Float], vertices []int32, threads int) float64 {
	uses := make([]int32, len(k.nodes))
	for _, v := range vertices {
		uses[k.Own[v].node()]++
		for _, a := range k.Vertex(v) {
			// A heavy variable is summed over once, in its own matrix, and not for each edge.
			if a.To > v && !k.IsHeavy(a.To) {
				uses[a.Expr.node()]++
			}
		}
	}
	sum := xfloat.SumOf(threads, len(uses), func(i int) float64 {
		if uses[i] == 0 {
			return 0
		}
		return float64(uses[i]) * approx.Of(Expr(i<<1)).Total().Log()
	})
	return sum.Value()
}
