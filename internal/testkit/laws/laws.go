// Package laws holds answers against each other, by laws that need no oracle and so hold at any size.
// Each law returns an error that says how it is broken.
package laws

import (
	"fmt"
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/marginal"
	"github.com/twicesat/twicesat/sinkpop"
)

// An Amount is what is known of a number that is not negative.
type Amount struct {
	Exact  *big.Rat // or nil
	Lo, Hi float64  // natural logarithms
}

// Of returns the amount of a count.
func Of(r count.Result) Amount {
	return Amount{r.Exact, r.Log10Lower * math.Ln10, r.Log10Upper * math.Ln10}
}

// Exactly returns the amount x.
func Exactly(x *big.Rat) Amount { return Amount{x, xfloat.LogRat(x), xfloat.LogRat(x)} }

// Total returns the weight of all assignments of the shown variables.
func Total(f *cnf.Formula) Amount {
	var log xfloat.Sum
	for _, v := range oracle.Shown(f) {
		log.Add(xfloat.AbsRat(f.Weight(cnf.Lit(v))).Add(xfloat.AbsRat(f.Weight(-cnf.Lit(v)))).Log())
	}
	return Amount{nil, log.Value(), log.Value()}
}

// Plus returns the amount of a sum.
func (a Amount) Plus(b Amount) Amount {
	if a.Exact != nil && b.Exact != nil {
		return Exactly(product.Sum(a.Exact, b.Exact))
	}
	return Amount{nil, floats.LogSumExp([]float64{a.Lo, b.Lo}), floats.LogSumExp([]float64{a.Hi, b.Hi})}
}

// Times returns the amount of a product.
func (a Amount) Times(b Amount) Amount {
	if a.Exact != nil && b.Exact != nil {
		return Exactly(new(big.Rat).Mul(a.Exact, b.Exact))
	}
	return Amount{nil, a.Lo + b.Lo, a.Hi + b.Hi}
}

// Same is the law that two amounts can be of one number.
func Same(a, b Amount) error {
	rounding := 1e-9 + 1e-13*math.Min(math.Abs(a.Hi), math.MaxFloat64)
	meet := a.Lo <= b.Hi+rounding && b.Lo <= a.Hi+rounding
	if !meet || a.Exact != nil && b.Exact != nil && a.Exact.Cmp(b.Exact) != 0 {
		return fmt.Errorf("the logarithms %v to %v and %v to %v are of different numbers", a.Lo, a.Hi, b.Lo, b.Hi)
	}
	return nil
}

// IsRatio is the law that a marginal is the count with its variable true, over that and the count with it false.
func IsRatio(m marginal.Marginal, ifTrue, ifFalse Amount) error {
	low, high := 1/(1+math.Exp(ifFalse.Hi-ifTrue.Lo)), 1/(1+math.Exp(ifFalse.Lo-ifTrue.Hi))
	const rounding = 1e-6 // of logarithms up to 1e9
	if !(low <= m.High+rounding && m.Low <= high+rounding) {
		return fmt.Errorf("the marginal is %+v, and the counts make it %v to %v", m, low, high)
	}
	return nil
}

// Satisfy is the law that all samples are solutions or, of a complement, that none is. It needs every variable shown.
func Satisfy(samples []sinkpop.Sample, f *cnf.Formula, want bool) error {
	for i, s := range samples {
		if oracle.Satisfies(f, s.Value) != want {
			return fmt.Errorf("that sample %d is a solution should be %v", i, want)
		}
	}
	return nil
}

// Follow is the law that samples make each variable true as often as its marginal says. A few samples
// say little of one variable, so those of like marginals are also tested together.
func Follow(samples []sinkpop.Sample, marginals *marginal.Result) error {
	const tenths = 10
	type group struct {
		trues     []float64 // in each sample
		low, high float64   // their mean
	}
	var groups [tenths + 1]group
	for i := range groups {
		groups[i].trues = make([]float64, len(samples))
	}
	for m := range marginals.All() {
		g, trues := &groups[int(tenths*m.Chance)], 0
		g.low, g.high = g.low+m.Low, g.high+m.High
		for i, s := range samples {
			if s.Value(m.Var) {
				g.trues[i]++
				trues++
			}
		}
		if !IsLikely(trues, len(samples), m.Low, m.High, oracle.Alpha/float64(marginals.Len())) {
			return fmt.Errorf("%d of %d samples have variable %d, whose marginal is %+v", trues, len(samples), m.Var, m)
		}
	}
	for tenth, g := range groups {
		mean, deviation := stat.MeanStdDev(g.trues, nil)
		// The 1 allows for rare values, which the samples may all lack.
		const deviations = 6
		off := deviations * (deviation + 1) / math.Sqrt(float64(len(samples)))
		if mean+off < g.low || mean-off > g.high {
			return fmt.Errorf("in tenth %d of the marginals, %v variables are true on average, want %v to %v", tenth, mean, g.low, g.high)
		}
	}
	return nil
}

// IsLikely reports whether so many hits in n tries are no rarer than alpha, at some chance from low to high.
func IsLikely(hits, n int, low, high, alpha float64) bool {
	atMost := func(k int, chance float64) float64 { return distuv.Binomial{N: float64(n), P: chance}.CDF(float64(k)) }
	return atMost(hits, low) >= alpha/2 && atMost(n-hits, 1-high) >= alpha/2
}
