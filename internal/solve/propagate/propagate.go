// Package propagate does unit propagation, with the two watched literals of Chaff.
package propagate

import (
	"context"
	"slices"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
)

type lit = clausegraph.Lit

// None stands for no clause.
const None = -1

// In a clause of more than longClause literals, the search for a watch goes on where it last stopped.
// From the start each time, it would take quadratic time to make them all false.
const longClause = 256

// A Propagator assigns literals, with all that unit propagation then forces.
//
// The first two literals of each clause are watched. As long as neither is false the
// clause can force nothing, so it is looked at only when one of them becomes false,
// and taking assignments back costs nothing.
type Propagator struct {
	ctx     context.Context
	stop    poll.Watch
	Clauses clauselist.List
	watches [][]watch     // for each literal
	resume  map[int32]int // for each long clause, where that search stopped
	IsTrue  []bool        // for each literal
	Trail   []lit         // the true literals, in order
	Reason  []int32       // for each variable with a value, the clause that forced it, or None
	Place   []int32       // for each variable with a value, where it is on the trail

	given    int32 // the clauses from this one on are learnt
	Conflict int32 // the clause that was last found false
	Visits   int64 // to clauses and their literals, so far
}

type watch struct {
	clause  int32
	blocker lit // another literal of the clause: if it is true, the clause need not be read
}

// New returns a propagator that has assigned nothing. It reorders the literals within clauses.
func New(ctx context.Context, vars int, clauses clauselist.List) Propagator {
	p := Propagator{
		ctx:     ctx,
		stop:    poll.NewWatch(ctx),
		Clauses: clauses,
		watches: make([][]watch, 2*vars),
		resume:  make(map[int32]int),
		IsTrue:  make([]bool, 2*vars),
		Reason:  make([]int32, vars),
		Place:   make([]int32, vars),
		given:   int32(clauses.Len()),
	}
	for c := range poll.UpTo(ctx, clauses.Len()) {
		p.watch(c)
	}
	return p
}

// Learn adds a clause that follows from the others, and returns its number. Its first two
// literals must be those that will lose their values first.
func (p *Propagator) Learn(clause []lit) int32 {
	c := int32(p.Clauses.Len())
	p.Clauses.Add(clause...)
	p.watch(c)
	return c
}

// Learnt returns the number of the first learnt clause, and how many there are.
func (p *Propagator) Learnt() (first int32, n int) { return p.given, p.Clauses.Len() - int(p.given) }

// Forget drops the learnt clauses that are neither kept nor a reason. The others get new numbers.
func (p *Propagator) Forget(keep func(c int32) bool) {
	for l, watches := range p.watches {
		p.Visits += int64(len(watches)) + 1
		p.watches[l] = slices.DeleteFunc(watches, func(w watch) bool { return w.clause >= p.given })
	}
	var kept clauselist.List
	for c := p.given; int(c) < p.Clauses.Len(); c++ {
		lits := p.Clauses.At(c)
		p.Visits += int64(len(lits))
		forced := slices.IndexFunc(lits, func(l lit) bool { return p.IsTrue[l] && p.Reason[l.Var()] == c })
		if forced >= 0 {
			p.Reason[lits[forced].Var()] = p.given + int32(kept.Len())
		}
		if forced >= 0 || keep(c) {
			kept.Add(lits...)
		}
	}
	p.Clauses.Start = p.Clauses.Start[:p.given+1]
	p.Clauses.Lits = p.Clauses.Lits[:p.Clauses.Start[p.given]]
	for _, lits := range kept.All() {
		p.Learn(lits)
	}
}

func (p *Propagator) watch(c int32) {
	if lits := p.Clauses.At(c); len(lits) >= 2 {
		p.watches[lits[0]] = append(p.watches[lits[0]], watch{c, lits[1]})
		p.watches[lits[1]] = append(p.watches[lits[1]], watch{c, lits[0]})
	}
}

// IsFalse reports whether the negation of l is true.
func (p *Propagator) IsFalse(l lit) bool { return p.IsTrue[l.Not()] }

// Assign makes l true, and does not propagate.
func (p *Propagator) Assign(l lit, reason int32) {
	p.IsTrue[l] = true
	p.Reason[l.Var()] = reason
	p.Place[l.Var()] = int32(len(p.Trail))
	p.Trail = append(p.Trail, l)
}

// Undo takes back all but the first n literals of the trail.
func (p *Propagator) Undo(n int) {
	for _, l := range p.Trail[n:] {
		p.IsTrue[l] = false
	}
	p.Trail = p.Trail[:n]
}

// AssumeUnits assumes the literal of each unit clause. It reports false at a conflict or an empty
// clause, and once the context has ended.
func (p *Propagator) AssumeUnits() bool {
	for c := range poll.UpTo(p.ctx, p.Clauses.Len()) {
		lits := p.Clauses.At(c)
		if len(lits) == 0 || len(lits) == 1 && (p.IsFalse(lits[0]) || !p.Assume(lits[0])) {
			return false
		}
	}
	return p.ctx.Err() == nil
}

// Assume makes l true, which must not be false, and propagates. It reports false at
// a conflict, and may do so once the context has ended.
func (p *Propagator) Assume(l lit) bool {
	if p.IsTrue[l] {
		return true
	}
	p.Assign(l, None)
	return p.Propagate(len(p.Trail) - 1)
}

// Propagate is the rest of Assume, for the literals from a place on the trail on.
func (p *Propagator) Propagate(first int) bool {
	for next := first; next < len(p.Trail); next++ {
		before := p.Visits
		if !p.falsify(p.Trail[next].Not()) {
			return false
		}
		p.stop.Add(int(p.Visits - before))
		if p.stop.Ended() {
			return false
		}
	}
	return true
}

// falsify visits the clauses that watch l, which has become false.
func (p *Propagator) falsify(l lit) bool {
	watches := p.watches[l]
	p.Visits += int64(len(watches)) + 1
	kept := watches[:0]
	for i, w := range watches {
		if p.IsTrue[w.blocker] {
			kept = append(kept, w)
			continue
		}
		lits := p.Clauses.At(w.clause)
		other := lits[0] ^ lits[1] ^ l
		w.blocker = other
		if !p.IsTrue[other] && p.moveWatch(w, lits, l) {
			continue
		}
		kept = append(kept, w)
		if p.IsFalse(other) {
			p.Conflict = w.clause
			p.watches[l] = append(kept, watches[i+1:]...)
			return false
		}
		if !p.IsTrue[other] {
			p.Assign(other, w.clause)
		}
	}
	p.watches[l] = kept
	return true
}

// moveWatch moves a watch from the false literal l to one that is not false, if it can.
func (p *Propagator) moveWatch(w watch, lits []lit, l lit) bool {
	i := 2
	if len(lits) > longClause {
		i += p.resume[w.clause] % (len(lits) - 2) // the number may have been another clause's
	}
	for read := 2; read < len(lits); read++ {
		if m := lits[i]; !p.IsFalse(m) {
			lits[0] = w.blocker
			lits[1] = m
			lits[i] = l
			p.watches[m] = append(p.watches[m], w)
			p.Visits += int64(read)
			if len(lits) > longClause {
				p.resume[w.clause] = i - 2
			}
			return true
		}
		if i++; i == len(lits) {
			i = 2
		}
	}
	p.Visits += int64(len(lits))
	return false
}
