package shapes

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/reduce"
)

// A Choice records what each question chooses for a formula. Whoever changes the planner
// changes this record, so that every change of choice is one that was meant.
type Choice struct {
	Name    string
	Formula *cnf.Formula

	// A question with an empty entry is not asked, since it would be slow or show nothing new.
	Auto, Forecast, Popping, Exact, BySize string // the method that the result names
	Samples, Marginals                     string // the engines
}

func choices() []Choice {
	ladder := func(rows, columns int) *cnf.Formula { return Mixed(oracle.Must(graph.Grid(rows, columns)), 1) }
	return []Choice{
		{
			Name: "narrow Twice-SAT", Formula: Cubic(60),
			Auto: "exact", Forecast: "exact", Popping: "popping", Exact: "exact", BySize: "exact",
			Samples: "popping", Marginals: "elimination",
		},
		{
			Name: "wide Twice-SAT", Formula: Cubic(1000),
			Auto: "popping", Forecast: "popping", Popping: "popping", Exact: "refused",
			Samples: "popping", Marginals: "brackets",
		},
		{
			Name: "a long ladder", Formula: ladder(3, 200),
			Auto: "exact", Forecast: "exact", Popping: "popping", Exact: "exact", BySize: "exact",
			Samples: "popping", Marginals: "brackets",
		},
		{
			Name: "wide and weighted", Formula: WeighAll(Cubic(1000), big.NewRat(1, 2)),
			Auto: "popping", Forecast: "popping", Popping: "popping", Exact: "refused",
			Samples: "brackets", Marginals: "brackets",
		},
		{Name: "wide, with easy weights", Formula: WeighAll(Cubic(1000), big.NewRat(2, 1)), Samples: "popping"},
		{
			Name: "narrow, with tiny weights", Formula: WeighAll(ladder(4, 140), big.NewRat(1, 1e15)),
			Auto: "exact", Forecast: "exact", Exact: "exact",
			Samples: "elimination", Marginals: "elimination",
		},
		{
			Name: "wide, with a negative weight", Formula: Weigh(Cubic(600), big.NewRat(-1, 2), 1),
			Auto: "refused", Forecast: "none", Popping: "refused", Exact: "refused",
			Samples: "refused", Marginals: "refused",
		},
		{
			Name: "narrow and nearly Twice-SAT", Formula: Third(Cubic(30), 5),
			Auto: "exact", Forecast: "exact", Popping: "popping", Exact: "exact", BySize: "exact",
			Samples: "elimination", Marginals: "elimination",
		},
		{
			Name: "broad and nearly Twice-SAT", Formula: Third(Cubic(130), 4),
			Auto: "exact", Forecast: "exact", Popping: "popping",
			Samples: "brackets", Marginals: "brackets",
		},
		{
			Name: "broad beside a wide one", Formula: Beside(Third(Cubic(130), 4), Cubic(600)),
			Auto: "popping", Forecast: "popping", Popping: "popping", Exact: "refused",
			Samples: "brackets popping", Marginals: "brackets",
		},
		{
			Name: "wide and nearly Twice-SAT", Formula: Third(Cubic(1000), 20),
			Auto: "popping", Forecast: "popping", Popping: "popping",
			Samples: "brackets", Marginals: "brackets",
		},
		{
			Name: "large and nearly Twice-SAT", Formula: Third(Cubic(12_000), 20),
			Auto: "popping", Forecast: "popping", Popping: "popping",
			Samples: "brackets", Marginals: "brackets",
		},
		{
			Name: "small and dense", Formula: Random(45, 135, 3),
			Auto: "enumerate", Forecast: "enumerate", Popping: "enumerate", Exact: "enumerate", BySize: "enumerate",
			Samples: "search", Marginals: "search",
		},
		{
			Name: "at most one", Formula: AtMostOne(40),
			Auto: "enumerate", Forecast: "enumerate", Popping: "enumerate", Exact: "enumerate", BySize: "enumerate",
			Samples: "search",
		},
		{
			Name: "at most one beside a wide one", Formula: Beside(AtMostOne(40), Cubic(600)),
			Auto: "enumerate popping", Forecast: "popping", Popping: "enumerate popping", Exact: "refused",
		},
		{
			Name: "long sparse clauses", Formula: Random(600, 200, 12),
			Auto:    "popping",
			Samples: "brackets",
		},
		{
			Name: "long sparse clauses beside a wide one", Formula: Beside(Random(600, 200, 12), Cubic(600)),
			Auto: "popping", Exact: "refused",
			Samples: "brackets popping",
		},
		{
			Name: "a long search", Formula: Random(110, 385, 3),
			Auto:    "enumerate",
			Samples: "search",
		},
		{Name: "every variable in a thousand clauses", Formula: WeighAll(Triples(32), big.NewRat(999, 1)), Auto: "enumerate"},
		{
			Name: "hidden variables", Formula: Show(Random(50, 150, 3), 15),
			Auto: "enumerate", Forecast: "enumerate", Popping: "enumerate", Exact: "enumerate", BySize: "enumerate",
			Samples: "search", Marginals: "search",
		},
		{Name: "tiny Twice-SAT", Formula: Cubic(8), Auto: "exact", Forecast: "exact", Popping: "popping", Exact: "exact"},
		{
			Name: "a large selector", Formula: Select(Cubic(2000), Mixed(oracle.Cubic(2000), 1)),
			Auto: "popping", Forecast: "popping", Exact: "refused",
			Samples: "branching",
		},
		{
			Name: "large and dense", Formula: Random(3000, 9000, 3),
			Auto: "too hard", Exact: "refused",
		},
	}
}

// CheckChoices holds a question to the record. Entry picks its column, and choose returns
// the names of what it chose, or its refusal.
func CheckChoices(t *testing.T, entry func(Choice) string, choose func(*reduce.Instance) ([]string, error)) {
	if testing.Short() {
		t.Skip("shows the race detector nothing new")
	}
	for _, c := range choices() {
		if entry(c) == "" {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			names, err := choose(oracle.Must(reduce.Prepare(t.Context(), c.Formula)))
			slices.Sort(names)
			got := strings.Join(slices.Compact(names), " ")
			if errors.As(err, new(*reduce.TooHardError)) {
				got = "too hard"
			} else if err != nil {
				got = "refused"
			}
			if got != entry(c) {
				t.Errorf("got %q (%v), want %q", got, err, entry(c))
			}
		})
	}
}
