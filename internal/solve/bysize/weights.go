package bysize

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/twicesat/twicesat/internal/arith/polynomial"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// standIn returns the weights under which a formula is reduced for a count by size.
// They are 0 where the true ones are. Otherwise they differ, as x does from 1, so that
// no shown variable is replaced by its gate; and they are positive, so that none cancel.
func standIn(weights [2]*big.Rat) (standIns [2]*big.Rat) {
	for side, w := range weights {
		standIns[side] = new(big.Rat)
		if w.Sign() != 0 {
			standIns[side].SetInt64(int64(2 - side))
		}
	}
	return standIns
}

// A monomial is a coefficient times x to a degree.
type monomial struct {
	coefficient *big.Int
	degree      int
}

// times keeps a coefficient that it can, so that equal monomials are mostly ==.
func (m monomial) times(other monomial) monomial {
	isOne := func(n *big.Int) bool { return n.BitLen() == 1 && n.Sign() > 0 }
	switch {
	case isOne(m.coefficient):
		m.coefficient = other.coefficient
	case !isOne(other.coefficient):
		m.coefficient = product.Mul(m.coefficient, other.coefficient)
	}
	m.degree += other.degree
	return m
}

// A sizeWeight is what true and false weigh, for a variable and all that equal it.
type sizeWeight [2]monomial

// bits returns the binary logarithm of the weight of both values, at x = 1 and without signs.
func (w sizeWeight) bits() float64 {
	return xfloat.Abs(w[0].coefficient).Add(xfloat.Abs(w[1].coefficient)).Log() / math.Ln2
}

// sizeWeights has the weights of a formula, with x on each true shown variable.
type sizeWeights struct {
	r *clausegraph.Reduction // under the stand-ins

	weights []sizeWeight // by class; the first is 1 and 1
	class   []int32      // of each variable of r
	free    []int        // how many Free variables each class has

	scales    []product.Power // multiply every count
	fixedTrue int             // the shown variables that are always true
}

// weighBySize returns the weights of the variables of r. It refuses a
// polynomial that would be too large.
func (c *counter) weighBySize(ctx context.Context, r *clausegraph.Reduction) (*sizeWeights, error) {
	// Unused variables take no room in a file, so they are looked at before any loop.
	if err := c.checkPolynomial(float64(r.Unnumbered), float64(r.Unnumbered), nil); err != nil {
		return nil, err
	}
	w := &sizeWeights{r: r, class: make([]int32, r.Vars)}
	one := monomial{big.NewInt(1), 0}
	classes := make(map[sizeWeight]int32)
	classOf := func(weight sizeWeight) int32 {
		class, known := classes[weight]
		if !known {
			class = int32(len(w.weights))
			classes[weight] = class
			w.weights = append(w.weights, weight)
			w.free = append(w.free, 0)
		}
		return class
	}
	classOf(sizeWeight{one, one})
	if r.Unnumbered > 0 {
		class := classOf(sizeWeight{{one.coefficient, 1}, one})
		w.free[class] = r.Unnumbered
	}
	degree, length := r.Unnumbered, float64(r.Unnumbered)
	roots := w.weighRoots(ctx, c.Weights)
	for v := range poll.UpTo(ctx, len(roots)) {
		weight := roots[v]
		if weight == (sizeWeight{}) {
			if r.States[v] == clausegraph.Linked { // it is hidden
				length++
			}
			continue
		}
		w.class[v] = classOf(weight)
		if r.States[v] == clausegraph.Free {
			w.free[w.class[v]]++
		}
		degree += max(weight[0].degree, weight[1].degree)
		length += weight.bits()
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return w, c.checkPolynomial(float64(degree), length, w.scales)
}

// checkPolynomial refuses a polynomial of the given degree and length of coefficients,
// if computing it and scaling each coefficient would cost too much.
func (c *counter) checkPolynomial(degree, length float64, scales []product.Power) error {
	const copies, header = 12, 64 // a product by FFT takes most of the copies
	work, bits := product.Cost(scales, length)
	return c.CheckCost((degree+1)*work, (degree+1)*(header+copies*bits/8))
}

// weighRoots returns the weight of each variable that stands for some shown ones, and
// is not fixed. It records the scales, and the fixed variables.
func (w *sizeWeights) weighRoots(ctx context.Context, weights func(v int) [2]*big.Rat) []sizeWeight {
	type source struct {
		weights [2]*big.Rat // a reader shares equal ones
		state   clausegraph.State
	}
	type use struct {
		integers [2]*big.Int
		scale    int // an index into the scales
	}
	uses := make(map[source]use)
	useOf := func(s source) use {
		u, known := uses[s]
		if known {
			return u
		}
		var scale *big.Rat
		switch s.state {
		case clausegraph.True:
			scale = s.weights[0]
		case clausegraph.False:
			scale = s.weights[1]
		default:
			u.integers, scale = product.Split(s.weights[0], s.weights[1])
		}
		u.scale = len(w.scales)
		w.scales = append(w.scales, product.Power{Base: scale})
		uses[s] = u
		return u
	}

	roots := make([]sizeWeight, w.r.Vars)
	for i := range poll.UpTo(ctx, w.r.NumShown()) {
		name := w.r.ShownName(int(i))
		state, root := w.r.Fate(name)
		if root == clausegraph.NoLit {
			continue
		}
		u := useOf(source{weights(name), state})
		w.scales[u.scale].N++
		if state == clausegraph.True {
			w.fixedTrue++
		}
		if state == clausegraph.True || state == clausegraph.False {
			continue
		}
		weight := sizeWeight{{u.integers[0], 1}, {u.integers[1], 0}}
		if root.Negated() {
			weight = sizeWeight{weight[1], weight[0]}
		}
		if others := roots[root.Var()]; others != (sizeWeight{}) {
			weight = sizeWeight{others[0].times(weight[0]), others[1].times(weight[1])}
		}
		roots[root.Var()] = weight
	}
	return roots
}

// freePolynomials returns polynomials whose product is that of the Free variables.
func (w *sizeWeights) freePolynomials(ctx context.Context) (factors []polynomial.Polynomial) {
	for class, n := range w.free {
		if n > 0 && ctx.Err() == nil {
			a, b := w.weights[class][0], w.weights[class][1]
			factors = append(factors, polynomial.Binomial(a.coefficient, a.degree, b.coefficient, b.degree, n))
		}
	}
	return factors
}

// bits bounds the length of the coefficients of a component of the clause graph.
func (w *sizeWeights) bits(vertices []int32) (sum float64) {
	add := func(v int32) { sum += w.weights[w.class[v]].bits() }
	for _, v := range vertices {
		if w.r.IsHeavy(v) {
			add(w.r.Heavy[v-w.r.Clauses()].Var)
			continue
		}
		for _, a := range w.r.Clause(v) {
			if a.Kind() != clausegraph.Heavy && a.To < v { // each edge once, and the private variables
				add(a.Lit().Var())
			}
		}
	}
	return sum
}

// with returns the reduction in which each monomial has become an integer.
func (w *sizeWeights) with(integer func(monomial) *big.Int) *clausegraph.Reduction {
	r := *w.r
	r.Class = w.class
	r.Weights = make([]clausegraph.Pair, len(w.weights))
	for class, weight := range w.weights {
		r.Weights[class] = clausegraph.NewPair([2]*big.Int{integer(weight[0]), integer(weight[1])})
	}
	return &r
}

// packed returns the reduction in which x is a 1 followed by the given number of words.
func (w *sizeWeights) packed(words int) *clausegraph.Reduction {
	return w.with(func(m monomial) *big.Int {
		return new(big.Int).Lsh(m.coefficient, uint(m.degree*words*bits.UintSize))
	})
}

// symbolic returns a reduction whose weights are only names for the monomials, and
// the meaning of each name. The names of 0 and 1 are those numbers.
func (w *sizeWeights) symbolic() (*clausegraph.Reduction, func(*big.Int) polynomial.Polynomial) {
	named := []monomial{{new(big.Int), 0}, w.weights[0][0]}
	r := w.with(func(m monomial) *big.Int {
		if m == named[1] {
			return big.NewInt(1)
		}
		named = append(named, m)
		return big.NewInt(int64(len(named) - 1))
	})
	return r, func(name *big.Int) polynomial.Polynomial {
		m := named[name.Int64()]
		return polynomial.Monomial(m.coefficient, m.degree)
	}
}
