package table

import (
	"bytes"

	"github.com/twicesat/twicesat/internal/input/text"
)

// SetAttribute gives a row that comes already split a dictionary, with the one value that is asked for.
func (r *Row) SetAttribute(value []byte) {
	r.Dictionary = []byte{}
	r.attribute = value
}

// Attribute returns the value under a key in the row's dictionary, which is spelled as in
// Python or JSON, or nil if there is none.
func (r *Row) Attribute(key string) []byte {
	if len(r.Dictionary) == 0 {
		return r.attribute
	}
	for rest := r.Dictionary[1:]; len(rest) > 0; {
		var name, value []byte
		name, rest = cutOutside(rest, ':')
		value, rest = cutOutside(rest, ',')
		if string(bare(name)) == key {
			return bare(value)
		}
	}
	return nil
}

// cutOutside cuts s at the first mark or closing brace that is outside quotes and brackets.
func cutOutside(s []byte, mark byte) (before, after []byte) {
	var n nesting
	for i, c := range s {
		if n.outside() && c == mark {
			return s[:i], s[i+1:]
		}
		if n.outside() && c == '}' {
			return s[:i], nil
		}
		n.pass(c)
	}
	return s, nil
}

// bare returns a value without its quotes, or without NumPy's wrapping: np.float64(0.5).
func bare(value []byte) []byte {
	value = bytes.TrimSpace(value)
	if _, wrapped, ok := bytes.Cut(value, []byte("(")); ok && bytes.HasPrefix(value, []byte("np.")) {
		return bytes.TrimSuffix(wrapped, []byte(")"))
	}
	return bytes.Trim(value, `'"`)
}

// A nesting follows the brackets and the quotes of text that is spelled as in Python or JSON.
type nesting struct {
	depth   int
	quote   byte // that is open, or 0
	escaped bool
}

// outside reports whether every bracket and quote so far is closed.
func (n *nesting) outside() bool { return n.depth <= 0 && n.quote == 0 }

// pass takes the next byte.
func (n *nesting) pass(c byte) {
	switch {
	case n.escaped:
		n.escaped = false
	case n.quote != 0 && c == n.quote:
		n.quote = 0
	case n.quote != 0:
		n.escaped = c == '\\'
	case c == '\'' || c == '"':
		n.quote = c
	case c == '(' || c == '[' || c == '{':
		n.depth++
	case c == ')' || c == ']' || c == '}':
		n.depth--
	}
}

// EndOfGroup returns where the bracket that a line begins with is closed, or 0.
func EndOfGroup(line []byte) int {
	if !text.BeginsWith(line, "([{") {
		return 0
	}
	var n nesting
	for i, c := range line {
		n.pass(c)
		if n.outside() {
			return i + 1
		}
	}
	return 0
}
