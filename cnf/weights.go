package cnf

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/store"
)

// SetWeight gives literal l the weight w, and leaves that of -l as it is. A solution counts
// as the product of the weights of its literals; under a projection, of its shown literals.
func (f *Formula) SetWeight(l Lit, w *big.Rat) error {
	if err := checkVar(l.Var()); err != nil {
		return err
	}
	if w == nil {
		return fmt.Errorf("the weight of literal %d is nil", l)
	}
	f.weigh(l, number.Of(new(big.Rat).Set(w)))
	return nil
}

// SetChance gives variable v the weight p when it is true and 1-p when it is false, for p
// from 0 to 1.
func (f *Formula) SetChance(v int, p *big.Rat) error {
	if err := checkVar(v); err != nil {
		return err
	}
	if !number.IsChance(p) {
		return fmt.Errorf("the chance of variable %d must be from 0 to 1, not %v", v, p)
	}
	// Neighbours often have the same chance, and then one number serves them all.
	if f.chance[0].IsPacked() || !f.chance[0].Equal(number.Of(p)) {
		f.chance = [2]number.Value{number.Of(new(big.Rat).Set(p)), number.Of(number.Complement(p))}
	}
	f.weigh(Lit(v), f.chance[0])
	f.weigh(-Lit(v), f.chance[1])
	return nil
}

func (f *Formula) weights() *store.Weights[Lit] { return front.Open(f) }

func (f *Formula) weigh(l Lit, w number.Value) {
	f.vars = max(f.vars, l.Var())
	f.scaled = false
	f.weights().Set(l, w)
}

// Weighted reports whether the formula asks for a weighted count.
func (f *Formula) Weighted() bool { return f.weights().Apply }

// Weight returns the weight of l, which is 1 unless it was set. The caller must not change it.
func (f *Formula) Weight(l Lit) *big.Rat { return f.weights().Of(l).Rat() }

// WeightedVars returns, in increasing order, the variables that have a literal whose weight
// was set.
func (f *Formula) WeightedVars() []int {
	vars := slices.AppendSeq(make([]int, 0, f.weights().Len()/2), f.weights().Vars)
	slices.Sort(vars)
	return vars
}
