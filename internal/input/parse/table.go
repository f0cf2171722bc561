package parse

import (
	"bytes"
	"fmt"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A tableReader reads rows as a layout says.
type tableReader struct {
	*Parser
	layout *table.Layout
	given  func() (line int, row table.Row, ok bool) // the next row, if they come already split

	row  table.Row // the current one
	text []byte    // of that row
	line int       // on which it begins

	comments []commentRow
	hasProse bool // a row looks like a comment, and not like a name such as #tag
}

// ErrNoSides refuses the option Bipartite.
var ErrNoSides = fault.Unsupportedf("only an edge list can be read as two sides")

// Table reads a file of rows. Detection calls any such file an edge list, and package table
// finds out which format it is in.
func Table(p *Parser) {
	t := &tableReader{Parser: p, layout: table.Analyse(p.in, p.opts.Options)}
	p.g.Format = t.layout.Format
	p.heed(fault.Delimiter, fault.Header, fault.NoComments)
	t.read()
}

// read reads the rows in the format that the layout names, and reports what the layout has to say.
func (t *tableReader) read() {
	if t.opts.Bipartite && t.layout.Format != format.EdgeList && t.layout.Format != format.KONECT {
		t.in.FailAt(0, ErrNoSides)
	}
	for _, note := range t.layout.Notes {
		t.in.Notify(note)
	}
	switch t.layout.Format {
	case format.KONECT:
		t.konect()
	case format.AdjacencyList:
		t.adjacencyList()
	case format.Matrix:
		t.matrix()
	case format.EdgeIndex:
		t.edgeIndex()
	case format.Sized:
		SizedList(t.Parser)
	case format.METIS:
		METIS(t.Parser)
	default:
		t.edgeList()
	}
	for _, doubt := range t.layout.Doubts {
		t.in.Notify(doubt)
	}
}

var errLongRow = fault.Limitf("a row that begins like a comment is past the limit of 4 MiB")

// nextRow moves to the next row of the body. It reports false at the end.
func (t *tableReader) nextRow() bool {
	if t.given != nil {
		return t.nextGiven()
	}
	if t.layout.Syntax.Literal {
		t.in.Comments = ""
	}
	for line, ok := t.in.Next(); ok; line, ok = t.in.Next() {
		t.line = t.in.Line()
		if t.line < t.layout.FirstLine {
			continue
		}
		if t.layout.Syntax.IsFiller(line) {
			t.rememberComment(line)
			continue
		}
		if t.layout.Syntax.Literal && !t.hasProse && text.IsComment(line) && table.IsSpacedComment(bytes.TrimSpace(line)) {
			t.hasProse = true
			t.in.Warn(t.line, fault.Newf("read as a row, though it looks like a comment: %s", text.Quote(line)))
		}
		if t.in.Shortened() {
			t.in.Fail(errLongRow)
		}
		t.text = t.decode(line)
		err := t.layout.Split(&t.row, t.text)
		if err == table.ErrOpenQuote {
			err = t.continueRow()
		}
		if err != nil {
			t.in.FailAt(t.line, err)
		}
		return true
	}
	return false
}

func (t *tableReader) nextGiven() bool {
	line, row, ok := t.given()
	if !ok {
		return false
	}
	t.line, t.row = line, row
	t.text = bytes.Join(row.Fields, []byte(","))
	t.in.Revisit(line)
	return true
}

// isMissing reports whether a field names no vertex. In JSON that takes null, and "" is a name.
func (t *tableReader) isMissing(field []byte) bool {
	return len(field) == 0 && (field == nil || t.given == nil)
}

// continueRow reads on to the line that closes a quote.
func (t *tableReader) continueRow() error {
	t.in.Comments = "" // within quotes they are text
	defer func() { t.in.Comments = "#%" }()
	t.text = bytes.Clone(t.text)
	for line, ok := t.in.Next(); ok; line, ok = t.in.Next() {
		if len(t.text)+len(line) >= limit.Token {
			return fmt.Errorf("%w: %w", table.ErrOpenQuote, scan.ErrLongToken)
		}
		t.text = append(append(t.text, '\n'), t.decode(line)...)
		if table.HasOddQuotes(line) {
			return t.layout.Split(&t.row, t.text)
		}
	}
	return table.ErrOpenQuote
}

// A commentRow is a comment that could be an edge from a name such as #tag.
type commentRow struct {
	line     int
	from, to []byte
}

func (t *tableReader) rememberComment(line []byte) {
	const (
		enough  = 1000 // one is all that a warning needs
		longest = 1000 // bytes of a comment that could be a row
	)
	isTag := text.IsComment(line) && !table.IsSpacedComment(bytes.TrimSpace(line))
	if !isTag || len(t.comments) == enough || len(line) > longest {
		return
	}
	var row table.Row
	e := t.layout.Edges
	if t.layout.Split(&row, bytes.Clone(line)) == nil && max(e.From, e.To) < len(row.Fields) {
		t.comments = append(t.comments, commentRow{t.line, row.Fields[e.From], row.Fields[e.To]})
	}
}

// doubtComments points out a comment that names a vertex where an edge would.
func (t *tableReader) doubtComments() {
	for _, c := range t.comments {
		_, hasFrom := t.g.Names.Find(c.from)
		_, hasTo := t.g.Names.Find(c.to)
		if hasFrom || hasTo {
			doubt := fault.Newf("read as a comment, though it could be an edge between %s and %s",
				text.Quote(c.from), text.Quote(c.to))
			t.in.Warn(c.line, doubt.Or(fault.Choice{If: "it is one", Option: fault.NoComments}))
			return
		}
	}
}
