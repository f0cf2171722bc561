package plan_test

import (
	"cmp"
	"flag"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/testkit/laws"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
	"github.com/twicesat/twicesat/marginal"
	"github.com/twicesat/twicesat/reduce"
	"github.com/twicesat/twicesat/sinkpop"
)

var (
	clauses = flag.Int("clauses", 20_000, "the least size of the formulas of TestLawsAtScale")
	seed    = flag.Int("seed", 1, "of TestLawsAtScale")
)

// A subject is a kind of formula, which is asked every question.
type subject struct {
	name              string
	make              func(clauses int) *cnf.Formula
	notForHeavy       []string // see plan.Watch
	effort, tolerance float64  // of every question, and of marginals, if not 0
	areTwins          bool     // variable 1 has chance 1/2, by symmetry
	bySize            bool     // few variables are open, so that it can be counted by size
}

var (
	countEngines        = []string{"elimination", "estimation", "counting"}
	distributionEngines = []string{"junctionTree", "bracketing", "compiling"}
)

var subjects = []subject{
	{name: "sink-free", make: func(n int) *cnf.Formula { return shapes.Mixed(oracle.Cubic(n), 0) }},
	{name: "rare covers", make: func(n int) *cnf.Formula { return covers(n, big.NewRat(2, 5)) }},
	{name: "reliable covers", make: func(n int) *cnf.Formula { return covers(n, big.NewRat(int64(math.Cbrt(float64(n))), 1)) }},
	{name: "some extreme weights", make: extreme},
	{name: "long chains that drift", make: func(n int) *cnf.Formula {
		const links = 1000
		return shapes.WeighAll(shapes.Mixed(oracle.Subdivide(oracle.Cubic(4+n/links*2/3/2*2), links), 0), big.NewRat(3, 1))
	}},
	{name: "a ladder", make: func(n int) *cnf.Formula { return shapes.Mixed(oracle.Must(graph.Grid(3, n/3+1)), 0.5) }},
	{name: "nearly Twice-SAT", make: func(n int) *cnf.Formula { return shapes.Third(shapes.Cubic(n), n/100) }},
	{name: "a band, by junction tree", make: shapes.Band, notForHeavy: []string{"bracketing", "compiling"}},
	{name: "bands, by search", notForHeavy: []string{"elimination", "estimation", "junctionTree", "bracketing"},
		make: func(n int) *cnf.Formula {
			return shapes.Beside(shapes.WeighAll(shapes.Band(300), big.NewRat(1, 1e6)), shapes.Cubic(n))
		}},
	{name: "hidden variables", make: func(n int) *cnf.Formula {
		f := shapes.Beside(shapes.Cubic(n), shapes.Random(50, 150, 3))
		return shapes.Show(f, f.NumVars()-35)
	}},
	{name: "twins", make: func(n int) *cnf.Formula { return shapes.Twins(covers(n/2, big.NewRat(1, 2))) },
		notForHeavy: slices.Concat(countEngines, distributionEngines), areTwins: true, tolerance: 0.2, effort: 64},
	{name: "a core, by gini", make: core, notForHeavy: countEngines, effort: 64},
	{name: "a core, by counts", make: core, notForHeavy: distributionEngines, effort: 64, bySize: true},
}

func covers(n int, weight *big.Rat) *cnf.Formula {
	return shapes.WeighAll(shapes.Mixed(oracle.Cubic(n), 1), weight)
}

// extreme gives one literal in fifty a weight that no float64 holds.
func extreme(n int) *cnf.Formula {
	f, rng := shapes.Cubic(n), oracle.Rand(1)
	weights := []*big.Rat{specimen.PowerOfTen(-5000), specimen.PowerOfTen(-330), specimen.PowerOfTen(400)}
	for range n / 50 {
		shapes.Weigh(f, weights[rng.IntN(len(weights))], cnf.Lit(2+rng.IntN(f.NumVars()-1)))
	}
	return f
}

// core is a small dense formula with some extreme weights, beside unit clauses.
func core(n int) *cnf.Formula {
	f := shapes.Weigh(shapes.Random(14, 40, 3), specimen.PowerOfTen(-400), 2, 3, -4)
	for v := range cnf.Lit(n) {
		oracle.Check(f.AddClause(15 + v))
	}
	return shapes.Weigh(f, specimen.PowerOfTen(-5000), 15)
}

// No oracle reaches these sizes, so the answers are held against each other.
func TestLawsAtScale(t *testing.T) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	unseen := map[string][]string{
		"count": plan.Counts.Engines(), "complement": plan.Complements.Engines(), "samples": plan.Distributions.Engines(),
		"marginals": slices.DeleteFunc(plan.Distributions.Engines(), func(name string) bool {
			return name == "popping" || name == "weightedPopping"
		}),
	}
	ran := 0
	for _, s := range subjects {
		t.Run(s.name, func(t *testing.T) {
			ran++
			a := &asker{T: t, subject: s}
			plan.Watch(t, s.notForHeavy, func(engine string) {
				unseen[a.question] = slices.DeleteFunc(unseen[a.question], func(name string) bool { return name == engine })
			})
			a.checkLaws(s.make(*clauses))
		})
	}
	// Larger formulas are past some of the cheap engines.
	for question, engines := range unseen {
		if len(engines) > 0 && ran == len(subjects) && *clauses < 30_000 {
			t.Errorf("%s: no formula has reached %q", question, engines)
		}
	}
}

// An asker puts the questions to the formulas of one subject, and fails the test on a refusal.
type asker struct {
	*testing.T
	subject
	question string // the present one
	asked    uint64
}

func (a *asker) checkLaws(f *cnf.Formula) {
	d := laws.NewDisguise(oracle.Rand(*seed), f)
	whole := a.count(f, false)
	if math.Abs(whole.Hi) < 1000 || f.NumClauses() < *clauses {
		a.Fatalf("%d clauses with a count of exp(%v) are too small a test", f.NumClauses(), whole.Hi)
	}
	ifTrue, ifFalse := a.count(assuming(d.Formula, d.Lit(1)), false), a.count(assuming(d.Formula, d.Lit(-1)), false)
	a.keep("the counts of a disguise under x and not x add up", laws.Same(ifTrue.Plus(ifFalse), whole.Times(d.Scale)))

	marginals, disguised := a.marginals(f), a.marginals(d.Formula)
	first, _ := marginals.Var(1)
	a.keep("their ratio is the marginal", laws.IsRatio(first, ifTrue, ifFalse))
	a.keep("a disguise keeps the marginals", d.KeepsMarginals(marginals, disguised))

	samples := a.samples(d.Formula, false)
	a.keep("samples follow the marginals", laws.Follow(samples, disguised))
	if a.areTwins {
		a.checkTwins(samples, d.Lit(1).Var())
		a.keep("twins have the same count", laws.Same(ifTrue, ifFalse))
	}
	a.keep("count and complement add up", laws.Same(whole.Times(d.Scale).Plus(a.count(d.Formula, true)), laws.Total(d.Formula)))
	if !f.Projected() {
		a.keep("samples are solutions", laws.Satisfy(samples, d.Formula, true))
		a.keep("samples of the complement are not", laws.Satisfy(a.samples(d.Formula, true), d.Formula, false))
	}
	if a.bySize {
		a.keep("the counts by size add up", laws.Same(a.sumOfSizes(f), whole))
	}
}

func (a *asker) checkTwins(samples []sinkpop.Sample, hub int) {
	trues := 0
	for _, s := range samples {
		if s.Value(hub) {
			trues++
		}
	}
	if !laws.IsLikely(trues, len(samples), 0.5, 0.5, oracle.Alpha) {
		a.Errorf("%d of %d samples take one of the twins", trues, len(samples))
	}
}

func (a *asker) keep(law string, err error) {
	a.Helper()
	if err != nil {
		a.Errorf("broken: %s: %v", law, err)
	}
}

func (a *asker) answered(err error) {
	a.Helper()
	if err != nil {
		a.Fatalf("%s: %v", a.question, err)
	}
}

func assuming(f *cnf.Formula, l cnf.Lit) *cnf.Formula {
	f = f.Clone()
	oracle.Check(f.Assume(l))
	return f
}

func (a *asker) nextSeed() *uint64 {
	a.asked++
	return new(uint64(*seed)<<32 + a.asked)
}

func (a *asker) prepare(f *cnf.Formula) *reduce.Instance {
	in, err := reduce.Prepare(a.Context(), f)
	a.answered(err)
	return in
}

func (a *asker) count(f *cnf.Formula, complement bool) laws.Amount {
	a.question = map[bool]string{false: "count", true: "complement"}[complement]
	opts := count.Options{Delta: 1e-4, Seed: a.nextSeed(), Effort: a.effort, Complement: complement}
	result, err := count.Formula(a.Context(), f, opts)
	a.answered(err)
	return laws.Of(result)
}

func (a *asker) sumOfSizes(f *cnf.Formula) laws.Amount {
	a.question = "counts by size"
	sizes, err := count.BySize(a.Context(), a.prepare(f), count.Options{})
	a.answered(err)
	sum := new(big.Rat)
	for _, n := range sizes.Counts {
		if n.Sign() != 0 {
			sum.Add(sum, n)
		}
	}
	return laws.Exactly(sum)
}

func (a *asker) marginals(f *cnf.Formula) *marginal.Result {
	a.question = "marginals"
	result, err := marginal.Instance(a.Context(), a.prepare(f), marginal.Options{Tolerance: cmp.Or(a.tolerance, 0.01), Effort: a.effort})
	a.answered(err)
	return result
}

func (a *asker) samples(f *cnf.Formula, complement bool) (samples []sinkpop.Sample) {
	a.question = "samples"
	opts := sinkpop.Options{Seed: a.nextSeed(), Effort: a.effort}
	var sampler *sinkpop.Sampler
	var err error
	if complement {
		sampler, err = sinkpop.NewComplement(a.Context(), f, opts)
	} else {
		sampler, err = sinkpop.NewContext(a.Context(), a.prepare(f), opts)
	}
	a.answered(err)
	for s, err := range sampler.Samples(a.Context(), 32) {
		a.answered(err)
		samples = append(samples, s)
	}
	return samples
}
