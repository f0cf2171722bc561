package main

import (
	"flag"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/cnf"
	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/solve/estimate"
	"github.com/twicesat/twicesat/internal/solve/karpluby"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/reduce"
)

// It takes seconds to be refused in earnest, so this starts from the library's error.
func TestTooHardNamesAGeneralCounter(t *testing.T) {
	f := oracle.Must(cnf.FromClauses([][]int{{1, 2}, {1, 3}, {1, 4}, {1, 4, 5}}))
	instance := oracle.Must(reduce.Prepare(t.Context(), f))
	c := cli.NewContext(newApp(), flag.NewFlagSet("count", flag.ContinueOnError), nil)
	c.Command = countCommand()
	refusal := &reduce.TooHardError{NotTwice: instance.NotTwice(), Heavy: 1, Width: 77}
	got := explain(c, &input{Item: &reading.Item{Formula: f}}, instance, refusal).Error()
	for _, want := range []string{"width 77", "1 clause, and left 1 heavy variable", "Ganak"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}

// These refusals take seconds too. The tests of their packages show that more effort, or a larger eps, overcomes them.
func TestTheAdviceOnSlowRefusals(t *testing.T) {
	in := &input{Item: &reading.Item{Formula: oracle.Must(cnf.FromClauses([][]int{{1, 2}, {1, 2, 3}}))}}
	c := cli.NewContext(newApp(), flag.NewFlagSet("sample", flag.ContinueOnError), nil)
	c.Command = sampleCommand()
	const moreWork = "more work, by --effort N or --effort max"
	for refusal, want := range map[error]string{
		karpluby.ErrWork:         "eps; try a larger --eps, or " + moreWork,
		estimate.ErrTooFine:      "eps; try a larger --eps, or --timeout, which gives a certain interval",
		reduce.ErrUndecided:      "solution; try " + moreWork,
		new(reduce.TooHardError): "perfect matchings; try " + moreWork,
	} {
		if got := explain(c, in, nil, refusal).Error(); !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want it to end in %q", got, want)
		}
	}
}
