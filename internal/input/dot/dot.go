// Package dot parses the language of Graphviz with gonum's parser, within the limits.
//
// That parser takes a whole text, holds its whole tree, recurses without a bound, keeps no
// lines, and knows no "a" + "b". So a lexer stands before it. It hands over a graph's
// statements in batches, with a number in place of each ID, by which its text and line can
// be had. Directions mean nothing here, so every graph is handed over as a digraph.
package dot

import (
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

// batchSize is the number of tokens after which a batch ends with its statement. It makes
// the cost of starting a parser negligible.
const batchSize = 4096

// A Reader reads the graphs of an input.
type Reader struct {
	lexer
	batch []token
	held  *token // the first of the next batch
	open  bool   // the closing brace of the current graph is still to come
}

// NewReader returns a reader that passes each ID through decode.
func NewReader(in *scan.Reader, decode func([]byte) []byte) *Reader {
	return &Reader{lexer: lexer{in: in, decode: decode}}
}

// NextGraph reads up to the opening brace of the next graph. It reports false at the end.
func (r *Reader) NextGraph() (strict, ok bool, err error) {
	t, err := r.next()
	if err != nil || t.sign == endOfInput {
		return false, false, err
	}
	if t.sign == "strict" {
		strict = true
		t, err = r.next()
	}
	if err != nil || t.sign != "graph" && t.sign != "digraph" {
		return false, false, r.unexpected(t, err)
	}
	t, err = r.next()
	if err == nil && t.sign == "" { // the graph's name
		t, err = r.next()
	}
	if err != nil || t.sign != "{" {
		return false, false, r.unexpected(t, err)
	}
	r.open = true
	return strict, true, nil
}

// unexpected returns err or, if that is nil, an error about the token.
func (r *Reader) unexpected(t token, err error) error {
	switch {
	case err != nil:
		return err
	case t.sign == endOfInput:
		return r.in.ErrorAt(t.Line, fault.Newf("the file ends within a graph; is it cut short?"))
	case t.sign == arrow:
		return r.in.ErrorAt(t.Line, fault.Newf("unexpected edge operator in DOT"))
	case t.sign != "":
		t.Text = []byte(t.sign)
	}
	return r.in.ErrorAt(t.Line, fault.Newf("unexpected %s in DOT", text.Quote(t.Text)))
}

// More reports whether the current graph has statements left.
func (r *Reader) More() bool { return r.open }

var errorLine = text.Pattern(`line=(\d+)|^(\d+):\d+`)

// Statements returns the next statements of the current graph. Their IDs are to be looked
// up with ID, before the next call.
func (r *Reader) Statements() ([]ast.Stmt, error) {
	if err := r.fillBatch(); err != nil {
		return nil, err
	}
	source := []byte("digraph {") // and token i on line i+1, so that an error tells its token
	for i, t := range r.batch {
		if t.sign == "" {
			source = strconv.AppendInt(source, int64(i), 10)
		}
		source = append(append(source, t.sign...), '\n')
	}
	file, err := dot.ParseBytes(append(source, '}'))
	if err == nil {
		return file.Graphs[0].Stmts, nil
	}
	at := len(r.batch)
	if match := errorLine().FindStringSubmatch(err.Error()); match != nil {
		at, _ = strconv.Atoi(match[1] + match[2])
	}
	return nil, r.unexpected(r.batch[min(max(at, 1), len(r.batch))-1], nil)
}

// ID returns the ID that the parser knows by a number.
func (r *Reader) ID(number string) ID {
	i, _ := strconv.Atoi(number) // Statements wrote it
	return r.batch[i].ID
}

var errLongStatement = fault.Limitf("a statement or a subgraph is past the limit of %d words and signs",
	limit.Statement)

func (r *Reader) fillBatch() error {
	r.batch = r.batch[:0]
	if r.held != nil {
		r.batch = append(r.batch, *r.held)
		r.held = nil
	}
	depth := 0 // of braces and brackets within the graph
	for {
		t, err := r.next()
		if err != nil || t.sign == endOfInput {
			return r.unexpected(t, err)
		}
		if depth == 0 && len(r.batch) >= batchSize && beginsStatement(r.batch[len(r.batch)-1], t) {
			r.held = new(t)
			return nil
		}
		switch t.sign {
		case "{", "[":
			depth++
		case "}", "]":
			depth--
		}
		switch {
		case depth < 0 && t.sign == "}":
			r.open = false
			return nil
		case depth < 0:
			return r.unexpected(t, nil)
		case depth > limit.Depth:
			return r.in.Here(scan.ErrDeep)
		case len(r.batch) > batchSize+limit.Statement:
			return r.in.Here(errLongStatement)
		}
		r.batch = append(r.batch, t)
	}
}

// beginsStatement reports whether t, outside all braces and brackets, cannot belong to the
// statement of the token before it.
func beginsStatement(before, t token) bool {
	switch before.sign {
	case ";":
		return true
	case "", "]", "}":
		nameOfSubgraph := before.sign == "" && t.sign == "{"
		return t.sign == "" || slices.Contains(keywords, t.sign) || t.sign == "{" && !nameOfSubgraph
	}
	return false
}
