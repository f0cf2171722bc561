package parse

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/twicesat/twicesat/internal/input/dot"
	"github.com/twicesat/twicesat/internal/input/fault"
)

// DOT reads the graphs of a file in the language of Graphviz.
func DOT(p *Parser) {
	source := dot.NewReader(p.in, dot.Options{Attribute: p.opts.Weights, Lenient: p.opts.Lenient, Decode: p.decode})
	for g := source.Next(); g != nil; g = source.Next() {
		p.g.Names, p.g.Vertices = g.Nodes.Names, g.Nodes.Vertices
		p.heed(fault.Lenient)
		p.dotEdges(g.Edges)
		p.showDOTNames(g.Names)
		p.hasNoArcs = !g.Directed
		p.endGraph()
	}
}

func (p *Parser) dotEdges(edges []dot.Edge) {
	var last *dot.ID
	for _, e := range edges {
		switch {
		case e.Value == nil:
			p.unstated = nil
		case e.Value != last: // edges in a row may have one value, which is parsed once
			p.setDefault(e.Value.Text)
		}
		last = e.Value
		if e.Value != nil {
			e.Line = e.Value.Line
		}
		p.edgeAt(e.Line, int(e.U), int(e.V), nil)
	}
}

// dotEscapes undoes what package report writes beside entities: a doubled backslash, and for
// what SVG cannot hold, the entity of a control's picture or the digits of a non-character.
var dotEscapes = func() *strings.Replacer {
	const controlPictures = 0x2400
	pairs := []string{`\\`, `\`, "&#x2421;", "\x7f", `\xefbfbe`, "\ufffe", `\xefbfbf`, "\uffff"}
	for control := range ' ' {
		pairs = append(pairs, fmt.Sprintf("&#x%x;", controlPictures+control), string(control))
	}
	return strings.NewReplacer(pairs...)
}()

// showDOTNames calls each vertex as Graphviz would show its ID, or by its attribute "name" if
// all IDs are just numbers in order.
func (p *Parser) showDOTNames(names map[int]string) {
	shown := make([]string, p.g.Vertices)
	differs := false
	numbered := len(names) == p.g.Vertices
	for v := range shown {
		numbered = numbered && p.g.Name(v) == strconv.Itoa(v) && names[v] != ""
	}
	for v := range shown {
		id := p.g.Name(v)
		shown[v] = id
		if numbered {
			shown[v] = names[v]
		}
		shown[v] = unescapeEntities(dotEscapes.Replace(shown[v]))
		differs = differs || shown[v] != id
	}
	if differs {
		p.setNames(shown)
	}
}
