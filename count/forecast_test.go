package count

import (
	"context"
	"math/big"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/shapes"
	"github.com/twicesat/twicesat/reduce"
)

func TestForecastIsWhatACountDoes(t *testing.T) {
	negative := shapes.Mixed(oracle.Cubic(600), 1)
	oracle.Check(negative.SetWeight(1, big.NewRat(-1, 2)))
	complete := coversOf(oracle.Must(graph.Complete(12)))
	for _, c := range []struct {
		name    string
		f       *cnf.Formula
		request Method
		want    Forecast
	}{
		{"no clause", new(cnf.Formula), Auto, Forecast{Exact, 0, false}},
		{"cycle", coversOf(oracle.Must(graph.Cycle(50))), Popping, Forecast{Exact, 0, false}},
		{"complete", complete, Auto, Forecast{Exact, 11, false}},
		{"complete", complete, Popping, Forecast{Popping, 11, false}},
		{"small", coversOf(oracle.Must(graph.Complete(4))), Plain, Forecast{Plain, 3, false}},
		{"small", coversOf(oracle.Must(graph.Complete(4))), Enumerate, Forecast{Enumerate, 3, false}},
		{"wide", coversOf(oracle.Must(graph.Complete(50))), Auto, Forecast{Popping, 49, false}},
		{"wide", coversOf(oracle.Must(graph.Complete(50))), Exact, Forecast{"", 49, false}},
		{"negative", negative, Auto, Forecast{"", 61, true}},
		{"nearly Twice-SAT", nearlyTwice(1000, 10), Auto, Forecast{Popping, 61, true}},
		{"nearly Twice-SAT", nearlyTwice(1000, 10), Popping, Forecast{Popping, 61, true}},
		{"nearly Twice-SAT", nearlyTwice(1000, 10), Plain, Forecast{"", 61, true}},
	} {
		in := oracle.Must(reduce.Prepare(t.Context(), c.f))
		opts := seeded(c.request, 1)
		if got, summary, err := Describe(t.Context(), in, opts); err != nil || got != c.want || summary != in.Summary() {
			t.Errorf("got %+v and %+v (%v), want %+v and %+v", got, summary, err, c.want, in.Summary())
		}
		if got, err := Predict(t.Context(), in, opts); err != nil || got != c.want {
			t.Errorf("%s, by %s: got %+v (%v), want %+v", c.name, c.request, got, err, c.want)
		}
		r, err := Instance(t.Context(), in, opts)
		if (err != nil) != (c.want.Method == "") || err == nil && r.Method != c.want.Method {
			t.Errorf("%s, by %s: the count used %s (%v)", c.name, c.request, r.Method, err)
		}
	}
}

func TestPredictErrors(t *testing.T) {
	in := oracle.Must(reduce.Formula(coversOf(oracle.Cubic(100))))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Predict(ended, in, Options{}); err != context.Canceled {
		t.Errorf("a context that has ended gives %v", err)
	}
	if _, err := Predict(t.Context(), in, Options{Method: "guess"}); err == nil {
		t.Error("an unknown method is accepted")
	}
	if _, err := Predict(t.Context(), nil, Options{}); err == nil {
		t.Error("no instance is accepted")
	}
}
