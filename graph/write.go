package graph

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/text"
)

// Write writes g as an edge list that [Read] reads back with the same names and
// edges, given [ReadOptions.Multigraph] if some are parallel. That format cannot
// hold an isolated vertex, an empty name or a name with a line break, and
// leaves out the chances of edges.
func Write(w io.Writer, g *Graph) error {
	if g == nil || w == nil {
		return errors.New("the graph or the writer is nil")
	}
	if v := g.Components().FirstIsolated; v >= 0 {
		return fmt.Errorf("an edge list cannot hold vertex %s, which has no edge", text.Quote(g.Name(v)))
	}
	for v := range g.stored().Names.Len() {
		if name := g.Name(v); name == "" || strings.ContainsAny(name, "\r\n") {
			return fmt.Errorf("an edge list cannot hold the name %s", text.Quote(name))
		}
	}
	out := bufio.NewWriterSize(w, 64<<10) // keeps its first error for Flush
	fmt.Fprintln(out, format.ListComment)
	if g.stored().Columns > 0 {
		fmt.Fprintf(out, format.LatticeComment+"\n", g.stored().Columns)
	}
	for _, e := range g.stored().Edges {
		out.WriteString(quoteField(g.Name(int(e.U))))
		out.WriteByte(' ')
		out.WriteString(quoteField(g.Name(int(e.V))))
		out.WriteByte('\n')
	}
	return out.Flush()
}

func quoteField(name string) string {
	special := func(r rune) bool { return r < '0' || r == ';' || r > 'z' }
	if !strings.ContainsFunc(name, special) {
		return name
	}
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}
