package parse

import (
	"bytes"
	"cmp"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// An edgeList is a list being read. An edge list declares nothing, so it keeps what is
// needed to ask, at the end, whether the file meant something else.
type edgeList struct {
	*tableReader
	table.Edges

	first      []string // the fields of the first edge's row
	firstLine  int
	firstWidth int // of that row, before its tags
	rows       int
	fields     int  // in all rows
	widest     int  // the most fields in the first row or a ragged one, if some row is ragged
	raggedLine int  // the first whose number of fields differs from the first's
	brokenLine int  // the first with a line break in a name
	hasLoneEnd bool // some row has a vertex and no edge
}

func (t *tableReader) edgeList() {
	l := t.readEdges()
	l.g.Columns = l.Lattice
	switch {
	case l.Declared:
		l.exact = true
	case l.rows == 0:
		l.in.Failf("the input holds no edge")
	default:
		l.check = l.doubts
	}
}

func (t *tableReader) readEdges() *edgeList {
	l := &edgeList{tableReader: t, Edges: t.layout.Edges}
	l.heed(fault.Columns)
	for l.nextRow() {
		l.add()
	}
	return l
}

// add takes an edge from the current row.
func (l *edgeList) add() {
	fields := l.row.Fields
	if max(l.From, l.To) >= len(fields) {
		l.refuseRow()
	}
	if l.isMissing(fields[l.From]) || l.isMissing(fields[l.To]) {
		l.addVertex(fields[l.From], fields[l.To])
		return
	}
	if l.Declared && len(fields) > 2 {
		const extra = "expected just two vertices, as %q declares, found %s; " +
			"quote names with spaces, or remove that comment"
		l.in.Failf(extra, format.ListComment, text.Quote(l.text))
	}
	if l.rows == 0 {
		for _, field := range fields {
			l.first = append(l.first, string(field))
		}
		l.firstLine = l.line
		l.firstWidth = l.widthBeforeTags()
	}
	l.rows++
	l.fields += len(fields)
	if len(fields) != len(l.first) && l.isRagged() {
		l.raggedLine = cmp.Or(l.raggedLine, l.line)
		l.widest = max(l.widest, l.row.Filled(), len(l.first))
	}
	from, to := fields[l.From], fields[l.To]
	if l.line < l.in.Line() && bytes.ContainsRune(append(from[:len(from):len(from)], to...), '\n') {
		l.brokenLine = cmp.Or(l.brokenLine, l.line)
	}
	if l.Bipartite {
		from = append([]byte(store.LeftSide), from...)
		to = append([]byte(store.RightSide), to...)
	}
	l.connect(l.in.Line(), from, to, l.value())
}

func (l *edgeList) refuseRow() {
	cause := fault.Newf("expected two vertices separated by %s, found %s", l.layout.Syntax, text.Quote(l.text))
	if len(l.row.Fields) == 1 && l.rows == 0 && l.given == nil {
		cause.Or(table.OtherDelimiter)
	}
	l.in.FailAt(l.line, cause.Or(fault.AsFormat("", "this is no edge list")))
}

// addVertex takes a row in which an end is empty, which is how a table lists an isolated vertex.
func (l *edgeList) addVertex(from, to []byte) {
	name, side := from, store.LeftSide
	if l.isMissing(from) {
		name, side = to, store.RightSide
	}
	if l.isMissing(name) || l.Declared || l.isMissing(from) && !l.Named {
		l.refuseRow()
	}
	if l.Bipartite {
		name = append([]byte(side), name...)
	}
	if !l.hasLoneEnd {
		l.hasLoneEnd = true
		const lone = "this row has only one end, so it gives the vertex %s and no edge"
		l.in.Warn(l.line, fault.Newf(lone, text.Quote(name)))
	}
	l.vertexNamed(l.in.Line(), name)
}

// isRagged reports whether the current row, which has another number of fields than the
// first, differs by more than empty ones and tags.
func (l *edgeList) isRagged() bool {
	lacksThird := len(l.row.Fields) == 2 && l.first[2] != ""
	return (l.row.Filled() > 2 || lacksThird) && l.widthBeforeTags() != l.firstWidth
}

// widthBeforeTags counts the fields of the current row, less the tags such as #red in which it ends.
// After an end that is a tag too they count, since they may be more neighbours.
func (l *edgeList) widthBeforeTags() int {
	isTag := func(place int) bool { return text.BeginsWith(l.row.Fields[place], "#") }
	width := l.row.Filled()
	for width > 2 && isTag(width-1) && !isTag(l.From) && !isTag(l.To) {
		width--
	}
	return width
}

// value returns the cell of the current row that holds the chance, or nil.
func (l *edgeList) value() []byte {
	switch {
	case !l.weighted():
	case l.Value == table.InDictionary:
		return l.row.Attribute(l.opts.Weights)
	case l.Value < len(l.row.Fields):
		return l.row.Fields[l.Value]
	}
	return nil
}

// edgeIndex reads two rows, of which the first holds one end of each edge and the second
// the other.
func (t *tableReader) edgeIndex() {
	var firstEnds [][]byte
	rows := 0
	for t.nextRow() {
		rows++
		if rows == 1 {
			for _, name := range t.row.Fields {
				firstEnds = append(firstEnds, bytes.Clone(name))
			}
			continue
		}
		if rows > 2 || len(t.row.Fields) != len(firstEnds) {
			t.in.Failf("expected just two rows, with %s each", text.Count(len(firstEnds), "vertex"))
		}
		for i, name := range t.row.Fields {
			switch {
			case t.isMissing(firstEnds[i]) != t.isMissing(name):
				t.in.Failf("expected two vertices in column %d", i+1)
			case !t.isMissing(name): // rows may end in a separator
				t.connect(t.in.Line(), firstEnds[i], name, nil)
			}
		}
	}
	if rows < 2 {
		t.in.Failf("expected two rows, with the two ends of each edge")
	}
}
