package parse

import (
	"bytes"
	"slices"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// uncounted is the number of edges of a size line that gives none.
const uncounted = -1

// SizedList reads a size and then pairs of numbers, which count from 1 unless a 0 is among
// them. The size is "VERTICES EDGES", on one line or two, or "ROWS COLUMNS EDGES", or
// "EDGES ROWS COLUMNS", or one number.
func SizedList(p *Parser) {
	p.unnamedValue()
	p.sizeLine()
	h := &p.header
	line, ok := p.nextSpaced()
	if only := bytes.TrimSpace(line); h.edges == uncounted && text.IsInt(only) {
		h.edges = p.size(only, "edges", limit.Items)
		line, ok = p.nextSpaced()
	}

	p.g.First = 0              // so that 0 is accepted
	p.g.Vertices = limit.Items // until it is known where the numbers begin
	lowest, highest := 1, 0
	highestLine := 0
	for ; ok; line, ok = p.nextSpaced() {
		u, v, rest := p.pair(line)
		value, _ := text.Field(rest)
		p.edge(u, v, value)
		lowest = min(lowest, u, v)
		if max(u, v) > highest {
			highest = max(u, v)
			highestLine = p.in.Line()
		}
	}
	for i, e := range p.g.Edges {
		p.g.Edges[i] = store.Edge{U: e.U - int32(lowest), V: e.V - int32(lowest)}
	}
	needed := highest - lowest + 1
	p.g.First = lowest
	p.g.Vertices = max(h.vertices, needed)
	if h.edges == uncounted {
		h.edges = len(p.g.Edges)
		if p.loneSizeCountsEdges(*h, needed) {
			return
		}
	}
	p.expectEdges()
	if needed > h.vertices {
		const past = "vertex %d is past the %d that the size line declares, counted from %d"
		p.tolerate(highestLine, past, highest, h.vertices, lowest)
	}
}

// nextSpaced is next, with spaces for commas and semicolons.
func (p *Parser) nextSpaced() ([]byte, bool) {
	line, ok := p.next()
	for i, c := range line {
		if c == ',' || c == ';' {
			line[i] = ' '
		}
	}
	return line, ok
}

func (p *Parser) sizeLine() {
	line, _ := p.nextSpaced()
	sizes, _ := text.Fields(line, 4) // which is one too many
	sizes = slices.DeleteFunc(sizes, text.IsBlank)
	switch {
	case len(sizes) == 1:
		p.declareSize(sizes[0], []byte("0"))
		p.header.edges = uncounted
	case len(sizes) == 2:
		p.declareSize(sizes[0], sizes[1])
	case len(sizes) == 3 && bytes.Equal(sizes[0], sizes[1]):
		p.declareSize(sizes[0], sizes[2])
	case len(sizes) == 3 && bytes.Equal(sizes[1], sizes[2]):
		p.declareSize(sizes[1], sizes[0])
	default:
		p.in.Failf(`expected the size line "VERTICES EDGES", found %s`, text.Quote(line))
	}
}

// loneSizeCountsEdges decides what a size line of one number, h.vertices, counts. If it equals
// the number of rows, it counts the edges: then the graph keeps only the vertices that have an
// edge, and the result is true. Otherwise it counts the vertices. Needed is how many vertices
// the numbers in the rows span.
func (p *Parser) loneSizeCountsEdges(h header, needed int) bool {
	if h.vertices != h.edges {
		if h.vertices > needed && p.opts.Format == "" {
			doubt := fault.Newf("read as the number of vertices, though the edges need only %d", needed)
			p.in.Warn(h.line, doubt.Or(table.SkipFirstRow("it is a title")))
		}
		return false
	}
	ends, edges := store.WithoutIsolated(p.g.Edges)
	if h.vertices >= needed && h.vertices > len(ends) {
		p.in.Warn(h.line, fault.Newf("read as the number of edges; if it is that of the vertices, write both numbers"))
	}
	var kept store.Names
	for _, v := range ends {
		kept.Add([]byte(p.g.Name(int(v))))
	}
	p.g.Names = kept
	p.g.Vertices = kept.Len()
	p.g.Edges = edges
	return true
}
