package table

import (
	"math"
	"slices"
)

// A block is the entries of the excerpt under one way to label a matrix.
type block struct {
	Matrix
	labels  []string
	entries [][]float64
}

// blocks returns each way to see the rows as entries, with or without titles and labels.
func (a *analysis) blocks() (found []block) {
	rows := slices.Clone(a.rows[a.aboveMatrix():])
	if Every(rows, func(r row) bool { return len(r.cells) > 1 && r.cells[len(r.cells)-1] == "" }) {
		for i, r := range rows { // each ends in a separator
			rows[i].cells = r.cells[:len(r.cells)-1]
		}
	}
	for _, titled := range []bool{true, false} {
		if titled && a.opts.NoHeader || !titled && a.opts.Header {
			continue
		}
		for _, labelled := range []bool{true, false} {
			if b, ok := newBlock(rows, titled, labelled); ok {
				found = append(found, b)
			}
		}
	}
	return found
}

func newBlock(rows []row, titled, labelled bool) (b block, ok bool) {
	if titled {
		b.Titles, rows = rows[0].cells, rows[1:]
	}
	b.Size = breadth(rows)
	b.Labelled = labelled
	if labelled {
		b.Size--
	}
	hasCorner := labelled && b.Size > 0 && len(b.Titles) == b.Size+1 && !isNumber(b.Titles[0])
	// The first row of a symmetric matrix is its first column too, so "-" or "false" is no corner.
	onlyEntries := hasCorner && b.Titles[0] != "" && Every(b.Titles, isEntry)
	if hasCorner && (!onlyEntries || (column{cells: b.Titles[1:]}).counts()) {
		b.Titles = b.Titles[1:]
	}
	if b.Size < 1 || titled && len(b.Titles) != b.Size {
		return b, false
	}
	for _, r := range rows {
		cells := r.cells
		if labelled {
			b.labels = append(b.labels, cells[0])
			cells = cells[1:]
		}
		entries := make([]float64, len(cells))
		for i, cell := range cells {
			entries[i], ok = Entry([]byte(cell))
			if !ok || r.err != nil || r.dictionary {
				return b, false
			}
		}
		b.entries = append(b.entries, entries)
	}
	return b, true
}

func (b block) isSquare(whole bool) bool {
	return len(b.entries) == b.Size || !whole && len(b.entries) < b.Size
}

// all reports whether holds is true of every entry.
func (b block) all(holds func(row, column int, x float64) bool) bool {
	for i, entries := range b.entries {
		for j, x := range entries {
			if !holds(i, j, x) {
				return false
			}
		}
	}
	return true
}

func (b block) isBinary() bool {
	return b.all(func(_, _ int, x float64) bool { return x == 0 || x == 1 })
}

func (b block) isSymmetric() bool {
	return b.all(func(i, j int, x float64) bool { return j >= len(b.entries) || x == b.entries[j][i] })
}

func (b block) isHollow() bool {
	return b.all(func(i, j int, x float64) bool { return i != j || x == 0 })
}

func (b block) numberedTitles() bool { return slices.ContainsFunc(b.Titles, isNumber) }

// beginsWithNames reports whether the first two columns could be vertex numbers.
func (b block) beginsWithNames() bool {
	return b.all(func(_, j int, x float64) bool { return j > 1 || x == math.Trunc(x) })
}

// labelsMatch reports whether the rows are labelled with the titles of the columns.
func (b block) labelsMatch() bool {
	titles := make(map[string]bool)
	for _, title := range b.Titles {
		titles[title] = true
	}
	return Every(b.labels, func(label string) bool {
		return slices.ContainsFunc(TitlePrefixes, func(prefix string) bool { return titles[prefix+label] })
	})
}

// A verdict says whether a reading fits the rows better than the plain edge list does.
type verdict int

const (
	no verdict = iota
	perhaps
	surely
)

// verdict judges a square block. A few edges with values make a small square too, so the
// smaller the block, the more it must look like the matrix of a graph.
func (b block) verdict() verdict {
	const small, large = 3, 5
	symmetric, hollow, binary := b.isSymmetric(), b.isHollow(), b.isBinary()
	full := b.all(func(_, _ int, x float64) bool { return x != 0 })
	numberedLabels := b.Labelled && Every(b.labels, isNumber)
	switch {
	case b.Labelled && b.Titles != nil && !b.labelsMatch():
		return no
	case b.Labelled && b.Titles != nil && (!numberedLabels || b.Size >= large || symmetric || binary):
		return surely
	case b.Labelled && b.Titles != nil:
		return perhaps
	case b.Size < small:
		return no
	case numberedLabels && !(column{cells: b.labels}).counts():
		return no
	case b.numberedTitles() && !(column{cells: b.Titles}).counts():
		return no
	case b.Titles != nil && AreUsualTitles(b.Titles[0], b.Titles[1]) && !(binary && symmetric):
		return no
	case binary && (!b.Labelled || symmetric || b.Size >= large):
		return surely
	case symmetric && hollow && (b.Size > small || b.Titles != nil):
		return surely
	case (symmetric || hollow) && (b.Size >= large || !b.beginsWithNames()):
		return surely
	case hollow, b.Size > small && b.Titles == nil && !b.Labelled && (symmetric || !full):
		return perhaps
	}
	return no
}
