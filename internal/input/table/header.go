package table

import (
	"slices"
	"strings"

	"github.com/twicesat/twicesat/internal/input/text"
)

// A header is the row of titles above the edges.
type header struct {
	place   int      // among the rows; -1 if there is none
	titles  []string // one for each column
	certain bool     // false if it is only a guess, which fails if a title turns out to be a vertex
}

var noHeader = header{place: -1}

// findHeader looks for the titles of the columns in the top rows.
func (a *analysis) findHeader() header {
	if a.opts.NoHeader {
		return noHeader
	}
	top := a.rows[:min(len(a.rows), topLines)]
	candidates := top[:min(len(top), mostTitles)]
	if a.given {
		candidates = top[:1]
	}
	for i, r := range candidates {
		if a.holdsAskedTitles(r) {
			return a.headerAt(i, true)
		}
	}
	for i, r := range candidates {
		if r.numbered() && i > 0 {
			break
		}
		body := top[i+1:]
		if len(r.cells) < 2 {
			continue
		}
		if aboveTitles(top[:i], body) && (hasCorner(r, body) || isOneShort(r, body) && r.beginsQuoted()) {
			return a.headerAt(i, true)
		}
		ends, isCandidate := a.candidateEnds(r, body)
		if !isCandidate {
			continue
		}
		if !recurs(ends, body) && aboveTitles(top[:i], body) {
			return a.headerAt(i, a.opts.Header)
		}
		break
	}
	if a.opts.Header {
		return a.headerAt(a.titleRows(), true)
	}
	return noHeader
}

// headerAt returns row i as a header. R leaves out the title of its column of row names.
func (a *analysis) headerAt(i int, certain bool) header {
	h := header{place: i, titles: a.rows[i].cells, certain: certain}
	if isOneShort(a.rows[i], a.rows[i+1:]) {
		h.titles = slices.Concat([]string{""}, h.titles)
	}
	return h
}

// skipAskedHeader serves the option Header in a layout that has no use for titles.
func (a *analysis) skipAskedHeader() {
	if a.opts.Header {
		a.notef(a.rows[0].number, "read as a header: %s", text.Quote(a.rows[0].text))
		a.beginAt(1)
	}
}

// holdsAskedTitles reports whether the options name a column, and r has all that they name.
func (a *analysis) holdsAskedTitles(r row) bool {
	asked := a.askedTitles()
	if a.opts.Weights != "" && !isInt(a.opts.Weights) && len(r.cells) > 2 {
		asked = append(asked, a.opts.Weights)
	}
	return len(asked) > 0 && Every(asked, func(title string) bool { return IndexOfTitle(r.cells, title) >= 0 })
}

// candidateEnds reports whether r may be a header, and returns the titles that must then be
// no vertices.
func (a *analysis) candidateEnds(r row, body []row) (ends []string, ok bool) {
	if from, to, ok := usualColumns(r.cells); ok && (len(body) > 0 || len(r.cells[from]) > len("node1")) {
		return []string{r.cells[from], r.cells[to]}, true
	}
	if a.opts.Format != "" || len(body) == 0 || r.hasNumber() {
		return nil, false
	}
	if standsAboveNumbers(r, body) {
		return r.cells[:2], true
	}
	return r.cells, isOneShort(r, body) || titlesLaterEnds(r, body)
}

// hasCorner reports whether r has an empty title above a column of row names.
func hasCorner(r row, body []row) bool {
	titled := len(r.cells) >= 3 && r.cells[0] == "" && r.cells[1] != "" && r.cells[2] != ""
	return titled && breadth(body) == len(r.cells) && !columnOf(body, 0).values[""]
}

// isOneShort reports whether r has one title fewer than the body has columns because the first
// column holds row names, as R writes them. The missing title could also be the last one, so
// the cells of the first column must be unlike those of the second.
func isOneShort(r row, body []row) bool {
	if breadth(body) != len(r.cells)+1 || len(r.cells) < 2 || r.hasNumber() || body[0].cell(len(r.cells)) == "" {
		return false
	}
	names, first, second := columnOf(body, 0), columnOf(body, 1), columnOf(body, 2)
	quotedNumbers := names.kind() == integers && body[0].beginsQuoted()
	switch {
	case !names.distinct():
		return false
	case r.beginsQuoted() && quotedNumbers:
		return true
	}
	return names.common(first) == 0 && first.alike(second) && (first.meets(second) || !names.alike(first))
}

// standsAboveNumbers reports whether the rows below r always have numbers as their ends, or
// in some further column.
func standsAboveNumbers(r row, body []row) bool {
	numeric := func(place int) bool { return Every(body, func(b row) bool { return isNumber(b.cell(place)) }) }
	for place := 2; place < len(r.cells); place++ {
		if r.cells[place] != "" && numeric(place) {
			return true
		}
	}
	return numeric(0) && numeric(1)
}

// titlesLaterEnds reports whether the words of r put the ends in other columns than the
// first two, as id,gene_a,gene_b does.
func titlesLaterEnds(r row, body []row) bool {
	if len(r.cells) < 3 || breadth(body) != len(r.cells) {
		return false
	}
	for _, pair := range opposedColumns(r.cells) {
		belowToo := Every(body, func(b row) bool {
			_, opposed := opposition(b.cell(pair[0]), b.cell(pair[1]))
			return opposed
		})
		if pair[1] > 1 && !belowToo && columnsMeet(body, pair[0], pair[1]) {
			return true
		}
	}
	ids := columnOf(body, 0)
	titledIDs := idTitle().MatchString(r.cells[0]) || indexTitle().MatchString(r.cells[0])
	return ids.distinct() && (titledIDs || ids.kind() == integers && len(body) > 2)
}

// recurs reports whether any of the titles is a cell of the body.
func recurs(titles []string, body []row) bool {
	isTitle := make(map[string]bool)
	for _, title := range titles {
		isTitle[title] = title != ""
	}
	return slices.ContainsFunc(body, func(r row) bool {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return isTitle[cell] })
	})
}

// aboveTitles reports whether the rows above a header can be titles: none of them reads as
// an edge between two vertices of the body.
func aboveTitles(above, body []row) bool {
	from, to := columnOf(body, 0), columnOf(body, 1)
	inBody := func(name string) bool { return name != "" && (from.values[name] || to.values[name]) }
	isEdge := func(r row) bool { return r.numbered() || inBody(r.cell(0)) && inBody(r.cell(1)) }
	return !slices.ContainsFunc(above, isEdge)
}

// titleRows returns how many of the first rows are one word or phrase, and no number.
func (a *analysis) titleRows() int {
	isTitle := func(r row) bool { return len(r.filled()) < 2 && !isNumber(strings.TrimSpace(string(r.text))) }
	n := 0
	for !a.given && n < min(mostTitles, len(a.rows)-1) && a.rows[n].err == nil && isTitle(a.rows[n]) {
		n++
	}
	return n
}

// IndexOfTitle finds a title as it is spelled, or else in any case.
func IndexOfTitle(titles []string, title string) int {
	if i := slices.Index(titles, title); i >= 0 {
		return i
	}
	return slices.IndexFunc(titles, func(t string) bool { return strings.EqualFold(t, title) })
}
