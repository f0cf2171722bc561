package junction

import (
	"cmp"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
	"github.com/twicesat/twicesat/internal/solve/order"
)

// A network is some clauses over nodes. The first nodes are the variables of the
// clause graph that occur in them; the others are links, which cutting added.
type network struct {
	r       *clausegraph.Reduction
	vars    []int32 // in increasing order
	nodes   int32
	clauses clauselist.List // of nodes
}

func newNetwork(r *clausegraph.Reduction, vertices []int32) *network {
	n := &network{r: r}
	clauses := slices.DeleteFunc(slices.Clone(vertices), func(v int32) bool { return v >= r.Clauses() })
	for _, c := range clauses {
		for _, a := range r.Clause(c) {
			n.vars = append(n.vars, a.Lit().Var())
		}
	}
	index := clauselist.Renumber(n.vars)
	n.vars = slices.Clone(index.Names)
	n.nodes = int32(len(n.vars))
	var lits []clausegraph.Lit
	for _, c := range clauses {
		lits = lits[:0]
		for _, a := range r.Clause(c) {
			node := index.Of(int(a.Lit().Var()))
			lits = append(lits, clausegraph.MakeLit(node, a.Lit().Negated()))
		}
		n.clauses.Add(lits...)
	}
	return n
}

// weights returns those of a node's being false and true.
func (n *network) weights(node int32) [2]xfloat.Float {
	if isLink := int(node) >= len(n.vars); isLink {
		return [2]xfloat.Float{xfloat.New(1), xfloat.New(1)}
	}
	w := n.r.Weight(n.vars[node])
	return [2]xfloat.Float{xfloat.Abs(w[1]), xfloat.Abs(w[0])}
}

func (n *network) longest() int {
	longest := 0
	for _, clause := range n.clauses.All() {
		longest = max(longest, len(clause))
	}
	return longest
}

// cut returns the network in which each clause of more than the given length, which
// is 3 or more, is a chain. A link of the chain is true if and only if one of the
// literals before it is. It is a function of the variables, so no chance changes.
//
// The chain takes the literals by the rank of their nodes. If each subtree of an
// elimination is a range of ranks, the chain enters and leaves it at most once.
func (n *network) cut(length int, rank []int32) *network {
	short := &network{r: n.r, vars: n.vars, nodes: n.nodes}
	add := short.clauses.Add
	byRank := func(a, b clausegraph.Lit) int { return cmp.Compare(rank[a.Var()], rank[b.Var()]) }
	for _, clause := range n.clauses.All() {
		if len(clause) <= length {
			add(clause...)
			continue
		}
		lits := slices.SortedFunc(slices.Values(clause), byRank)
		last := len(lits) - 1
		before := lits[0]
		for _, l := range lits[1 : last-1] {
			link := clausegraph.MakeLit(short.nodes, false)
			short.nodes++
			add(link.Not(), before, l)
			add(link, before.Not())
			add(link, l.Not())
			before = link
		}
		add(before, lits[last-1], lits[last])
	}
	return short
}

// primal returns the graph that joins the nodes which share a clause.
func (n *network) primal() order.Graph {
	g := make(order.Graph, n.nodes)
	for _, clause := range n.clauses.All() {
		for i, a := range clause {
			for _, b := range clause[:i] {
				g[a.Var()] = append(g[a.Var()], b.Var())
				g[b.Var()] = append(g[b.Var()], a.Var())
			}
		}
	}
	for node, neighbours := range g {
		slices.Sort(neighbours)
		g[node] = slices.Compact(neighbours)
	}
	return g
}

// incidence returns the graph that joins each node to its clauses, which are
// numbered after the nodes.
func (n *network) incidence() order.Graph {
	g := make(order.Graph, int(n.nodes)+n.clauses.Len())
	for i, clause := range n.clauses.All() {
		c := n.nodes + i
		for _, l := range clause {
			g[c] = append(g[c], l.Var())
			g[l.Var()] = append(g[l.Var()], c)
		}
	}
	return g
}
