package reduce

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/effort"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// A pair is the weights of a variable's positive and negated literal.
type pair [2]number.Value

func (p pair) rats() [2]*big.Rat { return [2]*big.Rat{p[0].Rat(), p[1].Rat()} }

// through returns what change makes of p, or p if change is nil.
func (p pair) through(change func([2]*big.Rat) [2]*big.Rat) pair {
	if change == nil {
		return p
	}
	changed := change(p.rats())
	return pair{number.Of(changed[0]), number.Of(changed[1])}
}

// weights has the pair of each variable. A reader shares equal weights, so there
// are often few pairs, and all arithmetic is done once for each.
type weights struct {
	pairs  []pair  // pairs[0] is {1, 1}, which all hidden variables have
	biased []bool  // for each pair, that its weights differ
	index  []int32 // into pairs, for each variable; nil if all are 0
	usual  int32   // the pair of a shown variable to which the formula gives no weight
}

func (t *weights) of(v int32) int32 {
	if t.index == nil {
		return 0
	}
	return t.index[v]
}

func (t *weights) isBiased(v int32) bool { return t.biased[t.of(v)] }

func (t *weights) add(p pair) int32 {
	t.pairs = append(t.pairs, p)
	t.biased = append(t.biased, !p[0].Equal(p[1]))
	return int32(len(t.pairs) - 1)
}

// loadWeights reads the weights of the shown variables, through change if it is not nil.
func (w *work) loadWeights(f *cnf.Formula, change func([2]*big.Rat) [2]*big.Rat) *weights {
	t := new(weights)
	unweighted := pair{number.One, number.One}
	t.add(unweighted)
	names := f.WeightedVars()
	if len(names) == 0 && change == nil {
		return t
	}
	t.index = make([]int32, w.Vars)
	if change != nil {
		w.Weighted = true
		t.usual = t.add(unweighted.through(change))
		for v := range w.variables() {
			if !w.isHidden(v) {
				t.index[v] = t.usual
			}
		}
	}
	given, known := front.Open(f), make(map[pair]int32)
	for i := range poll.UpTo(w.ctx, len(names)) {
		v, _ := w.Index(names[i])
		if w.isHidden(v) {
			continue
		}
		p := pair{given.Of(cnf.Lit(names[i])), given.Of(-cnf.Lit(names[i]))}
		if p[0].IsPacked() { // those seldom repeat, and nor do the rest
			t.pairs = slices.Grow(t.pairs, len(names)-int(i))
			t.index[v] = t.add(p.through(change))
			continue
		}
		index, ok := known[p]
		if !ok {
			index = t.add(p.through(change))
			known[p] = index
		}
		t.index[v] = index
	}
	isNotPositive := func(p pair) bool { return p[0].Sign() <= 0 }
	w.Biased = slices.Contains(t.biased, true) || slices.ContainsFunc(t.pairs, isNotPositive)
	return t
}

// avoidZeroWeights forbids the literals of weight 0, so that no edge of the graph
// has one. It reports whether there were any.
func (w *work) avoidZeroWeights(t *weights) bool {
	before := w.len()
	for v := range poll.UpTo(w.ctx, len(t.index)) {
		if w.States[v] != clausegraph.Free {
			continue // its weight becomes a factor
		}
		for side, weight := range t.pairs[t.index[v]] {
			if weight.Sign() == 0 {
				w.addUnit(clausegraph.MakeLit(v, side == 0))
			}
		}
	}
	if w.len() == before {
		return false
	}
	w.cleanUp()
	return true
}

// A tally counts the variables of one pair by what their weights become.
type tally struct {
	states [clausegraph.NumStates]int32
	merged int32 // those that pass the ratio of their weights to a set of equal variables
}

// weigh fills in the factors, and the integer weights of the variables that are
// still to be given a value.
func (w *work) weigh(t *weights) error {
	tallies := make([]tally, len(t.pairs))
	tallies[t.usual].states[clausegraph.Free] = int32(w.Unnumbered)
	members := w.biasedMembers(t)
	for v := range w.variables() {
		isMerged := members != nil && (t.isBiased(v) && w.States[v] == clausegraph.Equal || members[v] != nil)
		if isMerged {
			tallies[t.of(v)].merged++
		} else {
			tallies[t.of(v)].states[w.States[v]]++
		}
	}
	w.Factors = []product.Power{{Base: big.NewRat(2, 1), N: int(tallies[0].states[clausegraph.Free])}}
	if t.index == nil {
		return nil
	}
	class := make([]int32, len(t.pairs))
	w.Weights = slices.Grow(w.Weights, len(t.pairs))
	w.factorOf = make(map[number.Value]int)
	for i := range poll.UpTo(w.ctx, len(t.pairs)) {
		if i > 0 {
			class[i] = w.weighPair(t.pairs[i], tallies[i])
		}
	}
	if len(w.Weights) == 1 {
		return nil
	}
	w.Class = make([]int32, w.Vars)
	for v := range w.variables() {
		w.Class[v] = class[t.index[v]]
	}
	if err := w.checkJointBits(members); err != nil {
		return err
	}
	w.weighMerged(members)
	return nil
}

// weighPair adds the factors for the variables of one pair, and returns the class
// of its integer weights, or 0 if none are needed.
func (w *work) weighPair(p pair, n tally) (class int32) {
	w.Negative = w.Negative || p[0].Sign() < 0 || p[1].Sign() < 0
	// A variable that follows from others gets here only if its weights are equal.
	following := n.states[clausegraph.Equal] + n.states[clausegraph.Defined]
	w.multiply(p[0], n.states[clausegraph.True]+following)
	w.multiply(p[1], n.states[clausegraph.False])
	free := n.states[clausegraph.Free]
	if free > 0 {
		w.multiply(number.Of(product.Sum(p[0].Rat(), p[1].Rat())), free)
	}
	scaled := n.states[clausegraph.Linked] + n.merged
	if scaled+free == 0 {
		return 0
	}
	if words, scale, ok := number.SplitPacked(p[0], p[1]); ok {
		w.multiply(scale, scaled)
		return w.addClass(clausegraph.PackedPair(words))
	}
	integers, scale := product.Split(p[0].Rat(), p[1].Rat())
	w.multiply(number.Of(scale), scaled)
	return w.addClass(clausegraph.NewPair(integers))
}

func (w *work) addClass(integers clausegraph.Pair) int32 {
	w.Weights = append(w.Weights, integers)
	return int32(len(w.Weights) - 1)
}

// multiply adds a factor to the count. Equal ones that are packed become one power: a million
// decimals have only a few scales.
func (w *work) multiply(base number.Value, n int32) {
	if n == 0 {
		return
	}
	if i, ok := w.factorOf[base]; ok {
		w.Factors[i].N += int(n)
		return
	}
	if base.IsPacked() {
		w.factorOf[base] = len(w.Factors)
	}
	w.Factors = append(w.Factors, product.Power{Base: base.Rat(), N: int(n)})
	w.Zero = w.Zero || base.Sign() == 0
}

// biasedMembers returns, for each variable that is kept, those with unequal weights
// that were merged into it. It returns nil if there are none at all.
func (w *work) biasedMembers(t *weights) [][]int32 {
	var members [][]int32
	for v := range poll.UpTo(w.ctx, len(t.index)) {
		if w.States[v] != clausegraph.Equal || !t.isBiased(v) {
			continue
		}
		if members == nil {
			members = make([][]int32, w.Vars)
		}
		root := w.Root(v).Var()
		members[root] = append(members[root], v)
	}
	return members
}

// checkJointBits refuses weights of equal variables that would take too long to multiply.
func (w *work) checkJointBits(members [][]int32) error {
	bits := 0.0
	for _, vars := range members {
		for _, v := range vars {
			weights := w.Weights[w.ClassOf(v)].Magnitudes()
			bits += max(weights[0].Bits(), weights[1].Bits())
		}
	}
	if err := effort.Allow(w.effort, bits/mostJointBits); err != nil {
		return fmt.Errorf("the weights of equal variables multiply to %.2g digits, which %w", bits*math.Log10(2), err)
	}
	return nil
}

// weighMerged gives each kept variable the product of its members' weights and its own.
func (w *work) weighMerged(members [][]int32) {
	for root := range poll.UpTo(w.ctx, len(members)) {
		if members[root] == nil {
			continue
		}
		integers := w.jointWeights(append(members[root], root))
		w.Class[root] = w.addClass(clausegraph.NewPair(integers))
		var factor big.Rat
		switch w.States[root] {
		case clausegraph.True:
			factor.SetInt(integers[0])
		case clausegraph.False:
			factor.SetInt(integers[1])
		case clausegraph.Free:
			factor.SetInt(new(big.Int).Add(integers[0], integers[1]))
		default:
			continue
		}
		w.multiply(number.Of(&factor), 1)
	}
}

// jointWeights multiplies the integer weights of variables with one root, as they
// are when that is true and when it is false. Halving keeps long products cheap.
func (w *work) jointWeights(vars []int32) [2]*big.Int {
	if len(vars) == 1 {
		weight := w.Weight(vars[0])
		if w.Root(vars[0]).Negated() {
			return [2]*big.Int{weight[1], weight[0]}
		}
		return weight
	}
	x := w.jointWeights(vars[:len(vars)/2])
	y := w.jointWeights(vars[len(vars)/2:])
	if w.stopped() {
		return x
	}
	return [2]*big.Int{product.Mul(x[0], y[0]), product.Mul(x[1], y[1])}
}
