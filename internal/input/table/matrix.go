package table

import (
	"math"
	"slices"
	"strings"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/number"
)

// A Matrix says how an adjacency matrix is labelled.
type Matrix struct {
	Size     int
	Titles   []string // of the columns, or nil
	Labelled bool     // each row begins with its vertex
}

// TitlePrefixes are what may stand before a row's label in the title of its column. R puts an X or
// a V before a title that is a number.
var TitlePrefixes = []string{"", "X", "V"}

// Entry returns the value of a cell of a matrix. A missing one is 0, and so is an infinite distance.
func Entry(cell []byte) (x float64, ok bool) {
	x, ok = number.Float(cell)
	if ok && !math.IsNaN(x) && !math.IsInf(x, 0) {
		return x, true
	}
	switch strings.ToLower(string(cell)) {
	case "true":
		return 1, true
	case "false", "", "na", "n/a", "nan", "null", "none", "-", "–", "—", ".",
		"inf", "+inf", "-inf", "infinity", "∞":
		return 0, true
	}
	return 0, false
}

func isEntry(cell string) bool {
	_, ok := Entry([]byte(cell))
	return ok
}

var asMatrix = fault.AsFormat(format.Matrix, "it is an adjacency matrix")

// aboveMatrix returns how many of the first rows are titles, or the size of the matrix.
func (a *analysis) aboveMatrix() int {
	first, size := a.rows[0], breadth(a.rows[1:])
	if len(first.cells) == 1 && size > 1 && natural(first.cells[0]) == size {
		return 1
	}
	return a.titleRows()
}

// matrix tests the reading as an adjacency matrix.
func (a *analysis) matrix() bool {
	blocks := a.blocks()
	best := no
	for _, b := range blocks {
		if !b.isSquare(a.whole) {
			continue
		}
		best = max(best, b.verdict())
		if best == surely {
			a.settleOnMatrix(b)
			return true
		}
	}
	if a.isLabelledMatrix() || a.isMostlyBinary(0) {
		a.askedMatrix() // whose reader finds the cell or the row that is wrong
		return true
	}
	if a.isMostlyBinary(1) {
		best = perhaps
	}
	for _, b := range blocks {
		const narrow = 3 // as edges between the vertices 0 and 1, or from a name to either, with values
		if b.Size < narrow || len(b.entries) < narrow || !b.isBinary() && !b.isCrossTable() || !b.mayBeOblong() {
			continue
		}
		if b.Size > narrow || b.Labelled && b.Titles != nil {
			const oblong = "this seems to be a two-mode matrix, whose rows and columns are not the same vertices, " +
				"such as one of incidence or of a bipartite graph; that is not supported"
			a.refuse(fault.Unsupportedf(oblong).Or(EveryRow))
		}
		best = perhaps
	}
	if best == perhaps {
		a.doubt(a.lines[0].number, "read as a list of edges", asMatrix)
	}
	return false
}

// isLabelledMatrix reports whether one of the first rows is mostly the labels of the rows
// below, and those mostly hold numbers.
func (a *analysis) isLabelledMatrix() bool {
	for i, titles := range a.rows[:min(len(a.rows), mostTitles)] {
		body := a.rows[i+1:]
		labels := columnOf(body, 0)
		matches := howMany(titles.cells, func(title string) bool { return title != "" && labels.values[title] })
		least := 3
		if titles.hasNumber() {
			least = 5 // more than the columns 0,1,2 of a table
		}
		isValue := func(cell string) bool { return cell != "" && isEntry(cell) || strings.EqualFold(cell, "x") }
		numeric := func(r row) bool { return 2*howMany(r.cells, isValue) > len(titles.cells) }
		covers := 2*matches > len(titles.cells) && 2*matches > len(body)
		begins := titles.cell(0) == "" || !titles.hasNumber()
		if matches >= least && covers && begins && 2*howMany(body, numeric) > len(body) {
			return true
		}
	}
	return false
}

// isMostlyBinary reports whether, from the given column on, nearly all cells are 0 or 1, in
// about as many rows as columns.
func (a *analysis) isMostlyBinary(first int) bool {
	const least, strays = 4, 2 // rows, and rows that may be something else
	isBinary := func(cell string) bool {
		x, ok := number.Float([]byte(cell))
		return ok && (x == 0 || x == 1)
	}
	size := len(a.rows[len(a.rows)/2].cells) - first
	isBinaryRow := func(r row) bool { return len(r.cells) > first && Every(r.cells[first:], isBinary) }
	binaryRows := howMany(a.rows, isBinaryRow)
	aboutSquare := len(a.rows) <= size+strays && (len(a.rows) >= size-1 || !a.whole)
	return size > 2 && binaryRows >= least && binaryRows >= len(a.rows)-strays && aboutSquare
}

// isCrossTable reports whether a block has names on both sides, and either its titles are one
// word with a number, or it is sparse even in the column that would be an end of each edge.
func (b block) isCrossTable() bool {
	const sparse = 3 // at least one entry in this many is 0
	isZero := func(x float64) bool { return x == 0 }
	if !b.Labelled || b.Titles == nil || slices.ContainsFunc(b.labels, isNumber) {
		return false
	}
	stem := func(title string) string { return strings.TrimRight(title, "0123456789") }
	isSeries := Every(b.Titles, func(title string) bool { return stem(title) == stem(b.Titles[0]) })
	if isSeries && !slices.Contains(TitlePrefixes, stem(b.Titles[0])) { // as pandas and R title any table
		return true
	}
	_, _, named := EndTitles(b.Titles)
	entries := slices.Concat(b.entries...)
	beginsWithZero := func(row []float64) bool { return row[0] == 0 }
	return sparse*howMany(entries, isZero) >= len(entries) && slices.ContainsFunc(b.entries, beginsWithZero) &&
		!named && !slices.ContainsFunc(b.Titles, valueTitle().MatchString)
}

// mayBeOblong reports whether the labels and titles of a block suit a matrix that is not square.
func (b block) mayBeOblong() bool {
	_, _, named := usualColumns(b.Titles)
	labels := slices.Sorted(slices.Values(b.labels))
	return !named && len(slices.Compact(labels)) == len(b.labels) && (b.Titles != nil || !b.Labelled || b.Size > 3)
}

// askedMatrix finds how a file that is said to be a matrix is labelled.
func (a *analysis) askedMatrix() {
	blocks := slices.DeleteFunc(a.blocks(), func(b block) bool {
		// A first row or column of numbers is more likely one too many than titles or labels.
		doubtful := b.Labelled && b.Titles == nil && Every(b.labels, isNumber) || !b.Labelled && b.numberedTitles()
		mislabelled := b.Labelled && b.Titles != nil && !b.labelsMatch()
		return !b.isSquare(a.whole) || mislabelled || doubtful && b.verdict() != surely && !a.opts.Header
	})
	if len(blocks) > 0 {
		// In an excerpt, the first row or column of a large matrix may pass for labels.
		sure := slices.IndexFunc(blocks, func(b block) bool { return b.verdict() == surely })
		if sure < 0 {
			sure = len(blocks) - 1
		}
		a.settleOnMatrix(blocks[sure])
		return
	}
	// None fits. Take what the first cells suggest, and the reader will find the fault.
	var b block
	first, last := a.rows[a.aboveMatrix()], a.rows[len(a.rows)-1]
	b.Size = len(first.cells)
	hasCorner := first.cell(0) == "" && (!isEntry(last.cell(0)) || columnOf(a.rows[1:], 0).distinct())
	if 2*howMany(first.cells, isEntry) < b.Size || hasCorner || a.opts.Header {
		b.Labelled = !isEntry(last.cell(0)) || hasCorner || len(last.cells) > b.Size
		b.Titles = first.cells
		if b.Labelled && len(last.cells) <= b.Size && b.Size > 0 {
			b.Titles = b.Titles[1:]
		}
		b.Size = len(b.Titles)
	}
	a.settleOnMatrix(b)
}

func (a *analysis) settleOnMatrix(b block) {
	a.Format = format.Matrix
	a.Matrix = b.Matrix
	first := a.aboveMatrix()
	a.noteTitles(first)
	if b.Titles != nil {
		first++
	}
	a.beginAt(first)
}

// doubtEdgeIndex tests the reading of two long rows, with the first ends above the second.
func (a *analysis) doubtEdgeIndex() {
	size := breadth(a.rows)
	numbers := func(r row) bool { return Every(r.cells, isNumber) }
	if len(a.rows) > 2 || size < 3 || !Every(a.rows, numbers) || len(a.rows) == 1 && a.whole {
		return
	}
	values := func(r row) []string { return slices.Compact(slices.Sorted(slices.Values(r.cells))) }
	wholeTriples := a.given && Every(a.rows, func(r row) bool { return isInt(r.cell(2)) })
	if size > 3 || wholeTriples || slices.Equal(values(a.rows[0]), values(a.rows[len(a.rows)-1])) {
		a.doubt(a.lines[0].number, "read each row as one edge",
			fault.AsFormat(format.EdgeIndex, "each column is an edge"))
	}
}
