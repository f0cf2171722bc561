package parse

import (
	"bytes"
	"errors"

	"github.com/twicesat/twicesat/internal/input/number"
)

// An xmlGraph is what the readers of GraphML and GEXF have in common. Both declare the attributes
// of edges, each with an id and a name. The chance is the one with the wanted name, or else with
// that for its id, declared or not.
type xmlGraph struct {
	*xmlReader
	*nodeList
	chanceIDs map[string]bool              // GraphML may have one for each type
	named     bool                         // they were found by name
	ofFormat  func() (number.Value, error) // the default if the file declares none, or nil
}

func newXMLGraph(p *Parser) *xmlGraph {
	ids := map[string]bool{p.opts.Weights: p.weighted()}
	return &xmlGraph{xmlReader: newXMLReader(p.in), nodeList: &nodeList{Parser: p}, chanceIDs: ids, ofFormat: p.unstated}
}

var (
	errLateChance = errors.New("the attribute with the chance is declared after edges")
	errTwoChances = errors.New("this edge has several chances, or one that changes with time")
)

// edgeAttribute reads the declaration of an attribute of edges.
func (r *xmlGraph) edgeAttribute(e element, name string) {
	id := string(e.attribute("id"))
	named := name == r.opts.Weights
	if !r.weighted() || !named && (r.named || id != r.opts.Weights) {
		r.skip(e)
		return
	}
	if len(r.g.Edges) > 0 {
		r.in.FailAt(e.line, errLateChance)
	}
	if named && !r.named {
		r.named = true
		clear(r.chanceIDs)
		r.unstated = r.ofFormat
	}
	r.chanceIDs[id] = true
	r.children(func(child element) {
		if child.is("default") {
			r.setDefault(r.text())
		} else {
			r.skip(child)
		}
	})
}

// stray reads to the end of an element that the format has no use for where it stands.
func (r *xmlGraph) stray(e element) {
	if e.is("data") { // it may hold anything, such as yEd's <Arrows source="none" target="none">
		r.skip(e)
		return
	}
	r.doubtSkipped(e.line, e.Name.Local, e.has)
	r.children(r.stray)
}

// edge reads an edge. Visit reads each child, and passes the values of the chance to found.
func (r *xmlGraph) edge(e element, visit func(child element, found func([]byte))) {
	source, target := r.require(e, "source"), r.require(e, "target")
	var chance []byte
	found := func(value []byte) {
		if chance != nil && !bytes.Equal(chance, value) {
			r.in.FailAt(e.line, errTwoChances)
		}
		chance = value
	}
	r.children(func(child element) { visit(child, found) })
	if chance == nil {
		chance = e.attribute(r.opts.Weights)
	}
	r.link(e.line, source, target, chance)
}
