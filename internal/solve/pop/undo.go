package pop

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// Undoer is popping with undo, which is exact with same-sign edges too. There the
// paper's algorithm is biased, because two sinks can share an edge.
//
// Call a clause exempt if nobody has to satisfy it: it is satisfied already, or we
// are in the middle of asking whether it is. To ask, make it exempt and draw its
// undrawn variables until one satisfies it or none is left. To draw a variable,
// flip a coin. If the coin misses a far clause that is not exempt, ask about that
// clause; if it is a sink, forget the coin and all that was drawn or made exempt
// since, and flip again. That is a pop.
//
// By induction on the number of clauses that are not exempt, each variable is drawn
// by rejection from its law in a uniform solution of those clauses, given what was
// drawn before; a rejected attempt leaves no trace. So the sample is uniform.
//
// With fair coins and no unit clause, a clause passes after at most (k+1)(k+2) flips on average, if k
// others are not exempt. docs/method.md has the proof.
type Undoer struct {
	*clausegraph.Graph
	rings   []Ring
	coin    coins
	chances []float64 // that each variable is true; nil if the coins are fair
	state   []uint8   // of each variable: undrawn, or drawn plus its value
	exempt  []bool
	trail   []int32 // the variables drawn and, complemented, the clauses made exempt
	// Questions can nest as deep as the formula is long, so they have their own stack.
	waiting []question

	// Only a pilot sets limits on the flips: of all, of one clause, and so of the present clause.
	mostFlips, stepFlips, limit float64
	flips                       int64
}

const undrawn, drawn = 0, 2

// A question is a clause that is being asked about, and how far that has come.
type question struct {
	clause, arc int32
	trail       int32 // the length of the trail before the arc's coin
}

func NewUndoer(g *clausegraph.Graph, rings []Ring) *Undoer {
	u := &Undoer{Graph: g, rings: rings, state: make([]uint8, g.Vars), exempt: make([]bool, g.Clauses())}
	u.mostFlips, u.stepFlips, u.limit = math.Inf(1), math.Inf(1), math.Inf(1)
	return u
}

func (u *Undoer) Run(ctx context.Context, rng *rand.Rand, values []uint64, pops []int64) error {
	u.coin = coins{rng: rng}
	orientRings(ctx, u.rings, values)
	for lane := range pops {
		u.reset()
		for c := range u.Clauses() {
			if poll.Ended(ctx, int(c)) {
				return ctx.Err()
			}
			if u.exempt[c] {
				continue
			}
			pops[lane] += u.satisfy(ctx, c)
			if u.isOverLimit() {
				return ErrSlow
			}
		}
		u.drawRest()
		u.write(values, lane)
	}
	return ctx.Err()
}

// reset forgets the last sample. Only the rings are satisfied already.
func (u *Undoer) reset() {
	clear(u.exempt)
	clear(u.state)
	for _, r := range u.rings {
		for _, a := range r {
			u.exempt[a.To] = true
		}
	}
}

// drawRest draws the variables that no clause has needed, unless their fair coins will do.
func (u *Undoer) drawRest() {
	if u.chances == nil {
		return
	}
	for _, a := range u.Arcs {
		if v := a.Lit().Var(); u.state[v] == undrawn {
			u.state[v] = u.flip(v)
		}
	}
}

// write puts the sample in a lane. An undrawn variable keeps its fair coin.
func (u *Undoer) write(values []uint64, lane int) {
	for v, state := range u.state {
		isDrawn, value := uint64(state/drawn), uint64(state%drawn)
		values[v] = values[v]&^(isDrawn<<lane) | value<<lane
	}
}

// satisfy asks about the root until it is satisfied, and returns the pops.
func (u *Undoer) satisfy(ctx context.Context, root int32) (pops int64) {
	u.exempt[root] = true
	u.limit = min(u.mostFlips, float64(u.flips)+u.stepFlips)
	for {
		satisfied, more := u.ask(ctx, root)
		pops += more
		if satisfied || u.mustStop(ctx) {
			return pops
		}
		u.undo(0)
	}
}

func (u *Undoer) isOverLimit() bool { return float64(u.flips) > u.limit }

func (u *Undoer) mustStop(ctx context.Context) bool { return u.isOverLimit() || ctx.Err() != nil }

// ask reports whether an exempt clause is satisfied, and leaves on the trail what it drew to find out.
func (u *Undoer) ask(ctx context.Context, root int32) (satisfied bool, pops int64) {
	u.trail = u.trail[:0]
	u.waiting = u.waiting[:0]
	q := question{clause: root, arc: u.Start[root]}
	for {
		isSink := q.arc == u.Start[q.clause+1]
		if isSink {
			pops++
			if len(u.waiting) == 0 || u.mustStop(ctx) {
				return false, pops
			}
			q = u.resume()
			u.undo(q.trail)
		}
		a := u.Arcs[q.arc]
		v := a.Lit().Var()
		if u.state[v] == undrawn {
			q.trail = int32(len(u.trail))
			mustAsk := u.draw(a)
			if mustAsk {
				u.waiting = append(u.waiting, q)
				q = question{clause: a.To, arc: u.Start[a.To]}
				continue
			}
		}
		switch {
		case u.state[v] == falsifying(a):
			q.arc++
		case len(u.waiting) > 0: // q is satisfied, so the coin that asked about it stands
			q = u.resume()
		default:
			return true, pops
		}
	}
}

// falsifying returns the state in which an arc's variable misses the near clause.
func falsifying(a clausegraph.Arc) uint8 { return drawn | uint8(a.Lit()&1) }

// draw flips the coin of an arc's variable, and makes the far clause exempt. It
// reports whether that clause is left wanting, and so must be asked about.
func (u *Undoer) draw(a clausegraph.Arc) bool {
	v := a.Lit().Var()
	u.flips++
	u.state[v] = u.flip(v)
	u.trail = append(u.trail, v)
	if a.Kind() == clausegraph.Private || u.exempt[a.To] {
		return false
	}
	u.exempt[a.To] = true
	u.trail = append(u.trail, ^a.To)
	missesNear := u.state[v] == falsifying(a)
	return missesNear == (a.Kind() == clausegraph.SameSign)
}

// flip returns a new state for a variable.
func (u *Undoer) flip(v int32) uint8 {
	if u.chances == nil {
		return drawn | u.coin.flip()
	}
	var value uint8
	if u.coin.rng.Float64() < u.chances[v] {
		value = 1
	}
	return drawn | value
}

// resume returns the latest question that waits.
func (u *Undoer) resume() question {
	last := len(u.waiting) - 1
	q := u.waiting[last]
	u.waiting = u.waiting[:last]
	return q
}

// undo forgets all but the given length of the trail.
func (u *Undoer) undo(length int32) {
	for _, x := range u.trail[length:] {
		if x < 0 {
			u.exempt[^x] = false
		} else {
			u.state[x] = undrawn
		}
	}
	u.trail = u.trail[:length]
}
