package parse

import (
	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// adjacencyList reads a vertex and its neighbours from each row. An edge may be listed from
// one of its ends or from both.
func (t *tableReader) adjacencyList() {
	t.bothWays = true
	var hasRow []bool
	for t.nextRow() {
		if len(t.row.Fields) == 0 || len(t.row.Fields[0]) == 0 {
			t.in.Failf("expected a vertex and its neighbours, found %s", text.Quote(t.text))
		}
		u := t.vertexNamed(t.in.Line(), t.row.Fields[0])
		hasRow = append(hasRow, make([]bool, t.g.Vertices-len(hasRow))...)
		if hasRow[u] && t.layout.Lists.Closed {
			t.refuseLists(t.line, "has a second row", u)
		}
		hasRow[u] = true
		if t.layout.Lists.Multiline {
			t.neighboursBelow(u)
		} else {
			t.neighboursBeside(u)
		}
	}
	if t.g.Vertices == 0 {
		t.in.Failf("the input holds no vertex")
	}
	for v := range t.g.Vertices {
		if t.layout.Lists.Closed && (v >= len(hasRow) || !hasRow[v]) {
			t.refuseLists(0, "has no row", v)
		}
	}
	t.dropMirrors(0)
	t.doubtComments()
}

// refuseLists refuses a file that was taken for an adjacency list because of its first rows.
func (t *tableReader) refuseLists(line int, what string, v int) {
	const unlike = "this seems to be an adjacency list, but %s %s; do names hold spaces, or is the file cut short?"
	cause := fault.Ambiguousf(unlike, text.Quote(t.g.Name(v)), what)
	t.in.FailAt(line, cause.Or(fault.AsFormat(format.AdjacencyList, "it is right as it is"), table.EveryRow))
}

func (t *tableReader) neighboursBeside(u int) {
	if t.row.Dictionary != nil {
		t.in.Failf("expected a neighbour, found %s", text.Quote(t.row.Dictionary))
	}
	for _, name := range t.row.Fields[1:] {
		if len(name) > 0 { // a spreadsheet fills up short rows
			t.edge(u, t.vertexNamed(t.in.Line(), name), nil)
		}
	}
}

// neighboursBelow reads as many rows as the current one gives for the degree of u.
func (t *tableReader) neighboursBelow(u int) {
	if len(t.row.Fields) != 2 {
		t.in.Failf("expected a vertex and the number of its neighbours, found %s", text.Quote(t.text))
	}
	for range t.size(t.row.Fields[1], "neighbours", limit.Items) {
		if !t.nextRow() {
			t.in.Failf("the file ends within the neighbours of %s", text.Quote(t.g.Name(u)))
		}
		if len(t.row.Fields) != 1 {
			t.in.Failf("expected a neighbour of %s, found %s", text.Quote(t.g.Name(u)), text.Quote(t.text))
		}
		t.edge(u, t.vertexNamed(t.in.Line(), t.row.Fields[0]), t.row.Attribute(t.opts.Weights))
	}
}
