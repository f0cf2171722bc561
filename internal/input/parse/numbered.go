package parse

import (
	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/text"
)

// This file serves the formats that declare their size and number their vertices.

// A header is a declared size.
type header struct{ line, vertices, edges int }

// declareSize parses the two sizes on the line last read, and gives the graph its vertices.
func (p *Parser) declareSize(vertices, edges []byte) {
	p.header = header{p.in.Line(), p.size(vertices, "vertices", limit.Items), p.size(edges, "edges", limit.Items)}
	p.g.Vertices = p.header.vertices
	p.g.First = 1
	p.heed(fault.Lenient)
}

// size parses a field that gives the number of something, which may not exceed most.
func (p *Parser) size(field []byte, things string, most int) int {
	n, err := p.in.Size(field, things, most)
	scan.Check(err)
	return n
}

// vertex parses a vertex number of the line last read.
func (p *Parser) vertex(field []byte) int {
	n, ok := text.Int(field)
	v := n - p.g.First
	switch {
	case len(field) == 0:
		p.in.Failf("an edge needs two vertices; is the file cut short?")
	case !ok || v < 0:
		p.in.Failf("expected a vertex number from %d, found %s", p.g.First, text.Quote(field))
	case v >= limit.Items:
		p.in.Fail(store.ErrVertices)
	case v >= p.g.Vertices && p.g.Vertices == p.header.vertices: // for the first time
		p.tolerate(p.in.Line(), "vertex %d is above the %d that the header declares", n, p.header.vertices)
	}
	p.g.Vertices = max(p.g.Vertices, v+1)
	return v
}

// pair parses the two vertex numbers at the start of a line.
func (p *Parser) pair(line []byte) (u, v int, rest []byte) {
	from, line := text.Field(line)
	to, rest := text.Field(line)
	return p.vertex(from), p.vertex(to), rest
}

// expectEdges compares the number of edges with the header's, once repeated pairs are counted.
func (p *Parser) expectEdges() {
	listed := len(p.g.Edges)
	p.check = func() {
		if !p.countsEdges(p.header.edges, listed) {
			p.expectCount("edge", listed)
		}
	}
}

// countsEdges reports whether a size agrees with the number of listings. If a file lists each
// edge in both directions, its size may count it once or twice.
func (p *Parser) countsEdges(size, listed int) bool {
	return size == listed || 2*size == listed && size == p.repeats.count
}

// expectCount compares the number of edges or entries that the file lists with the header's.
func (p *Parser) expectCount(thing string, listed int) {
	if h := p.header; h.edges != listed {
		p.tolerate(h.line, "the header declares %s, but the file lists %d", text.Count(h.edges, thing), listed)
	}
}
