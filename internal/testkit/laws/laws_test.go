package laws

import (
	"math/big"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/marginal"
	"github.com/twicesat/twicesat/reduce"
	"github.com/twicesat/twicesat/sinkpop"
)

// Each law is given the answers for two formulas that differ a little.
func TestEachLawCanFail(t *testing.T) {
	covers := func(weight *big.Rat) *cnf.Formula {
		return shapes.WeighAll(shapes.Mixed(oracle.Cubic(1000), 1), weight)
	}
	right, wrong := covers(big.NewRat(1, 1)), covers(big.NewRat(11, 10))
	amount := func(f *cnf.Formula) Amount {
		return Of(oracle.Must(count.Formula(t.Context(), f, count.Options{Seed: new(uint64(1))})))
	}
	marginals := func(f *cnf.Formula) *marginal.Result {
		return oracle.Must(marginal.Instance(t.Context(), oracle.Must(reduce.Formula(f)), marginal.Options{}))
	}
	var samples []sinkpop.Sample
	sampler := oracle.Must(sinkpop.New(oracle.Must(reduce.Formula(right)), sinkpop.Options{Seed: new(uint64(1))}))
	for s, err := range sampler.Samples(t.Context(), 64) {
		samples = append(samples, oracle.Must(s, err))
	}
	d := NewDisguise(oracle.Rand(1), right)
	one, three := Exactly(big.NewRat(1, 1)), Exactly(big.NewRat(3, 1))
	quarter := marginal.Marginal{Low: 0.25, High: 0.25}
	for name, law := range map[string]struct{ kept, broken error }{
		"estimates": {Same(amount(right).Times(d.Scale), amount(d.Formula)), Same(amount(wrong), amount(right))},
		"exact":     {Same(one.Times(three), three), Same(one.Plus(d.Scale), one)},
		"ratio":     {IsRatio(quarter, one, three), IsRatio(quarter, three, one)},
		"satisfy":   {Satisfy(samples, right, true), Satisfy(samples, d.Formula, true)},
		"follow":    {Follow(samples, marginals(right)), Follow(samples, marginals(wrong))},
		"marginals": {d.KeepsMarginals(marginals(right), marginals(d.Formula)), d.KeepsMarginals(marginals(wrong), marginals(d.Formula))},
	} {
		if law.kept != nil || law.broken == nil {
			t.Errorf("%s: got %v where the law holds, and %v where it does not", name, law.kept, law.broken)
		}
	}
	if IsLikely(0, 40, 0.5, 0.5, oracle.Alpha) || IsLikely(40, 40, 0.5, 0.5, oracle.Alpha) || !IsLikely(0, 40, 0, 0, oracle.Alpha) {
		t.Error("forty alike would pass for a fair coin, or not for a certain one")
	}
}
