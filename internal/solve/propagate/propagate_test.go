package propagate

import (
	"slices"
	"testing"

	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/clauselist"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

// closure propagates by reading all clauses again and again. It returns the true literals in order, or
// false at a conflict.
func closure(clauses [][]lit, assumed []lit) ([]lit, bool) {
	known := slices.Clone(assumed)
	isFalse := func(l lit) bool { return slices.Contains(known, l.Not()) }
	for before := -1; before < len(known); {
		before = len(known)
		for _, clause := range clauses {
			open := slices.DeleteFunc(slices.Clone(clause), isFalse)
			if len(open) == 0 {
				return nil, false
			}
			if len(open) == 1 && !slices.Contains(known, open[0]) {
				known = append(known, open[0])
			}
		}
	}
	slices.Sort(known)
	return known, true
}

func TestPropagationFindsTheClosure(t *testing.T) {
	const vars = 12
	for seed := range oracle.Cases(1000) {
		rng := oracle.Rand(seed)
		clauses := make([][]lit, rng.IntN(30))
		var list clauselist.List
		for c := range clauses {
			length := 2 + rng.IntN(3)
			if rng.IntN(25) == 0 {
				length = min(1, rng.IntN(8))
			}
			for _, v := range rng.Perm(vars)[:length] {
				clauses[c] = append(clauses[c], clausegraph.MakeLit(int32(v), rng.IntN(2) == 0))
			}
			list.Add(clauses[c]...)
		}
		p := New(t.Context(), vars, list)
		var assumed []lit
		var trails []int // the length before each assumption
		check := func(ok bool) bool {
			want, wantOK := closure(clauses, assumed)
			if ok != wantOK || ok && !slices.Equal(slices.Sorted(slices.Values(p.Trail)), want) {
				t.Fatalf("seed %d: %v gives %v (%v), want %v (%v)", seed, assumed, p.Trail, ok, want, wantOK)
			}
			return ok
		}
		if !check(p.AssumeUnits()) {
			continue
		}
		for range 40 {
			l := lit(rng.IntN(2 * vars))
			if p.IsTrue[l] || p.IsFalse(l) {
				continue
			}
			assumed, trails = append(assumed, l), append(trails, len(p.Trail))
			if !check(p.Assume(l)) || rng.IntN(4) == 0 {
				kept := rng.IntN(len(assumed))
				p.Undo(trails[kept])
				assumed, trails = assumed[:kept], trails[:kept]
			}
		}
	}
}

func TestALongClauseIsFalsifiedInLinearTime(t *testing.T) {
	const vars = 20 * longClause
	clause := make([]lit, vars)
	for v := range clause {
		clause[v] = clausegraph.MakeLit(int32(v), false)
	}
	var list clauselist.List
	list.Add(clause...)
	p := New(t.Context(), vars, list)
	for round := range 4 {
		before := p.Visits
		for _, l := range clause[:vars-1] {
			p.Assume(l.Not())
		}
		if last := clause[vars-1]; !p.IsTrue[last] || p.Visits-before > 10*vars {
			t.Fatalf("round %d took %d visits; the last literal is forced: %v", round, p.Visits-before, p.IsTrue[last])
		}
		p.Undo(0)
		oracle.Rand(round).Shuffle(vars, func(i, j int) { clause[i], clause[j] = clause[j], clause[i] })
	}
}

func TestForgetKeepsReasonsAndWhatIsAsked(t *testing.T) {
	x := func(v int32) lit { return clausegraph.MakeLit(v, false) }
	var list clauselist.List
	list.Add(x(6), x(7))
	p := New(t.Context(), 8, list)
	p.Learn([]lit{x(0), x(1)})
	p.Learn([]lit{x(2), x(3)})
	asked := p.Learn([]lit{x(4), x(5)})
	p.Assume(x(2).Not())
	p.Forget(func(c int32) bool { return c == asked })
	if reason := p.Clauses.At(p.Reason[3]); !slices.Contains(reason, x(3)) {
		t.Errorf("the reason is now %v", reason)
	}
	p.Undo(0)
	for v, forced := range []bool{false, true, true, true} {
		if p.Assume(x(int32(2 * v)).Not()); p.IsTrue[x(int32(2*v+1))] != forced {
			t.Errorf("clause %d should be in force: %v", v, forced)
		}
	}
}
