package parse

import (
	"cmp"
	"strings"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A nodeList is the list of nodes that a file declares, as in GML or GraphML. Edges refer to nodes
// by id, and may come before them. So while a graph is read, its vertices are the ids that its
// edges have used. At the end, settle replaces those by the declared nodes.
type nodeList struct {
	*Parser
	ids        store.Names
	labels     []string // of each node, or ""
	firstLines []int    // on which an edge first refers to each id
	groups     []int    // the nodes that an editor drew only as a frame round others

	alias func(id []byte) []byte // if not nil, gives the id to try for one that no node has
}

// declare adds a node, unless it has the id of another and reading is lenient.
func (r *nodeList) declare(line int, id []byte, label string) (isNew bool) {
	if _, found := r.ids.Find(id); found {
		r.tolerate(line, "a second node has the id %s", text.Quote(id))
		return false
	}
	if r.ids.Len() == limit.Items {
		r.in.FailAt(line, store.ErrVertices)
	}
	r.ids.Add(id)
	r.labels = append(r.labels, label)
	return true
}

// link adds an edge between two ids.
func (r *nodeList) link(line int, source, target, value []byte) {
	r.connect(line, source, target, value)
	r.noteEnds(line)
}

// noteEnds remembers the line of the ids that are new.
func (r *nodeList) noteEnds(line int) {
	for len(r.firstLines) < r.g.Vertices {
		r.firstLines = append(r.firstLines, line)
	}
}

// settle gives the graph the declared nodes as its vertices, in their order, and calls them
// by their labels if those tell them apart. A file without nodes has those of its edges.
func (r *nodeList) settle() {
	r.dropGroups()
	declared := r.ids.Len()
	if declared == 0 {
		return
	}
	r.heed(fault.Lenient)
	number := make([]int32, r.g.Vertices)
	for v := range number {
		id := r.g.Names.Name(v)
		node, found := r.ids.Find(id)
		if !found && r.alias != nil {
			node, found = r.ids.Find(r.alias(id))
		}
		if !found && r.ids.Len() == declared {
			r.tolerate(r.firstLines[v], "this edge has the end %s, which is not among the nodes", text.Quote(id))
		}
		if !found {
			node = r.ids.Len()
			r.declare(r.firstLines[v], id, "")
		}
		number[v] = int32(node)
	}
	if r.ids.Len() > declared && r.ids.Len() > len(number) {
		r.in.Warn(0, fault.Newf("some nodes have no edge, so the ends that are not among the nodes may mean those"))
	}
	r.renumber(number)
	r.g.Names = r.ids
	r.g.Vertices = r.ids.Len()
	r.rename(r.labels)
}

// dropGroups leaves out the groups that are the end of no edge.
func (r *nodeList) dropGroups() {
	dropped := make(map[int]bool)
	for _, node := range r.groups {
		if _, hasEdge := r.g.Names.Find(r.ids.Name(node)); !hasEdge {
			dropped[node] = true
		}
	}
	if len(dropped) == 0 {
		return
	}
	var ids store.Names
	var labels []string
	var example string
	for node, label := range r.labels {
		if dropped[node] {
			example = cmp.Or(example, label, string(r.ids.Name(node)))
			continue
		}
		ids.Add(r.ids.Name(node))
		labels = append(labels, label)
	}
	r.ids, r.labels = ids, labels
	const doubt = "left out %s, such as %s; a group of nodes is a vertex only if it has an edge"
	r.in.Warn(0, fault.Newf(doubt, text.Count(len(dropped), "group"), text.Quote(example)))
}

// endGraph settles the graph, ends it, and empties the nodeList for the next.
func (r *nodeList) endGraph() {
	r.settle()
	*r = nodeList{Parser: r.Parser}
	r.Parser.endGraph()
}

// renumber gives the ends of every edge their new numbers.
func (p *Parser) renumber(number []int32) {
	for i, e := range p.g.Edges {
		p.g.Edges[i] = store.Edge{U: number[e.U], V: number[e.V]}
	}
}

// doubtSkipped warns, once in a graph, if a skipped element or list could be a vertex or an edge.
// Has reports whether it has an attribute, whose name is given in lower case.
func (p *Parser) doubtSkipped(line int, name string, has func(attribute string) bool) {
	doubtful := has("source") && has("target")
	switch strings.ToLower(name) {
	case "node", "vertex":
		doubtful = doubtful || has("id") || has("label") || has("name")
	case "edge", "arc", "link", "hyperedge":
		doubtful = doubtful || has("id") || has("source") || has("from")
	case "include":
		doubtful = doubtful || has("href")
	}
	if doubtful && !p.strayed {
		p.strayed = true
		const skipped = "skipped %s, which could be part of the graph; the format has no such thing in this place"
		p.warnOfPart(line, skipped, text.Quote(name))
	}
}
