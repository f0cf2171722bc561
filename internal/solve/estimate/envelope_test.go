package estimate

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
)

func TestAnEnvelopeNarrowsWithTheWork(t *testing.T) {
	s := newSubject(t, specimen.OnGraph(oracle.Cubic(300), false, nil))
	wide := unknown
	for _, work := range []float64{0, 1e6, 1e7} {
		got := oracle.Must(NewSubject(s.k, s.values).Envelope(t.Context(), s.vertices, 1, work)).Interval
		if !(got.width() < wide.width()/3) || got.Lo < wide.Lo || got.Hi > wide.Hi {
			t.Errorf("work of %v gives %v, after %v", work, got, wide)
		}
		wide = got
	}
}

// No tree is grown, so the coins carry the result.
func TestAGatePassesByTheTruthOverTheUpperEnd(t *testing.T) {
	const tries = 4000
	fits := func(passes, chance float64) bool {
		law := distuv.Binomial{N: tries, P: min(chance, 1)}
		return min(law.CDF(passes), law.Survival(passes-1)) > oracle.Alpha/10
	}
	cases, fitsOfWrong := 0, 0
	for seed := range oracle.Cases(120) {
		f := specimen.Small(seed)
		s := newSubject(t, f)
		envelope := oracle.Must(NewSubject(s.k, s.values).Envelope(t.Context(), s.vertices, 1, 0))
		want := math.Exp(xfloat.LogRat(oracle.Count(f)) - s.logRest - envelope.Hi)
		gate, rng, passes := envelope.NewGate(t.Context(), math.Inf(1)), oracle.Rand(seed), 0.0
		for range tries {
			if oracle.Must(gate.Passes(rng)) {
				passes++
			}
		}
		if !fits(passes, want*(1-1e-9)) {
			t.Fatalf("seed %d: %v of %d pass, want a fraction of %v", seed, passes, tries, want)
		}
		if 0.5 < want && want < 0.9 {
			cases++
			if fits(passes, 0.85*want) {
				fitsOfWrong++
			}
		}
	}
	if !testing.Short() && (cases < 10 || fitsOfWrong > 0) {
		t.Errorf("of %d wide envelopes, %d would not show a bias of 15%%", cases, fitsOfWrong)
	}
}

func TestAGateGivesUpOnlyAtItsLimit(t *testing.T) {
	s := newSubject(t, specimen.OnGraph(oracle.Cubic(300), false, nil))
	envelope := oracle.Must(NewSubject(s.k, s.values).Envelope(t.Context(), s.vertices, 1, 0))
	if _, err := envelope.NewGate(t.Context(), 1).Passes(oracle.Rand(1)); err != ErrLoose {
		t.Errorf("got the error %v", err)
	}
	if patience := envelope.NewGate(t.Context(), 1).worker.Patience; !math.IsInf(patience, 1) {
		t.Errorf("a coin is given up after %v times the usual work", patience)
	}
}
