package enumerate

import (
	"math"
	"slices"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/reduce"
)

// leavesOf walks to at most so many leaves, and returns the most visits that one took too.
// It is hopeful unless it is given the first values.
func leavesOf(t *testing.T, f *cnf.Formula, first []bool, most int) (l *lister, leaves []string, delay int64) {
	l, _ = newLister(t.Context(), f)
	l.hopeful = first == nil
	l.questions = math.Inf(1)
	copy(l.first, first)
	if !l.hopeful && !l.solve(nil) {
		return l, nil, 0
	}
	var last int64
	l.walk(func() bool {
		delay = max(delay, l.Visits-last)
		last = l.Visits
		leaves = append(leaves, string(l.sides))
		return len(leaves) < most
	})
	oracle.Check(l.err)
	return l, leaves, delay
}

func TestTheOrderDependsOnlyOnTheFirstValues(t *testing.T) {
	for seed := range oracle.Cases(400) {
		rng := oracle.Rand(seed)
		f := oracle.SizedCNF(rng, 30)
		if rng.IntN(2) == 0 {
			oracle.Project(rng, f)
		}
		l, hoped, _ := leavesOf(t, f, nil, 100)
		_, asked, _ := leavesOf(t, f, l.first, 100)
		if !slices.Equal(hoped, asked) {
			t.Fatalf("seed %d: the leaves differ, of\n%s", seed, oracle.DIMACS(f))
		}
	}
}

func TestTwiceSATNeedsNoSolver(t *testing.T) {
	for seed := range oracle.Cases(100) {
		rng := oracle.Rand(seed)
		g := oracle.Subdivide(oracle.Cubic(100), rng.IntN(4))
		f := oracle.Must(reduce.EncodeMixed(g, rng.Float64(), uint64(seed)))
		if rng.IntN(2) == 0 {
			oracle.Project(rng, f)
		}
		l, leaves, delay := leavesOf(t, f, nil, 500)
		if l.solver != nil || len(leaves) == 0 || delay > 10*int64(f.NumLits()) {
			t.Fatalf("seed %d: %d leaves, up to %d visits apart; gini ran: %v", seed, len(leaves), delay, l.solver != nil)
		}
	}
}

func TestACountAsksAboutEveryLeaf(t *testing.T) {
	f := oracle.Must(reduce.EncodeMixed(oracle.Cubic(8), 0, 1))
	_, leaves, _ := leavesOf(t, f, nil, math.MaxInt)
	work := 0.0
	for affordableQuestions(f, work) < float64(len(leaves)/2) {
		work += questionWork
	}
	if _, err := count(t.Context(), f, work); err != ErrLimit {
		t.Errorf("with a question for half of %d leaves, the error is %v", len(leaves), err)
	}
}

// If variable 1 is true there is no solution, which propagation sees only below 2^18 paths.
func TestADeepDeadEndIsPruned(t *testing.T) {
	const pairs = 18
	clauses := [][]int{{-1, 2, 3}}
	for i := range pairs {
		clauses = append(clauses, []int{2*i + 2, 2*i + 3}, []int{-2*i - 2, -2*i - 3}, []int{1, 2*i + 2})
	}
	x, y := 2*pairs+2, 2*pairs+3
	clauses = append(clauses, []int{-1, x, y}, []int{-1, x, -y}, []int{-1, -x, y}, []int{-1, -x, -y})
	f := oracle.Must(cnf.FromClauses(clauses))
	if l, leaves, _ := leavesOf(t, f, nil, 10); len(leaves) != 1 || l.Visits > 100*int64(f.NumLits()) {
		t.Errorf("%d leaves took %d visits", len(leaves), l.Visits)
	}
}

// The least solution of a sparse random formula is out of gini's reach, though just any is easy.
func TestASparseRandomFormulaIsListed(t *testing.T) {
	const vars = 5000
	rng := oracle.Rand(1)
	f := new(cnf.Formula)
	for range 3 * vars {
		literal := func() cnf.Lit { return cnf.Lit((1 + rng.IntN(vars)) * (2*rng.IntN(2) - 1)) }
		oracle.Check(f.AddClause(literal(), literal(), literal()))
	}
	l, leaves, _ := leavesOf(t, f, nil, 10)
	if len(leaves) != 10 || l.Visits > hopefulPasses*int64(f.NumLits()) {
		t.Errorf("%d leaves took %d visits", len(leaves), l.Visits)
	}
	if _, again, _ := leavesOf(t, f, nil, 10); !slices.Equal(again, leaves) {
		t.Error("a second walk has other leaves")
	}
}
