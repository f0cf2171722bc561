package reduce

import (
	"context"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/product"
	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/search"
)

// A compiler keeps a decision diagram of each component of a formula, for all instances that are
// made from one by Assume. Goroutines may share it.
type compiler struct {
	base *source // of that one, which has no assumptions

	turn     chan struct{} // is full while a goroutine compiles
	compiled *compiled     // nil until one has finished
}

func newCompiler(base *source) *compiler { return &compiler{base: base, turn: make(chan struct{}, 1)} }

// compiled has the diagrams of a reduction in which no shown variable is replaced by its gate.
type compiled struct {
	r         *clausegraph.Reduction // nil if the formula could not be compiled
	total     *big.Rat
	diagramOf []*search.Index // for each variable of the graph
}

// count returns the count under some assumptions, or nil if the diagrams do not tell it.
func (c *compiler) count(ctx context.Context, assumed []cnf.Lit) (*big.Rat, error) {
	if c == nil || c.base.formula.NumLits() > mostCompiledLits || !tuned.CompiledAssumptions.On() {
		return nil, nil
	}
	select {
	case c.turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if c.compiled == nil {
		if made := c.compile(ctx); ctx.Err() == nil {
			c.compiled = made
		}
	}
	made := c.compiled
	<-c.turn
	if ctx.Err() != nil || made.r == nil {
		return nil, ctx.Err()
	}
	count := made.count(assumed)
	if count != nil && count.Sign() == 0 && made.r.Weighted { // there may be solutions, of weight 0
		return nil, nil
	}
	return count, nil
}

func (c *compiler) compile(ctx context.Context) *compiled {
	r, err := c.base.KeepShown(ctx)
	if err != nil || r.Zero || r.Negative || r.NumShown() > mostCompiledLits {
		return new(compiled)
	}
	made := &compiled{r: r, diagramOf: make([]*search.Index, r.Vars)}
	factors := slices.Clip(r.Factors)
	left := int64(compileWork)
	for _, component := range r.Components() {
		work := left
		if !r.IsHeavy(component[len(component)-1]) {
			work = min(left, twiceWorkPerClause*int64(len(component)))
		}
		d, spent, err := search.Compile(ctx, r, component, search.Limits{Work: work, Bytes: search.DefaultBytes})
		if err != nil {
			return new(compiled)
		}
		left -= spent
		index := d.NewIndex()
		for v := range index.Variables() {
			made.diagramOf[v] = index
		}
		factors = append(factors, product.Of(d.Count()))
	}
	if work, _ := product.Cost(factors, 0); work > mostCompiledProduct {
		return new(compiled)
	}
	made.total, _ = product.Exact(ctx, factors) // the only error is the context's
	return made
}

// count multiplies the total by the fraction of each component, and of each free variable, that has the
// assumed literals. It returns nil if one is hidden.
func (c *compiled) count(assumed []cnf.Lit) *big.Rat {
	top, bottom := big.NewInt(1), big.NewInt(1)
	scale := func(part, whole *big.Int) {
		top.Mul(top, part)
		bottom.Mul(bottom, whole)
	}
	isHidden := func(l cnf.Lit) bool { return !c.r.IsShown(l.Var()) }
	if slices.ContainsFunc(assumed, isHidden) {
		return nil
	}
	seen := make(map[int]bool) // literals of the formula that stand for those equal to them
	byDiagram := make(map[*search.Index][]clausegraph.Lit)
	for _, l := range assumed {
		state, root := c.r.Fate(l.Var())
		name := int(l)
		if root != clausegraph.NoLit {
			root, name = c.signed(root, l)
		}
		switch {
		case state == clausegraph.True && l < 0, state == clausegraph.False && l > 0, seen[-name]:
			return new(big.Rat)
		case state == clausegraph.True, state == clausegraph.False, seen[name]:
		case root == clausegraph.NoLit:
			scale(big.NewInt(1), big.NewInt(2))
		case state == clausegraph.Free:
			w := c.r.Weight(root.Var())
			scale(w[root&1], new(big.Int).Add(w[0], w[1]))
		default:
			d := c.diagramOf[root.Var()]
			byDiagram[d] = append(byDiagram[d], root)
		}
		seen[name] = true
	}
	for d, lits := range byDiagram {
		scale(d.CountGiven(lits), d.Count())
	}
	top.Mul(top, c.total.Num())
	if !c.r.Weighted { // the count is an integer, and needs no common divisor
		return new(big.Rat).SetInt(top.Quo(top, bottom))
	}
	return new(big.Rat).SetFrac(top, bottom.Mul(bottom, c.total.Denom()))
}

// signed gives the root of l's variable the sign of l, and returns it in the graph and in DIMACS.
func (c *compiled) signed(root clausegraph.Lit, l cnf.Lit) (clausegraph.Lit, int) {
	if l < 0 {
		root = root.Not()
	}
	if root.Negated() {
		return root, -c.r.Name(root.Var())
	}
	return root, c.r.Name(root.Var())
}
