package parse

import (
	"slices"
	"strconv"
	"strings"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// Some readings of an edge list can be tested only against all its rows: whether the first
// is a size or a header, and whether they all have as many fields.

// doubts looks for signs that the file is no plain edge list. If another reading fits just as
// well, that is an error unless the options choose between them. Weaker signs draw a warning.
func (l *edgeList) doubts() {
	l.checkTitles()
	settled := l.opts.Format != "" || l.opts.Columns[0] != ""
	if l.opts.Format == "" && l.HeaderLine == 0 && l.opts.MayHaveHeader() && !l.Bipartite && !l.declared {
		l.doubtFirstRow()
	}
	if l.opts.Columns[0] == "" && !l.Bipartite && l.layout.Doubts == nil && l.mayListVertices() {
		l.in.Warn(l.firstLine, fault.Newf("read each row as an edge, though this seems to be a table of vertices"))
	}
	if !settled && l.raggedLine != 0 {
		l.doubtRagged()
	}
	if l.brokenLine != 0 {
		l.in.Warn(l.brokenLine, fault.Newf("a name in quotes runs over several lines; is a quote missing?"))
	}
	if !l.Named && !l.weighted() && slices.ContainsFunc(l.first[2:], func(field string) bool { return field != "" }) {
		l.in.Notef(l.firstLine, "the first two columns are the ends of each edge; the others are ignored")
	}
	l.doubtComments()
}

// mayListVertices reports whether each row could describe one vertex, by its label, group or place.
func (l *edgeList) mayListVertices() bool {
	titles := append(slices.Clone(l.Titles), make([]string, max(l.From, l.To)+1)...)
	if l.From > 0 && table.IsIDTitle(titles[l.From-1]) && table.AreValues(titles, l.From, l.To) {
		return true // such as id,x,y
	}
	_, _, titledAsEnds := table.EndTitles([]string{titles[l.From], titles[l.To]})
	numberThenLabel := text.IsInt([]byte(l.first[l.From])) && !text.IsInt([]byte(l.first[l.To]))
	if titledAsEnds || l.HeaderLine == 0 && !numberThenLabel || l.rows < 2 || l.rows > l.g.Vertices {
		return false
	}
	beginsRow := make(map[int32]bool)
	for _, e := range l.g.Edges {
		beginsRow[e.U] = true
	}
	joinsRows := func(e store.Edge) bool { return e.U != e.V && beginsRow[e.V] }
	rowEach := len(beginsRow) == l.rows
	idThenValue := strings.EqualFold(titles[l.From], "id") && !referenceTitle().MatchString(titles[l.To])
	return rowEach && (idThenValue || !slices.ContainsFunc(l.g.Edges, joinsRows))
}

// referenceTitle heads a column that names other rows.
var referenceTitle = text.Pattern(`(?i)parent|id$`)

// checkTitles refuses a header that was guessed, if the title of an end is a vertex too.
func (l *edgeList) checkTitles() {
	for _, place := range []int{l.From, l.To} {
		if !l.Guessed || place >= len(l.Titles) {
			continue
		}
		if _, found := l.g.Names.Find([]byte(l.Titles[place])); found {
			cause := fault.Ambiguousf("this looks like a header, but %s is also a vertex", text.Quote(l.Titles[place]))
			asEdge := fault.Choice{If: "it is an edge", Option: fault.Header, Value: "false"}
			l.in.FailAt(l.HeaderLine, cause.Or(table.SkipFirstRow("it is a header"), asEdge))
		}
	}
}

func (l *edgeList) doubtRagged() {
	const ragged = "this row has another number of fields than line %d, " +
		"as in a list of neighbours or with unquoted separators in names"
	cause := fault.Ambiguousf(ragged, l.firstLine)
	if l.HeaderLine == 0 {
		asLists := fault.AsFormat(format.AdjacencyList, "each is a vertex and its neighbours")
		cause.Or(table.EveryRow, asLists)
	}
	if l.HeaderLine == 0 && l.given == nil { // in JSON, no separator can have split a name
		l.in.FailAt(l.raggedLine, cause)
	}
	if l.widest > len(l.Titles) {
		l.in.Warn(l.raggedLine, cause)
	}
}

// doubtFirstRow asks whether the first row is something else than an edge.
func (l *edgeList) doubtFirstRow() {
	b := l.body()
	if l.opts.Columns[0] == "" {
		l.doubtSize(b)
	}
	from, to := l.first[l.From], l.first[l.To]
	alone := !b.hasFirst && (!b.hasSecond || b.highest >= 0)
	usualVertices := len(from)+len(to) <= len("v1v2") && (b.hasFirst || b.hasSecond)
	titled := table.AreUsualTitles(from, to) && !usualVertices
	if titled || b.vertices > 0 && alone && !text.IsInt([]byte(from)) {
		doubt := fault.Newf("read as an edge between %s and %s", text.Quote(from), text.Quote(to))
		l.in.Warn(l.firstLine, doubt.Or(table.SkipFirstRow("it is a header or a title")))
	}
}

// doubtSize asks whether the first row gives the size of the rest.
func (l *edgeList) doubtSize(b body) {
	vertices, isNumber := text.Int([]byte(l.first[0]))
	edges, isSecondNumber := text.Int([]byte(l.first[1]))
	if !isNumber || !isSecondNumber || b.rows == 0 {
		return
	}
	third := ""
	if len(l.first) == 3 {
		third = l.first[2]
	}
	const maySize = "read as an edge, though it could be the size of the graph"
	asMETIS := fault.AsFormat(format.METIS, "the rows list neighbours")
	asSized := fault.AsFormat(format.Sized, "it is the size")
	if b.highest < 0 {
		asSized = table.SkipFirstRow("it is the size")
	}
	var (
		// What the first number may count.
		holdsVertices   = vertices >= b.vertices
		isLastVertex    = vertices == b.highest || vertices == b.highest+1 // counted from 1, or from 0
		firstCountsRows = vertices == b.rows
		// What the second may count.
		countsRows     = l.countsEdges(edges, b.rows)
		countsNames    = 2*edges == l.fields-len(l.first) && edges != b.rows // each edge is named from both ends
		exceedsAnyName = edges > vertices+1 && !b.hasSecond
		// What the whole row may be.
		isMETISHeader = firstCountsRows && countsNames
		isMatrixSize  = vertices == edges && third == strconv.Itoa(b.rows)            // N N M
		isEdgesFirst  = firstCountsRows && third == l.first[1] && edges >= b.vertices // M N N
		isOfCutFile   = isLastVertex && exceedsAnyName
		isUsualEdge   = b.hasFirst && b.hasSecond && b.highest > vertices
	)
	switch {
	case l.given != nil: // JSON has no such formats
		if holdsVertices && edges == b.rows && !isUsualEdge {
			l.in.Warn(l.firstLine, fault.Newf(maySize).Or(table.SkipFirstRow("it is the size")))
		}
	case isMETISHeader:
		cause := fault.Ambiguousf("this could be an edge or a METIS header")
		l.in.FailAt(l.firstLine, cause.Or(table.EveryRow, asMETIS))
	case holdsVertices && (countsRows && !isUsualEdge || isMatrixSize || isOfCutFile):
		cause := fault.Ambiguousf("this could be an edge or the size of the graph").Or(table.EveryRow, asSized)
		l.in.FailAt(l.firstLine, cause.Or(asMETIS))
	case isEdgesFirst:
		l.in.Warn(l.firstLine, fault.Newf(maySize).Or(asSized))
	case holdsVertices && countsRows:
		l.in.Warn(l.firstLine, fault.Newf(maySize).Or(table.SkipFirstRow("it is the size")))
	case holdsVertices && vertices >= b.highest && b.highest >= 0:
		skipsNumbers := max(vertices, edges) > b.highest+1 // which an edge of a numbered graph seldom does
		l.in.Notify(fault.Notice{Line: l.firstLine, Text: "read as an edge", Warning: skipsNumbers, Choices: []fault.Choice{
			fault.AsFormat(format.Sized, "it is the size of the graph"),
		}})
	}
}

// A body describes the rows after the first edge.
type body struct {
	rows                int
	hasFirst, hasSecond bool // some of them has the first end of the first edge, or its second
	vertices            int
	highest             int // among their names; -1 unless all are numerals
}

func (l *edgeList) body() body {
	ends := l.g.Edges[0]
	touches := func(v int32) bool {
		return slices.ContainsFunc(l.g.Edges[1:], func(e store.Edge) bool { return e.U == v || e.V == v })
	}
	b := body{rows: l.rows - 1, hasFirst: touches(ends.U), hasSecond: touches(ends.V)}
	numerals := true
	for v := range int32(l.g.Vertices) {
		if v == ends.U && !b.hasFirst || v == ends.V && !b.hasSecond {
			continue
		}
		n := text.Numeral(l.g.Names.Name(int(v)))
		b.vertices++
		b.highest = max(b.highest, n)
		numerals = numerals && n >= 0
	}
	if !numerals {
		b.highest = -1
	}
	return b
}
