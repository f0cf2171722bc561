package reduce

import (
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// This file is the reduction's idea. A clause is a vertex, and a variable is the edge between the two clauses that it
// occurs in. Each literal becomes an arc, which is that edge seen from one end. So in
//
//	a: 1 2     b: -1 3     c: 2 -3 4
//
// variable 1 is an oriented edge, which satisfies just one of a and b, and so is 3. Variable 2 is a same-sign edge, which
// satisfies both a and c or neither. Variable 4 is private to c. A false clause is a sink.

// link makes the graph of the clauses.
func (w *work) link() {
	vertexOf := w.placeHeavy()
	pairs := w.pairOccurrences()
	parallel.Runs(w.ctx, w.threads, w.len(), func(from, to int32) {
		for c := from; c < to; c++ {
			for i := w.list.Start[c]; i < w.list.Start[c+1]; i++ {
				w.Arcs[i] = arcTo(w.list.Lits[i], pairs.other(c, i))
			}
		}
	})
	w.linkHeavy(vertexOf) // in place of the arcs that their literals have just been given
	w.classify()
}

// arcTo returns the arc of a literal, given the other occurrence of its variable.
func arcTo(l lit, other occurrence) clausegraph.Arc {
	switch {
	case other == nowhere:
		return clausegraph.MakeArc(l, clausegraph.Private, -1, -1)
	case other.negated() == l.Negated():
		return clausegraph.MakeArc(l, clausegraph.SameSign, other.clause, other.arc())
	}
	return clausegraph.MakeArc(l, clausegraph.Oriented, other.clause, other.arc())
}

// classify records which variables are in the graph, and how many are edges of each kind.
func (w *work) classify() {
	for v := range w.variables() {
		switch {
		case w.timesSeen(v) > 0:
			w.States[v] = clausegraph.Linked
		case w.isHidden(v):
			w.States[v] = clausegraph.Hidden
		}
		switch {
		case w.timesSeen(v) == 0 || w.needsVertex(v):
		case w.timesSeen(v) == 1:
			w.Edges[clausegraph.Private]++
		case w.occurrences[clausegraph.MakeLit(v, false)] == 1:
			w.Edges[clausegraph.Oriented]++
		default:
			w.Edges[clausegraph.SameSign]++
		}
	}
}
