package plan

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/enumerate"
	"github.com/twicesat/twicesat/internal/solve/estimate"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
)

// attempts has every term fail with the next of some errors, and returns the terms that were asked.
func attempts(t *testing.T, f *cnf.Formula, opts Options, failures ...error) (asked []Term, err error) {
	_, err = Ask(t.Context(), Counts, prepare(t, f), opts, func(term Term) (done bool, err error) {
		if len(asked) < len(failures) {
			err = failures[len(asked)]
		}
		asked = append(asked, term)
		return true, err
	})
	return asked, err
}

var listing = Options{MayList: true}

func selector() *cnf.Formula {
	return shapes.Select(shapes.Cubic(100), shapes.Mixed(oracle.Cubic(100), 1))
}

// The answer may miss if any of its terms does. And an attempt that gave up might, with other draws, have gone on to
// miss, in any of its terms. This follows every way in which a few attempts can end, through all stages.
func TestEveryWayThroughThePlannerKeepsToDelta(t *testing.T) {
	outcomes := []error{nil, new(Refusal), estimate.ErrLoose, estimate.ErrGaveUp}
	for name, f := range map[string]*cnf.Formula{
		"no hub":   shapes.Third(shapes.Cubic(10), 3),
		"one hub":  selector(),
		"two hubs": shapes.Beside(selector(), selector()),
	} {
		r := prepare(t, f)
		r.Source = unchanged{r.Source, r}
		most := 0.0
		var follow func(script []error)
		follow = func(script []error) {
			asked, spent := 0, 0.0
			_, err := Ask(t.Context(), Counts, r, Options{MayList: true, Effort: 8}, func(term Term) (bool, error) {
				asked++
				if asked > len(script) {
					return false, errScriptEnded
				}
				outcome := script[asked-1]
				answers := outcome == nil && term.Index == term.Terms-1
				if answers || outcome == estimate.ErrGaveUp {
					spent += term.Delta * float64(term.Terms)
				}
				if term.Engine == "" && !(term.Delta > 0) {
					t.Fatalf("%s: after %v, an estimate gets no delta", name, script)
				}
				return true, outcome
			})
			if spent > 1 {
				t.Fatalf("%s: after %v, estimates have got %v of delta (%v)", name, script, spent, err)
			}
			most = max(most, spent)
			if asked > len(script) && len(script) < oracle.Cases(100)/15 {
				for _, outcome := range outcomes {
					follow(append(slices.Clone(script), outcome))
				}
			}
		}
		follow(nil)
		if most < 0.99 && !testing.Short() {
			t.Errorf("%s: no way spends more than %v of delta", name, most)
		}
	}
}

var errScriptEnded = errors.New("the script has ended")

// unchanged spares the time of reducing a formula again for each term.
type unchanged struct {
	clausegraph.Source
	r *clausegraph.Reduction
}

func (u unchanged) Assume(context.Context, []int) (*clausegraph.Reduction, error) { return u.r, nil }

func TestAHiddenHubIsNotBranchedOn(t *testing.T) {
	asked, err := attempts(t, shapes.Show(selector(), 150), listing, new(Refusal))
	if err != nil || len(asked) != 2 || asked[1].Engine != Gini {
		t.Errorf("%d terms were asked (%v)", len(asked), err)
	}
}

// The one weight that is negative does not apply in one of the two terms.
func TestTermsThatCanCancelAreExact(t *testing.T) {
	asked, err := attempts(t, shapes.Weigh(selector(), big.NewRat(-1, 2), 151), listing, new(Refusal))
	if err != nil || len(asked) != 3 || asked[1].Wish != Exact || asked[2].Wish != Exact {
		t.Errorf("%d terms were asked (%v), or one may be estimated", len(asked), err)
	}
}

func TestStagesDoubleUntilTheyAddUpToTheEffort(t *testing.T) {
	refusals := slices.Repeat([]error{new(Refusal)}, 5)
	for effort, want := range map[float64][]float64{
		0: {1}, 1: {1}, 2: {1, 2}, 3: {1, 2}, 7: {1, 2, 4}, math.Inf(1): {1, 2, 4, 8, 16, 32},
	} {
		asked, err := attempts(t, shapes.Cubic(10), Options{Effort: effort}, refusals...)
		var scales []float64
		for _, term := range asked {
			scales = append(scales, term.Scale())
		}
		if !slices.Equal(scales, want) || (err == nil) != (len(want) > len(refusals)) {
			t.Errorf("effort %v: the stages were %v (%v), want %v", effort, scales, err, want)
		}
	}
	if asked, _ := attempts(t, shapes.Cubic(10), Options{Effort: 100}, &Refusal{TooWide: true}); len(asked) != 1 {
		t.Errorf("a lack of memory got %d stages", len(asked))
	}
}

func TestAnEstimateThatGaveUpIsTriedAgainWithMoreWork(t *testing.T) {
	asked, err := attempts(t, shapes.Cubic(10), Options{Effort: 2}, estimate.ErrGaveUp)
	last := asked[len(asked)-1]
	if err != nil || last.Wish != Best || last.Scale() != 2 {
		t.Errorf("the last of %d attempts is %+v (%v)", len(asked), last.Options, err)
	}
}

func TestTheFirstRefusalStands(t *testing.T) {
	for _, last := range []error{enumerate.ErrLimit, enumerate.ErrSlow} {
		first := new(Refusal)
		asked, err := attempts(t, selector(), listing, first, nil, new(Refusal), last)
		if err != first || len(asked) != 4 || (first.Stall != nil) != (last == enumerate.ErrSlow) {
			t.Errorf("after %v and %d terms, the error is %v", last, len(asked), err)
		}
	}
}
