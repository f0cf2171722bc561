package parse

import (
	"bytes"
	"slices"
	"strings"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A banner is the first line of a Matrix Market file.
type banner struct {
	dense    bool
	values   int // numbers to an entry
	symmetry string
}

var valuesOfType = map[string]int{
	"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2,
}

// MatrixMarket reads a square matrix as a graph with an edge for each entry that is not zero.
func MatrixMarket(p *Parser) {
	p.unnamedValue()
	b := p.banner()
	p.matrixSize(b)
	if b.dense {
		p.arrayEntries(b)
	} else {
		p.coordinateEntries(b)
	}
	p.noteDiagonal()
}

func (p *Parser) banner() banner {
	line, ok := p.in.Next()
	for ok && text.IsBlank(line) {
		line, ok = p.in.Next()
	}
	words, rest := text.Fields(bytes.ToLower(line), 5)
	named := string(bytes.TrimLeft(words[0], "%")) == "matrixmarket" && string(words[1]) == "matrix"
	if !named || len(words[4]) == 0 || !text.IsBlank(rest) {
		const example = "%%MatrixMarket matrix coordinate pattern symmetric"
		cause := fault.Newf("expected a banner such as %q, found %s", example, text.Quote(line))
		asSized := fault.AsFormat(format.Sized, "this is the size of the matrix")
		p.in.Fail(cause.Or(asSized, fault.OtherFormat))
	}
	layout, entryType, symmetry := string(words[2]), string(words[3]), string(words[4])
	values, known := valuesOfType[entryType]
	b := banner{dense: layout == "array", values: values, symmetry: symmetry}
	switch {
	case !known:
		p.in.Failf("unknown type of entry %s", text.Quote(entryType))
	case layout != "coordinate" && (!b.dense || values == 0):
		p.in.Failf("unknown layout %s for %s entries", text.Quote(layout), entryType)
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric", "hermitian"}, symmetry):
		p.in.Failf("unknown symmetry %s", text.Quote(symmetry))
	}
	return b
}

func (p *Parser) matrixSize(b banner) {
	line := p.matrixSizeLine(b)
	sizes, rest := text.Fields(line, 3)
	rows, columns, entries := sizes[0], sizes[1], sizes[2]
	if len(columns) == 0 || b.dense != (len(entries) == 0) || !text.IsBlank(rest) {
		p.in.Failf("expected the size of the matrix, found %s", text.Quote(line))
	}
	if b.dense {
		entries = []byte("0")
	}
	p.declareSize(rows, entries)
	if n, ok := text.Int(columns); !ok || n != p.g.Vertices {
		const oblong = "the matrix of a graph must be square, but this has %s and %s columns"
		p.in.Failf(oblong, text.Count(p.g.Vertices, "row"), text.Quote(columns))
	}
}

// matrixSizeLine returns the first line after the comments. Some collections comment out the
// size, so that the file also reads as an edge list. So if that first line is no size and the
// last comment is one, it returns the comment.
func (p *Parser) matrixSizeLine(b banner) []byte {
	isSize := func(line []byte) bool {
		sizes, rest := text.Fields(line, 3)
		square := text.IsInt(sizes[0]) && bytes.Equal(sizes[0], sizes[1])
		return square && text.IsInt(sizes[2]) && text.IsBlank(rest)
	}
	commented := 0 // the line of the last comment, if that is a size
	for line := range p.in.Preview() {
		if text.IsBlank(line.Text) {
			continue
		}
		if !text.IsComment(line.Text) {
			if b.dense || isSize(line.Text) {
				commented = 0
			}
			break
		}
		commented = 0
		if isSize(bytes.TrimLeft(line.Text, "%# \t")) {
			commented = line.Number
		}
	}
	if commented == 0 {
		line, _ := p.next()
		return line
	}
	line, ok := p.in.Next()
	for ok && p.in.Line() < commented {
		line, ok = p.in.Next()
	}
	p.in.Notef(commented, "read as the size of the matrix, though it is a comment")
	return bytes.TrimLeft(line, "%# \t")
}

func (p *Parser) coordinateEntries(b banner) {
	entries := 0
	for line, ok := p.next(); ok; line, ok = p.next() {
		u, v, rest := p.pair(line)
		p.entry(u, v, rest, b.values)
		entries++
	}
	p.expectCount("entry", entries)
	if zeros := entries - len(p.g.Edges); zeros > 0 {
		p.in.Warn(0, fault.Newf("left out %s of value 0", text.Count(zeros, "entry")))
	}
}

// arrayEntries reads a dense matrix, column by column; of a symmetric one, only the lower
// triangle.
func (p *Parser) arrayEntries(b banner) {
	for column := range p.g.Vertices {
		firstRow := column
		switch b.symmetry {
		case "general":
			firstRow = 0
		case "skew-symmetric":
			firstRow = column + 1
		}
		for row := firstRow; row < p.g.Vertices; row++ {
			line, ok := p.next()
			if !ok {
				p.in.Failf("the file ends before the entry in row %d, column %d", row+1, column+1)
			}
			p.entry(row, column, line, b.values)
		}
	}
	if _, more := p.next(); more {
		p.in.Failf("more entries than a matrix of %s has", text.Count(p.g.Vertices, "row"))
	}
}

var fortranExponent = strings.NewReplacer("D", "e", "d", "e")

// entry adds an edge unless the given number of values on the line are all 0.
func (p *Parser) entry(u, v int, line []byte, values int) {
	zero := values > 0
	var value []byte
	for range values {
		var field []byte
		field, line = text.Field(line)
		value = field
		if bytes.ContainsAny(field, "Dd") {
			value = []byte(fortranExponent.Replace(string(field)))
		}
		if !number.Is(value) {
			p.in.Failf("expected the value of an entry, found %s", text.Quote(field))
		}
		zero = zero && number.IsZero(value)
	}
	scan.Check(p.in.End(line))
	if zero {
		return
	}
	if values > 1 && p.weighted() {
		p.in.Failf("a complex entry is no chance")
	}
	p.edge(u, v, value)
}

// noteDiagonal points out the loops of a matrix, whose author may not have meant any. A full
// diagonal, as of correlations or a Laplacian, suggests that.
func (p *Parser) noteDiagonal() {
	loops := 0
	for _, e := range p.g.Edges {
		if e.U == e.V {
			loops++
		}
	}
	if loops > 0 {
		what := "read " + text.Count(loops, "diagonal entry") + " as loops"
		p.in.Notify(fault.Notice{Text: what, Warning: loops >= p.g.Vertices})
	}
}
