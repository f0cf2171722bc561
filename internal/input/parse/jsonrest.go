package parse

import (
	"slices"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/pyjson"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// The members of JSON that were not read are mostly styles and positions. These warnings point
// out those that could be a part of the graph, by their keys or by naming its vertices.

var (
	edgesKey = text.Pattern(`(?i)(edge|link|arc|connection)(s|[ _]?list)$`)
	nodesKey = text.Pattern(`(?i)(nodes|vertices|children)$`)
	sizeKey  = text.Pattern(`(?i)^(n|nv|v|order|` +
		`(n|num|number)?[ _]?(of)?[ _]?(nodes|vertices)|(node|vertex)[ _]?count)$`)
)

func (r *jsonGraph) doubtRest() {
	const depth = 4 // to which edges are looked for
	for i, m := range slices.Concat(r.rest, r.around) {
		r.within = i < len(r.rest)
		switch {
		case r.holdsEdges(m, depth):
			r.doubtSkipped(m, "hold edges")
		case r.holdsVertices(m):
			r.doubtSkipped(m, "hold vertices")
		case r.nodes == nil:
			r.doubtSize(m)
			for key, value := range m.Items() {
				r.doubtSize(member{key, value})
			}
		}
	}
	r.within = true
	for _, node := range r.eachNode {
		for key, value := range node.Items() {
			if m := (member{key, value}); value.At(0).Kind == pyjson.Object && r.holdsVertices(m) {
				r.doubtSkipped(m, "hold vertices")
				return
			}
		}
	}
}

func (r *jsonGraph) doubtSkipped(m member, could string) {
	r.warnOfPart(m.Line, "skipped %s, though it could %s", text.Quote(m.key), could)
}

func (r *jsonGraph) doubtSize(m member) {
	if size := text.Numeral(m.Body); size > r.g.Vertices && sizeKey().MatchString(m.key) {
		r.doubtSkipped(m, "mean "+text.Count(size, "vertex")+", of which the edges have fewer")
	}
}

func (r *jsonGraph) isVertex(name []byte) bool {
	_, found := r.g.Names.Find(name)
	return found && name != nil
}

// holdsVertices reports whether a member has a name that is no vertex, and is called as a list
// of nodes is, or has every vertex as well.
func (r *jsonGraph) holdsVertices(m member) bool {
	known := make(map[string]bool)
	others := false
	for key, node := range m.Items() {
		name := nameOf(node)
		if m.Kind == pyjson.Object {
			name = []byte(key)
		}
		if r.isVertex(name) {
			known[string(name)] = true
		} else {
			others = true
		}
	}
	return others && (nodesKey().MatchString(m.key) || r.nodes == nil && len(known) == r.g.Vertices)
}

// holdsEdges reports whether a member, or one within it, is called as a list of edges is, or has
// first items that mostly look like edges.
func (r *jsonGraph) holdsEdges(m member, depth int) bool {
	const enough = 20
	first := m.At(0)
	if edgesKey().MatchString(m.key) && (first.Kind == pyjson.List || first.HasItems() && m.Kind == pyjson.List) {
		return true
	}
	items, edges := 0, 0
	for key, item := range m.Items() {
		if depth > 1 && r.holdsEdges(member{key, item}, depth-1) {
			return true
		}
		if m.Kind == pyjson.Object && item.Kind != pyjson.Object {
			continue
		}
		if r.looksLikeEdge(item) {
			edges++
		}
		items++
		if items == enough {
			break
		}
	}
	mayBePositions := first.Kind == pyjson.List && number.Is(first.At(0).Body) && m.Len() == r.g.Vertices
	return 2*edges > items && !mayBePositions
}

// looksLikeEdge reports whether an item has a vertex where an edge would have an end.
func (r *jsonGraph) looksLikeEdge(item pyjson.Value) bool {
	if item.Kind == pyjson.List {
		return item.Len() <= 3 && r.mayJoin(item.At(0), item.At(1))
	}
	fields := newRecord(item)
	if _, ok := r.knownEnds(fields); ok {
		return true
	}
	keys, titled := r.keysOfEnds(fields)
	if titled && table.AreUsualTitles(keys[0], keys[1]) {
		return r.mayJoin(fields.values[keys[0]], fields.values[keys[1]])
	}
	named := make(map[string]bool) // numbers could be anything
	for _, value := range fields.values {
		for _, cell := range []pyjson.Value{value, value.At(0), value.At(1), value.At(2)} {
			if cell.Kind == pyjson.Text && r.isVertex(cell.Body) && !number.Is(cell.Body) {
				named[string(cell.Body)] = true
			}
		}
	}
	return len(named) == 2
}

// mayJoin reports whether two values are vertices. If the file lists no nodes, one may be new.
func (r *jsonGraph) mayJoin(from, to pyjson.Value) bool {
	u, v := endOf(from), endOf(to)
	if !r.isVertex(u) {
		u, v = v, u
	}
	mayBeNew := r.nodes == nil && v != nil && text.IsInt(u) == text.IsInt(v) && number.Is(u) == number.Is(v)
	return r.isVertex(u) && (r.isVertex(v) || mayBeNew)
}

// doubtTuples points out a list that was read as a name, where the other end is none.
func (r *jsonGraph) doubtTuples() {
	isTuple := func(v int32) bool { return text.BeginsWith(r.g.Names.Name(int(v)), "(") }
	i := slices.IndexFunc(r.g.Edges, func(e store.Edge) bool { return isTuple(e.U) != isTuple(e.V) })
	if i >= 0 && r.nodes == nil {
		r.in.Warn(0, fault.Newf("read a list as the name of one vertex, in the edge between %s", r.ends(r.g.Edges[i])))
	}
}
