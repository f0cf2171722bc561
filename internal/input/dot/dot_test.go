package dot

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/scan"
)

func newReader(ctx context.Context, source string) *Reader {
	in := scan.NewReader(ctx, strings.NewReader(source), "", nil)
	return NewReader(in, Options{Attribute: "p", Decode: func(b []byte) []byte { return b }})
}

func tryNext(r *Reader) (g *Graph, err error) {
	err = scan.Try(func() { g = r.Next() })
	return g, err
}

// A writer writes random programs of the whole grammar.
type writer struct {
	*rand.Rand
	strict bool
	arrow  string
}

func (w writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

// some joins from least to most results of part, with a separator and gaps.
func (w writer) some(least, most int, separator string, part func() string) string {
	var parts []string
	for range least + w.IntN(most-least+1) {
		parts = append(parts, part())
	}
	gap := w.pick("", " ", "\n", " /* a -- b * */ ", " // c }\n", "\n# 1 \"d\"\n")
	return strings.Join(parts, gap+separator+gap)
}

func (w writer) node() string {
	id := w.pick("a", "b", "c", "A", "_d1", "é", "1", "-1", ".5", "2.", "01", `"a"`, `"node"`, `"x y"`, `"q\"r"`,
		`"x" + " y"`, "\"x \\\ny\"", "<b>", "<<i>e</i>>", `<x> + " y"`, `"a--b"`, `"//"`, `""`)
	return id + w.pick("", "", "", ":n", `:"port"`, ":port:sw")
}

func (w writer) attributes(least int) string {
	attribute := func() string {
		// What a key does in a strict graph depends on the version of Graphviz.
		if !w.strict && w.IntN(3) == 0 {
			return "key=" + w.pick("k", `"k"`, "0")
		}
		return w.pick("p", `"p"`, "P", "color") + w.pick("=", " = ") + w.pick("0.1", `".2"`, "<0.3>", "1", `""`)
	}
	list := func() string { return "[" + w.some(0, 2, w.pick(",", ";", " "), attribute) + "]" }
	return w.some(least, 2, "", list)
}

func (w writer) statements(depth int) string {
	end := func() string {
		if depth < 3 && w.IntN(3) == 0 {
			return w.pick("", "subgraph ", "subgraph s ", `SubGraph "s"`, "subgraph t") + w.statements(depth+1)
		}
		return w.some(1, 2, ",", w.node)
	}
	statement := func() string {
		switch w.IntN(8) {
		case 0, 1:
			return w.pick("edge", "EDGE", "node", "graph") + w.attributes(1)
		case 2:
			return "p = 0.9"
		}
		return w.some(1, 3, w.arrow, end) + w.attributes(0)
	}
	return "{" + w.some(0, 5-depth, w.pick(" ", "; "), statement) + "}"
}

func randomProgram(rng *rand.Rand) string {
	w := writer{Rand: rng, strict: rng.IntN(3) == 0, arrow: "--"}
	head := "graph "
	if rng.IntN(2) == 0 {
		head, w.arrow = "DiGraph ", "->"
	}
	if w.strict {
		head = "strict " + head
	}
	return head + w.pick("", "g", `"a g"`, "7") + w.statements(0) + "\n"
}

// listing is a program for gvpr that prints what describe does.
const listing = `N { printf("node %s\n", $.name) }
E { printf("edge %s|%s|%s\n", $.tail.name, $.head.name, hasAttr($, "p") ? aget($, "p") : "") }
END_G { printf("end\n") }`

func describe(g *Graph) (lines []string) {
	for v := range g.Nodes.Vertices {
		lines = append(lines, "node "+g.Nodes.Name(v)+"\n")
	}
	for _, e := range g.Edges {
		var value []byte
		if e.Value != nil {
			value = e.Value.Text
		}
		lines = append(lines, fmt.Sprintf("edge %s|%s|%s\n", g.Nodes.Name(int(e.U)), g.Nodes.Name(int(e.V)), value))
	}
	slices.Sort(lines)
	return lines
}

func TestAgainstGraphviz(t *testing.T) {
	if _, err := exec.LookPath("gvpr"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	rng := rand.New(rand.NewPCG(1, 2))
	programs := make([]string, 1000)
	for i := range programs {
		programs[i] = randomProgram(rng)
	}
	source := strings.Join(programs, "")
	gvpr := exec.Command("gvpr", listing)
	gvpr.Stdin = strings.NewReader(source)
	output, err := gvpr.Output()
	if err != nil {
		t.Fatal(err)
	}
	listings := strings.Split(string(output), "end\n")
	r := newReader(t.Context(), source)
	for i, program := range programs {
		g, err := tryNext(r)
		if err != nil || i+1 == len(listings) {
			t.Fatalf("%s is refused, here (%v) or by Graphviz", program, err)
		}
		if got, want := describe(g), slices.Sorted(strings.Lines(listings[i])); !slices.Equal(got, want) {
			t.Fatalf("%s has\n%s\nand in Graphviz\n%s", program, got, want)
		}
	}
}

// numbered returns n names with a prefix.
func numbered(prefix string, n int) string {
	var names strings.Builder
	for i := range n {
		fmt.Fprintf(&names, "%s%d ", prefix, i)
	}
	return names.String()
}

func TestExpansionIsLimited(t *testing.T) {
	sides := fmt.Sprintf("subgraph s {%s} subgraph t {%s}", numbered("a", 500), numbered("b", 500))
	programs := []string{fmt.Sprintf("graph { {%s} -- {%s} }", numbered("a", 2100), numbered("b", 2100))}
	if !testing.Short() {
		programs = append(programs, "graph {"+sides+strings.Repeat("subgraph s {} -- subgraph t {} ", 20)+"}")
	}
	for i, program := range programs {
		if _, err := tryNext(newReader(t.Context(), program)); !errors.Is(err, limit.ErrPast) {
			t.Errorf("program %d: got %v", i, err)
		}
	}
}

func TestLargeCluster(t *testing.T) {
	const edges = 300_000
	g, err := tryNext(newReader(t.Context(), "graph { subgraph cluster {"+strings.Repeat("a -- b;", edges)+"} }"))
	if err != nil || len(g.Edges) != edges {
		t.Error(err)
	}
}

func TestExpansionStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := newReader(ctx, fmt.Sprintf("graph { {%s} -- {%s} last }", numbered("a", 300), numbered("b", 300)))
	r.decode = func(id []byte) []byte {
		if string(id) == "last" { // it is read before the edges are made
			cancel()
		}
		return id
	}
	if _, err := tryNext(r); !errors.Is(err, context.Canceled) || len(r.graph.Edges) > 10_000 {
		t.Errorf("got %d edges and %v", len(r.graph.Edges), err)
	}
}
