package bracket

import (
	"math"
	"math/bits"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/prefetch"
)

// A Sketcher finds the brackets that trees would, without the trees. It keeps no leaf and no list
// of children, so it can flip no coin. In return it takes many roots in one queue, and on the
// hardest formulas two thirds of the time.
//
// It is for one goroutine, and only for the ordinary case: no heavy variable, no very long clause,
// and no chance too small for plain arithmetic.
type Sketcher struct {
	*Net
	Work int64 // in units that take as long as those of [Effort.Work]

	calls   []call // the roots, and then each call after its parent
	offers  [manyArcs]offer
	leaves  [manyArcs]leaf // of the offers of one call
	levels  uint32
	longest Place // of the clauses met, in arcs
}

// An offer is an arc whose far clause may be visited.
type offer struct {
	arc
	parent int32 // the call that it leaves; a root is its own
	pull   float32
}

// A call is an offer that is taken up.
type call struct {
	offer
	s     Bracket // from the arcs that have been added up so far
	above uint64  // a Bloom filter of the places above
	last  Place   // later clauses are not in force
}

const (
	// mostCalls caps the memory of a sketch, at 3 MiB.
	mostCalls = 1 << 16
	// leastCoefficient keeps a product with any chance from rounding to 0.
	leastCoefficient = 0x1p-100
)

// NewSketcher returns nil if no tree of the net is ordinary.
func (n *Net) NewSketcher() *Sketcher {
	if len(n.Heavy) > 0 || n.smallest < leastCoefficient {
		return nil
	}
	return &Sketcher{Net: n}
}

// Sketch answers [GivenEarlier] for each root. It reports false if any of their trees is not
// ordinary, or if together they are too large.
func (s *Sketcher) Sketch(roots []Place, threshold float64) bool {
	s.calls = s.calls[:0]
	for i, p := range roots {
		s.calls = append(s.calls, call{offer: offer{arc: arc{p, rootLaw}, parent: int32(i)}, last: p})
	}
	s.levels, s.longest = 0, forkArcs
	for start := 0; start < len(s.calls); s.levels++ {
		for end := len(s.calls); start < end; {
			count := min(end-start, forksAtOnce)
			if !s.visitAll(start, count, threshold) || len(s.calls) > mostCalls {
				return false
			}
			start += count
		}
	}
	return s.addUp(len(roots))
}

// Answer returns the bracket of the i-th root.
func (s *Sketcher) Answer(i int) Bracket { return s.calls[i].s }

// Calls returns the size of the sketch.
func (s *Sketcher) Calls() int { return len(s.calls) }

// Rounding bounds the relative error of each end of each answer; see [Tree.Rounding].
func (s *Sketcher) Rounding() float64 {
	return float64(s.levels) * float64(roundings(s.longest)) * xfloat.Ulp
}

// visitAll visits some calls of the present level. It reports false at a clause that is too long.
func (s *Sketcher) visitAll(start, count int, threshold float64) bool {
	others := uint64(1)<<count - 1
	if s.levels > 0 {
		var taken uint64
		taken, others = s.visitForks(start, count, threshold)
		s.take(taken)
	}
	for ; others != 0; others &= others - 1 {
		k := start + bits.TrailingZeros64(others)
		s.longest = max(s.longest, s.arcs[s.calls[k].to].to)
		if s.longest > manyArcs {
			return false
		}
		s.take(s.visit(int32(k), threshold))
	}
	return true
}

// visit makes an offer of each arc of call k, and adds up those that stay leaves. It returns a bit
// for each of the others. Which they are cannot be predicted, so no branch depends on it.
func (s *Sketcher) visit(k int32, threshold float64) (taken uint64) {
	c := &s.calls[k]
	parent := &s.calls[c.parent]
	c.above, c.last = parent.above|signature(parent.to), parent.last
	arcs := s.arcsOf(c.to)
	s.Work += int64(1 + len(arcs))
	from, offers := parent.to, s.offers[:len(arcs)-1]
	if c == parent {
		from, offers = everything, s.offers[:len(arcs)]
	}

	known := s.laws[s.arcs[c.to].law].leaves[free].g.Lo
	all := point(known)
	for j := range offers {
		a := arcs[j+oneIf(arcs[j].to >= from)] // the arcs are in order, so this skips the one to from
		l := &s.leaves[j]
		*l = s.laws[a.law].leaves[oneIf(a.to > c.last)]
		if signature(a.to)&^parent.above == 0 {
			s.settle(l, k, a)
		}
		offers[j] = offer{arc: a, parent: k}
		all = all.plainOr(l.g)
	}
	scale := float64(c.pull) * s.laws[c.law].steepness(all)
	if c == parent {
		scale = float64((1 - all.Lo) / max(all.Lo, all.Hi/maxRatio))
	}

	sum := point(known)
	for j := range offers {
		l := &s.leaves[j]
		pull := scale * float64(l.doubt)
		offers[j].pull = float32(pull)
		isTaken := oneIf(pull > threshold)
		taken |= uint64(isTaken) << j
		sum = sum.plainOr(l.unless(isTaken))
	}
	c.s = sum
	return taken
}

// A fork is a call to a clause of three arcs, two of which lead on. No clause of a kernel has fewer, and
// brackets close slowest among these, so the hardest formulas are nearly all forks.
const (
	forkArcs, forksAtOnce = 3, 16
	forkWork              = 2.5 // where a visit takes 4
)

// visitForks is visit for the forks among some calls, in one piece. It returns a bit for each offer
// that is taken, and one for each call that it has left: no fork, or one that may lead back to its path.
func (s *Sketcher) visitForks(start, count int, threshold float64) (taken, others uint64) {
	calls, laws, arcs := s.calls, s.laws, s.arcs
	for i := count - 1; i >= 0; i-- {
		taken, others = taken<<2, others<<1
		c := &calls[start+i]
		parent := &calls[c.parent]
		fork := (*[1 + forkArcs]arc)(arcs[c.to:])
		a := fork[1+oneIf(fork[1].to >= parent.to)]
		b := fork[2+oneIf(fork[2].to >= parent.to)]
		if fork[0].to != forkArcs || signature(a.to)&^parent.above == 0 || signature(b.to)&^parent.above == 0 {
			others++
			continue
		}
		c.above, c.last = parent.above|signature(parent.to), parent.last
		x := &laws[a.law].leaves[oneIf(a.to > c.last)]
		y := &laws[b.law].leaves[oneIf(b.to > c.last)]
		known := point(laws[fork[0].law].leaves[free].g.Lo)
		scale := float64(c.pull) * laws[c.law].steepness(known.plainOr(x.g).plainOr(y.g))
		xPull, yPull := scale*float64(x.doubt), scale*float64(y.doubt)
		s.offers[i%forksAtOnce*2] = offer{a, int32(start + i), float32(xPull)}
		s.offers[i%forksAtOnce*2+1] = offer{b, int32(start + i), float32(yPull)}
		xTaken, yTaken := oneIf(xPull > threshold), oneIf(yPull > threshold)
		taken += uint64(xTaken + 2*yTaken)
		c.s = known.plainOr(x.unless(xTaken)).plainOr(y.unless(yTaken))
	}
	s.Work += int64(forkWork * float64(count-bits.OnesCount64(others)))
	return taken, others
}

// unless returns the leaf's bracket if taken is 0, and if it is 1 the point 0, which adds nothing.
func (l *leaf) unless(taken int) Bracket {
	stays := staysIfTaken[taken&1]
	return Bracket{stays * l.g.Lo, stays * l.g.Hi}
}

var staysIfTaken = [2]chance.Chance{1, 0}

// take appends a call for each offer whose bit is set.
func (s *Sketcher) take(taken uint64) {
	first, count := len(s.calls), bits.OnesCount64(taken)
	s.calls = slices.Grow(s.calls, count)[:first+count]
	calls := s.calls[first:]
	for i := range calls {
		calls[i].offer = s.offers[bits.TrailingZeros64(taken)%manyArcs]
		taken &= taken - 1
	}
	for i := range calls {
		prefetch.At(&s.arcs[calls[i].to])
	}
}

// settle makes a point of the leaf of an arc of call k, if that leads back to the path.
func (s *Sketcher) settle(l *leaf, k int32, a arc) {
	for branch := &s.calls[k]; branch.to != branch.last; branch = &s.calls[branch.parent] {
		s.Work++
		if s.calls[branch.parent].to != a.to {
			continue
		}
		*l = s.laws[a.law].leaves[free]
		if s.calls[k].to < branch.to {
			l.g = point(s.laws[a.law].pinned())
		}
		return
	}
}

// addUp adds each call to its parent, from the last. It reports whether plain arithmetic could.
func (s *Sketcher) addUp(roots int) bool {
	calls, laws := s.calls, s.laws
	least := uint64(math.MaxUint64)
	for k := len(calls) - 1; k >= roots; k-- {
		c := &calls[k]
		l := &laws[c.law]
		lo, hi := l.w10*c.s.Lo+l.w11, l.w10*c.s.Hi+l.w11
		least = min(least, rankAboveZero(lo), rankAboveZero(hi))
		ends := [2]chance.Chance{lo / (l.missesFar*c.s.Lo + l.hitsFar), hi / (l.missesFar*c.s.Hi + l.hitsFar)}
		swapped := oneIf(ends[0] > ends[1])
		parent := &calls[c.parent]
		parent.s = parent.s.plainOr(Bracket{ends[swapped], ends[1-swapped]})
	}
	for _, root := range calls[:roots] {
		if math.IsNaN(float64(root.s.Lo + root.s.Hi)) {
			return false
		}
		least = min(least, rankAboveZero(root.s.Lo), rankAboveZero(root.s.Hi))
	}
	return least >= rankAboveZero(chance.Small)
}

// rankAboveZero orders chances as usual, but puts 0 last.
func rankAboveZero(x chance.Chance) uint64 { return math.Float64bits(float64(x)) - 1 }
