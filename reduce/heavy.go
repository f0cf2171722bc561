package reduce

import (
	"slices"

	"github.com/twicesat/twicesat/internal/base/large"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// A variable that occurs more than twice is no edge. It is a vertex, with an edge to each of its clauses.

func (w *work) needsVertex(v int32) bool { return w.isHeavy(v) || w.isHidden(v) && w.timesSeen(v) > 0 }

// placeHeavy numbers the heavy vertices after the clauses, and makes room for all arcs. Until linkHeavy has
// added theirs, each ends where it starts. It returns the vertex of each variable, or nil if none has one.
func (w *work) placeHeavy() (vertexOf []int32) {
	for v := range w.variables() {
		if w.needsVertex(v) {
			w.Heavy = append(w.Heavy, clausegraph.HeavyVar{Var: v, Hidden: w.isHidden(v)})
		}
	}
	w.Start = w.list.Start
	if len(w.Heavy) == 0 {
		w.Arcs = large.Make[clausegraph.Arc](len(w.list.Lits))
		return nil
	}
	first := int32(w.len()) // at least 1, so 0 can mean no vertex
	vertexOf = make([]int32, w.Vars)
	for i := range poll.UpTo(w.ctx, len(w.Heavy)) {
		vertexOf[w.Heavy[i].Var] = first + i
	}
	degree := make([]int32, len(w.Heavy))
	for i := range poll.UpTo(w.ctx, len(w.list.Lits)) {
		if vertex := vertexOf[w.list.Lits[i].Var()]; vertex != 0 {
			degree[vertex-first]++
		}
	}
	w.Start = slices.Grow(w.Start, len(degree))
	arcs := len(w.list.Lits)
	for _, n := range degree {
		w.Start = append(w.Start, int32(arcs))
		arcs += int(n)
	}
	w.Arcs = large.Make[clausegraph.Arc](arcs)
	return vertexOf
}

// linkHeavy joins the heavy vertices to their clauses.
func (w *work) linkHeavy(vertexOf []int32) {
	if vertexOf == nil {
		return
	}
	for c := range w.clauses() {
		for i := w.list.Start[c]; i < w.list.Start[c+1]; i++ {
			vertex := vertexOf[w.list.Lits[i].Var()]
			if vertex == 0 {
				continue
			}
			back := w.Start[vertex+1]
			w.Start[vertex+1]++
			w.Arcs[i] = clausegraph.MakeArc(w.list.Lits[i], clausegraph.Heavy, vertex, back)
			w.Arcs[back] = clausegraph.MakeArc(w.list.Lits[i], clausegraph.Heavy, c, i)
		}
	}
}
