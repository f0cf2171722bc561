package parse

import (
	"bytes"
	"strconv"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

// DIMACSComments are the marks with which a comment begins in the formats with a "p" line.
const DIMACSComments = "cC#%"

// Problems are the words after "p" that declare a graph, each with the word that begins its
// edges. Those of the PACE challenges have none.
var Problems = map[string]string{
	"edge": "e", "edges": "e", "col": "e", "clq": "e",
	"sp": "a", "max": "a", "min": "a", "asn": "a",
	"tw": "", "td": "", "tdp": "", "vc": "", "cep": "", "tww": "", "ocr": "", "ds": "",
}

// DIMACS reads a "p" line and the edges below it: "e U V" for colouring and cliques,
// "a U V" for roads and flows, and bare pairs for PACE.
func DIMACS(p *Parser) {
	p.in.Comments = DIMACSComments
	p.unnamedValue()
	mark := p.problemLine()
	for line, ok := p.next(); ok; line, ok = p.next() {
		first, rest := text.Field(line)
		switch {
		case text.IsInt(first), mark == "" && !text.Is(first, "p"):
			p.dimacsEdge(line, 0)
		case text.Is(first, "p"):
			p.in.Failf("a second header; the first is on line %d", p.header.line)
		case text.Is(first, mark) && mark == "a": // an arc of a flow may have bounds and a cost
			p.dimacsEdge(rest, 3)
		case text.Is(first, mark):
			p.dimacsEdge(rest, 1)
		case text.Is(first, "n"): // a vertex's weight, colour or supply
		default:
			p.in.Failf(`expected an edge "%s U V", found %s`, mark, text.Quote(line))
		}
	}
	p.expectEdges()
}

// problemLine reads the header, and returns the word with which an edge begins.
func (p *Parser) problemLine() (mark string) {
	line, _ := p.next()
	fields, _ := text.Fields(line, 6)
	problem := string(bytes.ToLower(fields[1]))
	mark, known := Problems[problem]
	switch {
	case !text.Is(fields[0], "p") || !known:
		const expected = `expected the header "p edge VERTICES EDGES" or "p tw VERTICES EDGES", found %s`
		p.in.Fail(fault.Newf(expected, text.Quote(line)).Or(fault.OtherFormat))
	case problem == "ocr":
		p.twoLayers(fields[2:])
	default:
		p.declareSize(fields[2], fields[3])
	}
	return mark
}

// twoLayers reads the sizes of "p ocr TOP BOTTOM EDGES [CUTWIDTH]". With a cutwidth, the
// vertices are listed in some order before the edges.
func (p *Parser) twoLayers(sizes [][]byte) {
	vertices := p.size(sizes[0], "vertices", limit.Items) + p.size(sizes[1], "vertices", limit.Items)
	p.declareSize([]byte(strconv.Itoa(vertices)), sizes[2])
	if len(sizes[3]) == 0 {
		return
	}
	for range vertices {
		line, _ := p.next()
		if !text.IsInt(bytes.TrimSpace(line)) {
			p.in.Failf("expected a vertex of the order that a cutwidth promises, found %s", text.Quote(line))
		}
	}
}

// dimacsEdge reads two vertices and at most so many numbers, of which the first is the edge's value.
func (p *Parser) dimacsEdge(line []byte, numbers int) {
	u, v, rest := p.pair(line)
	value, _ := text.Field(rest)
	for range numbers {
		field, after := text.Field(rest)
		isChance := p.weighted() && bytes.Equal(field, value) // which may be 9/10, and is checked later
		if len(field) == 0 || !number.Is(field) && !isChance {
			break
		}
		rest = after
	}
	scan.Check(p.in.End(rest))
	p.edge(u, v, value)
}
