// Package dot reads the language of Graphviz, within the limits.
//
// It follows the grammar at graphviz.org/doc/info/lang.html, and Graphviz itself where that takes
// more: a list of nodes, "a, b", may stand for a node. Either edge operator will do in any graph.
//
// The parser is its own because gonum's holds a whole tree, recurses without a bound, keeps no
// lines, and refuses lists of nodes and joined strings.
package dot

import (
	"bytes"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

// Options adjust a Reader.
type Options struct {
	Attribute string              // the one of edges whose values are wanted, if any
	Lenient   bool                // a word that Graphviz would split is one name
	Decode    func([]byte) []byte // is applied to each ID
}

// A Reader reads the graphs of an input.
type Reader struct {
	lexer
	opts      Options
	token     token // the next
	tolerated bool  // a word that Graphviz would split has been met
	graph     *builder
}

// NewReader returns a reader of the input.
func NewReader(in *scan.Reader, opts Options) *Reader {
	return &Reader{lexer: lexer{in: in, decode: opts.Decode}, opts: opts}
}

// Next returns the next graph, or nil at the end. It may fail; see [scan.Try].
func (r *Reader) Next() *Graph {
	r.token = r.next()
	r.accept(";")
	if r.token.sign == endOfInput {
		return nil
	}
	r.graph = newBuilder(r.in)
	g := r.graph.Graph
	r.graph.strict = r.accept("strict")
	g.Directed = r.accept("digraph")
	if !g.Directed {
		r.expect("graph")
	}
	r.accept(anID)
	r.statements(scope{subgraph: new(subgraph)})
	r.graph = nil // the rest of it is large, and of no more use
	return g
}

// accept consumes the next token if it has the given sign.
func (r *Reader) accept(sign string) bool {
	if r.token.sign != sign {
		return false
	}
	r.token = r.next()
	return true
}

// expect consumes the next token, which must have the given sign.
func (r *Reader) expect(sign string) token {
	t := r.token
	switch {
	case r.accept(sign):
	case t.sign == endOfInput:
		r.in.FailAt(t.Line, fault.Newf("the file ends within a graph; is it cut short?"))
	case t.sign == arrow:
		r.in.FailAt(t.Line, fault.Newf("unexpected edge operator in DOT"))
	case t.sign == anID:
		r.in.FailAt(t.Line, fault.Newf("unexpected %s in DOT", text.Quote(t.Text)))
	default:
		r.in.FailAt(t.Line, fault.Newf("unexpected %s in DOT", text.Quote(t.sign)))
	}
	return t
}

// A scope is one pair of braces.
type scope struct {
	*subgraph
	depth     int
	inherited *ID // the default of the edges around it
}

// edgeDefault returns the value of a new edge that states none, or nil.
func (s scope) edgeDefault() *ID {
	if s.ownDefault != nil {
		return s.ownDefault
	}
	return s.inherited
}

// statements reads from an opening brace up to its closing one, which stays the next token.
func (r *Reader) statements(s scope) {
	if s.depth > limit.Depth {
		r.in.Fail(scan.ErrDeep)
	}
	r.expect("{")
	for r.token.sign != "}" {
		r.statement(s)
		r.accept(";")
	}
}

func (r *Reader) statement(s scope) {
	first := r.token
	switch {
	case r.accept("graph"), r.accept("node"), r.accept("edge"):
		if r.token.sign != "[" {
			r.expect("[")
		}
		if a := r.attributes(); first.sign == "edge" && a.value != nil {
			s.ownDefault = a.value
		}
	case !r.accept(anID):
		r.chain(s, r.end(s))
	case r.accept("="):
		r.expect(anID)
	default:
		r.chain(s, r.nodes(first))
	}
}

var errLongStatement = fault.Limitf("a statement is past the limit of %d edge operators", limit.Statement)

// chain reads the rest of a statement of nodes or of edges. As in Graphviz, the edges are made
// at its end, so a subgraph stands for all the nodes that it has by then.
func (r *Reader) chain(s scope, first end) {
	ends := []end{first}
	for r.accept(arrow) {
		ends = append(ends, r.end(s))
		if len(ends) > limit.Statement {
			r.in.Fail(errLongStatement)
		}
	}
	a := r.attributes()
	if isOneNode := len(ends) == 1 && first.list.end == first.list.start+1; isOneNode && a.name != nil {
		r.graph.Names[int(r.graph.mentions[first.list.start])] = string(a.name.Text)
	}
	for i := 1; i < len(ends); i++ {
		r.graph.link(ends[i-1], ends[i], a, s.edgeDefault())
	}
}

// end reads a list of nodes or a subgraph.
func (r *Reader) end(s scope) end {
	if r.token.sign != "subgraph" && r.token.sign != "{" {
		return r.nodes(r.expect(anID))
	}
	inner := scope{subgraph: new(subgraph), depth: s.depth + 1, inherited: s.edgeDefault()}
	if r.accept("subgraph") && r.token.sign == anID {
		inner.subgraph = s.child(string(r.expect(anID).Text))
	}
	start := len(r.graph.mentions)
	r.statements(inner)
	inner.add(mentionRange{start, len(r.graph.mentions)})
	return end{subgraph: inner.subgraph, line: r.expect("}").Line}
}

// nodes reads a list of nodes, whose first ID has been consumed. Their ports are dropped.
func (r *Reader) nodes(id token) end {
	start := len(r.graph.mentions)
	for {
		if id.splits && !r.tolerated {
			r.tolerated = true
			const split = "%s is not one name to Graphviz unless it is in quotes"
			scan.Check(r.in.Tolerate(r.opts.Lenient, id.Line, split, text.Quote(id.Text)))
		}
		r.graph.mention(id.ID)
		for range 2 { // a port, and a point of the compass
			if r.accept(":") {
				r.expect(anID)
			}
		}
		if !r.accept(",") {
			return end{list: mentionRange{start, len(r.graph.mentions)}, line: id.Line}
		}
		id = r.expect(anID)
	}
}

// attributes are those of a statement that matter. Each is nil if it is not stated.
type attributes struct{ value, key, name *ID }

// attributes reads any number of lists in brackets.
func (r *Reader) attributes() (a attributes) {
	for r.accept("[") {
		for !r.accept("]") {
			key := string(r.expect(anID).Text)
			r.expect("=")
			value := r.expect(anID).ID
			switch key {
			case "key":
				a.key = new(value)
			case "name":
				a.name = new(value)
			}
			if key != "" && key == r.opts.Attribute {
				a.value = &ID{bytes.TrimSpace(value.Text), value.Line}
			}
			if !r.accept(",") {
				r.accept(";")
			}
		}
	}
	return a
}
