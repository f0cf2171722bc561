package table

import (
	"bytes"
	"slices"

	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

const (
	excerptLines = 1000    // enough for names to recur, and little beside reading a long file
	excerptBytes = 1 << 20 // likewise, where lines are long
	topLines     = 50      // enough to see how rows are spelled
	mostTitles   = 6       // rows that may stand above the first edge
)

// An excerpt is the start of an input.
type excerpt struct {
	lines    []line
	comments []line // above the first of them
	whole    bool   // there is no more
}

// A line of the excerpt is a row's text, which a quote may carry over several lines.
type line struct {
	text   []byte
	number int
	blanks int // lines before it, which in METIS are vertices
}

var openingQuote = text.Pattern(`(^|[,;|\s])"`)

func takeExcerpt(in *scan.Reader, literal bool) excerpt {
	var s excerpt
	syntax := Syntax{Literal: literal}
	size, blanks := 0, 0
	open := false // the last line ended within a quote
	for ahead := range in.Preview() {
		content := ahead.Text[:min(len(ahead.Text), excerptBytes)]
		cut := ahead.Cut || len(content) < len(ahead.Text)
		if cut {
			content = content[:max(bytes.LastIndexAny(content, " \t,;|"), 0)]
		}
		content, _ = text.ToUTF8(content)
		switch {
		case open:
			last := &s.lines[len(s.lines)-1]
			last.text = append(append(last.text, '\n'), content...)
			open = !HasOddQuotes(content)
			size += len(content) + 1
		case text.IsBlank(content):
			blanks++
		case syntax.IsFiller(content):
			s.addComment(content, ahead.Number)
			cut = ahead.Cut
		default:
			s.lines = append(s.lines, line{bytes.Clone(content), ahead.Number, blanks})
			open = HasOddQuotes(content) && openingQuote().Match(content)
			size += len(content)
			blanks = 0
		}
		if cut || size >= excerptBytes || len(s.lines) == excerptLines && !open {
			return s
		}
	}
	s.whole = true
	return s
}

func (s *excerpt) addComment(comment []byte, number int) {
	const longest = 1000 // of a comment that says something about the rows
	if len(s.lines) == 0 && len(s.comments) < excerptLines && len(comment) <= longest && text.IsComment(comment) {
		s.comments = append(s.comments, line{text: bytes.Clone(comment), number: number})
	}
}

// A row is a line of the excerpt in some syntax.
type row struct {
	line
	cells      []string // up to the fault, if there is one
	dictionary bool
	err        error
}

func (s Syntax) rows(lines []line) []row {
	rows := make([]row, len(lines))
	var split Row
	for i, l := range lines {
		err := s.Split(&split, l.text)
		rows[i] = row{line: l, cells: toStrings(split.Fields), dictionary: split.Dictionary != nil, err: err}
	}
	return rows
}

func toStrings(fields [][]byte) []string {
	cells := make([]string, len(fields))
	for i, field := range fields {
		cells[i] = string(field)
	}
	return cells
}

// cell returns "" outside the row.
func (r row) cell(column int) string {
	if 0 <= column && column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// filled returns the cells up to the last that is not empty.
func (r row) filled() []string { return filled(r.cells) }

// numbered reports whether the row begins with two integers.
func (r row) numbered() bool { return isInt(r.cell(0)) && isInt(r.cell(1)) }

func (r row) hasNumber() bool { return slices.ContainsFunc(r.cells, isNumber) }

func (r row) beginsQuoted() bool { return text.BeginsWith(r.text, `"`) }

func isInt(cell string) bool    { return text.IsInt([]byte(cell)) }
func isNumber(cell string) bool { return number.Is([]byte(cell)) }

// natural returns the number that a cell spells, or -1 unless it is one of 0, 1, 2, ...
func natural(cell string) int {
	if n, ok := text.Int([]byte(cell)); ok && n >= 0 {
		return n
	}
	return -1
}

// Every reports whether a condition holds for all the lines, fields or rows of a list.
func Every[T any](list []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(list, func(x T) bool { return !holds(x) })
}

func howMany[T any](list []T, holds func(T) bool) int {
	n := 0
	for _, x := range list {
		if holds(x) {
			n++
		}
	}
	return n
}

// breadth returns the number of cells that every row has, or 0 if they differ.
func breadth(rows []row) int {
	if len(rows) == 0 || !Every(rows, func(r row) bool { return len(r.cells) == len(rows[0].cells) }) {
		return 0
	}
	return len(rows[0].cells)
}

// mostCells returns the number of cells of the widest row.
func mostCells(rows []row) int {
	most := 0
	for _, r := range rows {
		most = max(most, len(r.cells))
	}
	return most
}

// A column is the cells in one place of the rows.
type column struct {
	cells  []string
	values map[string]bool
}

func columnOf(rows []row, place int) column {
	c := column{values: make(map[string]bool)}
	for _, r := range rows {
		c.cells = append(c.cells, r.cell(place))
		c.values[r.cell(place)] = true
	}
	return c
}

func (c column) distinct() bool { return len(c.values) == len(c.cells) && !c.values[""] }
func (c column) constant() bool { return len(c.values) == 1 }

// counts reports whether the column numbers its rows, from 0 or from 1.
func (c column) counts() bool {
	if len(c.cells) == 0 {
		return false
	}
	first := natural(c.cells[0])
	for i, cell := range c.cells {
		if natural(cell) != first+i {
			return false
		}
	}
	return first == 0 || first == 1
}

// A kind is what the cells of a column are.
type kind int

const (
	integers  kind = iota // 7, or 7.0 as from a table of floats
	fractions             // numbers, not all whole
	words                 // anything else
	gaps                  // some cell is empty
)

func (c column) kind() kind {
	if c.values[""] {
		return gaps
	}
	return c.filledKind()
}

// filledKind is the kind of the cells that are not empty.
func (c column) filledKind() kind {
	k := integers
	for cell := range c.values {
		x, ok := number.Float([]byte(cell))
		switch {
		case cell == "":
		case !ok:
			k = words
		case x != float64(int64(x)):
			k = max(k, fractions)
		}
	}
	return k
}

// common returns the number of values that are in both columns.
func (c column) common(other column) int {
	n := 0
	for value := range c.values {
		if value != "" && other.values[value] {
			n++
		}
	}
	return n
}

// alike reports whether two columns could hold the same sort of name.
func (c column) alike(other column) bool {
	k := c.kind()
	return (k == integers || k == words) && k == other.kind()
}

// meets reports whether two columns have many names in common, as the two ends of the
// edges of most graphs do.
func (c column) meets(other column) bool {
	const many = 4 // one in this many is many
	common := c.common(other)
	return common > 0 && many*common >= min(len(c.values), len(other.values))
}

func columnsMeet(rows []row, i, j int) bool { return columnOf(rows, i).meets(columnOf(rows, j)) }
