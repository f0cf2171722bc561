package catalog

import (
	"bytes"
	"slices"

	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A Guess is what the beginning of an input shows.
type Guess struct {
	// Format is EdgeList for any table of rows, of which package table finds out more.
	Format string
	// Declared says that the input itself names the format.
	Declared bool
	// Empty says that it has nothing but comments, and that its name tells no format.
	Empty bool
	// Foreign, if not empty, says what the input is, in place of a Format: "a LEDA graph".
	Foreign string
}

// Detect guesses the format of an input, of which it consumes nothing. A signature decides
// first, then the file's extension, then the shape of the lines.
func Detect(in *scan.Reader) Guess {
	h := readHead(in)
	if isGraphSON(h) { // which has the signature of JSON
		return Guess{Foreign: "GraphSON"}
	}
	for _, e := range entries {
		if e.signature != nil && e.signature(h) {
			return Guess{Format: e.name, Declared: true}
		}
	}
	for _, e := range entries {
		if e.opener != "" && Lookup(extension(in.Name())) == e.name && bytes.Contains(h.start, []byte(e.opener)) {
			return Guess{Format: e.name}
		}
	}
	if what := foreignFormat(h, in.Name()); what != "" {
		return Guess{Foreign: what}
	}
	if name := ByExtension(in.Name()); name != "" {
		return Guess{Format: name}
	}
	return Guess{Format: byShape(h), Empty: len(h.rows) == 0 && !h.hasC}
}

func byShape(h *head) string {
	if len(h.rows) == 0 {
		return format.CNF
	}
	if table.Every(h.rows, isNautyWord) && !isPipedPair(h.rows[0]) {
		return format.Graph6 // one reader takes both, line by line
	}
	var rows [][][]byte
	for _, line := range h.rows {
		rows = append(rows, bytes.FieldsFunc(line, func(r rune) bool { return r < 128 && text.IsSpace(byte(r)) }))
	}
	isEdge := func(row [][]byte) bool {
		return len(row) == 3 && string(row[0]) == "e" && table.Every(row[1:], text.IsInt)
	}
	integers := func(row [][]byte) bool { return len(row) > 0 && table.Every(row, text.IsInt) }
	switch {
	case table.Every(rows, isEdge):
		return format.DIMACS
	case table.Every(rows, integers) && (h.hasC || areClauses(rows)):
		return format.CNF
	}
	return format.EdgeList
}

// areClauses reports whether rows of integers look like clauses without their header.
func areClauses(rows [][][]byte) bool {
	closed := func(row [][]byte) bool { return string(row[len(row)-1]) == "0" }
	negated := func(row [][]byte) bool { return row[0][0] == '-' || len(row) > 1 && row[1][0] == '-' }
	fromZero := func(row [][]byte) bool { return len(row) > 1 && string(row[0]) == "0" }
	if slices.ContainsFunc(rows, fromZero) {
		return false
	}
	return table.Every(rows, closed) || slices.ContainsFunc(rows, closed) && slices.ContainsFunc(rows, negated)
}

// isNautyWord reports whether a line is spelled as nauty's formats are.
func isNautyWord(line []byte) bool {
	word := bytes.TrimLeft(bytes.TrimSpace(line), ":;&")
	return len(word) > 0 && table.Every(word, func(c byte) bool { return '?' <= c && c <= '~' })
}

// isGraph6 reports whether a line has the length that its first character asks for.
func isGraph6(line []byte) bool {
	line = bytes.TrimSpace(line)
	if !isNautyWord(line) {
		return false
	}
	n := int(line[0]) - '?'
	return line[0] == '~' || n >= 0 && len(line)-1 == (n*(n-1)/2+5)/6
}

// isPipedPair reports whether a line is like "ann|bob", and no graph6.
func isPipedPair(line []byte) bool {
	return bytes.Contains(line, []byte("|")) && !text.BeginsWith(line, ":;&") && !isGraph6(line)
}
