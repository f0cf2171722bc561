package cnf

import (
	"bytes"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/text"
)

// arjun holds what the preprocessor Arjun writes below a formula:
//
//	c p show 1 2 0        the projection, even under "c t mc"
//	c p optshow 1 2 3 0   those variables, and others that are functions of them
//	c p exist 4 5 0       the rest
//	c MUST MULTIPLY BY 4  the factor that it took out of the count
//
// To show a function of the shown variables changes no count, but makes its weight apply.
type arjun struct {
	optShown   []int
	optLine    int
	factor     *big.Rat // nil if there is no such line
	factorLine int
}

// projectAsArjun settles the projection of Arjun's output.
func (p *parser) projectAsArjun() {
	f := p.f
	slices.Sort(p.optShown)
	p.optShown = slices.Compact(p.optShown)
	if !f.projected && len(p.optShown) == f.vars {
		return // a projection would change no count, and rule out most engines
	}
	f.projected = true
	for _, v := range p.optShown {
		if f.weights().Has(Lit(v)) || f.weights().Has(-Lit(v)) {
			f.shown = append(f.shown, v)
		}
	}
}

// parseMultiplier reads "BY", a number or a power such as 2**3, and perhaps a closing 0.
func (p *parser) parseMultiplier(piece []byte) (err error) {
	if p.factor != nil {
		return p.in.Errorf("a second multiplier; the first is on line %d", p.factorLine)
	}
	p.factorLine = p.in.Line()
	fields, rest := text.Fields(p.in.Whole(piece), 2)
	if exponent, isPower := bytes.CutPrefix(fields[1], []byte("2**")); isPower {
		var n int
		n, err = p.in.Size(exponent, "doublings", limit.Doublings)
		p.factor = new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(n)))
	} else {
		p.factor, err = number.Parse(fields[1])
		err = p.in.Here(err)
	}
	if err != nil {
		return err
	}
	return p.end(rest)
}

// multiply puts the factor into both weights of one shown variable, which changes no variable's
// chance. If none is shown, it adds one that is always false.
func (p *parser) multiply() error {
	f := p.f
	if p.factor == nil || number.One.Equal(number.Of(p.factor)) {
		return nil
	}
	v := 1
	switch {
	case f.projected && len(f.shown) > 0:
		v = f.shown[0]
	case f.projected || f.vars == 0:
		v = f.vars + 1
		if err := f.AddClause(-Lit(v)); err != nil {
			return p.in.ErrorAt(p.factorLine, err)
		}
		f.assumed = append(f.assumed, -Lit(v)) // so that it is false in the complement too
		if f.projected {
			f.shown = append(f.shown, v)
		}
	}
	scaled := !f.Weighted() && p.factor.IsInt() && p.factor.Sign() > 0
	for _, l := range []Lit{Lit(v), -Lit(v)} {
		f.weigh(l, number.Of(new(big.Rat).Mul(f.Weight(l), p.factor)))
	}
	f.scaled = scaled
	p.in.Notef(p.factorLine, "the multiplier is part of the count, as a weight on variable %d", v)
	return nil
}
