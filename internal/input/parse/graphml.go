package parse

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A graphML reader takes each <graph> at the top for a graph. The nodes and edges of a graph
// within a node belong to the outer one.
type graphML struct {
	*xmlGraph
	nameKeys map[string]bool
}

// GraphML reads the graphs of a GraphML file.
func GraphML(p *Parser) {
	r := &graphML{xmlGraph: newXMLGraph(p), nameKeys: map[string]bool{}}
	r.document("graphml", func(e element) {
		switch {
		case e.is("key"):
			r.key(e)
		case e.is("graph"):
			r.within = true
			r.hasNoArcs = string(e.attribute("edgedefault")) == "undirected"
			r.children(r.member)
			r.endGraph()
		default:
			r.stray(e)
		}
	})
}

// key reads the declaration of an attribute.
func (r *graphML) key(e element) {
	id, name, domain := string(e.attribute("id")), string(e.attribute("attr.name")), string(e.attribute("for"))
	everywhere := domain == "" || domain == "all"
	if domain == "node" || everywhere {
		title := name
		if r.opts.Names {
			title = strings.ToLower(cmp.Or(name, id))
		}
		r.nameKeys[id] = title == "name" || title == "label"
	}
	if domain == "edge" || everywhere {
		r.edgeAttribute(e, name)
	} else {
		r.skip(e)
	}
}

// member reads a child of a <graph>.
func (r *graphML) member(e element) {
	switch {
	case e.is("node"):
		r.node(e)
	case e.is("edge"):
		r.edge(e, r.edgePart)
	case e.is("hyperedge"):
		r.in.FailAt(e.line, fault.Unsupportedf("hyperedges are not supported"))
	case e.is("locator"):
		r.in.FailAt(e.line, fault.Unsupportedf("a graph in another file is not supported"))
	default:
		r.stray(e)
	}
}

func (r *graphML) node(e element) {
	node, id := len(r.labels), r.require(e, "id")
	isNew := r.declare(e.line, id, "")
	if isNew && e.has("yfiles.foldertype") {
		r.groups = append(r.groups, node)
	}
	// igraph and yEd call their nodes n0, n1, ... and keep the names as data.
	digits, prefixed := bytes.CutPrefix(id, []byte("n"))
	wantsName := isNew && (r.opts.Names || prefixed && text.Numeral(digits) >= 0)
	r.children(func(child element) {
		switch {
		case child.is("graph"):
			r.children(r.member)
		case !child.is("data") || !wantsName || r.labels[node] != "":
			r.member(child)
		case r.nameKeys[string(child.attribute("key"))]:
			r.labels[node] = string(r.text())
		default:
			r.yEdLabel(node)
		}
	})
}

// yEdLabel reads to the end of the current element, and takes a label within it for a node's.
func (r *graphML) yEdLabel(node int) {
	r.children(func(e element) {
		if e.is("NodeLabel") && r.labels[node] == "" {
			r.labels[node] = string(bytes.TrimSpace(r.text()))
		} else {
			r.yEdLabel(node)
		}
	})
}

// edgePart reads a child of an edge.
func (r *graphML) edgePart(e element, found func([]byte)) {
	switch {
	case e.is("graph"):
		r.children(r.member)
	case e.is("data") && r.chanceIDs[string(e.attribute("key"))]:
		found(r.text())
	default:
		r.stray(e)
	}
}
