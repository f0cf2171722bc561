package table

import (
	"slices"
	"strings"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
)

// counted tests the readings whose first row is a size. They are taken only if that row has
// another number of fields than the rest. If it has not, it may be an edge, and whether it
// fits as a size shows only at the end of the file.
func (a *analysis) counted() bool {
	first, body := a.rows[0], a.rows[1:]
	size := naturals(first.cells)
	if size == nil || a.given || len(body) == 0 || !a.opts.MayHaveHeader() || breadth(a.rows) > 0 {
		return false
	}
	switch {
	case a.Syntax.Mark == Spaces && !a.byNetworkX() && fitsMETIS(size, first.cell(2), body, a.whole):
		a.Format = format.METIS
		if a.whole && a.listsVerdict() != no {
			a.doubt(first.number, "read as METIS", asLists)
		}
		return true
	case slices.Contains(usualMarks, a.Syntax.Mark) && a.fitsSize(size, body):
		a.Format = format.Sized
		return true
	case a.whole && len(size) == 2 && len(body) < size[1] && holdsPairs(body, size[1]):
		const what = "this seems to be a size and then several edges to a row, as nauty's listg writes; " +
			"that is not supported, but graph6 is"
		a.refuse(fault.Unsupportedf(what))
	}
	return false
}

// naturals returns the numbers in the cells, or nil unless each is one of 0, 1, 2, ...
func naturals(cells []string) []int {
	var numbers []int
	for _, cell := range cells {
		numbers = append(numbers, natural(cell))
	}
	if slices.Contains(numbers, -1) {
		return nil
	}
	return numbers
}

// fitsSize reports whether the rows are edges of a graph of the given size.
func (a *analysis) fitsSize(size []int, body []row) bool {
	if len(size) == 1 && len(body[0].cells) == 1 {
		size = append(size, natural(body[0].cells[0]))
		body = body[1:]
	}
	if breadth(body) < 2 || !Every(body, row.numbered) {
		return false
	}
	highest := 0
	for _, r := range body {
		highest = max(highest, natural(r.cells[0]), natural(r.cells[1]))
	}
	countsRows := func(edges int) bool {
		return edges == len(body) || 2*edges == len(body) || !a.whole && 2*edges > len(body)
	}
	switch {
	case len(size) == 1:
		return size[0] >= highest || countsRows(size[0])
	case len(size) == 2:
		return size[0] >= highest && countsRows(size[1])
	case len(size) == 3 && size[0] == size[1]:
		return size[0] >= highest && countsRows(size[2])
	case len(size) == 3 && size[1] == size[2]:
		return size[1] >= highest && countsRows(size[0])
	}
	return false
}

// doubtSeveralEdges tests the reading in which a row holds several edges: "1-2 2-3 3-1".
func (a *analysis) doubtSeveralEdges() {
	first := a.rows[0]
	if len(first.cells) < 3 {
		return
	}
	const what = "this seems to have several edges to a row, which is not supported; write each on a line of its own"
	for _, mark := range []string{"->", "--", "-", ">", ","} {
		var pairs []row
		for _, cell := range first.cells {
			if ends := strings.Split(cell, mark); len(ends) == 2 && !isNumber(cell) {
				pairs = append(pairs, row{cells: ends})
			}
		}
		if len(pairs) == len(first.cells) && columnsMeet(pairs, 0, 1) {
			a.refuse(fault.Unsupportedf(what).Or(EveryRow))
		}
	}
	const leastPairs = 3
	if a.whole && len(a.rows) == 1 && len(first.cells) >= 2*leastPairs && naturals(first.cells) != nil {
		a.doubt(first.number, "read as one edge; if the row holds several, write each on a line of its own")
	}
}

// holdsPairs reports whether the rows hold the given number of pairs, two spaces apart.
func holdsPairs(rows []row, pairs int) bool {
	cells := 0
	for _, r := range rows {
		cells += len(r.cells)
	}
	return cells == 2*pairs && strings.Contains(string(rows[0].text), "  ")
}

// METISFlags reads the three digits of a METIS header that say what a vertex's line holds beside
// neighbours: how many numbers stand before them, and whether a weight follows each.
func METISFlags(flags string, vertexWeights int) (leading int, edgeWeights bool) {
	digits := max(natural(flags), 0)
	hasSize, hasWeights := digits/100, digits/10%10
	return hasSize + hasWeights*max(vertexWeights, 1), digits%10 == 1
}

// fitsMETIS reports whether the rows list the neighbours of vertices 1, 2, ... under the given
// header, so that those in the excerpt list each other.
func fitsMETIS(header []int, flags string, body []row, whole bool) bool {
	if len(header) < 2 || len(header) > 4 || len(flags) > 3 || strings.Trim(flags, "01") != "" {
		return false
	}
	vertices, edges := header[0], header[1]
	vertexWeights := 1
	if len(header) == 4 {
		vertexWeights = header[3]
	}
	leading, edgeWeights := METISFlags(flags, vertexWeights)
	step := 1
	if edgeWeights {
		step = 2
	}

	lists := make(map[[2]int]bool)
	u, ends := 0, 0
	for _, r := range body {
		u += r.blanks + 1
		for i := leading; i < len(r.cells); i += step {
			v := natural(r.cells[i])
			if v < 1 || v > vertices || v == u {
				return false
			}
			lists[[2]int{u, v}] = true
			ends++
		}
	}
	for pair := range lists {
		if pair[1] <= u && !lists[[2]int{pair[1], pair[0]}] {
			return false
		}
	}
	return u <= vertices && (ends == 2*edges || !whole && ends < 2*edges)
}

// damagedMETIS is the last reading tried. It takes rows of integers of different lengths, under
// one that could be a header, for METIS: that reader can say what is wrong, or be lenient.
func (a *analysis) damagedMETIS() bool {
	first := a.rows[0]
	integers := func(r row) bool { return Every(r.cells, isInt) && !r.dictionary }
	pair := func(r row) bool { return len(r.cells) == 2 }
	untitled := a.opts.MayHaveHeader() && !a.opts.KnownExtension
	mayBeHeader := len(first.cells) >= 2 && len(first.cells) <= 4 && natural(first.cells[0]) >= len(a.rows)/2
	ragged := breadth(a.rows) == 0 && !Every(a.rows[1:], pair)
	if untitled && mayBeHeader && ragged && a.Syntax.Mark == Spaces && Every(a.rows, integers) {
		a.Format = format.METIS
		return true
	}
	return false
}
