package parse

// A gexf reader takes every node and edge, at whatever level and whatever time.
type gexf struct{ *xmlGraph }

// GEXF reads the one graph of a GEXF file.
func GEXF(p *Parser) {
	if p.opts.Weights == "weight" {
		p.defaultToOne()
	}
	r := gexf{newXMLGraph(p)}
	graphs := 0
	r.document("gexf", func(e element) {
		if !e.is("graph") {
			r.stray(e)
			return
		}
		graphs++
		r.hasNoArcs = string(e.attribute("defaultedgetype")) == "undirected"
		r.children(r.member)
	})
	if graphs != 1 {
		p.in.Failf("expected one <graph>, found %d", graphs)
	}
	r.settle()
}

// member reads an element within the graph.
func (r gexf) member(e element) {
	switch {
	case e.is("nodes"), e.is("edges"):
		r.children(r.member)
	case e.is("node"):
		r.declare(e.line, r.require(e, "id"), string(e.attribute("label")))
		r.children(r.member)
	case e.is("edge"):
		r.edge(e, r.edgePart)
	case e.is("attributes") && string(e.attribute("class")) == "edge":
		r.children(func(a element) { r.edgeAttribute(a, string(a.attribute("title"))) })
	default:
		r.stray(e)
	}
}

// edgePart reads an element within an edge.
func (r gexf) edgePart(e element, found func([]byte)) {
	if e.is("attvalues") {
		r.children(func(child element) { r.edgePart(child, found) })
		return
	}
	id := e.attribute("for")
	if id == nil {
		id = e.attribute("id") // as version 1.0 calls it
	}
	if e.is("attvalue") && r.chanceIDs[string(id)] {
		found(append([]byte{}, e.attribute("value")...))
	}
	r.stray(e)
}
