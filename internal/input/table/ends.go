package table

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/text"
)

// chooseEnds finds the two columns that hold the ends of the edges. The options decide
// first, then the titles. Otherwise they are the first two, unless the cells speak against that.
func (a *analysis) chooseEnds(h header, body []row) {
	if a.opts.Columns[0] != "" {
		a.askedEnds(h)
		return
	}
	g := newGrid(h.titles, body)
	if a.endsByUsualTitles(g) || len(body) == 0 {
		return
	}
	a.refuseCytoscape(g)
	first := 0 // the first column that is not of row numbers
	for first+2 < len(g.columns) && g.isIndex(first) {
		first++
	}
	if first > 0 && valueTitle().MatchString(g.title(first+1)) && !g.columns[first].alike(g.columns[first+1]) {
		cause := fault.Ambiguousf("the first column may hold row names, or an end of each edge")
		a.refuse(cause.Or(columnsChoice("it holds an end", 0, 1), columnsChoice("not", first, first+1)))
	}
	if from, to, ok := g.endsByOtherTitles(first); ok {
		a.setEnds(from, to)
		return
	}
	if first > 0 {
		a.setEnds(first, first+1)
	}
	a.doubtEnds(g, first)
}

// A grid is the first columns of the body, with their titles if they have any.
type grid struct {
	rows    []row
	columns []column
	titles  []string
}

func newGrid(titles []string, body []row) grid {
	g := grid{rows: body, titles: titles}
	widest := mostCells(body)
	for place := range max(min(widest, mostColumns), 2) {
		g.columns = append(g.columns, columnOf(body, place))
	}
	if len(body) > 0 && len(titles) > widest && widest == 2 && len(titles)%2 == 0 {
		g.titles = nil // they are titles of several words, split at their spaces
	}
	return g
}

// title returns "?" for a column without one.
func (g grid) title(place int) string {
	if place < len(g.titles) {
		return g.titles[place]
	}
	return "?"
}

// isIndex reports whether a column is titled as the row names of a data frame.
func (g grid) isIndex(place int) bool {
	return indexTitle().MatchString(g.title(place)) && (g.title(place) == "" || g.columns[place].counts())
}

// isID reports whether a column is titled and filled as one that names the edges.
func (g grid) isID(place int) bool {
	return idTitle().MatchString(g.title(place)) && g.columns[place].distinct()
}

// mayBeEnds reports whether two columns hold one sort of name, and many in common.
func (g grid) mayBeEnds(from, to int) bool {
	if to >= len(g.columns) || valueTitle().MatchString(g.title(from)) || valueTitle().MatchString(g.title(to)) {
		return false
	}
	k := g.columns[from].filledKind() // an isolated vertex leaves a gap
	return k != fractions && k == g.columns[to].filledKind() && g.columns[from].meets(g.columns[to])
}

// varied reports whether two columns hold more than a constant, or yes and no.
func (g grid) varied(from, to int) bool {
	a, b := g.columns[from], g.columns[to]
	return !a.constant() && !b.constant() && len(a.values)+len(b.values)-a.common(b) > 2
}

// disjoint reports whether a column and the next have no value in common.
func (g grid) disjoint(place int) bool { return g.columns[place].common(g.columns[place+1]) == 0 }

// endsByUsualTitles reports whether the header has words such as source and target.
func (a *analysis) endsByUsualTitles(g grid) bool {
	from, to, ok := usualColumns(g.titles)
	if !ok {
		return false
	}
	chosen, opposed := opposition(g.titles[from], g.titles[to])
	for _, pair := range opposedColumns(g.titles) {
		left, right := g.titles[pair[0]], g.titles[pair[1]]
		other, _ := opposition(left, right)
		isTimeSpan := other == [2]string{"start", "end"}
		isChosen := pair == [2]int{from, to} || pair == [2]int{to, from}
		if !AreUsualTitles(left, right) || isChosen || opposed && other == chosen || isTimeSpan {
			continue
		}
		if !opposed && (pair[0] == from || pair[1] == to) { // such as source,from,to
			from, to = pair[0], pair[1]
			break
		}
		when := "they are in " + columnNames(g.titles, pair[0], pair[1])
		a.doubtColumns(g, from, to, columnsChoice(when, pair[0], pair[1]))
		break
	}
	a.setEnds(from, to)
	oneShort := from == 0 && to == 1 && breadth(g.rows) == len(g.titles)+1
	if oneShort && g.columns[0].counts() && g.mayBeEnds(1, 2) {
		a.doubtColumns(g, from, to, columnsChoice(numbersRows, 1, 2))
	}
	return true
}

// endsByOtherTitles looks for opposite titles, as in name,bus0,bus1, or for a column of ids.
func (g grid) endsByOtherTitles(first int) (from, to int, ok bool) {
	for _, pair := range opposedColumns(g.titles) {
		from, to = pair[0], pair[1]
		if from < first || to >= len(g.columns) {
			continue
		}
		// Opposite titles farther right may be those of values: x1,x2 or start,end.
		nextTwo := to == first+1 || to == first+2 && from == first+1
		switch {
		case nextTwo && g.columns[from].kind() != fractions:
			return from, to, true
		case from <= first+1 && g.mayBeEnds(from, to):
			return from, to, true
		case g.disjoint(first) && g.mayBeEnds(from, to) && (g.isID(first) || g.columns[from].kind() == words):
			return from, to, true
		}
	}
	if g.isID(first) && g.disjoint(first) && g.mayBeEnds(first+1, first+2) && g.varied(first+1, first+2) {
		return first + 1, first + 2, true
	}
	return 0, 0, false
}

var interaction = text.Pattern(`^.+ \(.+\) .+$`)

// refuseCytoscape knows a table whose edges are only in their names: "a (binds) b".
func (a *analysis) refuseCytoscape(g grid) {
	for place, c := range g.columns {
		named := slices.Contains([]string{"name", "shared name"}, g.title(place))
		if named && g.disjoint(0) && Every(c.cells, interaction().MatchString) {
			const what = "this seems to be an edge table of Cytoscape, which has no columns for the two ends; " +
				"export the network as GraphML or JSON"
			a.refuse(fault.Unsupportedf(what))
		}
	}
}

const numbersRows = "the first column numbers the rows"

// doubtEnds asks whether the cells suggest other ends than the column first and the next.
func (a *analysis) doubtEnds(g grid, first int) {
	const fewRows = 3 // fewer are no evidence
	if len(g.rows) < fewRows {
		return
	}
	a.doubtNumberedTitles(g)
	if first+2 >= len(g.columns) {
		return
	}
	from, to, next := g.columns[first], g.columns[first+1], g.columns[first+2]
	isRelation := to.kind() == words && g.disjoint(first) && to.common(next) == 0 && g.mayBeEnds(first, first+2)
	if isRelation && to.constant() && g.titles == nil && a.opts.Format == "" {
		cause := fault.Ambiguousf("this seems to be SIF, or other triples with a relation between the two ends")
		if breadth(g.rows) > 0 { // or else a row has several targets, which no two columns hold
			cause.Or(columnsChoice("it is", first, first+2))
		}
		a.refuse(cause.Or(EveryRow))
	}

	// A large graph may show no name twice in its excerpt.
	nextMayBeEnds := g.mayBeEnds(first+1, first+2) || to.alike(next) && (!a.whole || g.disjoint(first))
	nextMayBeEnds = nextMayBeEnds && !next.constant() && !valueTitle().MatchString(g.title(first+2))
	switch {
	case a.Syntax.Mark == Spaces && g.disjoint(first) && twoWordNamesRecur(g.rows):
		a.doubt(g.rows[0].number, "read the first two words as the ends of each edge; "+
			"if they are one name, quote the names, or write the file with another delimiter")
	case from.counts() && nextMayBeEnds:
		a.doubtColumns(g, first, first+1, columnsChoice(numbersRows, first+1, first+2))
	case g.isID(first) && nextMayBeEnds:
		a.doubtColumns(g, first, first+1, columnsChoice("the first column names the edges", first+1, first+2))
	case first > 0 && max(from.kind(), to.kind()) == fractions:
		a.doubt(g.rows[0].number, "read the two columns after the row names as the ends of each edge, "+
			"though they hold fractions", asMatrix)
	case g.disjoint(first):
		a.doubtDisjoint(g, first)
	}
}

// doubtDisjoint looks for two columns with names in common, since the chosen ones have none.
func (a *analysis) doubtDisjoint(g grid, first int) {
	from, to := g.columns[first], g.columns[first+1]
	suspect := from.distinct() || from.constant() || to.constant() || !from.alike(to)
	for i := first; i < len(g.columns); i++ {
		for j := i + 1; j < len(g.columns); j++ {
			if g.varied(i, j) && g.mayBeEnds(i, j) && (suspect || g.columns[i].kind() == words) {
				when := fmt.Sprintf("they are in %s, which share names", columnNames(g.titles, i, j))
				a.doubtColumns(g, first, first+1, columnsChoice(when, i, j))
				return
			}
		}
	}
}

// doubtColumns warns that the ends might be in other columns than the chosen ones.
func (a *analysis) doubtColumns(g grid, from, to int, other fault.Choice) {
	line := a.lines[0].number
	if len(g.rows) > 0 {
		line = g.rows[0].number
	}
	what := "read the ends of each edge from the columns " + columnNames(g.titles, from, to)
	choices := []fault.Choice{other}
	if !a.whole && g.titles == nil && other.If == numbersRows && g.columns[2].kind() == integers {
		choices = append(choices, fault.AsFormat(format.AdjacencyList, listsNeighbours))
	}
	a.doubt(line, what, choices...)
}

// doubtSides warns of two columns that seem to number different things, such as users and
// films, if some number is in both.
func (a *analysis) doubtSides(h header, body []row) {
	e := a.Edges
	if e.Bipartite || max(e.From, e.To) >= len(h.titles) {
		return
	}
	left, right := h.titles[e.From], h.titles[e.To]
	if _, opposed := opposition(left, right); opposed || AreUsualTitles(left, right) {
		return
	}
	from, to := columnOf(body, e.From), columnOf(body, e.To)
	hasLoop := slices.ContainsFunc(body, func(r row) bool { return r.cell(e.From) == r.cell(e.To) })
	differ := thingTitle().MatchString(left) != thingTitle().MatchString(right) ||
		hasLoop && idTitle().MatchString(left) && idTitle().MatchString(right)
	if differ && from.kind() == integers && from.common(to) > 0 {
		what := "a number is read as the same vertex in the columns " + columnNames(h.titles, e.From, e.To)
		a.doubt(e.HeaderLine, what, fault.Choice{If: "they number different things", Option: fault.Bipartite})
	}
}

// doubtNumberedTitles warns of a first row 0,1,2, with which pandas heads columns that have
// no titles, if it is unlike the other rows.
func (a *analysis) doubtNumberedTitles(g grid) {
	top, rest := g.rows[0], g.rows[1:]
	for place, cell := range top.cells {
		if cell != strconv.Itoa(place) {
			return
		}
	}
	if g.titles != nil || a.opts.NoHeader || len(top.cells) < 2 || a.Syntax.Mark == Spaces || a.given {
		return
	}
	from, to := columnOf(rest, 0), columnOf(rest, 1)
	lacks := func(name string) bool { return !from.values[name] && !to.values[name] }
	unlikeValue := len(top.cells) > 2 && columnOf(rest, 2).kind() != integers
	if lacks("0") && lacks("1") || unlikeValue {
		a.doubt(top.number, `read as an edge between "0" and "1"`, SkipFirstRow("it is a header, as pandas writes one"))
	}
}
