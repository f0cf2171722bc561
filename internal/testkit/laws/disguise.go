package laws

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/marginal"
)

// A Disguise is a formula with its variables renamed, some signs flipped, its clauses shuffled, and both weights of
// a few variables scaled far outside float64. That multiplies its count by Scale, and changes no chance.
type Disguise struct {
	*cnf.Formula
	Scale Amount
	lits  []cnf.Lit // what each variable of the original has become
}

// NewDisguise returns a random disguise of f.
func NewDisguise(rng *rand.Rand, f *cnf.Formula) Disguise {
	d := Disguise{Formula: new(cnf.Formula), lits: []cnf.Lit{0}}
	oracle.Check(d.Declare(f.NumVars()))
	for _, v := range rng.Perm(f.NumVars()) {
		d.lits = append(d.lits, cnf.Lit((v+1)*(2*rng.IntN(2)-1)))
	}
	for _, c := range rng.Perm(f.NumClauses()) {
		var clause []cnf.Lit
		for _, l := range f.Clause(c) {
			clause = append(clause, d.Lit(l))
		}
		oracle.Check(d.AddClause(clause...))
	}
	for _, v := range f.WeightedVars() {
		for _, l := range []cnf.Lit{cnf.Lit(v), -cnf.Lit(v)} {
			oracle.Check(d.SetWeight(d.Lit(l), f.Weight(l)))
		}
	}
	for _, v := range f.Shown() {
		oracle.Check(d.Project(d.lits[v].Var()))
	}
	shown, scale := oracle.Shown(d.Formula), big.NewRat(1, 1)
	for _, text := range []string{"3e-5000", "7e2000", "1e-400"} {
		factor, _ := new(big.Rat).SetString(text)
		v := cnf.Lit(shown[rng.IntN(len(shown))])
		for _, l := range []cnf.Lit{v, -v} {
			oracle.Check(d.SetWeight(l, new(big.Rat).Mul(d.Weight(l), factor)))
		}
		scale.Mul(scale, factor)
	}
	d.Scale = Exactly(scale)
	return d
}

// Lit returns what a literal of the original has become.
func (d Disguise) Lit(l cnf.Lit) cnf.Lit {
	if l < 0 {
		return -d.lits[-l]
	}
	return d.lits[l]
}

// KeepsMarginals is the law that each variable has the same chance in the original and in the disguise.
func (d Disguise) KeepsMarginals(original, disguised *marginal.Result) error {
	for m := range original.All() {
		l := d.lits[m.Var]
		other, isShown := disguised.Var(l.Var())
		if l < 0 {
			other.Low, other.High = 1-other.High, 1-other.Low
		}
		const rounding = 1e-15
		if !isShown || !(m.Low <= other.High+rounding && other.Low <= m.High+rounding) {
			return fmt.Errorf("the marginal %+v has become %v to %v", m, other.Low, other.High)
		}
	}
	return nil
}
