package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

// A question is an input, the flags that go with it, and its solutions by brute force.
type question struct {
	input   string
	flags   []string
	weights map[uint64]*big.Rat // of each solution, whose bit i is the i-th shown variable or edge
	labels  []string            // how marginals names each of those
	spell   func(solution uint64) string
}

// ask runs a command, and returns the lines of its output and its exit code.
func (q question) ask(t *testing.T, args ...string) (lines []string, code int) {
	cmd := exec.Command("twicesat", slices.Concat(args, q.flags, []string{"--quiet"})...)
	cmd.Stdin = strings.NewReader(q.input)
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		t.Logf("%s", exit.Stderr)
	} else if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(out)) {
		lines = append(lines, strings.TrimSuffix(line, "\n"))
	}
	return lines, cmd.ProcessState.ExitCode()
}

func (q question) weight(include func(solution uint64) bool) *big.Rat {
	sum := new(big.Rat)
	for solution, weight := range q.weights {
		if include(solution) {
			sum.Add(sum, weight)
		}
	}
	return sum
}

func (q question) check(t *testing.T) {
	t.Logf("%q on\n%s", q.flags, q.input)
	total := q.weight(func(uint64) bool { return true })
	q.checkCounts(t, total)
	if total.Sign() > 0 {
		q.checkMarginals(t, total)
		q.checkSamples(t)
		return
	}
	for _, command := range []string{"marginals", "sample"} {
		if lines, code := q.ask(t, command); code != exitFailure || lines != nil {
			t.Errorf("%s of nothing gives %q and exit code %d", command, lines, code)
		}
	}
}

func (q question) checkCounts(t *testing.T, total *big.Rat) {
	want := []string{total.RatString()}
	for size := range len(q.labels) + 1 {
		n := q.weight(func(solution uint64) bool { return bits.OnesCount64(solution) == size })
		if n.Sign() != 0 {
			want = append(want, fmt.Sprintf("c s size %d %s", size, n.RatString()))
		}
	}
	lines, _ := q.ask(t, "count", "--by-size")
	var got []string
	for _, line := range lines {
		if strings.HasPrefix(line, "c s exact") {
			got = append(got, strings.TrimSuffix(strings.Fields(line)[5], "/1"))
		}
		if strings.HasPrefix(line, "c s size") {
			got = append(got, line)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("the counts are %q, want %q", got, want)
	}
}

func (q question) checkMarginals(t *testing.T, total *big.Rat) {
	const tolerance = 1e-4
	lines, code := q.ask(t, "marginals", "--tolerance", fmt.Sprint(tolerance))
	if code != 0 || len(lines) != len(q.labels) {
		t.Fatalf("marginals gives %q and exit code %d", lines, code)
	}
	for i, line := range lines {
		want := q.weight(func(solution uint64) bool { return solution>>i&1 == 1 })
		want.Quo(want, total)
		var chance, low, high big.Rat
		numbers, labelled := strings.CutPrefix(line, q.labels[i]+" ")
		_, err := fmt.Sscan(numbers, &chance, &low, &high)
		if !labelled || err != nil || low.Cmp(want) > 0 || high.Cmp(want) < 0 {
			t.Errorf("got %q, want the chance %v of %s", line, want, q.labels[i])
		}
		for _, end := range []*big.Rat{&low, &high} {
			if gap, _ := new(big.Rat).Sub(end, &chance).Float64(); math.Abs(gap) > tolerance {
				t.Errorf("%q is wider than the tolerance", line)
			}
		}
	}
}

// The law of the samples is tested in package sinkpop.
func (q question) checkSamples(t *testing.T) {
	const n = 100
	possible := make(map[string]bool)
	for solution, weight := range q.weights {
		if weight.Sign() > 0 {
			possible[q.spell(solution)] = true
		}
	}
	lines, code := q.ask(t, "sample", "--samples", fmt.Sprint(n), "--seed", "1")
	if code != 0 || len(lines) != n {
		t.Fatalf("sample gives %d lines and exit code %d", len(lines), code)
	}
	for _, line := range lines {
		if !possible[line] {
			t.Fatalf("the sample %q is no solution", line)
		}
	}
}

func TestFormulasAgainstBruteForce(t *testing.T) {
	for seed := range oracle.Cases(25) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { formulaQuestion(oracle.Rand(seed)).check(t) })
	}
}

func formulaQuestion(rng *rand.Rand) question {
	f := oracle.AnyCNF(rng)
	q := question{input: oracle.DIMACS(f), weights: make(map[uint64]*big.Rat)}
	for range min(rng.IntN(3), f.NumVars()) {
		l := cnf.Lit((1 + rng.IntN(f.NumVars())) * (1 - 2*rng.IntN(2)))
		q.flags = append(q.flags, "--assume", fmt.Sprint(l))
		oracle.Check(f.AddClause(l))
	}
	shown := oracle.Shown(f)
	for _, v := range shown {
		q.labels = append(q.labels, fmt.Sprint(v))
	}
	lits := func(solution uint64) (lits []cnf.Lit) {
		for i, v := range shown {
			lits = append(lits, cnf.Lit(v*(2*int(solution>>i&1)-1)))
		}
		return lits
	}
	for _, solution := range oracle.Solutions(f) {
		weight := big.NewRat(1, 1)
		for _, l := range lits(solution) {
			weight.Mul(weight, f.Weight(l))
		}
		q.weights[solution] = weight
	}
	q.spell = func(solution uint64) string { return strings.Trim(fmt.Sprint(append(lits(solution), 0)), "[]") }
	return q
}

func TestGraphsAgainstBruteForce(t *testing.T) {
	for seed := range oracle.Cases(20) {
		problem := []graph.Problem{graph.SinkFree, graph.EdgeCovers}[seed%2]
		t.Run(fmt.Sprint(seed), func(t *testing.T) { graphQuestion(oracle.Rand(seed), problem).check(t) })
	}
}

// graphQuestion makes a graph with loops, parallel edges and names that need their quotes.
func graphQuestion(rng *rand.Rand, problem graph.Problem) question {
	names := []string{"a b", `say "hi"`, `x-y>z\`, "!n o", "c d"}
	const edges = 9
	var g graph.Graph
	for range edges {
		oracle.Check(g.Connect(names[rng.IntN(len(names))], names[rng.IntN(len(names))]))
	}
	var file strings.Builder
	oracle.Check(graph.Write(&file, &g))
	q := question{
		input:   file.String(),
		flags:   []string{"--multigraph", "--problem", problem.String()},
		weights: make(map[uint64]*big.Rat),
	}
	spellEdge := func(i int, solution uint64) string {
		u, v := g.Edge(i)
		from, to := strconv.Quote(g.Name(u)), strconv.Quote(g.Name(v))
		chosen := solution>>i&1 == 1
		switch {
		case problem == graph.SinkFree && chosen:
			return from + ">" + to
		case problem == graph.SinkFree:
			return to + ">" + from
		case chosen:
			return from + "-" + to
		}
		return "!" + from + "-" + to
	}
	q.spell = func(solution uint64) string {
		var words []string
		for i := range edges {
			if word := spellEdge(i, solution); word[0] != '!' {
				words = append(words, word)
			}
		}
		return strings.Join(words, " ")
	}

	// The first few edges are assumed, so those of a pair are named in the order of the file.
	assumed, values := rng.IntN(4), rng.Uint64()
	for i := range edges {
		u, v := g.Edge(i)
		q.labels = append(q.labels, fmt.Sprintf("%q %q", g.Name(u), g.Name(v)))
		if u == v && problem == graph.SinkFree {
			values |= 1 << i // a loop has one orientation
		}
		if i < assumed {
			q.flags = append(q.flags, "--assume", spellEdge(i, values))
		}
	}
	for _, solution := range oracle.GraphSolutions(&g, problem) {
		if (solution^values)&(1<<assumed-1) == 0 {
			q.weights[solution] = big.NewRat(1, 1)
		}
	}
	return q
}

func TestEachGraphOfAFileHasSamplesOfItsOwn(t *testing.T) {
	const complete6 = "E~~w\n"
	q := question{input: strings.Repeat(complete6, 3), flags: []string{"--format", "graph6"}}
	lines, code := q.ask(t, "sample", "--seed", "1")
	if code != 0 || len(slices.Compact(slices.Sorted(slices.Values(lines)))) != 3 {
		t.Errorf("exit code %d, and the samples %q", code, lines)
	}
}
