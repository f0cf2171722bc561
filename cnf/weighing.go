package cnf

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A convention says what a line for one literal means for the other, if that has no line.
type convention uint8

const (
	alone        convention = iota // "w" under "p wcnf": it weighs 1
	complemented                   // "c p weight": it weighs 1-w
	cachet                         // any other "w": it weighs 1-w, or both weigh 1 if w is -1
)

// weighing is what the parser knows of the weight lines so far.
type weighing struct {
	given      []weightLine // the first for each literal
	conflict   error        // the first; it is no fault if the weights turn out not to apply
	cachetLine int          // the first in that convention
	listLine   int          // the last "c weights"
	listed     int          // the weights on that line
	values     number.Cache
}

type weightLine struct {
	lit        Lit
	convention convention
	line       int
}

var minusOne = number.Of(big.NewRat(-1, 1))

// weight reads a literal, its weight, and perhaps a closing 0.
func (p *parser) weight(line []byte, c convention) error {
	litField, line := text.Field(line)
	weightField, line := text.Field(line)
	if len(weightField) == 0 {
		return p.in.Errorf("expected a literal and its weight")
	}
	l, err := p.literal(litField)
	if err != nil {
		return err
	}
	if l == 0 {
		return p.in.Errorf("expected a literal to weigh, found 0")
	}
	w, err := p.values.Parse(weightField)
	if err != nil {
		return p.in.Here(err)
	}
	p.name(l.Var())
	if c == cachet {
		p.cachetLine = cmp.Or(p.cachetLine, p.in.Line())
	}
	if c == cachet && l > 0 && w.Sign() < 0 && w.Equal(minusOne) {
		p.give(l, number.One, c)
		p.give(-l, number.One, c)
	} else {
		p.give(l, w, c)
	}
	return p.end(line)
}

// weightList reads what follows "c weights", from its first piece on: the weights of the
// literals 1, -1, 2, -2 and so on, as miniC2D and PySDD take them.
func (p *parser) weightList(piece []byte) error {
	p.listLine, p.listed = p.in.Line(), 0
	for more := true; more; piece, more = p.in.More() {
		for field, rest := text.Field(piece); len(field) > 0; field, rest = text.Field(rest) {
			w, err := p.values.Parse(field)
			l := Lit(p.listed/2 + 1)
			if err := cmp.Or(err, checkVar(l.Var())); err != nil {
				return p.in.Here(err)
			}
			if p.listed%2 == 1 {
				l = -l
			}
			p.give(l, w, alone)
			p.listed++
		}
	}
	return nil
}

func (p *parser) give(l Lit, w number.Value, c convention) {
	place := p.f.weights().Place(l)
	switch {
	case place == 0:
		p.f.weights().Set(l, w)
		p.given = append(store.Roomy(p.given), weightLine{l, c, p.in.Line()})
	case p.conflict == nil && !p.f.weights().Of(l).Equal(w):
		p.conflict = p.in.Errorf("literal %d has a different weight on an earlier line", l)
	case c != alone:
		// The repeat says more about the other literal. Entry i of the weights is given[i].
		first := &p.given[place-1]
		first.convention = cmp.Or(first.convention, c)
	}
}

// finishWeights weighs the literals that have no line of their own.
func (p *parser) finishWeights() error {
	f, shown := p.f, p.f.Shown()
	if p.listLine != 0 && p.listed != 2*f.vars {
		const miscounted = `"c weights" lists %s, but there are %d literals`
		return p.in.ErrorAt(p.listLine, fault.Newf(miscounted, text.Count(p.listed, "weight"), 2*f.vars))
	}
	if p.conflict != nil {
		return p.conflict
	}
	for _, g := range p.given {
		if _, isShown := slices.BinarySearch(shown, g.lit.Var()); f.projected && !isShown {
			p.warn(g.line, "variable %d is not shown, and only the weights of shown variables apply", g.lit.Var())
		}
		if g.convention == alone || f.weights().Has(-g.lit) {
			continue
		}
		w := f.weights().Of(g.lit)
		if g.convention == cachet && g.lit < 0 {
			const unclear = `only literal %d has a "w" line, so that of literal %d could be 1-w or 1; give it too`
			return p.in.ErrorAt(g.line, fault.Ambiguousf(unclear, g.lit, -g.lit))
		}
		const lone = "the weight of literal %d is outside 0 to 1, so literal %d needs a weight of its own"
		if !w.IsChance() {
			if g.convention == cachet {
				return p.in.ErrorAt(g.line, fault.Newf(lone, g.lit, -g.lit))
			}
			p.warn(g.line, lone+"; it gets 1-w, as in Ganak", g.lit, -g.lit)
		}
		f.weights().Set(-g.lit, p.values.Complement(w))
	}
	if p.cachetLine != 0 {
		p.warnOfUnweighed()
	}
	return nil
}

// warnOfUnweighed gives the factor by which counters differ on a file in Cachet's format.
func (p *parser) warnOfUnweighed() {
	missing := p.f.vars - len(p.f.WeightedVars())
	if p.f.projected {
		missing = len(slices.DeleteFunc(p.f.Shown(), func(v int) bool { return p.f.weights().Has(Lit(v)) }))
	}
	if missing > 0 {
		const doubt = `no "w" line for %s, so both literals weigh 1; ` +
			"with 0.5, as %s takes, the count would be smaller by a factor of 2^%d"
		p.warn(p.cachetLine, doubt, text.Count(missing, "variable"), p.form.peer, missing)
	}
}
