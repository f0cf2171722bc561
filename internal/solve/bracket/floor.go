package bracket

import (
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/base/large"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// Floors give a leaf its bracket without a visit. The floor of an arc is a lower bound on the s of its
// far clause, however the rest is conditioned. For the sink-free orientations of a cubic graph, any f with
// f <= 1 - (1 - f/(1+f))^2 is a floor of every arc, and the best is 0.618.
//
// In general, each other edge of the far clause is free, or pinned, or has g(s) for an s above its own floor;
// a heavy literal may be false. Write "or" for the chance of a union of independent events, and own for the chance
// that the clause's own matrix satisfies it. By induction on the clauses in force, floors are valid if each has
//
//	floor <= own or (or over the other edges of min(free, pinned, g(their floor))).
//
// Floors start too high and are lowered until that holds everywhere. Each is rounded down to a grid, so
// the descent ends. Where it goes on for long, as between long chains, the grid grows coarser. A clause's
// last visit sets its floors to 0, which always hold, so the work is linear.

// A level is a floor, stored as the leading 16 bits of its odds as a float64. That is a
// grid of about 2%, which also lets arcs have rules in common.
type level uint16

const (
	levelShift = 47
	topLevel   = level(1023+60) << (52 - levelShift) // odds of 2^60, a floor of 1
	noLevel    = level(math.MaxUint16)               // above every floor
)

func levelUnder(s chance.Chance) level {
	odds := float64(s / max(1-s, 0x1p-60))
	return level(math.Float64bits(odds) >> levelShift)
}

func (l level) floor() chance.Chance {
	odds := math.Float64frombits(uint64(l) << levelShift)
	return chance.Chance(odds / (1 + odds))
}

// A descent lowers floors until they are valid.
type descent struct {
	*scaledKernel
	levels []level // of each arc
	given  []level // levels[a.Back] for each arc a, to save looking there
	visits []uint8 // to each clause so far
	queued []bool  // the clause awaits a visit, or has had its last
	next   []int32 // the clauses of the next round
	sorter sorter

	lastVisit uint8

	least, after []chance.Chance // for each edge of one clause: its least g, and the or of the later ones
}

// floors returns a level for each arc that leads to a clause, after at most lastVisit visits to each.
// If ctx ends, they are not valid.
func (sk *scaledKernel) floors(ctx context.Context, lastVisit uint8) []level {
	start := sk.highestLevel()
	levels := large.Filled(len(sk.Arcs), start)
	if start == 0 || start < topLevel && sk.isRegular {
		return levels
	}
	d := &descent{
		scaledKernel: sk,
		levels:       levels,
		given:        large.Filled(len(sk.Arcs), start),
		visits:       large.Zeros[uint8](int(sk.Vertices())),
		queued:       large.Filled(int(sk.Vertices()), true),
		sorter:       newSorter(sk.Vertices()),
		lastVisit:    lastVisit,
	}
	d.spreadZeros(ctx)
	d.run(ctx)
	return levels
}

// highestLevel returns a level that no floor is above: that of a formula in which every clause is as
// long as the longest, and has only the best matrices. If all clauses are alike, it is a floor of each.
func (sk *scaledKernel) highestLevel() level {
	canHitAlone := func(r rule) bool { return r.w10 > 0 }
	switch {
	case !tuned.StartingFloor.On():
		return topLevel
	case !slices.ContainsFunc(sk.curves, canHitAlone): // as in edge covers
		return 0
	case len(sk.curves) > mostMatrices || sk.longest > mostArcs:
		return topLevel
	}
	for l := topLevel; ; {
		var edge chance.Chance
		for i := range sk.curves {
			if c := &sk.curves[i]; c.hitsFar > 0 {
				edge = max(edge, c.least(l.floor()))
			}
		}
		s := sk.bestOwn
		for range sk.longest - 1 {
			s = s.Or(edge)
		}
		next := levelUnder(s * margin(sk.longest))
		if next >= l {
			return l
		}
		l = next
	}
}

// margin is a factor just below 1, which makes up for the rounding in a clause with so many arcs.
func margin(arcs int) chance.Chance { return 1 - chance.Chance(roundings(arcs))*xfloat.Ulp }

// run visits clauses in rounds, until none is queued.
func (d *descent) run(ctx context.Context) {
	round := large.Clone(d.clauses)
	for len(round) > 0 {
		for i := range poll.UpTo(ctx, len(round)) {
			d.visit(round[i])
		}
		round, d.next = d.sorter.sort(d.next), round[:0]
	}
}

// visit lowers the floors of the arcs that lead to clause c.
func (d *descent) visit(c int32) {
	arcs, first := d.Clause(c), int(d.Start[c])
	d.visits[c] = min(d.visits[c]+1, d.lastVisit)
	d.queued[c] = d.visits[c] == d.lastVisit
	if slices.Max(d.given[first:][:len(arcs)]) == 0 {
		return
	}
	d.least = slices.Grow(d.least[:0], len(arcs))[:len(arcs)]
	d.after = slices.Grow(d.after[:0], len(arcs))[:len(arcs)]
	var later chance.Chance
	for j := len(arcs) - 1; j >= 0; j-- {
		d.least[j] = d.leastChance(arcs[j], d.levels[first+j])
		d.after[j] = later
		later = later.Or(d.least[j])
	}
	grid := d.gridAt(d.visits[c])
	earlier := d.curve(d.Own[c]).free()
	for j, a := range arcs {
		l := levelUnder(earlier.Or(d.after[j]) * margin(len(arcs)))
		if l < d.given[first+j] || grid == 0 {
			d.lower(first+j, a, l&grid)
		}
		earlier = earlier.Or(d.least[j])
	}
}

// gridAt returns the mask that rounds a level down at a clause's given visit.
func (d *descent) gridAt(visit uint8) level {
	switch {
	case visit == d.lastVisit:
		return 0
	case visit <= fineVisits:
		return ^level(0)
	}
	return ^level(0) << (1 + (visit-fineVisits)/visitsPerGrid)
}

// leastChance bounds the g of an arc from below, given the level of its floor.
func (d *descent) leastChance(a kernel.Arc, l level) chance.Chance {
	if d.IsHeavy(a.To) {
		return 0
	}
	return d.curve(a.Expr).least(l.floor())
}

// lower sets the floor of the reverse of arc a, whose index is i, and queues the clause that relies on it.
func (d *descent) lower(i int, a kernel.Arc, l level) {
	d.given[i], d.levels[a.Back] = l, l
	if !d.queued[a.To] {
		d.queued[a.To] = true
		d.next = append(d.next, a.To)
	}
}
