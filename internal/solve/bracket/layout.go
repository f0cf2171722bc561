package bracket

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/large"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/base/prefetch"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// A Place names a vertex by its index in a [Layout]. Places increase in the order in which clauses come
// in force, and heavy variables come before all clauses.
type Place int32

// An arc of a layout. The arcs of a vertex are in the order of their far places. They follow
// a header, whose to is their number and whose rule is that of the vertex's own matrix.
type arc struct {
	to   Place
	rule int32
}

// The rules that every layout starts with.
const (
	rootRule     = iota // leads to the clause at the root of a tree
	positiveRule        // leads from a clause to a heavy variable that is positive there
	negatedRule
	firstRules // their number
)

// A Layout is some whole components of a kernel, laid out so that a visit to a vertex costs
// one cache miss. It never changes, so goroutines may share it.
type Layout struct {
	Heavy, Clauses []Place // in increasing order

	arcs     []arc
	rules    []rule
	smallest chance.Chance // of the coefficients of the curves
}

// NewLayout lays out the given vertices, and returns the place of each vertex of k that is
// among them. The error is the context's.
func NewLayout(
	ctx context.Context, k *kernel.Kernel, values kernel.Values[xfloat.Float], vertices []int32, threads int,
) (*Layout, []Place, error) {
	sk, err := newScaledKernel(ctx, k, values, vertices, threads)
	if err != nil {
		return nil, nil, err
	}
	b := &builder{scaledKernel: sk, places: large.Make[Place](int(k.Vertices())), layout: &Layout{smallest: 1}}
	b.typical = sk.typicalChance()
	b.index = make(map[ruleKey]int32)
	b.layout.rules = sk.rules
	copy(b.layout.rules, []rule{
		rootRule:     newRule(identity, 0, 0),
		positiveRule: literalRule(false),
		negatedRule:  literalRule(true),
	})
	// If ctx ends, these leave their work unfinished, and the pool returns the error.
	steps := []func(){
		func() { b.levels = sk.floors(ctx, maxVisits) },
		func() {
			b.layout.Heavy = b.place(sk.heavy)
			b.layout.Clauses = b.place(sk.order(ctx))
		},
	}
	if err := parallel.Each(ctx, threads, len(steps), func(i int) { steps[i]() }); err != nil {
		return nil, nil, err
	}
	b.completeCurves(ctx, vertices, threads)
	b.layout.arcs = large.Make[arc](int(b.size))
	runs := slices.Collect(slices.Chunk(vertices, verticesPerTask))
	err = parallel.For(ctx, threads, len(runs), func() func(int) {
		w := &writer{builder: b, caches: tuned.RecentRules.On()}
		return func(i int) {
			for _, v := range runs[i] {
				w.write(v)
			}
		}
	})
	return b.layout, b.places, err
}

// arcsOf returns the arcs of the vertex at p.
func (l *Layout) arcsOf(p Place) []arc { return l.arcs[p+1:][:l.arcs[p].to] }

// Size returns the number of vertices and arcs, which is above every [Place].
func (l *Layout) Size() int { return len(l.arcs) }

// A builder fills in a layout.
type builder struct {
	*scaledKernel
	layout  *Layout
	levels  []level
	places  []Place
	size    Place
	typical chance.Chance

	firstLevel []level // for each of the curves, that of the rule in its place, or noLevel

	mu    sync.Mutex // held while any other rule is looked up or added
	index map[ruleKey]int32
}

// A writer writes vertices for a builder, on one goroutine.
type writer struct {
	*builder
	caches bool // tuned.RecentRules
	// recent holds rules by their hash, so that most arcs need neither the lock nor the map.
	recent [recentRules]struct {
		key  ruleKey
		rule int32
	}
}

type ruleKey struct {
	expr  kernel.Expr
	level level
	role  role
}

// A role says what a matrix belongs to.
type role uint8

const (
	ofEdge        role = iota + 1 // or a clause's own
	ofOccurrence                  // the arc from a heavy variable to a clause
	ofHeavyWeight                 // a heavy variable's own
)

// place gives the vertices the next places, and returns those.
func (b *builder) place(vertices []int32) []Place {
	places := large.Make[Place](len(vertices))
	for i, v := range vertices {
		places[i], b.places[v] = b.size, b.size
		b.size += 1 + Place(len(b.Vertex(v)))
	}
	return places
}

// completeCurves makes each curve the rule of an arc that has it, so a million different matrices are stored once.
func (b *builder) completeCurves(ctx context.Context, vertices []int32, threads int) {
	b.firstLevel = large.Filled(len(b.curves), noLevel)
	// Where curves are few, the first vertices show most of them. Any other gets its rule from lookUp.
	for i := range poll.UpTo(ctx, min(len(vertices), verticesPerCurve*len(b.curves))) {
		v := vertices[i]
		if b.IsHeavy(v) {
			continue
		}
		b.firstLevel[b.curveOf[b.Own[v]]-1] = topLevel
		for j := b.Start[v]; j < b.Start[v+1]; j++ {
			if a := b.Arcs[j]; !b.IsHeavy(a.To) {
				b.firstLevel[b.curveOf[a.Expr]-1] = b.levels[j]
			}
		}
	}
	parallel.Runs(ctx, threads, len(b.curves), func(from, to int32) {
		smallest := chance.Chance(1)
		for c := from; c < to; c++ {
			if l := b.firstLevel[c]; l != noLevel {
				b.curves[c] = newRule(b.curves[c].curve, l.floor(), b.typical)
				smallest = min(smallest, b.curves[c].smallest())
			}
		}
		b.mu.Lock()
		defer b.mu.Unlock()
		b.layout.smallest = min(b.layout.smallest, smallest)
	})
}

// write fills in the header and the arcs of vertex v.
func (w *writer) write(v int32) {
	ownRole, arcRole := ofEdge, ofEdge
	if w.IsHeavy(v) {
		ownRole, arcRole = ofHeavyWeight, ofOccurrence
	}
	arcs := w.Vertex(v)
	w.layout.arcs[w.places[v]] = arc{Place(len(arcs)), w.ruleOf(ruleKey{w.Own[v], topLevel, ownRole})}
	record := w.layout.arcsOf(w.places[v])
	for j, a := range arcs {
		prefetch.At(&w.places[w.Ahead(w.Start[v]+int32(j), prefetch.Distance)])
		record[j].to = w.places[a.To]
		switch {
		case !w.IsHeavy(a.To):
			record[j].rule = w.ruleOf(ruleKey{a.Expr, w.levels[int(w.Start[v])+j], arcRole})
		case a.Expr == kernel.NegativeLiteral:
			record[j].rule = negatedRule
		default:
			record[j].rule = positiveRule
		}
	}
	slices.SortFunc(record, func(x, y arc) int { return cmp.Compare(x.to, y.to) })
}

func (w *writer) ruleOf(key ruleKey) int32 {
	if c := w.curveOf[key.expr] - 1; key.role == ofEdge && w.firstLevel[c] == key.level {
		return firstRules + c
	}
	slot := &w.recent[(int(key.expr)*recentStride+int(key.level))%len(w.recent)]
	if slot.key != key || !w.caches {
		slot.key, slot.rule = key, w.lookUp(key)
	}
	return slot.rule
}

// lookUp returns the index of a rule, and adds it if it is new. Indices depend on the threads, but no result does.
func (b *builder) lookUp(key ruleKey) int32 {
	b.mu.Lock()
	defer b.mu.Unlock()
	if i, ok := b.index[key]; ok {
		return i
	}
	i := int32(len(b.layout.rules))
	if len(b.index) < mostIndexed {
		b.index[key] = i
	}
	b.layout.rules = append(b.layout.rules, b.newRule(key))
	b.layout.smallest = min(b.layout.smallest, b.layout.rules[i].smallest())
	return i
}

func (b *builder) newRule(key ruleKey) rule {
	switch key.role {
	case ofOccurrence:
		return occurrenceRule(key.expr == kernel.NegativeLiteral, key.level.floor())
	case ofHeavyWeight:
		return weightRule(b.values.Of(key.expr))
	}
	return newRule(*b.curve(key.expr), key.level.floor(), b.typical)
}
