package clauselist

import (
	"context"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
)

// A Formula is a CNF formula with DIMACS literals of type L, as package cnf holds one.
type Formula[L ~int32] interface {
	NumVars() int
	NumClauses() int
	NumLits() int
	Clause(i int) []L
	Assumed() []L
	Projected() bool
	Shown() []int
	WeightedVars() []int
	Weight(l L) *big.Rat
}

// namesPerUse is a round guess, which affects only speed and memory. With more declared
// names than this for each use, only the used ones get a number.
const namesPerUse = 4

// IsSparse reports whether an array with a place for each of the declared names
// would be out of proportion to the given number of uses of them.
func IsSparse(declared, uses int) bool { return declared > namesPerUse*uses }

// A Numbering numbers names (variables or vertices) from 0, in their order: either
// all names from First on, or only the listed ones.
type Numbering struct {
	First int
	Names []int32 // increasing; nil if all names count
}

// Renumber numbers the distinct values of uses, which must not be nil. It reuses their memory.
func Renumber(uses []int32) Numbering {
	slices.Sort(uses)
	return Numbering{Names: slices.Compact(uses)}
}

// NumberVariables numbers the variables of f, and returns how many have a number. If most are only declared,
// it leaves out those that are in no clause, have no weight and are not among some further literals:
// memory must follow the clauses and not the header. The result is of no use if ctx has ended.
func NumberVariables[L ~int32](ctx context.Context, f Formula[L], further []L) (Numbering, int) {
	if !IsSparse(f.NumVars(), f.NumLits()) {
		return Numbering{First: 1}, f.NumVars()
	}
	names := make([]int32, 0, f.NumLits())
	use := func(lits []L) {
		for _, l := range lits {
			names = append(names, int32(max(l, -l)))
		}
	}
	for c := range poll.UpTo(ctx, f.NumClauses()) {
		use(f.Clause(int(c)))
	}
	use(further)
	for _, name := range f.WeightedVars() {
		names = append(names, int32(name))
	}
	index := Renumber(names)
	return index, len(index.Names)
}

// Find returns the number of a name, and whether it has one.
func (n *Numbering) Find(name int) (int, bool) {
	if n.Names == nil {
		return name - n.First, true
	}
	return slices.BinarySearch(n.Names, int32(name))
}

// Of returns the number of a name that has one.
func (n *Numbering) Of(name int) int32 {
	i, _ := n.Find(name)
	return int32(i)
}

// Literal returns a DIMACS literal under the numbering of its variable.
func (n *Numbering) Literal(dimacs int) clausegraph.Lit {
	return clausegraph.MakeLit(n.Of(max(dimacs, -dimacs)), dimacs < 0)
}
