package karpluby

import (
	"cmp"
	"context"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
)

// Trials are right for any way to put the clauses in groups. They hit with chance U/Q, where U is the chance of a
// false clause, and Q adds up the chances that the groups' stems are false. So this file looks for a small Q.
//
// A set of clauses is either one group, or is split and each part grouped in the same way: whichever gives less.
// To split it, each clause goes with its literal of the greatest load. That is the factor by which Q would shrink if
// the clauses with that literal were one group. A thousand clauses (k, x) that are each false in half of the cases
// in which k is, for one, give k a load of 500.

// A group is some clauses. Its stem is the literals that they all have, so none is false unless the stem is.
type group struct {
	clauses []int32
	stem    []literal
	chance  xfloat.Float // that the stem is false
}

// A share is what a literal has of a set of clauses.
type share struct {
	clauses int32
	mark    uint64       // the sum of their marks, and so the same for literals that are in the same clauses
	load    xfloat.Float // at first the sum of their chances
}

type grouper struct {
	*Clauses
	ctx    context.Context
	marks  []uint64  // of each clause, random
	shares []share   // of each literal
	shared []literal // those whose shares are not 0
	leads  []literal // of each clause, the literal that it goes with
	groups []group
}

// alone is the lead of a clause that shares no more than the stem.
const alone = ^literal(0)

// group returns groups that have each clause once, and their Q. It splits the clauses so many times over at most.
func (c *Clauses) group(ctx context.Context, splits int) ([]group, xfloat.Float) {
	all := make([]int32, c.Len())
	for i := range all {
		all[i] = int32(i)
	}
	if splits == 0 && !c.sum.Less(one) {
		return []group{{clauses: all, chance: one}}, one
	}
	g := &grouper{Clauses: c, ctx: ctx, leads: make([]literal, c.Len()), groups: make([]group, 0, c.Len())}
	if splits > 0 {
		g.shares = make([]share, 2*len(c.class))
		for rng := random.Stream(0, random.Ordering, 1); len(g.marks) < c.Len(); {
			g.marks = append(g.marks, rng.Uint64())
		}
	}
	q := g.add(all, splits)
	return g.groups, q
}

// add groups a set of clauses, which it may split so many times over, and returns their Q.
func (g *grouper) add(set []int32, splits int) (q xfloat.Float) {
	if len(set) == 1 || g.leads[set[0]] == alone || splits == 0 || g.ctx.Err() != nil {
		for i, clause := range set {
			g.groups = append(g.groups, group{set[i : i+1], g.At(clause), g.chances[clause]})
			q = q.Add(g.chances[clause])
		}
		return q
	}
	whole, before := g.survey(set), len(g.groups)
	slices.SortFunc(set, func(i, j int32) int { return cmp.Or(cmp.Compare(g.leads[i], g.leads[j]), cmp.Compare(i, j)) })
	for rest := set; len(rest) > 0; {
		n := 1
		for n < len(rest) && g.leads[rest[n]] == g.leads[rest[0]] {
			n++
		}
		q = q.Add(g.add(rest[:n], splits-1))
		rest = rest[n:]
	}
	if q.Less(whole.chance) {
		return q
	}
	g.groups = append(g.groups[:before], whole)
	return whole.chance
}

// survey returns a set as one group, and gives each of its clauses a lead.
func (g *grouper) survey(set []int32) group {
	g.findShares(set)
	whole := group{clauses: set, chance: one}
	splits := func(l literal) bool { return 1 < g.shares[l].clauses && int(g.shares[l].clauses) < len(set) }
	// Literals that are in the same clauses would be in the same stem, so they count as one.
	together := make(map[uint64]xfloat.Float)
	for _, l := range g.shared {
		if s := g.shares[l]; splits(l) {
			together[s.mark] = cmp.Or(together[s.mark], one).Mul(g.chanceOf(l))
		} else if int(s.clauses) == len(set) {
			whole.stem = append(whole.stem, l)
			whole.chance = whole.chance.Mul(g.chanceOf(l))
		}
	}
	for _, l := range g.shared {
		if s := &g.shares[l]; splits(l) {
			s.load = s.load.Div(together[s.mark])
		}
	}
	for _, clause := range set {
		lead, most := alone, xfloat.Float{}
		for _, l := range g.At(clause) {
			if load := g.shares[l].load; splits(l) && (most.Less(load) || most == load && l < lead) {
				lead, most = l, load
			}
		}
		g.leads[clause] = lead
	}
	return whole
}

// findShares forgets the shares of the last set, and finds those of another.
func (g *grouper) findShares(set []int32) {
	for _, l := range g.shared {
		g.shares[l] = share{}
	}
	g.shared = g.shared[:0]
	for _, clause := range set {
		for _, l := range g.At(clause) {
			s := &g.shares[l]
			if s.clauses == 0 {
				g.shared = append(g.shared, l)
			}
			*s = share{s.clauses + 1, s.mark + g.marks[clause], s.load.Add(g.chances[clause])}
		}
	}
}
