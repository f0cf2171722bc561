package parse

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// METIS reads "VERTICES EDGES [FLAGS [WEIGHTS]]" and then a line of neighbours for each
// vertex. Nothing in such a file names its format, so errors say what was assumed.
func METIS(p *Parser) {
	p.unnamedValue()
	p.guessing("METIS", p.metisLines,
		table.EveryRow,
		fault.AsFormat(format.Sized, "the first is a size and the others are edges"),
		fault.AsFormat(format.AdjacencyList, "each is a vertex and its neighbours"))
}

// metisHeader reads the header, and returns its flags as [table.METISFlags] does.
func (p *Parser) metisHeader() (leading int, edgeWeights bool) {
	line, _ := p.next()
	fields, rest := text.Fields(line, 4)
	flags, weights := fields[2], fields[3]
	if len(fields[1]) == 0 || !text.IsBlank(rest) {
		p.in.Failf(`expected the header "VERTICES EDGES [FLAGS [WEIGHTS]]", found %s`, text.Quote(line))
	}
	p.declareSize(fields[0], fields[1])
	if len(flags) > 3 || len(bytes.Trim(flags, "01")) > 0 {
		p.in.Failf("expected up to three flags, each 0 or 1, found %s", text.Quote(flags))
	}
	vertexWeights := 1
	if len(weights) > 0 {
		const mostWeights = 1000
		vertexWeights = p.size(weights, "vertex weights", mostWeights)
	}
	return table.METISFlags(string(flags), vertexWeights)
}

func (p *Parser) metisLines() {
	leading, edgeWeights := p.metisHeader()
	h := p.header
	p.bothWays = true
	lineOf := make(map[int32]int) // of each vertex that is not one line below the last
	rows, lastLine := 0, 0
	for line, ok := p.in.Next(); ok; line, ok = p.in.Next() {
		if text.IsComment(line) || rows >= h.vertices && text.IsBlank(line) {
			continue
		}
		if rows >= h.vertices {
			p.in.Failf("more lines than the %s that the header declares", text.Count(h.vertices, "vertex"))
		}
		if p.in.Line() != lastLine+1 {
			lineOf[int32(rows)] = p.in.Line()
		}
		lastLine = p.in.Line()
		for range leading {
			_, line = p.metisWeight(line)
		}
		p.metisNeighbours(rows, line, edgeWeights)
		rows++
	}
	if rows < h.vertices {
		const short = "the header declares %s, but the file has lines for %d"
		p.tolerate(h.line, short, text.Count(h.vertices, "vertex"), rows)
	}
	if !p.dropMirrors(0) {
		p.refuseOneSided(lineOf)
	}
	p.expectEdges()
}

// refuseOneSided refuses lists that do not agree.
func (p *Parser) refuseOneSided(lineOf map[int32]int) {
	e, found := unmirrored(p.g.Edges)
	if !found {
		p.in.FailAt(0, errors.New("the two ends of an edge give it different chances"))
	}
	above := e.U
	for lineOf[above] == 0 {
		above--
	}
	const oneSided = "vertex %[1]d lists %[2]d more often than %[2]d lists %[1]d"
	p.in.FailAt(lineOf[above]+int(e.U-above), fmt.Errorf(oneSided, e.U+1, e.V+1))
}

// metisNeighbours reads the neighbours of vertex u.
func (p *Parser) metisNeighbours(u int, line []byte, edgeWeights bool) {
	for field, rest := text.Field(line); len(field) > 0; field, rest = text.Field(rest) {
		v := p.vertex(field)
		var weight []byte
		if edgeWeights {
			weight, rest = p.metisWeight(rest)
		}
		if v == u {
			p.in.Failf("vertex %d lists itself, and METIS has no loops", u+1)
		}
		p.edge(u, v, weight)
	}
}

func (p *Parser) metisWeight(line []byte) (weight, rest []byte) {
	weight, rest = text.Field(line)
	if !number.Is(weight) {
		p.in.Failf("expected a weight, as the header's flags promise, found %s", text.Quote(weight))
	}
	return weight, rest
}
