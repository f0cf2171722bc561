package plan_test

import (
	"math/big"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/reduce"
)

func TestAnEngineThatFollowsTheRecipeWorks(t *testing.T) {
	taken := plan.PlugInBruteForce(t)
	k4 := oracle.Must(graph.Complete(4))
	if got := oracle.Must(count.Graph(t.Context(), k4, graph.SinkFree, count.Options{})); got.String() != "32" || *taken != 1 {
		t.Errorf("got %v, with %d components by brute force", got, *taken)
	}
	if got := oracle.Must(count.Graph(t.Context(), k4, graph.SinkFree, count.Options{Method: count.Popping})); got.Exact != nil {
		t.Error("the method popping has become exact")
	}
	for seed := range oracle.Cases(600) {
		rng := oracle.Rand(seed)
		f := oracle.Formula(rng)
		if seed%2 == 0 {
			f = oracle.AnyCNF(rng)
		}
		if seed%3 == 0 {
			oracle.Weigh(rng, f, -3)
		}
		want, sum := oracle.Count(f), new(big.Rat)
		for _, n := range oracle.Must(count.BySize(t.Context(), oracle.Must(reduce.Prepare(t.Context(), f)), count.Options{})).Counts {
			sum.Add(sum, n)
		}
		if got := oracle.Must(count.Formula(t.Context(), f, count.Options{})); got.Exact.Cmp(want) != 0 || sum.Cmp(want) != 0 {
			t.Fatalf("got %v, and %v by size, want %v, of\n%s", got, sum, want, oracle.DIMACS(f))
		}
	}
	if *taken < oracle.Cases(200) {
		t.Errorf("only %d components were counted by brute force", *taken)
	}
}

func TestThePageQuotesThatEngine(t *testing.T) {
	page, engine := oracle.Must(os.ReadFile("../../../docs/architecture.md")), oracle.Must(os.ReadFile("recipe_test.go"))
	quote := regexp.MustCompile("(?s)```go\n(.*?)```").FindSubmatch(page)
	if quote == nil || !strings.Contains(string(engine), string(quote[1])) {
		t.Errorf("the page has %q", quote)
	}
}
