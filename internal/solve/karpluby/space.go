package karpluby

import (
	"context"
	"math/big"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
)

// A Space is the assignments of the shown variables that have the assumed literals.
type Space struct {
	Negative   bool // some weight in it is
	Weightless bool // every assignment in it has a literal of weight 0

	contradictory bool                 // the assumptions are
	index         clauselist.Numbering // of the variables
	class         []int32              // of each that has a number, an index into laws
	laws          []law
}

// A law is how a variable is drawn. Both chances are kept, so that neither is 1 minus the other.
type law struct {
	chance [2]xfloat.Float // that the positive literal is false, and that the negated one is
	rough  [2]float64      // the same, which may have underflowed
}

// These classes come first. A variable of hidden is not in the space.
const fair, assumedTrue, assumedFalse, hidden = 0, 1, 2, 3

func newLaw(ifTrue, ifFalse xfloat.Float) (l law) {
	if sum := ifTrue.Add(ifFalse); !sum.IsZero() {
		l.chance = [2]xfloat.Float{ifFalse.Div(sum), ifTrue.Div(sum)}
		l.rough = [2]float64{ifFalse.Over(sum), ifTrue.Over(sum)}
	}
	return l
}

var one = xfloat.New(1)

// newSpace returns the space of f.
func newSpace[L ~int32](f clauselist.Formula[L]) *Space {
	var zero xfloat.Float
	s := &Space{laws: []law{newLaw(one, one), newLaw(one, zero), newLaw(zero, one), newLaw(one, one)}}
	index, vars := clauselist.NumberVariables(context.Background(), f, nil) // the assumptions are among the clauses
	s.index, s.class = index, make([]int32, vars)
	if f.Projected() {
		s.hideAllBut(f.Shown())
	}
	for _, l := range f.Assumed() {
		at := s.index.Literal(int(l))
		class, want := &s.class[at.Var()], assumedTrue+sign(at)
		if *class == fair {
			s.Weightless = s.Weightless || f.Weight(l).Sign() == 0
			s.Negative = s.Negative || f.Weight(l).Sign() < 0
		}
		s.contradictory = s.contradictory || *class == assumedFalse-sign(at)
		*class = want
	}
	classes := make(map[[2]*big.Rat]int32) // a reader shares equal weights
	for _, name := range f.WeightedVars() {
		v := s.index.Of(name)
		if s.class[v] != fair {
			continue
		}
		w := [2]*big.Rat{f.Weight(L(name)), f.Weight(-L(name))}
		class, known := classes[w]
		if !known {
			class = int32(len(s.laws))
			classes[w] = class
			s.laws = append(s.laws, newLaw(xfloat.AbsRat(w[0]), xfloat.AbsRat(w[1])))
			s.Weightless = s.Weightless || w[0].Sign() == 0 && w[1].Sign() == 0
			s.Negative = s.Negative || w[0].Sign() < 0 || w[1].Sign() < 0
		}
		s.class[v] = class
	}
	return s
}

func (s *Space) hideAllBut(shown []int) {
	for v := range s.class {
		s.class[v] = hidden
	}
	for _, name := range shown {
		if v, ok := s.index.Find(name); ok {
			s.class[v] = fair
		}
	}
}

type literal = clausegraph.Lit

// sign is 1 if l is negated, and otherwise 0.
func sign(l literal) int32 { return int32(l & 1) }

func (s *Space) law(l literal) *law { return &s.laws[s.class[l.Var()]] }

// chanceOf returns the chance that l is false.
func (s *Space) chanceOf(l literal) xfloat.Float { return s.law(l).chance[sign(l)] }
