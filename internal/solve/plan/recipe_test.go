package plan

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// This is the engine of docs/architecture.md, which quotes it.

var bruteForce = &engine{negative: true, try: oneByOne(tryBruteForce)}

func tryBruteForce(p *planner, c *Component, work float64) error {
	if count := countByBruteForce(p.r, p.count.InGraph(c.Vertices), work); count != nil {
		c.Engine, c.Count = "brute force", count
	}
	return nil
}

var bruteForceRow = step{bruteForce, mayBeExact, cheapCount}

func mayBeExact(p *planner, _ *Component) bool { return p.Wish != Estimate }

// countByBruteForce returns the weight of the solutions of some vertices of r, or nil if that is too much work.
func countByBruteForce(r *clausegraph.Reduction, vertices []int32, work float64) *big.Int {
	clauses := slices.DeleteFunc(slices.Clone(vertices), r.IsHeavy)
	bit := make(map[int32]int)
	for _, c := range clauses {
		for _, a := range r.Clause(c) {
			if _, known := bit[a.Lit().Var()]; !known {
				bit[a.Lit().Var()] = len(bit)
			}
		}
	}
	const workEach = 1000
	if math.Ldexp(workEach, len(bit)) > work {
		return nil
	}
	count := new(big.Int)
	for falses := range 1 << len(bit) {
		isTrue := func(a clausegraph.Arc) bool { return falses>>bit[a.Lit().Var()]&1 == 1 == a.Lit().Negated() }
		isSink := func(c int32) bool { return !slices.ContainsFunc(r.Clause(c), isTrue) }
		if slices.ContainsFunc(clauses, isSink) {
			continue
		}
		weight := big.NewInt(1)
		for v, i := range bit {
			weight.Mul(weight, r.Weight(v)[falses>>i&1])
		}
		count.Add(count, weight)
	}
	return count
}

// PlugInBruteForce puts its row first until the test ends, and returns how many components it has taken so far.
func PlugInBruteForce(t *testing.T) (taken *int) {
	taken = new(int)
	quick, try := Counts.quick, bruteForce.try
	t.Cleanup(func() { Counts.quick, bruteForce.try = quick, try })
	Counts.quick = slices.Concat([]step{bruteForceRow}, quick)
	bruteForce.try = func(p *planner, offered []*Component, allow allowance) error {
		err := try(p, offered, allow)
		if offered[0].Engine != "" {
			*taken++
		}
		return err
	}
	return taken
}
