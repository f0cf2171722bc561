package parse

import (
	"bytes"
	"slices"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A matrix is an adjacency matrix being read. Each entry that is not 0 is an edge, and the
// two halves of a symmetric matrix are the same edges.
type matrix struct {
	*tableReader
	table.Matrix
	hasRow       []bool
	labels       []string // of each vertex's row
	multipleLine int      // the first with an entry that could count edges
	hasGap       bool     // some entry off the diagonal is no edge
	marker       string   // the first entry that could stand for no edge
	markerLine   int
}

func (t *tableReader) matrix() {
	m := &matrix{tableReader: t, Matrix: t.layout.Matrix}
	t.guessing("an adjacency matrix", m.read, table.EveryRow)
}

func (m *matrix) read() {
	m.unnamedValue()
	if m.Size == 0 {
		m.in.Failf("the input holds no matrix")
	}
	for v, title := range m.Titles {
		if m.vertexNamed(0, []byte(title)) != v {
			m.in.FailAt(m.layout.FirstLine-1, fault.Newf("two columns have the title %s", text.Quote(title)))
		}
	}
	m.g.Vertices = m.Size
	m.bothWays = true
	m.hasRow = make([]bool, m.Size)
	m.labels = make([]string, m.Size)
	rows := 0
	for ; m.nextRow(); rows++ {
		m.addRow(rows)
	}
	if rows < m.Size {
		m.in.Failf("the matrix has %s, but %s", text.Count(m.Size, "column"), text.Count(rows, "row"))
	}
	m.rename(m.labels)
	m.dropMirrors(0)
	m.noteDiagonal()
	if m.marker != "" && !m.hasGap {
		const doubt = "every pair has an entry, and %s is read as an edge too; if it stands for none, write 0"
		m.in.Warn(m.markerLine, fault.Newf(doubt, text.Quote(m.marker)))
	}
	if m.multipleLine != 0 && m.opts.Multigraph {
		m.in.Warn(m.multipleLine, fault.Newf("an entry above 1 is read as one edge, and not as that many"))
	}
}

// addRow reads the current row, which has the given number of rows above it.
func (m *matrix) addRow(above int) {
	if above == m.Size {
		m.in.Failf("more rows than the %s of the matrix", text.Count(m.Size, "column"))
	}
	entries := m.row.Fields
	u := above
	if m.Labelled && len(entries) > 0 {
		u = m.labelled(entries[0], above)
		entries = entries[1:]
	}
	if len(entries) == m.Size+1 && len(entries[m.Size]) == 0 { // the row ends in a separator
		entries = entries[:m.Size]
	}
	if len(entries) != m.Size {
		m.in.Failf("expected %s, found %d", text.Count(m.Size, "entry"), len(entries))
	}
	for v, entry := range entries {
		x, ok := table.Entry(entry)
		if isCrossedOut := u == v && text.Is(entry, "x"); !ok && !isCrossedOut {
			m.in.Failf("expected an entry of the matrix, found %s", text.Quote(entry))
		}
		tooSmallForFloat := x == 0 && len(entry) > 1 && bytes.ContainsAny(entry, "123456789") && !number.IsZero(entry)
		if x == 0 && !tooSmallForFloat {
			m.hasGap = m.hasGap || u != v
			continue
		}
		if m.marker == "" && isMarker(x) {
			m.marker = string(entry)
			m.markerLine = m.line
		}
		if x >= 2 && m.multipleLine == 0 {
			m.multipleLine = m.line
		}
		m.edge(u, v, entry)
	}
}

// isMarker reports whether programs use an entry in place of an infinite distance.
func isMarker(x float64) bool {
	const huge = 999_999
	return x >= huge || slices.Contains([]float64{-1, -9, -99, -999, -9999, 99, 999, 9999, 99_999}, x)
}

// labelled returns the vertex of a row's label. Rows may be in another order than columns.
func (m *matrix) labelled(label []byte, above int) int {
	u, found := above, m.Titles == nil
	for _, prefix := range table.TitlePrefixes {
		if !found {
			u, found = m.g.Names.Find(append([]byte(prefix), label...))
		}
	}
	switch {
	case !found:
		m.in.Failf("the row %s has no column of that title", text.Quote(label))
	case m.hasRow[u]:
		m.in.Failf("a second row for %s", text.Quote(label))
	}
	m.hasRow[u] = true
	m.labels[u] = string(label)
	return u
}
