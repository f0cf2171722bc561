package karpluby

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"sort"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
)

// lanes is the number of trials in a batch, one in each bit of a word.
const lanes = 64

// Trials are how assignments are proposed, and which of them are hits. A trial chooses a [group] by its chance,
// makes its stem false, and draws the other variables. It hits if the first false clause is in that group.
// A hit is an exact sample of the assignments that make some clause false. Goroutines may share Trials.
type Trials struct {
	*Space
	// Both are in a random order, so that one of many false clauses comes early.
	stems, clauses clauselist.List

	start      []int32   // group i has the clauses from start[i] up to start[i+1]
	cumulative []float64 // adds up the chances that each group is chosen
	logScale   float64   // the chance of a false clause, over that of a hit
}

// Trials prepares the trials. There must be a clause.
func (c *Clauses) Trials(ctx context.Context) *Trials {
	t := c.trialsOver(c.group(ctx, 0))
	hits := t.NewBatch().Run(random.Stream(0, random.Piloting, 0))
	if bits.OnesCount64(hits) >= lanes/2 { // so a search for better groups would take longer than it saves
		return t
	}
	return c.trialsOver(c.group(ctx, mostSplits))
}

// trialsOver returns the trials of some groups, given the sum of their chances.
func (c *Clauses) trialsOver(groups []group, sum xfloat.Float) *Trials {
	t := &Trials{Space: c.Space, start: []int32{0}, logScale: sum.Log()}
	t.stems, t.clauses = clauselist.WithRoom(len(groups), len(c.Lits)), clauselist.WithRoom(c.Len(), 0)
	rng, before := random.Stream(0, random.Ordering, 0), 0.0
	for _, i := range rng.Perm(len(groups)) {
		g := groups[i]
		t.stems.Add(g.stem...)
		rng.Shuffle(len(g.clauses), func(i, j int) { g.clauses[i], g.clauses[j] = g.clauses[j], g.clauses[i] })
		for _, j := range g.clauses {
			if clause := c.At(j); len(clause) > len(g.stem) {
				t.clauses.Add(clause...)
			} else {
				t.clauses.Add() // it is the stem, and needs no second look
			}
		}
		t.start = append(t.start, int32(t.clauses.Len()))
		before += g.chance.Over(sum)
		t.cumulative = append(t.cumulative, before)
	}
	return t
}

// A Batch runs trials, for one goroutine. It draws a variable only once that is looked at.
type Batch struct {
	*Trials
	rng    *rand.Rand
	run    uint64 // counted from 1
	values []value
	chosen []uint64 // for each group, the lanes that have chosen it
	looks  int      // at literals, so far
}

type value struct {
	isTrue uint64
	drawn  uint64 // in which run
}

// NewBatch returns a batch that has not run yet.
func (t *Trials) NewBatch() *Batch {
	return &Batch{Trials: t, values: make([]value, len(t.class)), chosen: make([]uint64, len(t.cumulative))}
}

// Bytes returns the size of a batch.
func (t *Trials) Bytes() int64 { return 16*int64(len(t.class)) + 8*int64(len(t.cumulative)) }

// Run makes 64 new trials, and returns those that hit.
func (b *Batch) Run(rng *rand.Rand) (hits uint64) {
	b.rng = rng
	b.run++
	var choices [lanes]int
	for lane := range choices {
		choices[lane] = b.choose(1 << lane)
	}
	open := ^uint64(0) // the lanes that have met neither a false clause nor their own group
	for i := int32(0); open != 0; i++ {
		if suspect := b.allFalse(b.stems.At(i), open); suspect != 0 { // as are all that chose the group
			failed := b.falseInGroup(i, suspect)
			hits |= failed & b.chosen[i]
			open &^= failed | b.chosen[i]
		}
	}
	for _, i := range choices {
		b.chosen[i] = 0
	}
	return hits
}

// choose chooses a group by its chance, and makes its stem false in one lane.
func (b *Batch) choose(lane uint64) int {
	i := sort.SearchFloat64s(b.cumulative, b.rng.Float64()*b.cumulative[b.stems.Len()-1])
	b.chosen[i] |= lane
	for _, l := range b.stems.At(int32(i)) {
		wrong := lane &^ b.isFalse(l)
		b.values[l.Var()].isTrue ^= wrong
	}
	return i
}

// falseInGroup returns those of some lanes in which a clause of group i is false.
func (b *Batch) falseInGroup(i int32, among uint64) (failed uint64) {
	for j := b.start[i]; failed != among && j < b.start[i+1]; j++ {
		failed |= b.allFalse(b.clauses.At(j), among&^failed)
	}
	return failed
}

// allFalse returns those of some lanes in which all of some literals are false.
func (b *Batch) allFalse(lits []literal, among uint64) uint64 {
	for _, l := range lits {
		if among &= b.isFalse(l); among == 0 {
			break
		}
	}
	return among
}

func (b *Batch) isFalse(l literal) uint64 {
	b.looks++
	v := &b.values[l.Var()]
	if v.drawn != b.run {
		*v = value{b.law(l).draw(b.rng), b.run}
	}
	return v.isTrue ^ uint64(sign(l)-1)
}

// Value returns the lanes of the last run in which a variable of the formula is true. Ask once for each.
func (b *Batch) Value(name int) uint64 {
	if _, ok := b.index.Find(name); !ok {
		return b.rng.Uint64()
	}
	return ^b.isFalse(b.index.Literal(name))
}

// draw returns the lanes in which a variable is true. It goes by the chance of the rarer value.
func (l *law) draw(rng *rand.Rand) uint64 {
	if l.rough[0] < l.rough[1] {
		return ^flip(rng, l.rough[0])
	}
	return flip(rng, l.rough[1])
}

// flip returns 64 coins that each come up with chance p. A lane is a random number, whose binary
// digits are compared with those of p until one differs.
func flip(rng *rand.Rand, p float64) (heads uint64) {
	for tied := ^uint64(0); tied != 0 && p > 0; {
		differs := tied & rng.Uint64()
		tied &^= differs
		if p *= 2; p >= 1 {
			p--
			heads |= differs
		}
	}
	return heads
}
