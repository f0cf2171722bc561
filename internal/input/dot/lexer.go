package dot

import (
	"bytes"
	"slices"
	"strings"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

// An ID is a name or a value, without its quotes.
type ID struct {
	Text []byte
	Line int
}

// A token is an ID, a keyword or a sign.
type token struct {
	ID
	sign   string // the keyword or the sign itself, or one of the constants
	splits bool   // it is a word that Graphviz would read as several, such as 2b or v1.5
}

const (
	anID       = "an ID"
	endOfInput = "the end"
	arrow      = "->"
)

var keywords = []string{"strict", "graph", "digraph", "subgraph", "node", "edge"}

// A lexer splits DOT into tokens.
type lexer struct {
	in     *scan.Reader
	decode func([]byte) []byte
	arrow  bool // an edge operator has been consumed, and is the next token
}

func (l *lexer) next() token {
	if l.arrow {
		l.arrow = false
		return token{ID: ID{Line: l.in.Line()}, sign: arrow}
	}
	c, ok := l.skipToToken()
	t := token{ID: ID{Line: l.in.Line()}, sign: anID}
	switch {
	case !ok:
		t.sign = endOfInput
	case l.finishArrow(c):
		t.sign = arrow
	case strings.IndexByte("{}[];,=:", c) >= 0:
		t.sign = string(c)
	case c == '"' || c == '<':
		t.Text = l.joined(c)
	case c == '-' || isWordByte(c):
		t.Text = l.word(c)
		t.splits = splits(t.Text)
		if i := slices.IndexFunc(keywords, func(k string) bool { return text.Is(t.Text, k) }); i >= 0 {
			t.sign = keywords[i]
		}
	default:
		l.in.Failf("unexpected %s; a name with such a character needs quotes", text.Quote([]byte{c}))
	}
	t.Text = l.decode(t.Text)
	return t
}

// finishArrow consumes the rest of an edge operator, if c begins one.
func (l *lexer) finishArrow(c byte) bool { return c == '-' && (l.in.Accept('-') || l.in.Accept('>')) }

// skipToToken consumes spaces and comments, and then the first byte of a token.
func (l *lexer) skipToToken() (c byte, ok bool) {
	l.skipGap()
	c, err := l.in.ReadByte()
	scan.Check(l.in.Err())
	return c, err == nil
}

func (l *lexer) skipGap() {
	for c, _ := l.in.PeekByte(); c == '#' || c == '/' || text.IsSpaceOrBreak(c); c, _ = l.in.PeekByte() {
		l.in.Accept(c)
		switch {
		case c == '#', c == '/' && l.in.Accept('/'):
			l.in.SkipLine()
		case c == '/' && l.in.Accept('*'):
			l.skipBlockComment()
		case c == '/':
			l.in.Failf(`unexpected "/"; a name with such a character needs quotes`)
		}
	}
}

// skipBlockComment consumes what follows an opening "/*".
func (l *lexer) skipBlockComment() {
	line := l.in.Line()
	for {
		if l.in.Within("a comment", line) == '*' && l.in.Accept('/') {
			return
		}
	}
}

func isWordByte(c byte) bool {
	letter := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c >= 0x80
	return letter || '0' <= c && c <= '9' || c == '_' || c == '.'
}

// word reads a name or a number without quotes. A number may have an exponent, which
// Graphviz does not allow but some programs write.
func (l *lexer) word(first byte) []byte {
	endsWord := func(c byte) bool { return !isWordByte(c) }
	word := l.in.ReadUntil([]byte{first}, endsWord)
	mantissa := bytes.TrimRight(word, "eE")
	isMantissa := len(mantissa) > 0 && len(mantissa) == len(word)-1 && len(bytes.Trim(mantissa, "-.0123456789")) == 0
	sign, _ := l.in.PeekByte()
	if !isMantissa || sign != '-' && sign != '+' {
		return word
	}
	l.in.Accept(sign)
	if l.arrow = l.finishArrow(sign); l.arrow {
		return word
	}
	return l.in.ReadUntil(append(word, sign), endsWord)
}

var (
	numeral     = text.Pattern(`^-?(\.\d+|\d+(\.\d*)?)$`)
	withNumeral = text.Pattern(`^[-.\d]|\.\d`)
)

// splits reports whether a word is no numeral, but begins as one or has one within.
func splits(word []byte) bool {
	isPlainName := len(word) > 0 && word[0] > '9' && bytes.IndexByte(word, '.') < 0
	return !isPlainName && !text.IsInt(word) && !numeral().Match(word) && withNumeral().Match(word)
}

// joined reads what follows the byte that opens a string, and any strings that "+" joins to it.
func (l *lexer) joined(opener byte) (s []byte) {
	for {
		switch opener {
		case '"':
			s = l.quoted(s)
		case '<':
			s = l.html(s)
		default:
			l.in.Failf(`expected a string in quotes after "+"`)
		}
		l.skipGap()
		if !l.in.Accept('+') {
			return s
		}
		opener, _ = l.skipToToken()
	}
}

// quoted appends what follows an opening quote. Only the escapes of a quote and of a line
// break belong to the language; the others stay.
func (l *lexer) quoted(s []byte) []byte {
	line := l.in.Line()
	for {
		s = l.in.ReadUntil(s, func(c byte) bool { return c == '"' || c == '\\' })
		if len(s) >= limit.Token {
			l.in.FailAt(line, scan.ErrLongToken)
		}
		if l.in.Within("a quote", line) == '"' {
			return s
		}
		switch escaped := l.in.Within("a quote", line); escaped {
		case '\n':
		case '"':
			s = append(s, escaped)
		default:
			s = append(s, '\\', escaped)
		}
	}
}

// html appends what follows the "<" that opens a string of HTML.
func (l *lexer) html(s []byte) []byte {
	line := l.in.Line()
	for depth := 1; ; {
		if len(s) >= limit.Token {
			l.in.FailAt(line, scan.ErrLongToken)
		}
		c := l.in.Within(`a "<"`, line)
		switch {
		case c == '<':
			depth++
		case c == '>' && depth == 1:
			return s
		case c == '>':
			depth--
		}
		s = append(s, c)
	}
}
