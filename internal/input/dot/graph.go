package dot

import (
	"slices"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/store"
)

// A Graph has the nodes and the edges that Graphviz would make.
type Graph struct {
	Directed bool
	Nodes    store.Graph // by their IDs, and without edges
	Edges    []Edge
	Names    map[int]string // the attribute "name" of each node that states one, as igraph's do
}

// An Edge joins two nodes.
type Edge struct {
	store.Edge
	Line  int
	Value *ID // of the attribute that is wanted, or nil
}

// A builder makes a graph from its statements.
type builder struct {
	*Graph
	in         *scan.Reader
	strict     bool
	mentions   []int32          // the node of each ID that named one, in order
	identified map[identity]int // the edges that a later statement can name again
	keys       map[string]int32 // a number from 1 for each value of the attribute "key"
	expanded   int              // the edges stated, and the nodes gathered from subgraphs
}

// An identity is shared by the statements of one edge. In a strict graph its key is 0.
type identity struct {
	store.Edge
	key int32
}

// A mentionRange is a range of the mentions.
type mentionRange struct{ start, end int }

// A subgraph is what is kept of one, for edges to it and for opening it again.
type subgraph struct {
	nodes      []int32        // in order, each once
	pending    []mentionRange // more nodes, which are gathered only if an edge needs them
	ownDefault *ID
	children   map[string]*subgraph
}

// An end is what stands beside an edge operator: a subgraph, or else a list of nodes.
type end struct {
	subgraph *subgraph
	list     mentionRange
	line     int
}

var (
	errMentions  = fault.Limitf("the graph is past the limit of %d mentions of nodes", limit.Literals)
	errExpansion = fault.Limitf("subgraphs and lists of nodes expand past the limit of %d edges", limit.Expansion)
)

func newBuilder(in *scan.Reader) *builder {
	g := &Graph{Names: map[int]string{}}
	return &builder{Graph: g, in: in, identified: map[identity]int{}, keys: map[string]int32{}}
}

// child returns the subgraph with a name, which holds only within s.
func (s *subgraph) child(name string) *subgraph {
	if s.children == nil {
		s.children = map[string]*subgraph{}
	}
	if s.children[name] == nil {
		s.children[name] = new(subgraph)
	}
	return s.children[name]
}

func (s *subgraph) add(mentions mentionRange) {
	if mentions.start < mentions.end {
		s.pending = append(s.pending, mentions)
	}
}

func (e end) isEmpty() bool {
	return e.subgraph != nil && len(e.subgraph.nodes) == 0 && len(e.subgraph.pending) == 0
}

func (b *builder) mention(id ID) {
	v, err := b.Nodes.Vertex(id.Text)
	if len(b.mentions) == limit.Literals {
		err = errMentions
	}
	if err != nil {
		b.in.FailAt(id.Line, err)
	}
	b.mentions = append(store.Roomy(b.mentions), int32(v))
}

// members returns the nodes that an end stands for.
func (b *builder) members(e end) []int32 {
	s := e.subgraph
	if s == nil {
		return b.mentions[e.list.start:e.list.end]
	}
	if len(s.pending) > 0 {
		for _, more := range s.pending {
			s.nodes = append(s.nodes, b.mentions[more.start:more.end]...)
		}
		b.expanded += len(s.nodes)
		slices.Sort(s.nodes)
		s.nodes = slices.Compact(s.nodes)
		s.pending = nil
	}
	return s.nodes
}

// link states an edge from each node of one end to each of the other.
func (b *builder) link(from, to end, a attributes, edgeDefault *ID) {
	if from.isEmpty() || to.isEmpty() {
		return
	}
	tails, heads := b.members(from), b.members(to)
	// A mention pays for being gathered and for one edge, so only products come near the limit.
	if int64(len(tails))*int64(len(heads)) > int64(limit.Expansion+2*len(b.mentions)-b.expanded) {
		b.in.FailAt(to.line, errExpansion)
	}
	key := b.keyOf(a)
	for _, u := range tails {
		for _, v := range heads {
			b.expanded++
			b.in.Poll(b.expanded)
			i := b.edge(Edge{store.Edge{U: u, V: v}, to.line, edgeDefault}, key)
			if a.value != nil {
				b.Edges[i].Value = a.value
			}
		}
	}
}

// keyOf returns the number of a statement's key, or 0 if it has none that counts.
func (b *builder) keyOf(a attributes) int32 {
	if a.key == nil || b.strict {
		return 0
	}
	key := string(a.key.Text)
	if b.keys[key] == 0 {
		b.keys[key] = int32(len(b.keys) + 1)
	}
	return b.keys[key]
}

// edge returns the index of an edge, which it adds unless it has been stated before.
func (b *builder) edge(e Edge, key int32) int {
	if b.strict || key != 0 {
		id := identity{e.Edge, key}
		if !b.Directed {
			id.U, id.V = min(e.U, e.V), max(e.U, e.V)
		}
		if i, found := b.identified[id]; found {
			return i
		}
		b.identified[id] = len(b.Edges)
	}
	if len(b.Edges) == limit.Items {
		b.in.FailAt(e.Line, store.ErrEdges)
	}
	b.Edges = append(store.Roomy(b.Edges), e)
	return len(b.Edges) - 1
}
