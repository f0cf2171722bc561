package karpluby

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
)

// The groups are sought even where the pilot would not ask for them.
func TestHitsOverGroupsFollowTheComplement(t *testing.T) {
	const draws = 8000
	merged := 0
	for seed := range oracle.Cases(150) {
		rng, f := oracle.Rand(seed), new(cnf.Formula)
		for range 2 + rng.IntN(25) {
			var clause []cnf.Lit
			for v := range cnf.Lit(8) { // the first four are seldom false, and so make stems
				if rng.IntN(5) < 2 {
					clause = append(clause, []cnf.Lit{v + 1, -v - 1}[rng.IntN(2)*int(v/4)])
				}
			}
			oracle.Check(f.AddClause(append(clause, cnf.Lit(1+rng.IntN(4)))...))
		}
		for v := range 4 {
			oracle.Check(f.SetChance(v+1, big.NewRat(90+rng.Int64N(10), 100)))
		}
		oracle.Check(f.Declare(8))
		c := oracle.Must(Load(t.Context(), f))
		groups, sum := c.group(t.Context(), mostSplits)
		if len(groups) > 1 && len(groups) < c.Len() {
			merged++
		}
		b := c.trialsOver(groups, sum).NewBatch()
		var samples []uint64
		var rates []float64
		for len(samples) < draws {
			hits := b.Run(rng)
			rates = append(rates, float64(bits.OnesCount64(hits))/lanes)
			var inLane [lanes]uint64
			for v := range 8 {
				for lane, value := 0, b.Value(v+1); lane < lanes; lane++ {
					inLane[lane] |= value >> lane & 1 << v
				}
			}
			for ; hits != 0; hits &= hits - 1 {
				samples = append(samples, inLane[bits.TrailingZeros64(hits)])
			}
		}
		rest := oracle.Complement(f)
		want := math.Exp(xfloat.LogRat(oracle.Count(rest)) - 4*math.Ln2 - b.logScale)
		if p := oracle.NewLaw(rest).Fits(samples); p < oracle.Alpha/10 {
			t.Fatalf("seed %d: the hits have p = %v", seed, p)
		}
		if want < 0.999 && (oracle.HasMean(rates, want) < oracle.Alpha/10 || oracle.HasMean(rates, 0.9*want) > oracle.Alpha) {
			t.Fatalf("seed %d: trials do not hit with chance %v", seed, want)
		}
	}
	if merged < oracle.Cases(150)/4 {
		t.Errorf("only %d formulas have groups of several clauses beside others", merged)
	}
}

// A join fails if some stem is false, and a row on each of its two sides.
func TestJoinsMeetTheirClosedForms(t *testing.T) {
	const rows = 12
	aSide := 1 - math.Pow(0.5, rows)
	apart := func(stems, length int) (keys [][]int) {
		for stem := range slices.Chunk(oracle.Rand(1).Perm(stems*length), length) {
			keys = append(keys, stem)
		}
		return keys
	}
	anyOf := func(n, chance float64) float64 { return -math.Expm1(n * math.Log1p(-chance)) }
	for name, c := range map[string]struct {
		stems      [][]int
		rarity     int64
		sharedRows bool
		want       float64
	}{
		"one key":             {apart(1, 1), 1e6, false, 1e-6 * aSide * aSide},
		"two keys":            {apart(2, 1), 1e6, false, anyOf(2, 1e-6*aSide*aSide)},
		"many keys":           {apart(200, 1), 1e6, false, anyOf(200, 1e-6*aSide*aSide)},
		"keys on shared rows": {apart(200, 1), 1e6, true, anyOf(200, 1e-6) * aSide * aSide},
		"stems of three":      {apart(50, 3), 1e3, true, anyOf(50, 1e-9) * aSide * aSide},
		"long fair stems":     {apart(50, 30), 2, true, anyOf(50, 0x1p-30) * aSide * aSide},
		"overlapping stems":   {[][]int{{0, 1}, {1, 2}, {0, 2}}, 1e3, true, (3e-6 - 2e-9) * aSide * aSide},
		"one stem in another": {[][]int{{0}, {0, 1}, {2, 1}}, 1e3, true, (1e-3 + 0.999*1e-6) * aSide * aSide},
	} {
		trials := oracle.Must(Load(t.Context(), shapes.Join(c.stems, c.rarity, rows, c.sharedRows))).Trials(t.Context())
		opts := Options{Tolerance: 0.002, Delta: 1e-6, Seed: 1, Progress: func(float64) {}}
		if rate := c.want / math.Exp(trials.logScale); rate < 0.99 {
			t.Errorf("%s: trials hit with chance %v", name, rate)
		} else if got, err := trials.Estimate(t.Context(), opts); err != nil || math.Abs(got-math.Log(c.want)) > opts.Tolerance {
			t.Errorf("%s: got %v (%v), want %v", name, math.Exp(got), err, c.want)
		}
	}
}
