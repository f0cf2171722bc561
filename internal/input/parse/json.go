package parse

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/pyjson"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A jsonGraph is a graph being read from JSON, or from what Python prints. That is one of
//
//	{"nodes": [NODE, ...], "links": EDGES}    or "edges", or "adjacency"
//	EDGES
//
// where a NODE is a name or {"id": NAME}, and EDGES are the rows of a table (jsonrows.go) or lists
// of neighbours (jsonlists.go). A name may be a tuple. Cytoscape, the JSON Graph Format and others
// wrap these in further objects. What is left over is looked at too (jsonrest.go).
type jsonGraph struct {
	*nodeList
	parts
}

// The parts of a graph are the members of its object, by role.
type parts struct {
	nodes, edges, rest     []member
	around                 []member     // of the objects that wrap this graph, and perhaps others
	titles                 pyjson.Value // of the columns of the edges, if they stand apart
	multigraph, undirected bool
}

type member struct {
	key string
	pyjson.Value
}

// JSON reads the graphs of a file of JSON, or of what Python prints.
func JSON(p *Parser) {
	document := pyjson.Parse(p.in, p.decode)
	if p.opts.Format == format.JSON {
		p.opts.Format = "" // which kind of table it holds is still open
	}
	r := &jsonGraph{nodeList: &nodeList{Parser: p}}
	if document.Len() == 1 && !r.isOneEdge(document.At(0)) {
		document = document.At(0)
	}
	graphs := r.graphsIn(document, mostWrappers)
	if graphs == nil {
		graphs = []parts{{edges: []member{{"", document}}}}
	}
	for _, r.parts = range graphs {
		r.read()
	}
}

// isOneEdge reports whether the only value of a file is an edge, and does not hold them all.
func (r *jsonGraph) isOneEdge(v pyjson.Value) bool {
	if v.Kind == pyjson.List {
		return v.At(0).Kind == pyjson.Text && v.At(2).Kind != pyjson.Text
	}
	fields := newRecord(v)
	keys, ok := r.knownEnds(fields)
	return ok && fields.values[keys[0]].Kind == pyjson.Text && r.gather(v).edges == nil
}

// gather sorts the members of an object. One called "graph" or "elements" supplies what the others
// lack; beyond that, it holds the graph's attributes.
func (r *jsonGraph) gather(object pyjson.Value) (all parts) {
	var inner []member
	for key, value := range object.Items() {
		m := member{key, value}
		switch role := strings.ToLower(key); {
		case role == "multigraph":
			all.multigraph = text.Is(value.Body, "true")
		case role == "directed":
			all.undirected = text.Is(value.Body, "false")
		case (role == "nodes" || role == "vertices") && value.HasItems():
			all.nodes = append(all.nodes, m)
		case slices.Contains([]string{"links", "edges", "adjacency", "elements"}, role) && value.Kind == pyjson.List:
			all.edges = append(all.edges, member{role, value})
		case (role == "graph" || role == "elements") && value.Kind == pyjson.Object:
			inner = append(inner, m)
		default:
			all.rest = append(all.rest, m)
		}
	}
	for _, m := range inner {
		within := r.gather(m.Value)
		all.multigraph = all.multigraph || within.multigraph
		all.undirected = all.undirected || within.undirected
		if all.nodes == nil {
			all.nodes = within.nodes
		}
		if all.edges == nil && within.edges != nil {
			all.edges = within.edges
			all.rest = append(all.rest, within.rest...)
		} else {
			all.rest = append(all.rest, m)
		}
	}
	return all
}

// mostWrappers is how deep a graph is looked for. Each level may look at all those below it.
const mostWrappers = 6

// graphsIn finds the objects that hold edges, down to the given depth. If there are several,
// each must list its nodes, or they might be vertices with their own edges.
func (r *jsonGraph) graphsIn(v pyjson.Value, depth int) (found []parts) {
	if depth == 0 {
		return nil
	}
	var outer parts
	switch v.Kind {
	case pyjson.Object:
		outer = r.gather(v)
		r.findEdges(&outer, v)
		if outer.edges != nil {
			return []parts{outer}
		}
		var rest []member
		for _, m := range outer.rest {
			within := r.graphsIn(m.Value, depth-1)
			found = append(found, within...)
			if within == nil {
				rest = append(rest, m)
			}
		}
		outer.rest = append(rest, outer.nodes...)
	case pyjson.List:
		if first := v.At(0); first.Kind != pyjson.Object || r.isEdge(newRecord(first)) {
			return nil
		}
		for _, item := range v.Items() {
			within := r.graphsIn(item, depth-1)
			if within == nil {
				return nil
			}
			found = append(found, within...)
		}
	}
	if found == nil || len(found) > 1 && slices.ContainsFunc(found, func(g parts) bool { return g.nodes == nil }) {
		return nil
	}
	found[0].around = append(found[0].around, outer.rest...)
	return found
}

func isAdjacencyKey(key string) bool { return strings.HasPrefix(strings.ToLower(key), "adj") }

// findEdges gives a graph that has no edges under a usual key its one other member that holds some.
func (r *jsonGraph) findEdges(g *parts, object pyjson.Value) {
	onlyNodes := func(m member) bool { return m.key == "elements" && !r.someEdge(m.Value) }
	if !table.Every(g.edges, onlyNodes) {
		return
	}
	titles := object.Get("columns") // as pandas splits a table
	isEdges := func(m member) bool {
		first := m.At(0)
		isSplit := m.key == "data" && first.Kind == pyjson.List && titles.Kind == pyjson.List
		isRecords := m.Kind == pyjson.List && first.Kind == pyjson.Object && r.isEdge(newRecord(first))
		isLists := isAdjacencyKey(m.key) && first.Kind == pyjson.List && m.Kind == pyjson.List ||
			(isAdjacencyKey(m.key) || m.key == "graph") && isAdjacency(m.Value)
		isCalledSo := edgesKey().MatchString(m.key) && first.HasItems() && !first.At(0).HasItems()
		return isSplit || isRecords || isLists || isCalledSo
	}
	i := slices.IndexFunc(g.rest, isEdges)
	if i < 0 || slices.ContainsFunc(g.rest[i+1:], isEdges) {
		return
	}
	if g.rest[i].key == "data" {
		g.titles = titles
	}
	g.edges = append(g.edges, g.rest[i])
	g.rest = slices.Delete(g.rest, i, i+1)
	g.rest = slices.DeleteFunc(g.rest, func(m member) bool { return m.key == "index" && g.titles.HasItems() })
}

func (r *jsonGraph) read() {
	r.g.Format = format.JSON
	r.hasNoArcs = r.undirected
	r.isMultigraph = r.multigraph
	for _, m := range slices.Concat(r.edges, r.rest, r.around) {
		if strings.EqualFold(m.key, "hyperedges") && m.Len() > 0 {
			r.in.FailAt(m.Line, fault.Unsupportedf("hyperedges are not supported"))
		}
	}
	if r.opts.Bipartite && r.nodes != nil {
		r.in.FailAt(0, ErrNoSides)
	}
	for _, m := range r.edges {
		r.readEdges(m)
	}
	if r.bothWays {
		r.dropMirrors(0)
	}
	r.declareNodes()
	r.doubtTuples()
	r.resolvePlaces()
	r.settle()
	r.doubtRest()
	*r.nodeList = nodeList{Parser: r.Parser}
	r.Parser.endGraph()
}

var errNoGraph = fault.Unsupportedf(`this JSON holds no graph that can be read: expected "nodes" and "links", ` +
	"the rows or columns of a table, or lists of neighbours")

// readEdges tells the ways to hold edges apart.
func (r *jsonGraph) readEdges(m member) {
	first := m.At(0)
	switch {
	case m.Kind == pyjson.List && m.Len() == 0:
	case m.Kind == pyjson.List && first.Kind == pyjson.Object:
		mixed := m.key == "elements" || m.key == "" && first.Get("data").Kind == pyjson.Object && r.someEdge(m.Value)
		if mixed {
			r.nodes = append(r.nodes, member{"elements", m.Value})
		}
		r.records(recordsOf(m.Value, func(element record) bool { return !mixed || !r.isNode(element) }))
	case isAdjacencyKey(m.key) && m.Kind == pyjson.List && r.nodes != nil && !isSquare(m.Value):
		r.listsOfNodes(m.Value)
	case m.Kind == pyjson.List:
		r.lists(m)
	case first.Kind == pyjson.Object && r.isEdge(newRecord(first)) && !isAdjacency(m.Value):
		r.records(recordsOf(m.Value, func(record) bool { return true }))
	case r.isColumns(m.Value):
		r.columns(m.Value)
	case isAdjacency(m.Value) || m.Kind == pyjson.Object && r.opts.Format == format.AdjacencyList:
		r.listsByKey(m.Value)
	default:
		r.in.FailAt(m.Line, errNoGraph)
	}
}

// eachNode yields the nodes, each with its key if they are in an object.
func (r *jsonGraph) eachNode(yield func(string, pyjson.Value) bool) {
	for _, m := range r.nodes {
		for key, node := range m.Items() {
			if (m.key != "elements" || r.isNode(newRecord(node))) && !yield(key, node) {
				return
			}
		}
	}
}

// nodeID returns what identifies a node best, or else its place.
func nodeID(key string, node pyjson.Value, place int) []byte {
	if key != "" {
		return []byte(key)
	}
	if node.Kind == pyjson.List && node.At(1).Kind == pyjson.Object { // a name and its attributes
		node = node.At(0)
	}
	if id := nameOf(node); id != nil {
		return id
	}
	return []byte(strconv.Itoa(place))
}

// declareNodes calls the nodes by their usual ids, unless only another id, such as "uid", gives
// every end of an edge.
func (r *jsonGraph) declareNodes() {
	idKey := ""
	for _, first := range r.eachNode {
		keys := newRecord(first).keys
		keys = keys[:min(len(keys), mostKeys)]
		others := slices.DeleteFunc(keys, func(key string) bool { return !table.IsIDTitle(key) })
		if i := slices.IndexFunc(append([]string{""}, others...), r.coversEnds); i > 0 {
			idKey = others[i-1]
		}
		break
	}
	for line, id := range r.nodeIDs(idKey) {
		r.declare(line, id, "")
	}
}

// nodeIDs yields the line of each node and its value under idKey, or else its usual id.
func (r *jsonGraph) nodeIDs(idKey string) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		place := 0
		for key, node := range r.eachNode {
			id := nodeID(key, node, place)
			if idKey != "" {
				id = nameOf(newRecord(node).values[idKey])
			}
			if !yield(node.Line, id) {
				return
			}
			place++
		}
	}
}

// coversEnds reports whether every end of an edge is the id of just one node.
func (r *jsonGraph) coversEnds(idKey string) bool {
	nodes := make([]int, r.g.Vertices)
	for _, id := range r.nodeIDs(idKey) {
		if v, found := r.g.Names.Find(id); found {
			nodes[v]++
		}
	}
	return table.Every(nodes, func(n int) bool { return n == 1 })
}

// resolvePlaces handles the edges of D3, whose ends are indexes into the list of nodes, by
// replacing each index with its node's id. Ends are taken for indexes if all of them are numbers
// below the number of nodes, and no id is a number.
func (r *jsonGraph) resolvePlaces() {
	for node := range r.ids.Len() {
		if text.Numeral(r.ids.Name(node)) >= 0 {
			return
		}
	}
	var ends store.Names
	for v := range r.g.Vertices {
		place := text.Numeral(r.g.Names.Name(v))
		if place < 0 || place >= r.ids.Len() {
			return
		}
		ends.Add(r.ids.Name(place))
	}
	r.g.Names = ends
}
