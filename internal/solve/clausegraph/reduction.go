package clausegraph

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/product"
)

// A State says what became of a variable.
type State uint8

const (
	Free    State = iota // in no clause of the graph
	Linked               // an edge, a private variable or a vertex
	True                 // fixed
	False                // likewise
	Hidden               // projected away
	Equal                // replaced by a literal that it always equals
	Defined              // replaced by its gate

	NumStates
)

// IsOpen reports whether a variable is neither fixed nor free, and stands for itself.
func (s State) IsOpen() bool { return s == Linked || s == Defined }

// Fixing returns the state of a variable whose literal l is always true.
func Fixing(l Lit) State { return True + State(l&1) }

// A Reduction is a formula's graph with all that leads back to the formula. The
// formula's count is the product of Factors times the graph's count, in which a
// solution weighs the product of the Weight of its literals.
//
// Unless Zero is set, every component has a solution, and no literal in it weighs 0.
// A variable that the projection hides but the shown ones define is treated as any
// other, and only left out of the solutions.
type Reduction struct {
	Graph
	Source
	Unsatisfiable bool // then the graph is empty
	Zero          bool // the count is 0; it can be so by weights alone

	NumVars    int     // of the formula
	Names      []int32 // the formula's number for each variable here; nil if that is v+1
	Unnumbered int     // how many shown variables are not among Names; they are Free
	States     []State
	Projected  bool
	Shown      []int // of the formula, increasing

	Weighted bool
	Biased   bool // the weights are not just a positive factor on the count, as a multiplier is
	Negative bool // a weight that applies is negative
	Factors  []product.Power
	Class    []int32 // for each Linked or Free variable an index into Weights; nil if all are 0
	Weights  []Pair  // Weights[0] is {1, 1}

	RemovedClauses int // by how many simplification lessened the clauses

	rules []Rule
	roots []Lit // see Root; nil if there are no rules
}

// A Source reduces a formula again, in another way.
type Source interface {
	// Unpropagated returns the reduction with the unit clauses left in, for the paper's
	// algorithm, which takes no shortcut. Where the formula needs them propagated, it
	// returns the usual one.
	Unpropagated() *Reduction

	// Assume returns the reduction with one more unit clause for each of some DIMACS literals.
	Assume(ctx context.Context, lits []int) (*Reduction, error)

	// KeepShown returns a reduction in which no variable is Defined.
	KeepShown(ctx context.Context) (*Reduction, error)

	// Reweigh returns a reduction to be counted under other weights. Change maps the
	// weights of each shown variable, true and false, to new ones; those of a variable
	// without weights are 1 and 1. It must not alter its argument.
	Reweigh(ctx context.Context, change func([2]*big.Rat) [2]*big.Rat) (*Reduction, error)
}

// itself is the source of a reduction that no formula stands behind.
type itself struct{ r *Reduction }

func (s itself) Unpropagated() *Reduction                      { return s.r }
func (s itself) KeepShown(context.Context) (*Reduction, error) { return s.r, nil }

func (s itself) Assume(context.Context, []int) (*Reduction, error) { return nil, errors.ErrUnsupported }

func (s itself) Reweigh(context.Context, func([2]*big.Rat) [2]*big.Rat) (*Reduction, error) {
	return s.r, nil
}

// NewReduction returns the reduction of the formula with no variables.
func NewReduction() *Reduction {
	one := big.NewInt(1)
	r := &Reduction{Graph: Graph{Start: []int32{0}}, Weights: []Pair{NewPair([2]*big.Int{one, one})}}
	r.Source = itself{r}
	return r
}

// ClassOf returns the index into Weights of a Linked or Free variable.
func (r *Reduction) ClassOf(v int32) int32 {
	if r.Class == nil {
		return 0
	}
	return r.Class[v]
}

// Weight returns the weights of true and false for a Linked or Free variable, up to
// a factor.
func (r *Reduction) Weight(v int32) [2]*big.Int { return r.Weights[r.ClassOf(v)].Integers() }

// Name returns the formula's number for variable v.
func (r *Reduction) Name(v int32) int {
	if r.Names == nil {
		return int(v) + 1
	}
	return int(r.Names[v])
}

// Index is the inverse of Name. It reports false for a variable of the formula
// that was given no number because it is in no clause.
func (r *Reduction) Index(name int) (v int32, ok bool) {
	if r.Names == nil {
		return int32(name - 1), true
	}
	i, ok := slices.BinarySearch(r.Names, int32(name))
	return int32(i), ok
}

// IsShown reports whether a variable, by its number in the formula, is part of a solution.
func (r *Reduction) IsShown(name int) bool {
	_, listed := slices.BinarySearch(r.Shown, name)
	return listed || !r.Projected
}

// NumShown returns the number of variables in a solution.
func (r *Reduction) NumShown() int {
	if r.Projected {
		return len(r.Shown)
	}
	return r.NumVars
}

// ShownName returns the formula's number for the i-th variable of a solution.
func (r *Reduction) ShownName(i int) int {
	if r.Projected {
		return r.Shown[i]
	}
	return i + 1
}
