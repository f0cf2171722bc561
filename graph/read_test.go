package graph_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

// describe spells out the size and the edges of a graph, with their chances.
func describe(g *graph.Graph) string {
	var text strings.Builder
	fmt.Fprint(&text, g.NumVertices(), ":")
	for i := range g.NumEdges() {
		u, v := g.Edge(i)
		fmt.Fprintf(&text, " [%s|%s]", g.Name(u), g.Name(v))
		if g.Weighted() {
			text.WriteString(g.Chance(i).RatString())
		}
	}
	return strings.ReplaceAll(text.String(), "\n", `\n`)
}

var bracketed = regexp.MustCompile(`\[(.*)\]`)

// optionsOf takes the options of a fixture from the words in brackets in its name.
func optionsOf(name string) input.Options {
	opts := input.Options{Name: "f" + filepath.Ext(bracketed.ReplaceAllString(name, ""))}
	for word := range strings.FieldsSeq(strings.Trim(bracketed.FindString(name), "[]")) {
		switch key, value, _ := strings.Cut(word, "="); key {
		case "multigraph":
			opts.Multigraph = true
		case "merge-opposite":
			opts.MergeOpposite = true
		case "skip-isolated":
			opts.SkipIsolated = true
		case "lenient":
			opts.Lenient = true
		case "covers":
			opts.Problem = graph.EdgeCovers
		case "header":
			opts.Header = graph.HasHeader
		case "no-header":
			opts.Header = graph.NoHeader
		case "no-comments":
			opts.NoComments = true
		case "bipartite":
			opts.Bipartite = true
		case "columns":
			opts.Columns = [2]string(strings.Split(value, ","))
		case "delimiter":
			opts.Delimiter = value
		case "weights":
			opts.Weights = value
		case "probability":
			opts.Probability, _ = new(big.Rat).SetString(value)
		default:
			opts.Format = word
		}
	}
	return opts
}

func spellChoices(choices []input.Choice) string {
	text := ""
	for _, c := range choices {
		text += " {" + strings.TrimSpace(c.Option+" "+c.Value) + "}"
	}
	return text
}

// outcome returns the notices of reading a fixture, and its graphs or its error.
func outcome(f oracle.Fixture) string {
	var lines []string
	opts := optionsOf(f.Name)
	opts.Notify = func(n input.Notice) {
		kind := map[bool]string{false: "note", true: "warning"}[n.Warning]
		lines = append(lines, fmt.Sprintf("%s: %v%s", kind, n, spellChoices(n.Choices)))
	}
	for item, err := range input.ReadAll(context.Background(), strings.NewReader(f.Input), opts) {
		switch {
		case errors.As(err, new(*graph.ReadError)):
			lines = append(lines, err.Error()+spellChoices(input.Choices(err)))
		case oracle.Must(item, err).Graph == nil:
			lines = append(lines, "a formula")
		default:
			lines = append(lines, item.Format+" "+describe(item.Graph))
		}
	}
	return strings.Join(lines, "\n")
}

func archives() []string { return oracle.Must(filepath.Glob("testdata/*.txtar")) }

const houses = "testdata/house.txtar"

func TestFixtures(t *testing.T) {
	for _, archive := range archives() {
		if archive == filepath.FromSlash(houses) {
			continue
		}
		for f := range oracle.Fixtures(archive) {
			if got := outcome(f); got != f.Want {
				t.Errorf("%s, %s: got\n%s\nwant\n%s", archive, f.Name, got, f.Want)
			}
		}
	}
}

func TestOneGraphInEveryFormatAndSpelling(t *testing.T) {
	house := new(graph.Graph)
	for _, e := range [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {2, 4}, {3, 4}, {0, 2}} {
		oracle.Check(house.AddEdge(e[0], e[1]))
	}
	seen := map[string]bool{input.CNF: true}
	for f := range oracle.Fixtures(houses) {
		opts := graph.ReadOptions{Format: graph.Format(optionsOf(f.Name).Format), Name: f.Name}
		opts.Warn = func(warning string) { t.Error(warning) }
		g, err := graph.Read(strings.NewReader(f.Input), opts)
		if err != nil {
			t.Error(err)
			continue
		}
		seen[string(g.Format())] = true
		for _, problem := range []graph.Problem{graph.SinkFree, graph.EdgeCovers} {
			got := oracle.Must(count.Graph(t.Context(), g, problem, count.Options{}))
			want := len(oracle.GraphSolutions(house, problem))
			if got.String() != fmt.Sprint(want) || g.NumVertices() != 5 || g.NumEdges() != 7 {
				t.Errorf("%s: %s counts %v, want %d", f.Name, describe(g), got, want)
			}
		}
		if testing.Short() {
			continue
		}
		opts.Name = "" // the content alone must do
		for spelling, text := range oracle.Spellings(f.Input) {
			same, err := graph.Read(strings.NewReader(text), opts)
			if err != nil || describe(same) != describe(g) {
				t.Errorf("%s reads otherwise in %s (%v)", f.Name, spelling, err)
			}
		}
	}
	for _, format := range input.Formats() {
		if !seen[format] && format != input.DNF {
			t.Errorf("no house is in the format %s", format)
		}
	}
}

// What shows only below the first rows of a table is found all the same.
func TestFaultsBelowTheExcerpt(t *testing.T) {
	rows := func(format string) string {
		var text strings.Builder
		for i := range 1500 {
			fmt.Fprintf(&text, format, i, i+1, i+2)
		}
		return text.String()
	}
	for _, c := range []struct{ name, input, want string }{
		{"title", "source,target\n" + strings.Repeat("a,b\n", 1500) + "b,source\n", `"source" is also a vertex`},
		{"ragged", rows("v%[1]d v%[2]d\n") + "New York v1\n", "f:1501: this row has another number of fields"},
		{"size", "1501 1500\n" + rows("%[1]d %[2]d\n"), "could be an edge or the size"},
		{"tags", "0 1 #t\n1 5\n" + rows("1%[1]d9 1%[2]d9 #t #u\n"), "edgelist 1504:"},
		{"lists", "a\nb a\n" + rows("%d %d %d\n"), `"1500" has no row`},
	} {
		if got := outcome(oracle.Fixture{Name: c.name, Input: c.input}); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %.200s, want %s", c.name, got, c.want)
		}
	}
}

// A large graph in a format that declares nothing is known from its first rows.
func TestLargeTables(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads megabytes")
	}
	const n = 1200
	g := oracle.Must(graph.PowerLaw(n, 1))
	neighbours := make([][]int, n)
	for i := range g.NumEdges() {
		u, v := g.Edge(i)
		neighbours[u] = append(neighbours[u], v+1)
		neighbours[v] = append(neighbours[v], u+1)
	}
	var lists, metis, matrix, sized strings.Builder
	fmt.Fprintln(&metis, n, g.NumEdges())
	fmt.Fprintln(&sized, n, g.NumEdges())
	for u, list := range neighbours {
		spelled := strings.Trim(fmt.Sprint(list), "[]")
		fmt.Fprintln(&lists, u+1, spelled)
		fmt.Fprintln(&metis, spelled)
		row := []byte(strings.Repeat("0 ", n))
		for _, v := range list {
			row[2*(v-1)] = '1'
			if v > u {
				fmt.Fprintln(&sized, u+1, v, 1)
			}
		}
		fmt.Fprintf(&matrix, "%s\n", row)
	}
	for format, text := range map[graph.Format]string{
		graph.AdjacencyList: lists.String(),
		graph.METIS:         metis.String(),
		graph.Matrix:        matrix.String(),
		graph.SizedList:     sized.String(),
	} {
		got, err := graph.Read(strings.NewReader(text), graph.ReadOptions{Multigraph: true})
		if err != nil || got.Format() != format || got.NumVertices() != n || got.NumEdges() != g.NumEdges() {
			t.Errorf("%s is not read as that (%v)", format, err)
		}
	}
}

func TestWindows1252(t *testing.T) {
	for _, text := range []string{
		"Zo\xeb a\na Zo\xeb\n",
		"Zoë a\na Zoë # \xff\n", // a stray byte leaves the rest of its line alone
		"graph { Zo\xeb -- a }",
		"[[\"Zo\xeb\", \"a\"]]",
		"<?xml version='1.0' encoding='ISO-8859-1'?>" +
			"<graphml><graph><edge source='Zo\xeb' target='a'/></graph></graphml>",
	} {
		if got := outcome(oracle.Fixture{Input: text}); !strings.HasSuffix(got, "2: [Zoë|a]") {
			t.Errorf("got %s", got)
		}
	}
}

// The lines are what nauty's geng prints for the connected graphs of four vertices,
// in graph6 and then the first two in sparse6.
func TestReadAll(t *testing.T) {
	const lines = "CF\nCU\nCV\nC]\nC^\nC~\n:CwI\n:Co`\n"
	var sizes []int
	for g, err := range graph.ReadAll(strings.NewReader(lines), graph.ReadOptions{}) {
		sizes = append(sizes, oracle.Must(g, err).NumEdges())
	}
	if got := fmt.Sprint(sizes); got != "[3 3 4 4 5 6 3 3]" {
		t.Errorf("the graphs have %s edges", got)
	}
}

func TestReadRefuses(t *testing.T) {
	for _, c := range []struct {
		input string
		opts  graph.ReadOptions
		want  string
	}{
		{"Bw\nC~\n", graph.ReadOptions{}, "line 2: the input holds more than one graph"},
		{"p cnf 1 1\n1 0\n", graph.ReadOptions{}, "looks like a CNF formula"},
		{"1 2\n", graph.ReadOptions{Format: "xml"}, `unknown graph format "xml"`},
		{"1 2\n", graph.ReadOptions{Columns: [2]string{"1"}}, "only one is given"},
		{"1 2\n", graph.ReadOptions{Delimiter: `"`}, "cannot be a delimiter"},
		{"1 2\n", graph.ReadOptions{Probability: big.NewRat(3, 2)}, "from 0 to 1"},
		{"1 2\n", graph.ReadOptions{Probability: big.NewRat(1, 2), Weights: "p"}, "not from both"},
	} {
		_, err := graph.Read(strings.NewReader(c.input), c.opts)
		if !errors.As(err, new(*graph.ReadError)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got the error %v, want %s", err, c.want)
		}
	}
	if _, err := graph.Read(nil, graph.ReadOptions{}); err == nil {
		t.Error("a nil reader gives no error")
	}
}

func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads megabytes")
	}
	deep := func(open string) string { return strings.Repeat(open, 2000) }
	for name, text := range map[string]string{
		"row":     "a b" + strings.Repeat(" 1", 1_000_000),
		"XML":     "<graphml>" + deep("<a>"),
		"tag":     "<graphml " + strings.Repeat(`a=">" `, 10_001) + "/>",
		"GML":     "graph [ " + deep("a [ "),
		"DOT":     "graph " + deep("{"),
		"JSON":    deep("["),
		"product": "graph { {" + numbers(11_000) + "} -- {" + numbers(11_000) + "} }",
		"KONECT":  "% bip unweighted\n% 1 60000000 60000000\n1 1\n",
	} {
		if _, err := graph.Read(strings.NewReader(text), graph.ReadOptions{}); !errors.Is(err, input.ErrLimit) {
			t.Errorf("%s: got the error %v", name, err)
		}
	}
}

func numbers(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprint(&text, i, " ")
	}
	return text.String()
}

func TestDeclaredVerticesCostNothing(t *testing.T) {
	const most = 100_000_000
	for _, text := range []string{
		"p edge 100000000 1\ne 7 7\n",
		"*Vertices 100000000\n100000000 last\n*Edges\n7 7\n",
		"%%MatrixMarket matrix coordinate pattern general\n100000000 100000000 1\n7 7\n",
		"% sym unweighted\n% 1 100000000 100000000\n7 7\n",
		"100000000\n7 7\n",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		g := oracle.Must(graph.Read(strings.NewReader(text), graph.ReadOptions{}))
		components, rest := g.Clone().Components(), g.WithoutTrees()
		v, found := g.Lookup("99999999")
		runtime.ReadMemStats(&after)

		want := graph.Components{All: most, Trees: most - 1, Isolated: most - 1}
		if components != want || describe(rest) != "1: [7|7]" || !found || v != most-2 {
			t.Errorf("%q has %+v, and without trees is %s", text, components, describe(rest))
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > 2<<20 {
			t.Errorf("%q takes %d bytes", text, used)
		}
	}
}
