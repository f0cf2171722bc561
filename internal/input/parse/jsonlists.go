package parse

import (
	"iter"
	"math"
	"strconv"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/pyjson"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// This file reads the lists of neighbours that only JSON has: those whose vertex is not in the
// list, but is its key or its place.

// neighbours yields the name of each neighbour in a list, or in an object by its key, with the
// value or the attributes of its edge.
func neighbours(list pyjson.Value) iter.Seq2[[]byte, pyjson.Value] {
	return func(yield func([]byte, pyjson.Value) bool) {
		for key, item := range list.Items() {
			name := nameOf(item)
			switch {
			case list.Kind == pyjson.Object:
				name = []byte(key)
			case item.Kind == pyjson.List && item.Len() == 2:
				name, item = nameOf(item.At(0)), item.At(1)
			case item.Kind != pyjson.Object:
				item = pyjson.Value{Line: item.Line}
			}
			if !yield(name, item) {
				return
			}
		}
	}
}

// isSquare reports whether each item has as many items as there are, none of them an object.
func isSquare(v pyjson.Value) bool {
	size := v.Len()
	for _, row := range v.Items() {
		if row.Len() != size || row.At(0).HasItems() {
			return false
		}
	}
	return true
}

// isAdjacency reports whether an object has the neighbours of each of its keys. Many of those
// must be keys too. In the numbered columns of a table they are, but there each lists itself.
func isAdjacency(object pyjson.Value) bool {
	const many = 3 // one in this many
	if object.Kind != pyjson.Object {
		return false
	}
	isKey := make(map[string]bool)
	for key, list := range object.Items() {
		isKey[key] = true
		if list.Kind == pyjson.Text {
			return false
		}
	}
	all, known, loops := 0, 0, 0
	for key, list := range object.Items() {
		for name := range neighbours(list) {
			all++
			if isKey[string(name)] {
				known++
			}
			if string(name) == key {
				loops++
			}
		}
	}
	if isSquare(object) {
		return known == all && object.At(0).Kind == pyjson.Object // a matrix with titles
	}
	return known > 0 && many*known >= all && (loops < len(isKey) || known == all && len(isKey) > 2)
}

func (r *jsonGraph) listsByKey(object pyjson.Value) {
	isMatrix := isSquare(object)
	for key, list := range object.Items() {
		r.neighboursOf([]byte(key), list, isMatrix)
	}
}

// listsOfNodes reads a list with the neighbours of each node in turn, as NetworkX writes it.
func (r *jsonGraph) listsOfNodes(lists pyjson.Value) {
	var ids [][]byte
	for _, id := range r.nodeIDs("") {
		ids = append(ids, id)
	}
	for _, list := range lists.Items() {
		if len(ids) == 0 || list.Kind != pyjson.List {
			r.in.FailAt(list.Line, fault.Newf(`expected a list of neighbours for each of the "nodes"`))
		}
		r.neighboursOf(ids[0], list, false)
		ids = ids[1:]
	}
	if len(ids) > 0 {
		r.in.Warn(lists.Line, fault.Newf(`the lists of neighbours end before the "nodes" do, at %s`, text.Quote(ids[0])))
	}
}

// neighboursOf adds a vertex and its edges. In a matrix, an entry of 0 is no edge.
func (r *jsonGraph) neighboursOf(vertex []byte, list pyjson.Value, isMatrix bool) {
	r.bothWays = true
	if r.opts.Bipartite {
		r.in.FailAt(0, ErrNoSides)
	}
	r.vertexNamed(list.Line, vertex)
	r.noteEnds(list.Line)
	if list.Kind == pyjson.Text {
		r.in.FailAt(list.Line, fault.Newf("expected the neighbours of %s", text.Quote(vertex)))
	}
	for name, edge := range neighbours(list) {
		if name == nil {
			r.in.FailAt(edge.Line, fault.Newf(`expected a neighbour, or one with an "id"`))
		}
		if x, ok := table.Entry(edge.Body); ok && x == 0 && isMatrix && list.Kind == pyjson.Object {
			continue
		}
		for _, link := range parallelLinks(edge) {
			value := nameOf(newRecord(link).values[r.opts.Weights])
			if link.Kind == pyjson.Text && table.IsValueName(r.opts.Weights) {
				value = link.Body
			}
			r.link(link.Line, vertex, name, value)
		}
	}
}

// parallelLinks unwraps the edges to one neighbour, which NetworkX numbers in a multigraph.
func parallelLinks(edge pyjson.Value) (links []pyjson.Value) {
	for key, link := range edge.Items() {
		if text.Numeral([]byte(key)) < 0 || link.Kind != pyjson.Object {
			return []pyjson.Value{edge}
		}
		links = append(links, link)
	}
	if links == nil {
		return []pyjson.Value{edge}
	}
	return links
}

// A placing describes lists of numbers as the neighbours of the vertices 0, 1, ... or 1, 2, ...
type placing struct {
	first             int // the number of the first vertex
	shortest, longest int
	loops             int
	mutual            bool // the lists agree
}

// place reports false unless every number is the place of a list. It does so too for a matrix, and
// for lists that each begin with their own vertex.
func place(lists pyjson.Value, first int) (p placing, ok bool) {
	p = placing{first: first, shortest: math.MaxInt}
	size := lists.Len()
	var edges []store.Edge
	u := 0
	for _, list := range lists.Items() {
		before := len(edges)
		for _, cell := range list.Items() {
			v := text.Numeral(cell.Body) - first
			if v < 0 || v >= size {
				return p, false
			}
			if v == u {
				p.loops++
			}
			edges = append(edges, store.Edge{U: int32(u), V: int32(v)})
		}
		p.shortest = min(p.shortest, len(edges)-before)
		p.longest = max(p.longest, len(edges)-before)
		u++
	}
	_, oneSided := unmirrored(edges)
	p.mutual = !oneSided
	return p, p.loops < size && !isSquare(lists)
}

// listsByPlace tests the reading of each list as the neighbours of the vertex that its place
// numbers, as igraph and many programs hold a graph. It reports whether it has read them so.
func (r *jsonGraph) listsByPlace(m member) bool {
	opts := r.opts.Options
	asked := opts.Format == format.AdjacencyList || isAdjacencyKey(m.key)
	if opts.Format != "" && opts.Format != format.AdjacencyList || opts.DescribeTable() || r.titles.HasItems() {
		return false
	}
	p, ok := place(m.Value, 0)
	if fromOne, fits := place(m.Value, 1); fits && (!ok || fromOne.mutual) {
		p, ok = fromOne, true
	}
	const what = "each list as the neighbours of the vertex that its place numbers, from %d"
	asLists := fault.AsFormat(format.AdjacencyList, "each lists the neighbours of a vertex")
	mayBeEdges := p.shortest >= 2 && p.longest <= 3
	agree := p.mutual && (p.loops == 0 || !mayBeEdges)
	ragged := p.shortest < p.longest && !mayBeEdges
	switch {
	case !ok:
		return false
	case agree && (p.longest != 2 || p.shortest != 2), agree && asked:
		r.in.Notef(m.Line, "read "+what, p.first)
	case ragged, asked:
		r.in.Warn(m.Line, fault.Newf("read "+what+", though the lists do not agree", p.first).Or(table.EveryRow))
	case agree && m.Len() > 3, p.longest > 3 && p.loops == 0:
		r.in.Warn(m.Line, fault.Newf("read each list as an edge").Or(asLists))
		return false
	default:
		return false
	}
	vertex := p.first
	for _, list := range m.Items() {
		r.neighboursOf([]byte(strconv.Itoa(vertex)), list, false)
		vertex++
	}
	return true
}
