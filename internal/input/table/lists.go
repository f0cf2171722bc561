package table

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/text"
)

// Lists say how the rows of an adjacency list are spelled.
type Lists struct {
	// Head, if not empty, stands between a vertex and its neighbours, as in "a: b, c".
	Head string
	// Multiline lists give each vertex a row with its degree, and then each neighbour a row.
	Multiline bool
	// Closed says that the format is a guess, which holds only if each vertex has exactly one row.
	// The reader checks that.
	Closed bool
}

const listsNeighbours = "each row is a vertex and its neighbours"

var (
	asLists   = fault.AsFormat(format.AdjacencyList, listsNeighbours)
	errNoHead = errors.New("expected a vertex and then its neighbours, marked off as in the first rows")
)

// Split fills r with the fields of a row: in a list, a vertex and then its neighbours.
func (l *Layout) Split(r *Row, line []byte) error {
	if l.Lists.Head == "" {
		return l.Syntax.Split(r, line)
	}
	head, neighbours, found := bytes.Cut(bytes.TrimSpace(line), []byte(l.Lists.Head))
	if !found && strings.TrimSpace(l.Lists.Head) != "" {
		return errNoHead
	}
	neighbours = bytes.TrimSpace(neighbours)
	for _, pair := range []string{`""`, "[]", "{}"} {
		wrapped := len(neighbours) >= 2 && neighbours[0] == pair[0] && neighbours[len(neighbours)-1] == pair[1]
		if wrapped && bytes.IndexByte(neighbours[1:len(neighbours)-1], pair[0]) < 0 {
			neighbours = neighbours[1 : len(neighbours)-1]
		}
	}
	if err := l.Syntax.Split(r, neighbours); err != nil {
		return err
	}
	r.Fields = slices.Insert(r.Fields, 0, bytes.TrimSpace(head))
	for i, field := range r.Fields {
		if len(field) >= 2 && field[0] == field[len(field)-1] && (field[0] == '\'' || field[0] == '"') {
			r.Fields[i] = field[1 : len(field)-1]
		}
	}
	return nil
}

// A listing describes rows as lists of neighbours.
type listing struct {
	distinct bool // no vertex has two rows
	known    int  // neighbours that have a row
	unknown  int  // neighbours that have none, in the excerpt
	mutual   bool // the known ones list each other
	lengths  int  // how many different lengths the rows have
	shortest int
	longest  int
}

func describeLists(rows []row) listing {
	heads := columnOf(rows, 0)
	l := listing{distinct: heads.distinct(), mutual: true, shortest: len(rows[0].filled())}
	pairs := make(map[[2]string]bool)
	lengths := make(map[int]bool)
	for _, r := range rows {
		cells := r.filled()
		lengths[len(cells)] = true
		l.shortest = min(l.shortest, len(cells))
		l.longest = max(l.longest, len(cells))
		for _, neighbour := range cells[min(1, len(cells)):] {
			if heads.values[neighbour] {
				l.known++
				pairs[[2]string{cells[0], neighbour}] = true
			} else {
				l.unknown++
			}
		}
	}
	for pair := range pairs {
		l.mutual = l.mutual && pairs[[2]string{pair[1], pair[0]}]
	}
	l.lengths = len(lengths)
	return l
}

// closed reports whether each vertex has one row, as far as an excerpt can show.
func (l listing) closed(whole bool) bool { return l.distinct && (l.unknown == 0 || !whole) }

var (
	networkXStamp = text.Pattern(`^# GMT \w{3} \w{3} `)
	spacedColon   = text.Pattern(`^[^:]+:([\s\[{]|$)`)
)

// byNetworkX reports whether the comments are those that NetworkX puts above its lists.
func (a *analysis) byNetworkX() bool { return a.stampLine() > 0 }

// stampLine returns the line of the comment in which NetworkX gives the time, or 0.
func (a *analysis) stampLine() int {
	for _, comment := range a.comments {
		if networkXStamp().Match(comment.text) {
			return comment.number
		}
	}
	return 0
}

// markedLists tests the lists that mark off a vertex from its neighbours with another sign
// than stands between those: "a: b c", "a -> b,c". It reports whether they are the layout.
func (a *analysis) markedLists() bool {
	if a.opts.Delimiter != "" || a.opts.Header || a.byNetworkX() {
		return false
	}
	for _, head := range []string{":", "->", "\t", ";", ",", "|", Spaces} {
		for _, mark := range []string{",", ";", Spaces} {
			bothBlank := mark == Spaces && strings.TrimSpace(head) == ""
			if (mark != head || a.arePairs(head)) && !bothBlank && a.tryMarkedLists(head, mark) {
				return true
			}
		}
	}
	return false
}

// arePairs reports whether each row has two fields, so that any list is in quotes or brackets.
func (a *analysis) arePairs(mark string) bool {
	syntax := Syntax{Mark: mark, Brackets: true, Least: 2}
	return breadth(syntax.rows(a.lines[:min(len(a.lines), topLines)])) == 2
}

func (a *analysis) tryMarkedLists(head, mark string) bool {
	layout := Layout{Format: format.AdjacencyList, Syntax: a.Syntax, Lists: Lists{Head: head}}
	layout.Syntax.Mark = mark
	layout.Syntax.Least = 1
	var rows []row
	var split Row
	heads := make(map[string]bool)
	for _, l := range a.lines {
		if layout.Split(&split, l.text) != nil || split.Dictionary != nil || heads[string(split.Fields[0])] {
			return false
		}
		heads[string(split.Fields[0])] = true
		rows = append(rows, row{cells: toStrings(split.Fields)})
	}
	l := describeLists(rows)
	spaced := head == ":" && Every(a.lines, func(l line) bool { return spacedColon().Match(l.text) })
	varies := l.lengths > 1 || l.mutual && l.known > 0
	switch {
	case l.longest < 3 && !(spaced && mark == Spaces):
		return false
	case spaced && (l.known > 0 || !a.whole) && (varies || l.longest != 3):
	case l.closed(a.whole) && varies && l.known > 0:
		layout.Lists.Closed = a.opts.Format == ""
	default:
		return false
	}
	a.Layout = layout
	return true
}

// listsVerdict judges the reading of each row as a vertex and its neighbours.
func (a *analysis) listsVerdict() verdict {
	l := describeLists(a.rows)
	endsInTag := func(r row) bool {
		return !a.given && !a.Syntax.Literal && strings.HasPrefix(r.cell(len(r.cells)-1), "#")
	}
	faulty := slices.ContainsFunc(a.rows, func(r row) bool { return r.err != nil || r.dictionary || endsInTag(r) })
	// Edges with a value that only some have give two lengths too.
	tooRaggedForEdges := l.lengths > 2 || l.lengths == 2 && l.shortest == 1
	underTitle := l.shortest == 1 && breadth(a.rows[1:]) > 1
	cutShort := l.shortest == 1 && breadth(a.rows[:len(a.rows)-1]) > 1
	switch {
	case faulty || !l.closed(a.whole) || l.longest <= 2:
		return no
	case !a.whole && l.known == 0 && l.lengths < 3:
		return no
	case l.lengths == 2 && !l.mutual && (underTitle || cutShort):
		return no
	case tooRaggedForEdges, l.lengths == 2 && l.mutual:
		return surely
	case l.lengths == 2, l.longest > 2 && l.mutual && l.known > 0, l.longest > 3 && a.whole:
		return perhaps
	}
	return no
}

// lists tests the reading as an adjacency list.
func (a *analysis) lists() bool {
	if a.byNetworkX() || a.isMultiline() {
		a.settleOnLists(false)
		return true
	}
	switch verdict := a.listsVerdict(); {
	case a.opts.Header:
	case verdict == surely:
		a.settleOnLists(true)
		return true
	case verdict == perhaps && breadth(a.rows) > 0:
		a.doubt(a.lines[0].number, "read the first two fields of each row as an edge", asLists)
	case verdict == perhaps && a.whole && !a.given && a.rows[0].numbered() == a.rows[len(a.rows)-1].numbered():
		cause := fault.Ambiguousf("the rows differ in their number of fields: " +
			"they could list neighbours, or be edges with values")
		a.refuse(cause.Or(asLists, EveryRow))
	}
	return false
}

// isMultiline reports whether each vertex has a row with its degree, and then as many rows with a
// neighbour and a dictionary.
func (a *analysis) isMultiline() bool {
	syntax := a.Syntax
	syntax.Least = 1
	awaited, neighbours := 0, 0
	for _, r := range syntax.rows(a.lines[:min(len(a.lines), topLines)]) {
		switch {
		case awaited > 0 && len(r.cells) == 1 && r.dictionary:
			awaited--
			neighbours++
		case awaited == 0 && len(r.cells) == 2 && natural(r.cells[1]) >= 0:
			awaited = natural(r.cells[1])
		default:
			return false
		}
	}
	isolated := func(r row) bool { return r.cell(1) == "0" }
	zeroHasNoRow := !columnOf(a.rows, 0).values["0"] || isolated(a.rows[0]) && a.rows[0].cell(0) == "0"
	return neighbours > 0 || a.byNetworkX() && Every(a.rows[:min(len(a.rows), topLines)], isolated) && zeroHasNoRow
}

// settleOnLists makes the layout an adjacency list. Guessed says that only the rows suggest it.
func (a *analysis) settleOnLists(guessed bool) {
	a.Format = format.AdjacencyList
	a.Lists = Lists{Multiline: a.isMultiline(), Closed: guessed}
	a.Syntax.Least = 1
	a.skipAskedHeader()
	// NetworkX gives each vertex a row. It does not quote names, so that fails if one has a space.
	if a.byNetworkX() {
		const commentsAfterStamp = 1
		a.Lists.Closed = !a.Lists.Multiline && a.opts.Detected != ""
		a.FirstLine = max(a.FirstLine, min(a.stampLine()+commentsAfterStamp+1, a.lines[0].number))
	}
}
