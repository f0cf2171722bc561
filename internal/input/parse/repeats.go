package parse

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/text"
)

var (
	keepRepeats   = fault.Choice{If: "each listing is an edge of its own", Option: fault.Multigraph}
	keepParallels = fault.Choice{If: "an arc and its reverse are one edge", Option: fault.MergeOpposite}
)

// Repeats describe the listings that repeat an earlier pair.
type repeats struct {
	count    int
	parallel int        // those that are links of their own; the others mirror an arc
	links    int        // pairs other than loops
	example  store.Edge // the first of those, or else the first of all
}

// mergeRepeats counts the edges that repeat an earlier pair, and drops them unless the graph is
// a multigraph.
func (p *Parser) mergeRepeats() {
	m := &p.repeats
	merges := !p.opts.Multigraph
	seen := newPairSet(len(p.g.Edges))
	p.keepEdges(0, func(_ int, e store.Edge) bool {
		before := seen.add(e)
		if before == 0 {
			if e.U != e.V {
				m.links++
			}
			return true
		}
		if m.count == 0 && merges && p.weighted() {
			p.compareChances() // now, while no edge has been dropped
		}
		isParallel := before&wayOf(e) != 0
		if m.count == 0 || isParallel && m.parallel == 0 {
			m.example = e
		}
		if isParallel {
			m.parallel++
		}
		m.count++
		return !merges
	})
	if !merges && p.opts.MergeOpposite {
		p.mergeOpposite()
	}
}

// mergeOpposite drops each arc that is the reverse of an earlier one, which no other has been
// merged with, and agrees with it in its chance.
func (p *Parser) mergeOpposite() {
	type arc struct {
		store.Edge
		chance string
	}
	single := make(map[arc]int)         // how many such arcs have met no reverse
	waiting := make(map[store.Edge]int) // the same, whatever their chances
	take := func(a arc) bool {
		if single[a] == 0 || a.U == a.V {
			return false
		}
		single[a]--
		waiting[a.Edge]--
		return true
	}
	warned := false
	p.keepEdges(0, func(i int, e store.Edge) bool {
		chance, complement := "", ""
		if p.weighted() {
			chance = p.g.Chances.Each[i].Rat().String()
			complement = p.g.Chances.Each[i].Complement().Rat().String()
		}
		if p.opts.Oriented && take(arc{reverse(e), complement}) {
			return false
		}
		if !take(arc{reverse(e), chance}) {
			single[arc{e, chance}]++
			waiting[e]++
			return true
		}
		if p.opts.Oriented && !warned {
			warned = true
			p.in.Warn(p.lines[i], fault.Newf(oneChance+"that is listed first", p.ends(e)))
		}
		return false
	})
	for i, e := range p.g.Edges {
		if e.U != e.V && waiting[e] > 0 && waiting[reverse(e)] > 0 {
			const differ = "the arc between %s has another chance than its reverse"
			p.in.FailAt(p.lines[i], fault.Newf(differ, p.ends(e)))
		}
	}
}

const oneChance = "the edge between %s is listed both ways with one chance, which goes to the way "

func reverse(e store.Edge) store.Edge { return store.Edge{U: e.V, V: e.U} }

// keepEdges asks about each edge in order, from the given one on, and drops those that keep refuses
// together with their chances.
func (p *Parser) keepEdges(start int, keep func(i int, e store.Edge) bool) {
	edges, chances := p.g.Edges, p.g.Chances.Each
	kept := start
	for i := start; i < len(edges); i++ {
		p.in.Poll(i)
		if !keep(i, edges[i]) {
			continue
		}
		edges[kept] = edges[i]
		if chances != nil {
			chances[kept] = chances[i]
			p.lines[kept] = p.lines[i]
		}
		kept++
	}
	p.g.Edges = edges[:kept]
	if chances != nil {
		p.g.Chances.Each = chances[:kept]
		p.lines = p.lines[:kept]
	}
}

// compareChances refuses to merge two listings of a pair that give it different chances.
func (p *Parser) compareChances() {
	edges, chances := p.g.Edges, p.g.Chances.Each
	firsts := make(map[uint64]int, len(edges))
	warned := false
	for i, e := range edges {
		p.in.Poll(i)
		first, repeated := firsts[pairKey(e)]
		if !repeated {
			firsts[pairKey(e)] = i
			continue
		}
		opposed := p.opts.Oriented && e != edges[first]
		switch {
		case opposed && chances[i].Complement().Equal(chances[first]):
		case !chances[i].Equal(chances[first]):
			cause := fault.Newf("the edge between %s has another chance on line %d", p.ends(e), p.lines[first])
			p.in.FailAt(p.lines[i], cause.Or(keepRepeats))
		case opposed && !warned:
			warned = true
			p.in.Warn(p.lines[i], fault.Newf(oneChance+"of line %d", p.ends(e), p.lines[first]))
		}
	}
}

// reportRepeats warns of merged parallel links, since that changes the answer. Arcs that only
// mirror each other get a note, and so do undirected edges if all are listed from both ends.
func (p *Parser) reportRepeats() {
	m := p.repeats
	if m.count == 0 || p.opts.Multigraph {
		return
	}
	pairs := text.Count(m.count, "repeated pair")
	notice := fault.Notice{Text: fmt.Sprintf("merged %s, such as %s", pairs, p.ends(m.example))}
	notice.Choices = []fault.Choice{keepRepeats}
	notice.Warning = m.parallel > 0 || p.hasNoArcs && m.count < m.links
	if m.parallel > 0 && m.parallel < m.count {
		notice.Choices = append(notice.Choices, keepParallels)
	}
	if p.isMultigraph {
		notice.Text += ", though the file declares a multigraph"
		notice.Warning = true
	}
	p.in.Notify(notice)
}

// pairKey is the same for both ways to list a pair.
func pairKey(e store.Edge) uint64 { return uint64(min(e.U, e.V))<<32 | uint64(max(e.U, e.V)) }

// A pairSet is a hash set of pairs whose size is known beforehand. Every edge of every file
// goes through it, and it takes about a third of the instructions of a map (BenchmarkPairSet).
type pairSet struct {
	slots      []uint64 // each 0, or a key plus 1 with its ways; their number is a power of 2
	shift      int
	multiplier uint64 // random, so that no file can be built to collide
}

func newPairSet(pairs int) pairSet {
	size := bits.Len(uint(pairs * 3 / 2)) // at most two thirds of the slots get filled
	return pairSet{slots: make([]uint64, 1<<size), shift: 64 - size, multiplier: rand.Uint64() | 1}
}

// The ways in which a pair can be listed are bits above those of its key.
const (
	fromLower  uint64 = 1 << 62
	fromHigher uint64 = 1 << 63
	eitherWay         = fromLower | fromHigher
)

func wayOf(e store.Edge) uint64 {
	if e.U <= e.V {
		return fromLower
	}
	return fromHigher
}

// add returns the ways in which the pair was listed before, which is 0 if it is new.
func (s *pairSet) add(e store.Edge) (before uint64) {
	key := pairKey(e) + 1
	high, low := bits.Mul64(key, s.multiplier)
	i := (high ^ low) * s.multiplier >> s.shift
	for s.slots[i] != 0 && s.slots[i]&^eitherWay != key {
		i = (i + 1) & uint64(len(s.slots)-1)
	}
	before = s.slots[i] & eitherWay
	s.slots[i] |= key | wayOf(e)
	return before
}

// dropMirrors keeps one listing of each edge from the given one on, if all those are listed from
// both ends with the same chance, as in a symmetric matrix. It reports whether that is so.
func (p *Parser) dropMirrors(start int) bool {
	if _, found := unmirrored(p.g.Edges[start:]); found || p.weighted() && !p.chancesAreMirrored(start) {
		return false
	}
	p.keepEdges(start, func(_ int, e store.Edge) bool { return e.U <= e.V })
	return true
}

func (p *Parser) chancesAreMirrored(start int) bool {
	chances := make(map[store.Edge]number.Value, len(p.g.Edges)-start)
	for i, e := range p.g.Edges[start:] {
		chance := p.g.Chances.Each[start+i]
		if mirrored, ok := chances[reverse(e)]; ok && !mirrored.Equal(chance) {
			return false
		}
		chances[e] = chance
	}
	return true
}

// unmirrored finds an edge that is listed more often from its first end than from its second.
func unmirrored(edges []store.Edge) (e store.Edge, found bool) {
	upward := make([]uint64, 0, len(edges)/2+1)
	downward := make([]uint64, 0, len(edges)/2+1)
	for _, e := range edges {
		if e.U < e.V {
			upward = append(upward, pairKey(e))
		} else if e.U > e.V {
			downward = append(downward, pairKey(e))
		}
	}
	const pastAll = 1 << 63
	upward, downward = append(upward, pastAll), append(downward, pastAll)
	slices.Sort(upward)
	slices.Sort(downward)
	for i, up := range upward {
		switch down := downward[i]; {
		case up < down:
			return store.Edge{U: int32(up >> 32), V: int32(up)}, true
		case down < up:
			return store.Edge{U: int32(down), V: int32(down >> 32)}, true
		}
	}
	return store.Edge{}, false
}
