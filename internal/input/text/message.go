package text

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Place returns the prefix of a message about a line: "file:7: ".
func Place(file string, line int) string {
	switch {
	case file == "" && line == 0:
		return ""
	case file == "":
		return "line " + strconv.Itoa(line) + ": "
	case line == 0:
		return Printable(file) + ": "
	}
	return Printable(file) + ":" + strconv.Itoa(line) + ": "
}

// WhichGraph returns the prefix of a message about the graph of that number in its file, or "" for 0.
func WhichGraph(number int) string {
	if number == 0 {
		return ""
	}
	return "graph " + strconv.Itoa(number) + ": "
}

// Printable returns s, quoted if a terminal would not show it as it is.
func Printable(s string) string {
	if !utf8.ValidString(s) || strings.ContainsFunc(s, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(s)
	}
	return s
}

// Quote returns text from the input, quoted and cut to fit in a message.
func Quote[T string | []byte](s T) string {
	const most = 60
	if len(s) <= most {
		return strconv.Quote(string(s))
	}
	end := most
	for end > most-utf8.UTFMax && !utf8.RuneStart(s[end]) {
		end--
	}
	return strconv.Quote(string(s[:end])) + "..."
}

// Count returns n with its noun: "1 clause", "2 clauses".
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "vertex"):
		noun = strings.TrimSuffix(noun, "ex") + "ices"
	case strings.HasSuffix(noun, "entry"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// ToUTF8 takes each byte that is not UTF-8 to be in Windows-1252. So a name reads the same
// whatever else is on its line.
func ToUTF8(b []byte) (decoded []byte, changed bool) {
	if utf8.Valid(b) {
		return b, false
	}
	for len(b) > 0 {
		r, size := utf8.DecodeRune(b)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(b[0])
		}
		decoded = utf8.AppendRune(decoded, r)
		b = b[size:]
	}
	return decoded, true
}
