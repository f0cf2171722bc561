package parse

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

// An xmlReader walks the elements of GraphML or GEXF, within the limits. Package xml reads
// no DTD, so no entity that a file defines is ever expanded, and nothing is fetched.
type xmlReader struct {
	in      *scan.Reader
	decoder *xml.Decoder
	depth   int
	held    int // bytes read for the current token
	tag     tagCounter
	start   []byte // the first bytes of the input
}

// An element is a start tag.
type element struct {
	xml.StartElement
	line int
}

func (e element) is(name string) bool { return e.Name.Local == name }

// has reports whether the element has an attribute of that name, in any case.
func (e element) has(name string) bool {
	return slices.ContainsFunc(e.Attr, func(a xml.Attr) bool { return strings.EqualFold(a.Name.Local, name) })
}

// attribute returns nil if the element has none of that name.
func (e element) attribute(name string) []byte {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return append([]byte{}, a.Value...)
		}
	}
	return nil
}

func newXMLReader(in *scan.Reader) *xmlReader {
	x := &xmlReader{in: in}
	x.decoder = xml.NewDecoder(x)
	x.decoder.CharsetReader = charsetReader
	return x
}

func charsetReader(charset string, in io.Reader) (io.Reader, error) {
	switch strings.ToLower(charset) {
	case "utf8", "us-ascii", "ascii", "utf-16", "utf-16le", "utf-16be", "utf-32": // decoded already
		return in, nil
	case "iso-8859-1", "latin1", "latin-1", "windows-1252", "cp1252":
		return charmap.Windows1252.NewDecoder().Reader(in), nil
	}
	return nil, fault.Unsupportedf("the encoding %s is not supported; convert the file to UTF-8", text.Quote(charset))
}

var errAttributes = fault.Limitf("a tag is past the limit of %d attributes", limit.Attributes)

// Package xml refuses version 1.1, so it is shown 1.0. What 1.1 adds, such as &#1;, it still refuses.
var beforeMinorVersion = text.Pattern(`^\s*<\?xml\s+version\s*=\s*["']1\.$`)

const versionWithin = 100 // bytes

// ReadByte feeds the decoder, which holds a whole token, and each attribute of a tag apart.
func (x *xmlReader) ReadByte() (byte, error) {
	c, err := x.in.ReadByte()
	if len(x.start) < versionWithin {
		if c == '1' && beforeMinorVersion().Match(x.start) {
			c = '0'
		}
		x.start = append(x.start, c)
	}
	x.held++
	x.tag.pass(c)
	switch {
	case x.held > limit.Token:
		return 0, scan.ErrLongToken
	case x.tag.attributes > limit.Attributes:
		return 0, errAttributes
	}
	return c, err
}

// Read feeds the decoder of a charset.
func (x *xmlReader) Read(p []byte) (n int, err error) {
	for n = range p {
		p[n], err = x.ReadByte()
		if err != nil {
			return n, err
		}
	}
	return len(p), nil
}

// A tagCounter counts the attributes of the tag that the input is in.
type tagCounter struct {
	open       bool
	quote      byte // of the value that it is in, or 0
	attributes int
}

func (t *tagCounter) pass(c byte) {
	switch {
	case c == '<':
		*t = tagCounter{open: true}
	case !t.open, t.quote != 0 && c != t.quote:
	case t.quote != 0:
		t.quote = 0
	case c == '"' || c == '\'':
		t.quote = c
		t.attributes++
	case c == '>' || c == '!':
		t.open = false
	}
}

func (x *xmlReader) line() int {
	line, _ := x.decoder.InputPos()
	return line
}

// token returns nil at the end of the input.
func (x *xmlReader) token() xml.Token {
	x.held = 0
	token, err := x.decoder.Token()
	scan.Check(x.in.Err())
	if err != nil && err != io.EOF {
		x.in.FailAt(x.line(), xmlCause(err))
	}
	return token
}

// xmlCause words an error of the decoder.
func xmlCause(err error) error {
	if cause, ok := errors.AsType[*fault.Cause](err); ok {
		return cause
	}
	what := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		what = syntax.Msg
	}
	if entity, ok := strings.CutPrefix(what, "invalid character entity "); ok {
		return fault.Unsupportedf("the entity %s is not expanded", text.Quote(entity))
	}
	return fault.Newf("the XML is damaged or cut short: %s", text.Quote(what))
}

// children reads to the end of the current element, and calls visit after the start tag of
// each child. Visit must read to the child's end.
func (x *xmlReader) children(visit func(element)) { x.content(visit, nil) }

// content is children, and appends the element's own text to own, unless that is nil.
func (x *xmlReader) content(visit func(element), own *[]byte) {
	if x.depth > limit.Depth {
		x.in.FailAt(x.line(), scan.ErrDeep)
	}
	x.depth++
	defer func() { x.depth-- }()
	for {
		line := x.line()
		switch token := x.token().(type) {
		case nil, xml.EndElement:
			return
		case xml.StartElement:
			visit(element{token, line})
		case xml.CharData:
			if own != nil && len(*own) > limit.Token {
				x.in.FailAt(line, scan.ErrLongToken)
			}
			if own != nil {
				*own = append(*own, token...)
			}
		}
	}
}

// skip reads to the end of an element.
func (x *xmlReader) skip(element) { x.children(x.skip) }

// text reads to the end of the current element, and returns its own text, which is not nil.
func (x *xmlReader) text() []byte {
	own := []byte{}
	x.content(x.skip, &own)
	return own
}

// document reads the whole input, whose one element must have the given name.
func (x *xmlReader) document(root string, visit func(element)) {
	seen := false
	x.children(func(e element) {
		if !e.is(root) || seen {
			x.in.FailAt(e.line, fault.Newf("expected one element <%s>, found %s", root, text.Quote(e.Name.Local)))
		}
		seen = true
		x.children(visit)
	})
	if !seen {
		x.in.FailAt(0, fault.Newf("the input has no element <%s>", root))
	}
}

// require returns an attribute that an element must have.
func (x *xmlReader) require(e element, name string) []byte {
	value := e.attribute(name)
	if value == nil {
		x.in.FailAt(e.line, fault.Newf("this <%s> has no attribute %q", e.Name.Local, name))
	}
	return value
}
