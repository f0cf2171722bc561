package plan

import (
	"math"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/internal/solve/karpluby"
)

// Even an unlimited effort must reach the trials, and all that answer must give them the same delta.
func TestComplementGivesTrialsMoreWorkInStages(t *testing.T) {
	for _, test := range []struct {
		effort   float64
		hidden   bool
		answered bool
		counts   []float64 // the effort of each
	}{
		{effort: 1, counts: []float64{1}},
		{effort: 3, counts: []float64{1, 2}},
		{effort: 4, answered: true, counts: []float64{1, 2, 4}},
		{effort: math.Inf(1), answered: true, counts: []float64{1, 2, 4}},
		{effort: 5, hidden: true, counts: []float64{5}},
	} {
		var counts []float64
		var spent float64 // of delta
		answered, err := Complement(t.Context(), &karpluby.Clauses{Space: new(karpluby.Space), Hidden: test.hidden},
			Options{Effort: test.effort}, Ways{
				SubtractCheap: func() (bool, error) { return false, nil },
				Subtract: func(delta, effort float64) (bool, error) {
					counts = append(counts, effort)
					spent += delta
					return false, nil
				},
				KarpLuby: func(work, delta float64) (bool, error) {
					if spent+delta != 1 {
						t.Errorf("the trials get %v of delta, and %v is spent", delta, spent)
					}
					return work > 3*lastTrials, nil
				},
			})
		if err != nil || answered != test.answered || !slices.Equal(counts, test.counts) {
			t.Errorf("%+v: got %v and %v, after counts at %v", test, answered, err, counts)
		}
	}
}
