package sinkpop

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

// branches returns the terms of a formula whose last variable is its hub. Their counts are estimated.
func branches(t *testing.T, in *reduce.Instance) (terms []term) {
	hub := in.Formula().NumVars()
	for i, lit := range []int{hub, -hub} {
		r := oracle.Must(front.Open(in).Reduce().Assume(t.Context(), []int{lit}))
		opts := plan.Options{Wish: plan.Estimate, Memory: plan.DefaultMemory}
		terms = append(terms, oracle.Must(newTerm(t.Context(), plan.Term{Reduction: r, Options: opts, Index: i, Terms: 2})))
	}
	return terms
}

func TestSamplesThroughAHub(t *testing.T) {
	f := shapes.Select(shapes.Mixed(oracle.Cubic(6), 0), shapes.Mixed(oracle.Cubic(6), 0.7))
	shapes.Weigh(f, big.NewRat(3, 2), 10)
	law, in := oracle.NewLaw(f), oracle.Must(reduce.Prepare(t.Context(), f))
	terms := branches(t, in)
	if p := fit(t, &Sampler{recipe: oracle.Must(mix(t.Context(), front.Open(in).Reduce(), terms)), seed: 1, threads: 2}, law); p < oracle.Alpha {
		t.Errorf("p = %.2g", p)
	}

	chance, _ := law.Chance(9).Float64()
	for off, fits := range map[float64]bool{1: true, 1.3: false} {
		byEstimate := func(rng *rand.Rand) (int, error) {
			if rng.Float64()*(off*chance+1-chance) < off*chance {
				return 0, nil
			}
			return 1, nil
		}
		p := &recipe{r: terms[0].r, composite: func(ctx context.Context) drawer {
			drawers := []drawer{terms[0].newDrawer(ctx), terms[1].newDrawer(ctx)}
			return func(rng *rand.Rand, size int) ([]Sample, error) { return drawMixed(rng, size, byEstimate, drawers) }
		}}
		if got := fit(t, &Sampler{recipe: p, seed: 1, threads: 1}, law); got > oracle.Alpha != fits {
			t.Errorf("with an estimate that is %v times a term's count, p = %.2g", off, got)
		}
	}
}

// Without memory, no engine can cut the chain short until few variables are left.
func TestSamplesByCounts(t *testing.T) {
	for seed := range oracle.Cases(6) {
		rng := oracle.Rand(seed)
		f := oracle.SizedCNF(rng, 6)
		if seed%2 == 0 {
			oracle.Project(rng, f)
		}
		if seed%3 == 0 {
			oracle.Weigh(rng, f, 1)
		}
		law, in := oracle.NewLaw(f), oracle.Must(reduce.Prepare(t.Context(), f))
		if len(law.Outcomes) == 0 {
			continue
		}
		asked := plan.Term{Reduction: front.Open(in).Reduce(), Options: plan.Options{Memory: 1}, Work: math.Inf(1)}
		s := &Sampler{recipe: oracle.Must(byCounts(t.Context(), asked)), seed: 1, threads: 2}
		if p := fit(t, s, law); p < oracle.Alpha {
			t.Fatalf("p = %.2g on\n%s", p, oracle.DIMACS(f))
		}
	}
}

func TestEveryEffortGivesTheSameSamples(t *testing.T) {
	f := shapes.Beside(shapes.WeighAll(shapes.Cubic(600), big.NewRat(1, 2)), shapes.Third(shapes.Cubic(30), 5))
	in := oracle.Must(reduce.Prepare(t.Context(), f))
	draw := func(effort float64) []uint64 {
		return collect(t, oracle.Must(New(in, Options{Seed: new(uint64(1)), Effort: effort})), 1)[0].Bits()
	}
	if want := draw(1); !slices.Equal(draw(10), want) || !slices.Equal(draw(math.Inf(1)), want) {
		t.Error("the samples differ")
	}
	if _, err := New(in, Options{Effort: 0.5}); err == nil {
		t.Error("half an effort is accepted")
	}
}
