package simplify

import (
	"context"
	"iter"
	"slices"
	"time"

	"github.com/twicesat/twicesat/internal/base/marks"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
)

// A simplifier holds the clauses, indexed by literal. A clause never changes: it is
// removed and another added, so that the index can drop the old one lazily.
type simplifier struct {
	*Formula
	ctx   context.Context
	watch poll.Watch

	clauses   clauselist.List
	removed   []bool
	collected []bool  // for each clause, that it is in the list being made
	index     lists   // the clauses of each literal, and perhaps some removed ones
	uses      []int32 // in how many clauses each literal is

	isTrue     []bool // for each literal
	trail      []lit  // the true literals: the fixed ones, then those of a probe
	propagated int    // how many of the fixed ones are gone from the clauses
	conflict   bool

	toEliminate queue   // variables whose clauses changed
	toSubsume   queue   // variables of new clauses
	toMerge     queue   // variables of new binary clauses
	hidden      []int32 // see hiddenVariables
	changes     int

	lasting     []int32 // hidden variables that an earlier run could not remove
	hasResolved bool    // resolveHidden has removed a variable

	lastKeptVar, lastKeptClause int32 // the latest that a probe left in place

	work, limit int64
	patience    time.Duration // with the solver, before the formula's size is allowed for

	marked  marks.Set[lit] // for any step, but not across add
	inAdded marks.Set[lit]
	added   []lit

	definer  definer
	resolver resolver
	merger   merger
}

func positive(v int32) lit { return clausegraph.MakeLit(v, false) }

func bothSigns(v int32) [2]lit { return [2]lit{positive(v), positive(v).Not()} }

func newSimplifier(ctx context.Context, f *Formula) *simplifier {
	vars := len(f.Roles)
	s := &simplifier{
		Formula:        f,
		ctx:            ctx,
		watch:          poll.NewWatch(ctx),
		isTrue:         make([]bool, 2*vars),
		toEliminate:    newQueue(vars),
		toSubsume:      newQueue(vars),
		toMerge:        newQueue(vars),
		lastKeptVar:    -1,
		lastKeptClause: noClause,
		patience:       basePatience,
		limit:          baseWork + workPerLit*int64(len(f.Lits)),
		marked:         marks.New[lit](2 * vars),
		inAdded:        marks.New[lit](2 * vars),
	}
	s.load()
	for v := range s.variables() {
		isHidden := s.isHidden(v) && s.timesUsed(v) > 0
		if isHidden {
			s.hidden = append(s.hidden, v)
		}
		if isHidden || s.isHeavy(v) {
			s.toEliminate.push(v)
			s.toSubsume.push(v)
			s.toMerge.push(v)
		}
	}
	return s
}

func (s *simplifier) load() {
	s.clauses = clauselist.List{Start: slices.Clip(s.Start), Lits: slices.Clip(s.Lits)}
	s.removed = make([]bool, s.Len())
	s.collected = make([]bool, s.Len())
	occurrences := s.ByLiteral(s.ctx, len(s.Roles))
	s.index = lists{slots: make([]slot, 2*len(s.Roles)), items: occurrences.Clauses}
	s.uses = occurrences.Start[:2*len(s.Roles)] // each entry is read before it is overwritten
	for l := range poll.UpTo(s.ctx, len(s.uses)) {
		start, size := occurrences.Start[l], len(occurrences.Of(l))
		s.index.slots[l] = slot{uint32(start), uint32(size), uint32(size)}
		s.uses[l] = int32(size)
		slices.Reverse(s.index.at(l)) // new clauses will follow the old ones
	}
}

// export writes the clauses back, with a unit clause for each fixed literal.
func (s *simplifier) export() {
	s.List = clauselist.List{Start: []int32{0}}
	if s.conflict {
		s.List.Add()
	} else {
		for c := range poll.UpTo(s.ctx, len(s.removed)) {
			if !s.removed[c] {
				s.List.Add(s.clause(c)...)
			}
		}
		for i := range poll.UpTo(s.ctx, len(s.trail)) {
			s.List.Add(s.trail[i])
		}
	}
	for v := range s.variables() {
		if s.Roles[v] != determined {
			continue
		}
		s.Roles[v] = Hidden
		if s.timesUsed(v) > 0 {
			s.Roles[v] = Counted
		}
	}
}

func (s *simplifier) variables() iter.Seq[int32] { return poll.UpTo(s.ctx, len(s.Roles)) }
func (s *simplifier) clause(c int32) []lit       { return s.clauses.At(c) }
func (s *simplifier) size(c int32) int           { return len(s.clause(c)) }
func (s *simplifier) isHeavy(v int32) bool       { return s.timesUsed(v) > 2 }
func (s *simplifier) isHidden(v int32) bool      { return s.Roles[v] == Hidden }
func (s *simplifier) isAssigned(l lit) bool      { return s.isTrue[l] || s.isTrue[l.Not()] }

func (s *simplifier) timesUsed(v int32) int {
	return int(s.uses[positive(v)] + s.uses[positive(v).Not()])
}

func (s *simplifier) clausesLeft() (n int) {
	for _, isRemoved := range s.removed {
		if !isRemoved {
			n++
		}
	}
	return n
}

// heavyUses returns how often heavy variables occur in all.
func (s *simplifier) heavyUses() (n int64) {
	for v := range s.variables() {
		if s.isHeavy(v) {
			n += int64(s.timesUsed(v))
		}
	}
	return n
}

// where returns the variables that occur and meet a condition.
func (s *simplifier) where(condition func(v int32) bool) (vars []int32) {
	s.spend(len(s.Roles))
	for v := range s.variables() {
		if s.timesUsed(v) > 0 && condition(v) {
			vars = append(vars, v)
		}
	}
	return vars
}

// clausesOf returns the clauses with literal l. The list stays as it is while clauses
// are added and removed, until the next call for l.
func (s *simplifier) clausesOf(l lit) []int32 {
	list := s.index.at(int32(l))
	s.spend(len(list))
	if len(list) > int(s.uses[l]) {
		list = slices.DeleteFunc(list, func(c int32) bool { return s.removed[c] })
		s.index.slots[l].size = uint32(len(list))
	}
	return list
}

// clausesAt returns the clauses of some variables, each once.
func (s *simplifier) clausesAt(vars []int32) (clauses []int32) {
	for i := range poll.UpTo(s.ctx, len(vars)) {
		clauses = s.collect(clauses, vars[i])
	}
	s.release(clauses)
	return clauses
}

// region returns the clauses nearest to some variables, up to about most literals. It goes only
// through variables that meet a condition, and leaves the positive literals of those marked.
func (s *simplifier) region(vars []int32, condition func(v int32) bool, most int) (clauses []int32) {
	s.marked.Clear()
	reach := func(v int32) {
		if !s.marked.Has(positive(v)) && condition(v) {
			s.marked.Add(positive(v))
			clauses = s.collect(clauses, v)
		}
	}
	for _, v := range vars {
		reach(v)
	}
	n := 0
	for ; n < len(clauses) && most > 0 && !poll.Ended(s.ctx, n); n++ {
		lits := s.clause(clauses[n])
		most -= len(lits)
		s.spend(len(lits))
		for _, l := range lits {
			reach(l.Var())
		}
	}
	s.release(clauses)
	return clauses[:n]
}

func anyVariable(int32) bool { return true }

// collect appends the clauses of v that are not yet collected.
func (s *simplifier) collect(clauses []int32, v int32) []int32 {
	for _, l := range bothSigns(v) {
		for _, c := range s.clausesOf(l) {
			if !s.collected[c] {
				s.collected[c] = true
				clauses = append(clauses, c)
			}
		}
	}
	return clauses
}

// release lets clauses be collected again.
func (s *simplifier) release(clauses []int32) {
	for _, c := range clauses {
		s.collected[c] = false
	}
}

// remove drops a clause.
func (s *simplifier) remove(c int32) {
	s.changes++
	s.removed[c] = true
	s.spend(s.size(c))
	for _, l := range s.clause(c) {
		s.uses[l]--
		s.toEliminate.push(l.Var())
	}
}

// add adds a clause, less its repeated and false literals, unless it is always true.
func (s *simplifier) add(lits ...lit) {
	s.spend(storingWork * len(lits))
	s.inAdded.Clear()
	s.added = s.added[:0]
	for _, l := range lits {
		if s.isTrue[l] || s.inAdded.Has(l.Not()) {
			return
		}
		if !s.isTrue[l.Not()] && !s.inAdded.Has(l) {
			s.inAdded.Add(l)
			s.added = append(s.added, l)
		}
	}
	s.changes++
	switch len(s.added) {
	case 0:
		s.conflict = true
	case 1:
		s.assign(s.added[0])
	default:
		s.store(s.added)
	}
}

func (s *simplifier) store(lits []lit) {
	c := int32(s.clauses.Len())
	s.clauses.Add(lits...)
	s.removed = append(s.removed, false)
	s.collected = append(s.collected, false)
	for _, l := range lits {
		s.index.push(int32(l), c)
		s.uses[l]++
		s.toEliminate.push(l.Var())
		s.toSubsume.push(l.Var())
	}
	if len(lits) == 2 {
		s.toMerge.push(lits[0].Var())
	}
}

func (s *simplifier) assign(l lit) {
	s.isTrue[l] = true
	s.trail = append(s.trail, l)
}

// ready clears the fixed variables out of the clauses, and reports whether another
// step may begin. No step begins without asking.
func (s *simplifier) ready() bool {
	for s.propagated < len(s.trail) && !s.conflict && !s.spent() {
		l := s.trail[s.propagated]
		s.propagated++
		for _, c := range s.clausesOf(l) {
			s.remove(c)
		}
		for _, c := range s.clausesOf(l.Not()) {
			s.remove(c)
			s.add(s.clause(c)...)
		}
	}
	return !s.conflict && !s.spent()
}
