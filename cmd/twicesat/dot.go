package main

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/sinkpop"
)

// dotWriter draws a sample for Graphviz: an orientation as arrows, and a cover as
// bold edges among faint ones. The vertices of a lattice are pinned in place.
func dotWriter(g *graph.Graph, problem graph.Problem) sampleWriter {
	names := spellNames(g, dotString)
	kind, link := "digraph", "->"
	if problem == graph.EdgeCovers {
		kind, link = "graph", "--"
	}
	return func(w *bufio.Writer, s sinkpop.Sample) {
		fmt.Fprintf(w, "%s sample {\n", kind)
		writeVertices(w, g, names)
		for i := range g.NumEdges() {
			u, v := g.Edge(i)
			var attributes []string
			switch {
			case problem == graph.EdgeCovers && s.Edge(i):
				attributes = append(attributes, "penwidth=3")
			case problem == graph.EdgeCovers:
				attributes = append(attributes, "color=gray80")
			case !s.Edge(i):
				u, v = v, u
			}
			if wraps(g, u, v) {
				attributes = append(attributes, "style=dashed")
			}
			fmt.Fprintf(w, "  %s %s %s", names[u], link, names[v])
			if attributes != nil {
				fmt.Fprintf(w, " [%s]", strings.Join(attributes, ", "))
			}
			w.WriteString(";\n")
		}
		w.WriteString("}\n")
	}
}

func writeVertices(w *bufio.Writer, g *graph.Graph, names []string) {
	const spacing = 0.5 // inches
	for v, name := range names {
		row, column, placed := g.Position(v)
		if placed && v == 0 {
			w.WriteString("  layout=neato;\n  splines=true;\n  node [shape=point, width=0.1];\n  edge [arrowsize=0.7];\n")
		}
		if placed {
			fmt.Fprintf(w, "  %s [pos=\"%g,%g!\"];\n", name, spacing*float64(column), spacing*float64(-row))
		} else {
			fmt.Fprintf(w, "  %s;\n", name)
		}
	}
}

// wraps reports whether an edge goes round the back of a lattice.
func wraps(g *graph.Graph, u, v int) bool {
	row, column, placed := g.Position(u)
	otherRow, otherColumn, alsoPlaced := g.Position(v)
	return placed && alsoPlaced && max(row-otherRow, otherRow-row, column-otherColumn, otherColumn-column) > 1
}

// dotString quotes a name so that Graphviz shows it as it is. Inside quotes it
// still acts on backslashes, on entities and on a leading %.
func dotString(name string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range name {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case r < ' ':
			fmt.Fprintf(&b, "&#x%x;", 0x2400+r) // its picture, since SVG cannot hold it
		case r == '&' || r == '%' || !strconv.IsPrint(r):
			fmt.Fprintf(&b, "&#%d;", r)
		default:
			b.WriteRune(r)
		}
	}
	b.WriteByte('"')
	return b.String()
}
