// Package total adds up the weight of all assignments of a formula's shown variables that have its assumed
// literals. That bounds a count, and is what a count and its complement add up to.
package total

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/input/number"
)

// each calls add for every variable that is shown and has weights or is assumed, with the weights of its two
// values. One that is ruled out weighs 0. It returns the number of other shown variables, each of which doubles the total.
func each(ctx context.Context, f *cnf.Formula, add func(ifTrue, ifFalse number.Value)) (others int) {
	weights, shown, watch := front.Open(f), f.Shown(), poll.NewWatch(ctx)
	others = f.NumVars()
	if f.Projected() {
		others = len(shown)
	}
	assumed := make(map[cnf.Lit]bool)
	for _, l := range f.Assumed() {
		assumed[l] = true
	}
	weight := func(l cnf.Lit) number.Value {
		if assumed[-l] {
			return number.Value{}
		}
		return weights.Of(l)
	}
	visit := func(v int) {
		l := cnf.Lit(v)
		if _, isShown := slices.BinarySearch(shown, v); isShown || !f.Projected() {
			add(weight(l), weight(-l))
			others--
		} else if assumed[l] && assumed[-l] {
			add(number.Value{}, number.Value{})
		}
	}
	for v := range weights.Vars {
		if watch.Ended() {
			break
		}
		visit(v)
	}
	seen := make(map[int]bool)
	for _, l := range f.Assumed() {
		if !seen[l.Var()] && !weights.Has(l) && !weights.Has(-l) {
			seen[l.Var()] = true
			visit(l.Var())
		}
	}
	return others
}

// A Rough total is that of the weights' magnitudes. It is found in a small part of the time that the exact one takes.
type Rough struct {
	Log      float64 // natural
	Rounding float64 // bounds the error of Log
	Negative bool    // some weight is
}

// Roughly returns the rough total of f. It means nothing once ctx has ended.
func Roughly(ctx context.Context, f *cnf.Formula) (r Rough) {
	weighted, factors := xfloat.New(1), 0.0
	var latest [2]number.Value // neighbours mostly have the same weights
	var sum xfloat.Float
	others := each(ctx, f, func(x, y number.Value) {
		if latest != [2]number.Value{x, y} {
			latest, sum = [2]number.Value{x, y}, x.Magnitude().Add(y.Magnitude())
			r.Negative = r.Negative || x.Sign() < 0 || y.Sign() < 0
		}
		weighted = weighted.Mul(sum)
		factors++
	})
	if weighted.IsZero() {
		r.Log = math.Inf(-1)
		return r
	}
	var log xfloat.Sum
	log.Add(weighted.Log())
	log.Add(float64(others) * math.Ln2)
	const ulpsEach = 5 // 3 for the magnitudes, 1 for their sum and 1 for the product
	r.Log, r.Rounding = log.Value(), log.Rounding()+ulpsEach*xfloat.Ulp*factors
	return r
}

// Factors returns those of the total of f, or the single factor 0. They mean nothing once ctx has ended.
func Factors(ctx context.Context, f *cnf.Formula) (factors []product.Power) {
	place := make(map[[2]number.Value]int) // a reader shares equal weights
	others := each(ctx, f, func(x, y number.Value) {
		i, known := place[[2]number.Value{x, y}]
		if !known {
			i = len(factors)
			place[[2]number.Value{x, y}] = i
			factors = append(factors, product.Power{Base: product.Sum(x.Rat(), y.Rat())})
		}
		factors[i].N++
	})
	if i := slices.IndexFunc(factors, func(p product.Power) bool { return p.Base.Sign() == 0 }); i >= 0 {
		return factors[i : i+1]
	}
	return append(factors, product.Power{Base: big.NewRat(2, 1), N: others})
}

// IsNear reports whether a count with the given natural logarithm is over 99% of the total, and no weight negative.
func IsNear(ctx context.Context, f *cnf.Formula, logCount float64) bool {
	r := Roughly(ctx, f)
	return !r.Negative && !math.IsInf(r.Log, -1) && logCount >= r.Log+math.Log(0.99)
}

// LogLess returns the natural logarithm of the total less a count. It reports false if that would take
// noticeable work, and more than the count has taken.
func LogLess(ctx context.Context, f *cnf.Formula, count *big.Rat) (log float64, ok bool) {
	const unnoticed = 5e7 // work, in units of about a nanosecond
	factors := Factors(ctx, f)
	work, _ := product.Cost(factors, 0)
	if own, _ := product.Cost([]product.Power{{Base: count, N: 1}}, 0); work > unnoticed+own {
		return 0, false
	}
	total, err := product.Exact(ctx, factors)
	if err != nil {
		return 0, false
	}
	// Subtracting the fractions would put the rest in lowest terms, which takes quadratic time.
	top := product.Mul(total.Num(), count.Denom())
	top = new(big.Int).Sub(top, product.Mul(count.Num(), total.Denom()))
	return xfloat.Abs(top).Div(xfloat.Abs(total.Denom())).Div(xfloat.Abs(count.Denom())).Log(), true
}
