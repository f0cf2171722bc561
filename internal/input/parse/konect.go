package parse

import (
	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/text"
)

// konect reads an edge list of the KONECT collection. In a bipartite one each side counts
// from 1, so the same number in the two columns is two vertices.
func (t *tableReader) konect() {
	l := t.readEdges()
	if l.Bipartite {
		l.in.Notef(1, "a bipartite graph: the names of the first column get an %s, and those of the second an %s",
			store.LeftSide, store.RightSide)
	}
	if l.Size == nil {
		if l.rows == 0 {
			l.in.Failf("the input holds no edge")
		}
		if !l.Bipartite && l.opts.Format == "" && l.opts.MayHaveHeader() {
			l.check = func() { l.doubtSize(l.body()) }
		}
		return
	}
	edges, left, right := l.Size[0], l.Size[1], l.Size[2]
	if l.rows < edges {
		// Not an error, since some files count an edge by its multiplicity.
		const short = "the comment declares %s, but the file lists %d; is it cut short?"
		l.in.Warn(l.SizeLine, fault.Newf(short, text.Count(edges, "edge"), l.rows))
	}
	declared := store.Graph{Vertices: left, First: 1}
	if l.Bipartite {
		declared = store.Graph{Vertices: left + right, Left: left}
	}
	if max(left, right, declared.Vertices) > limit.Items {
		l.in.FailAt(l.SizeLine, store.ErrVertices)
	}
	if declared.Vertices > l.g.Vertices {
		l.addIsolated(&declared)
	}
}

// addIsolated numbers the vertices as the size line does, so that those without an edge cost
// nothing. If their names are not such numbers, it only warns.
func (l *edgeList) addIsolated(declared *store.Graph) {
	missing := text.Count(declared.Vertices-l.g.Vertices, "vertex")
	number := make([]int32, l.g.Vertices)
	for v := range number {
		n, ok := declared.Lookup(l.g.Name(v))
		if !ok {
			l.in.Warn(l.SizeLine, fault.Newf("left out %s that the comment declares and no edge has", missing))
			return
		}
		number[v] = int32(n)
	}
	l.renumber(number)
	l.g.Names = store.Names{}
	l.g.Vertices = declared.Vertices
	l.g.First = declared.First
	l.g.Left = declared.Left
	doubt := fault.Newf("kept %s that the comment declares and no edge has", missing)
	l.in.Warn(l.SizeLine, doubt.Or(fault.AsFormat(format.EdgeList, "only the rows are meant, with one set of names")))
}
