package parse

import (
	"bytes"
	"math/bits"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// Nauty reads a graph a line, each in graph6 or sparse6. Both are strings of bits,
// packed six to a character by adding 63, and both begin with the number of vertices.
func Nauty(p *Parser) {
	if p.weighted() {
		p.in.FailAt(0, fault.Newf("edges in graph6 and sparse6 have no values to take chances from"))
	}
	for line, ok := p.next(); ok; line, ok = p.next() {
		line = bytes.TrimSpace(line)
		line = bytes.TrimPrefix(line, []byte(">>graph6<<"))
		line = bytes.TrimPrefix(line, []byte(">>sparse6<<"))
		switch {
		case len(line) == 0:
		case p.graphs == 0 && !p.opts.KnownExtension:
			p.guessing("graph6", func() { p.nautyLine(line) }, table.OtherDelimiter)
		default:
			p.nautyLine(line)
		}
	}
}

func (p *Parser) nautyLine(line []byte) {
	p.exact = true
	switch line[0] {
	case '&':
		p.in.Fail(fault.Unsupportedf("digraph6 is not supported: graphs must be undirected"))
	case ';':
		p.in.Fail(fault.Unsupportedf("incremental sparse6 is not supported; convert it with nauty's copyg -s"))
	}
	data, sparse := bytes.CutPrefix(line, []byte(":"))
	for _, c := range data {
		if c < '?' || c > '~' {
			p.in.Failf("the character %s cannot occur in graph6 or sparse6", text.Quote([]byte{c}))
		}
	}
	n, in := p.nautySize(data)
	p.g.Vertices = int(n)
	if sparse {
		p.sparse6(in, n)
	} else {
		p.graph6(in, n)
	}
	p.endGraph()
}

// nautySize reads the number of vertices, which takes one character, or three after "~",
// or six after "~~".
func (p *Parser) nautySize(data []byte) (n int64, rest *sixBits) {
	marks, sizeBits := 0, 6
	switch {
	case bytes.HasPrefix(data, []byte("~~")):
		marks, sizeBits = 2, 36
	case bytes.HasPrefix(data, []byte("~")):
		marks, sizeBits = 1, 18
	}
	in := &sixBits{data: data[marks:]}
	if in.left() < int64(sizeBits) {
		p.in.Failf("the line ends within the number of vertices")
	}
	n = in.read(sizeBits)
	if n > limit.Items {
		p.in.Fail(store.ErrVertices)
	}
	return n, in
}

// graph6 reads the upper triangle of the adjacency matrix, column by column.
func (p *Parser) graph6(in *sixBits, n int64) {
	p.g.Format = format.Graph6
	pairs := n * (n - 1) / 2
	have, want := in.left()/6, (pairs+5)/6
	if have != want {
		const length = "graph6 for %s has %d characters after the size, but this line has %d"
		p.in.Fail(fault.Newf(length, text.Count(int(n), "vertex"), want, have).Or(fault.OtherFormat))
	}
	for v := range int(n) {
		for u := range v {
			if in.read(1) == 1 {
				p.edge(u, v, nil)
			}
		}
	}
	if in.read(int(in.left())) != 0 {
		p.in.Failf("the padding at the end of this graph6 line is not zero")
	}
}

// sparse6 reads steps of a bit and a vertex x. The bit advances the current vertex; then x
// becomes current if it is higher, and is a neighbour if not.
func (p *Parser) sparse6(in *sixBits, n int64) {
	p.g.Format = format.Sparse6
	vertexBits := bits.Len64(uint64(max(n-1, 0)))
	var current int64
	for in.left() > int64(vertexBits) {
		mayBePadding := in.left() < 6 // which is shorter than a character
		current += in.read(1)
		x := in.read(vertexBits)
		outside := max(x, current) >= n
		switch {
		case outside && mayBePadding:
			return
		case outside:
			p.in.Failf("this sparse6 line names a vertex past the %d that it declares", n)
		case x > current:
			current = x
		default:
			p.edge(int(x), int(current), nil)
		}
	}
	if !in.atPadding() {
		p.in.Failf("this sparse6 line ends within an edge; is it cut short?")
	}
}

// sixBits reads the bits of a line.
type sixBits struct {
	data []byte
	at   int64
}

func (s *sixBits) left() int64 { return 6*int64(len(s.data)) - s.at }

func (s *sixBits) read(count int) (value int64) {
	for range count {
		six := s.data[s.at/6] - '?'
		bit := six >> (5 - s.at%6) & 1
		value = value<<1 | int64(bit)
		s.at++
	}
	return value
}

// atPadding reads the rest, and reports whether it can be the padding of sparse6: less than
// a character, and all ones but for its first bit.
func (s *sixBits) atPadding() bool {
	left := int(s.left())
	if left == 0 || left >= 6 {
		return left == 0
	}
	s.read(1)
	ones := int64(1)<<(left-1) - 1
	return s.read(left-1) == ones
}
