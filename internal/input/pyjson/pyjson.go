// Package pyjson turns what Python prints into JSON, within the limits, and leaves JSON as
// good as it was. So one reader takes both
//
//	[[0, 1], [1, "b", {"p": 0.5}]]
//	EdgeDataView([(0, 1), (1, 'b', {'p': np.float64(0.5)}),])
//
// Tuples and sets of tuples become lists, a call becomes its argument, and None becomes null.
// Every other word or number becomes a string, which keeps its digits and suits a key.
package pyjson

import (
	"encoding/json"
	"io"
	"strconv"
	"strings"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A reader hands out one token at a time, so that the line of its input is that of the token.
// Its errors, other than io.EOF, are placed.
type reader struct {
	in     *scan.Reader
	decode func([]byte) []byte // is applied to each string
	out    []byte              // translated and not yet handed out
	open   []bracket
	comma  bool // one was read, and is handed out unless a bracket closes next
}

// A bracket is one that is open.
type bracket struct {
	closer byte
	json   string // what the closer becomes
}

func (r *reader) Read(p []byte) (int, error) {
	for len(r.out) == 0 {
		if err := scan.Try(r.translate); err != nil {
			return 0, err
		}
	}
	n := copy(p, r.out)
	r.out = r.out[n:]
	return n, nil
}

// peek returns the next byte that is not blank, or 0.
func (r *reader) peek() byte {
	c, _ := r.in.PeekByte()
	for text.IsSpaceOrBreak(c) {
		r.in.Accept(c)
		c, _ = r.in.PeekByte()
	}
	return c
}

// translate reads one token, and perhaps puts out none. At the end it fails with io.EOF.
func (r *reader) translate() {
	r.peek()
	c, err := r.in.ReadByte()
	switch {
	case err == io.EOF && len(r.open) == 0:
		scan.Check(io.EOF)
	case err != nil:
		r.in.Failf("the file ends within brackets; is it cut short?")
	case c == '#':
		r.in.SkipLine()
	case (c == ',' || c == ';') && len(r.open) == 0:
	case c == ',' && !r.comma:
		r.comma = true
	case c == ')' || c == ']' || c == '}':
		r.close(c)
	default:
		r.item(c)
	}
}

// item translates a token that begins with c and closes no bracket, so a comma before it counts.
func (r *reader) item(c byte) {
	if r.comma {
		r.out = append(r.out, ',')
		r.comma = false
	}
	// Looking past the line would give an object the line of its first key.
	switch next, _ := r.in.PeekByte(); {
	case c == ':' || c == ',':
		r.out = append(r.out, c)
	case c == '"' || c == '\'':
		r.quoted(c)
	case c == '(':
		r.begin("[", bracket{')', "]"})
	case c == '[':
		r.begin("[", bracket{']', "]"})
	case c == '{' && next == '(': // a set of tuples
		r.begin("[", bracket{'}', "]"})
	case c == '{':
		r.begin("{", bracket{'}', "}"})
	default:
		r.word(c)
	}
}

func (r *reader) begin(json string, b bracket) {
	if len(r.open) == limit.Depth {
		r.in.Fail(scan.ErrDeep)
	}
	r.open = append(r.open, b)
	r.out = append(r.out, json...)
}

func (r *reader) close(closer byte) {
	last := len(r.open) - 1
	if last < 0 || r.open[last].closer != closer {
		r.in.Failf("unexpected %s", text.Quote([]byte{closer}))
	}
	r.out = append(r.out, r.open[last].json...)
	r.open = r.open[:last]
	r.comma = false
}

// word reads a number, a constant, a bare name, or the name of a function or a variable.
func (r *reader) word(first byte) {
	word := r.in.ReadUntil([]byte{first}, func(c byte) bool {
		return text.IsSpaceOrBreak(c) || strings.IndexByte(`,:()[]{}"'=`, c) >= 0
	})
	switch next, _ := r.in.PeekByte(); {
	case r.in.Accept('('):
		r.begin("", bracket{closer: ')'})
	case len(r.open) == 0 && r.peek() == '=':
		r.in.Accept('=')
	case string(word) == "u" && next == '\'': // a string of Python 2
	case string(word) == "null" || string(word) == "None":
		r.out = append(r.out, "null "...)
	case word[len(word)-1] == '\\': // it would escape the quote that is put after it
		r.in.Failf("a backslash stands outside quotes, in %s", text.Quote(word))
	default:
		r.out = append(r.out, '"')
		r.out = append(r.out, r.decode(word)...)
		r.out = append(r.out, `" `...) // the space spares the decoder a look at the next token
	}
}

// quoted reads what follows an opening quote.
func (r *reader) quoted(quote byte) {
	s := []byte{'"'}
	for len(s) < limit.Token {
		s = r.in.ReadUntil(s, func(c byte) bool { return c == quote || c == '"' || c == '\\' || c == '\n' })
		switch c, err := r.in.ReadByte(); {
		case err != nil || c == '\n':
			r.in.Failf("a quote is not closed on its line")
		case c == quote:
			r.out = append(append(r.out, r.decode(s)...), `" `...)
			return
		case c == '"':
			s = append(s, `\"`...)
		default:
			s = r.appendEscape(s)
		}
	}
	r.in.Fail(scan.ErrLongToken)
}

// appendEscape reads what follows a backslash. A fault is left for the decoder to find.
func (r *reader) appendEscape(s []byte) []byte {
	c, _ := r.in.ReadByte()
	switch c {
	case '\'':
		return append(s, c)
	case 'x':
		return append(s, `\u00`...)
	case 'U':
		var digits [8]byte
		for i := range digits {
			digits[i], _ = r.in.ReadByte()
		}
		if code, err := strconv.ParseInt(string(digits[:]), 16, 32); err == nil {
			quoted, _ := json.Marshal(string(rune(code))) // it may be a quote or a backslash
			return append(s, quoted[1:len(quoted)-1]...)
		}
	}
	return append(s, '\\', c)
}
