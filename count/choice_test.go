package count

import (
	"slices"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/internal/base/front"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

// methodsOf returns the method that a result names, and enumerate if any part was enumerated.
func methodsOf(r Result) []string {
	if r.Enumerated {
		return []string{string(r.Method), string(Enumerate)}
	}
	return []string{string(r.Method)}
}

func TestTheChoiceOfMethod(t *testing.T) {
	for method, entry := range map[Method]func(shapes.Choice) string{
		Auto:    func(c shapes.Choice) string { return c.Auto },
		Popping: func(c shapes.Choice) string { return c.Popping },
		Exact:   func(c shapes.Choice) string { return c.Exact },
	} {
		t.Run(string(method), func(t *testing.T) {
			shapes.CheckChoices(t, entry, func(in *reduce.Instance) ([]string, error) {
				r, err := Instance(t.Context(), in, seeded(method, 1))
				return methodsOf(r), err
			})
		})
	}
}

func TestTheChoiceBySize(t *testing.T) {
	entry := func(c shapes.Choice) string { return c.BySize }
	shapes.CheckChoices(t, entry, func(in *reduce.Instance) ([]string, error) {
		sizes, err := BySize(t.Context(), in, Options{})
		return methodsOf(sizes.Total), err
	})
}

func TestTheChoiceThatIsForecast(t *testing.T) {
	entry := func(c shapes.Choice) string { return c.Forecast }
	shapes.CheckChoices(t, entry, func(in *reduce.Instance) ([]string, error) {
		f, err := Predict(t.Context(), in, Options{})
		if f.Method == "" {
			return []string{"none"}, err
		}
		return []string{string(f.Method)}, err
	})
}

func TestGiniGoesFirstWhereFewVariablesAreShown(t *testing.T) {
	var tried []Method
	opts := Options{Progress: func(p Progress) { tried = append(tried, p.Method) }}
	f := shapes.Show(shapes.Random(400, 800, 3), 6)
	got := oracle.Must(Formula(t.Context(), f, opts))
	if !got.ByGini || got.String() != "64" || slices.Contains(tried, Exact) {
		t.Errorf("got %+v, after %v", got, tried)
	}
}

func TestAnEstimateWaitsForNoExactPart(t *testing.T) {
	in := oracle.Must(reduce.Formula(shapes.Beside(shapes.Cubic(20), shapes.Cubic(144), shapes.Cubic(1000))))
	c := newCounter(Options{})
	term := oracle.Must(c.newTerm(t.Context(), front.Open(in).Reduce(), c.planOptions()))
	oracle.Must(term.choose(t.Context()))
	if got := len(term.Vertices(plan.Elimination)); got == 0 || got > 20 {
		t.Errorf("%d vertices are eliminated", got)
	}
}

func TestASecondPlanGetsTheArcsBackAndChangesNothingElse(t *testing.T) {
	r := front.Open(oracle.Must(reduce.Formula(shapes.Cubic(600)))).Reduce()
	want := slices.Clone(r.Arcs)
	c := newCounter(Options{})
	c.mayDropArcs = true
	term := oracle.Must(c.newTerm(t.Context(), r, c.planOptions()))
	oracle.Must(term.choose(t.Context()))
	r.Arcs = nil
	term.begin(Popping)
	if term.planAgain(t.Context()); !slices.Equal(r.Arcs, want) || term.state().method != Popping {
		t.Errorf("the arcs are not as they were, or the method has become %s", term.state().method)
	}
}

func TestKarpLubyAsAnOptionSaysHowToAskForIt(t *testing.T) {
	_, err := Formula(t.Context(), shapes.Cubic(8), Options{Method: KarpLuby})
	if err == nil || !strings.Contains(err.Error(), "complement") {
		t.Errorf("got the error %v", err)
	}
}
