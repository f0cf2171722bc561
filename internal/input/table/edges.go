package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/text"
)

// InDictionary is the column of a value that is to be found in the row's dictionary.
const InDictionary = -1

// Edges say where the rows of an edge list hold what.
type Edges struct {
	From, To int
	Value    int  // the column of the chance
	Named    bool // the options or a header chose the ends

	HeaderLine int      // 0 if there is no header
	Titles     []string // of the columns
	Guessed    bool     // the header is a guess, which fails if the title of an end is a vertex too

	Declared bool // by the comment that graph.Write begins with
	Lattice  int  // the number of columns that another of its comments gives

	Bipartite bool  // by the options, or by KONECT's first comment
	Size      []int // edges, and vertices on each side, by KONECT's second; or nil
	SizeLine  int
}

// readComments finds what graph.Write declares.
func (a *analysis) readComments() {
	for _, comment := range a.comments {
		if string(comment.text) == format.ListComment {
			a.Edges.Declared = true
		}
		var columns int
		if _, err := fmt.Sscanf(string(comment.text), format.LatticeComment, &columns); err == nil {
			a.Edges.Lattice = max(columns, 0)
		}
	}
}

// edgeList settles on reading an edge from each row.
func (a *analysis) edgeList() {
	a.namesBeforeDictionary()
	h := a.findHeader()
	titleRows, first := h.place, h.place+1
	if h.place < 0 {
		titleRows = a.titleRows()
		first = titleRows
	}
	a.noteTitles(titleRows)
	body := a.rows[first:]
	a.beginAt(first)

	a.chooseEnds(h, body)
	e := &a.Edges
	if h.place >= 0 {
		e.HeaderLine = a.rows[h.place].number
		e.Titles = h.titles
		e.Guessed = !h.certain
		a.notef(e.HeaderLine, "read as a header: the ends of each edge are in the columns %s",
			columnNames(h.titles, e.From, e.To))
	}
	a.doubtSides(h, body)
	a.chooseValue(h, body)
}

// noteTitles reports the first rows as titles, with a warning if one begins with vertices.
func (a *analysis) noteTitles(rows int) {
	for _, r := range a.rows[:rows] {
		words := strings.FieldsFunc(string(r.text), func(c rune) bool { return strings.ContainsRune(" \t,;|\"", c) })
		isVertex := func(word string) bool { return recurs([]string{word}, a.rows[rows:]) }
		if a.Format == format.EdgeList && len(words) >= 2 && Every(words[:2], isVertex) {
			a.doubt(r.number, "read as a title, though it could be an edge: "+text.Quote(r.text))
			continue
		}
		a.notef(r.number, "read as a title: %s", text.Quote(r.text))
	}
}

// beginAt makes the given row the first of the body.
func (a *analysis) beginAt(first int) {
	if first == 0 {
		return
	}
	a.FirstRow = first
	above := a.rows[first-1]
	a.FirstLine = above.number + bytes.Count(above.text, []byte("\n")) + 1
}

// columnNames spells two columns for a message, each by its title or else by its number.
func columnNames(titles []string, from, to int) string {
	name := func(place int) string {
		if place < len(titles) && titles[place] != "" {
			return text.Quote(titles[place])
		}
		return fmt.Sprint(place + 1)
	}
	return name(from) + " and " + name(to)
}

// namesBeforeDictionary deals with rows that NetworkX wrote for names with spaces. It puts
// just two names before a dictionary, so more words than two are no further columns.
func (a *analysis) namesBeforeDictionary() {
	wordy := func(r row) bool { return r.dictionary && len(r.cells) > 2 && !Every(r.cells[2:], isNumber) }
	settled := a.opts.Format != "" || a.opts.Columns[0] != ""
	if settled || a.Syntax.Mark != Spaces || !Every(a.rows, wordy) || columnsMeet(a.rows, 0, 1) {
		return
	}
	if !twoWordNamesRecur(a.rows) || breadth(a.rows) != 4 {
		const spaced = "the names in this row seem to hold spaces; quote them, or write the file with another delimiter"
		a.refuse(fault.Ambiguousf(spaced).Or(columnsChoice("the first two words are the ends", 0, 1)))
	}
	a.Syntax.TwoWords = true
	a.rows = a.Syntax.rows(a.lines)
	firstTwo := columnsChoice("they are the ends", 0, 1)
	a.doubt(a.rows[0].number, "read as two names of two words each, and not as the first two words", firstTwo)
}

// twoWordNamesRecur reports whether the first four cells of the rows make two columns of names.
func twoWordNamesRecur(rows []row) bool {
	joined := make([]row, len(rows))
	for i, r := range rows {
		if len(r.cells) < 4 || isNumber(r.cells[0]) {
			return false
		}
		joined[i].cells = []string{r.cells[0] + " " + r.cells[1], r.cells[2] + " " + r.cells[3]}
	}
	return columnsMeet(joined, 0, 1)
}

func columnsChoice(when string, from, to int) fault.Choice {
	return fault.Choice{If: when, Option: fault.Columns, Value: fmt.Sprintf("%d,%d", from+1, to+1)}
}

// askedTitles returns those of the asked columns that are titles. Numbers are titles if
// they cannot be places, as in the header 0,1 of a data frame.
func (a *analysis) askedTitles() []string {
	if a.opts.Columns[0] == "" {
		return nil
	}
	asked := slices.Clone(a.opts.Columns[:])
	if slices.Contains(asked, "0") {
		return asked
	}
	widest := mostCells(a.rows)
	return slices.DeleteFunc(asked, func(name string) bool { return natural(name) > 0 && natural(name) <= widest })
}

// askedEnds takes the ends from the columns that the options name.
func (a *analysis) askedEnds(h header) {
	byTitle := a.askedTitles()
	var places [2]int
	for i, name := range a.opts.Columns {
		places[i] = natural(name) - 1
		if slices.Contains(byTitle, name) {
			places[i] = IndexOfTitle(a.titlesOf(h), name)
		}
	}
	if places[0] < 0 && (places[1] >= 0 || IndexOfTitle(a.rows[0].cells, a.opts.Columns[0]) < 0) {
		a.refuseColumn(h, a.opts.Columns[0])
	}
	if min(places[0], places[1]) < 0 {
		a.refuseColumn(h, a.opts.Columns[1])
	}
	if places[0] == places[1] {
		a.in.FailAt(0, fault.Newf("both ends of an edge cannot be in column %d", places[0]+1))
	}
	a.setEnds(places[0], places[1])
}

func (a *analysis) setEnds(from, to int) {
	a.Edges.From = from
	a.Edges.To = to
	a.Edges.Named = true
	a.Syntax.Least = max(from, to) + 1
}

// titlesOf returns the titles of the header or, without one, of the last comment above the rows.
func (a *analysis) titlesOf(h header) []string {
	if h.place >= 0 || len(a.comments) == 0 {
		return h.titles
	}
	comment := a.comments[len(a.comments)-1]
	comment.text = bytes.TrimLeft(comment.text, "#% \t")
	if titles := a.Syntax.rows([]line{comment})[0].cells; len(titles) == len(a.rows[0].cells) {
		return titles
	}
	return nil
}

func (a *analysis) refuseColumn(h header, name string) {
	first := a.rows[max(h.place, 0)]
	cells := make([]string, min(len(first.cells), mostColumns))
	for i := range cells {
		cells[i] = text.Quote(first.cells[i])
	}
	const missing = "there is no column %s; columns count from 1, and this row holds %s"
	a.in.FailAt(first.number, fault.Newf(missing, text.Quote(name), strings.Join(cells, ", ")))
}

// chooseValue finds the column of the chances, if they are asked for.
func (a *analysis) chooseValue(h header, body []row) {
	name := a.opts.Weights
	if name == "" || len(body) == 0 {
		return
	}
	e := &a.Edges
	titled := IndexOfTitle(a.titlesOf(h), name)
	switch {
	case natural(name) > 0:
		e.Value = natural(name) - 1
	case titled >= 0:
		e.Value = titled
	case slices.ContainsFunc(body, func(r row) bool { return r.dictionary }):
		return
	case h.place < 0 && IsValueName(name):
		e.Value = max(e.From, e.To) + 1
	default:
		a.refuseColumn(h, name)
	}
	if e.Value == e.From || e.Value == e.To {
		a.in.FailAt(0, fault.Newf("column %d holds an end of each edge, and not its chance", e.Value+1))
	}
}

// konect settles on an edge list under "% sym|asym|bip WEIGHTS" and "% EDGES LEFT RIGHT".
func (a *analysis) konect() {
	a.Format = format.KONECT
	e := &a.Edges
	for i, comment := range a.comments[:min(len(a.comments), 2)] {
		words := strings.Fields(strings.TrimLeft(string(comment.text), "% \t"))
		if i == 0 {
			e.Bipartite = e.Bipartite || len(words) > 0 && words[0] == "bip"
		} else {
			e.takeSize(words, comment.number)
		}
	}
	// Some collections give the size as a row.
	if first, body := a.rows[0], a.rows[1:]; e.Size == nil && len(first.cells) == 3 && len(body) > 0 {
		countsRows := e.Bipartite && a.whole && natural(first.cells[0]) == len(body)
		switch {
		case breadth(body) == 2 && e.takeSize(first.cells, first.number):
			a.rows = body
			a.FirstLine = first.number + 1
		case countsRows && a.opts.MayHaveHeader():
			a.doubt(first.number, "read as an edge", SkipFirstRow("it is the size of the graph"))
		}
	}
	if a.opts.Columns[0] == "" {
		a.opts.Columns = [2]string{"1", "2"}
	}
	a.opts.Format = format.KONECT
	a.edgeList()
}

// takeSize reports whether the cells are three numbers, and then keeps them as the size.
func (e *Edges) takeSize(cells []string, line int) bool {
	size := naturals(cells)
	if len(size) != 3 {
		return false
	}
	e.Size = size
	e.SizeLine = line
	return true
}
