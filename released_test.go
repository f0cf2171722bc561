package twicesat_test

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

// This is the part of the released API that apidiff cannot follow; see .ci/api.
func TestReadErrorKeepsItsShape(t *testing.T) {
	var err error = &cnf.ReadError{File: "a.cnf", Line: 7, Err: io.EOF}
	same, ok := errors.AsType[*graph.ReadError](err)
	if !ok || same.Unwrap() != io.EOF || same.Error() != "a.cnf:7: EOF" {
		t.Errorf("a cnf.ReadError reads as the graph.ReadError %v", same)
	}
}

// What each release's command wrote is pinned in cmd/twicesat/testdata/released-*.txtar.
func TestReleasedFilesReadTheSame(t *testing.T) {
	for _, release := range []string{"8b77452", "874532b", "aee8161"} {
		t.Run(release, func(t *testing.T) { checkFiles(t, "testdata/released-"+release+".txtar") })
	}
}

func checkFiles(t *testing.T, archive string) {
	for file := range oracle.Fixtures(archive) {
		t.Run(file.Name, func(t *testing.T) {
			var got string
			source := strings.NewReader(file.Input)
			if strings.HasPrefix(file.Name, "formula/") {
				got = describeFormula(oracle.Must(cnf.Read(source, cnf.ReadOptions{})))
			} else {
				got = describeGraph(oracle.Must(graph.Read(source, graph.ReadOptions{Multigraph: true})))
			}
			if got != file.Want {
				t.Errorf("got\n%s\nwant\n%s", got, file.Want)
			}
		})
	}
}

// describeFormula spells out all that a formula holds, without cnf.Write.
func describeFormula(f *cnf.Formula) string {
	lines := []string{fmt.Sprintf("%s of %d variables", f.Type(), f.NumVars())}
	if f.Projected() {
		lines = append(lines, fmt.Sprint("show ", f.Shown()))
	}
	for _, v := range f.WeightedVars() {
		l := cnf.Lit(v)
		lines = append(lines, fmt.Sprintf("weights of %d: %s %s", v, f.Weight(l).RatString(), f.Weight(-l).RatString()))
	}
	for i := range f.NumClauses() {
		lines = append(lines, fmt.Sprint(f.Clause(i)))
	}
	return strings.Join(lines, "\n")
}

// describeGraph spells out all that a graph holds, without graph.Write.
func describeGraph(g *graph.Graph) string {
	var vertices, edges []string
	for v := range g.NumVertices() {
		vertex := strconv.Quote(g.Name(v))
		if row, column, ok := g.Position(v); ok {
			vertex += fmt.Sprintf("@%d,%d", row, column)
		}
		vertices = append(vertices, vertex)
	}
	for i := range g.NumEdges() {
		u, v := g.Edge(i)
		edges = append(edges, fmt.Sprintf("%d-%d", u, v))
	}
	return strings.Join(vertices, " ") + "\n" + strings.Join(edges, " ")
}
