package cnf

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/store"
)

// SetWeight gives literal l the weight w, and leaves that of -l as it is. A solution counts
// as the product of the weights of its literals; under a projection, of its shown literals.
func (f *Formula) SetWeight(l Lit, w *big.Rat) error {
	if err := checkVar(l.Var()); err != nil {
		return err
	}
	if w == nil {
		return fmt.Errorf("the weight of literal %d is nil", l)
	}
	f.weigh(l, number.Of(new(big.Rat).Set(w)))
	return nil
}

// SetChance gives variable v the weight p when it is true and 1-p when it is false, for p
// from 0 to 1.
func (f *Formula) SetChance(v int, p *big.Rat) error {
	if err := checkVar(v); err != nil {
		return err
	}
	if !number.IsChance(p) {
		return fmt.Errorf("the chance of variable %d must be from 0 to 1, not %v", v, p)
	}
	// Neighbours often have the same chance, and then one number serves them all.
	if f.chance[0].IsPacked() || !f.chance[0].Equal(number.Of(p)) {
		f.chance = [2]number.Value{number.Of(new(big.Rat).Set(p)), number.Of(number.Complement(p))}
	}
	f.weigh(Lit(v), f.chance[0])
	f.weigh(-Lit(v), f.chance[1])
	return nil
}

func init() {
	store.SetWeight = func(f store.Weighted, l int, w number.Value) { f.(*Formula).weigh(Lit(l), w) }
	store.Weight = func(f store.Weighted, l int) number.Value { return f.(*Formula).weight(Lit(l)) }
}

func (f *Formula) weigh(l Lit, w number.Value) {
	f.vars = max(f.vars, l.Var())
	f.weighted = true
	f.scaled = false
	f.weights.set(l, w)
}

// Weighted reports whether the formula asks for a weighted count.
func (f *Formula) Weighted() bool { return f.weighted }

var one = number.Of(big.NewRat(1, 1))

// Weight returns the weight of l, which is 1 unless it was set. The caller must not change it.
func (f *Formula) Weight(l Lit) *big.Rat { return f.weight(l).Rat() }

func (f *Formula) weight(l Lit) number.Value {
	if w, ok := f.weights.get(l); ok {
		return w
	}
	return one
}

// WeightedVars returns, in increasing order, the variables that have a literal whose weight
// was set.
func (f *Formula) WeightedVars() []int {
	entries := f.weights.entries()
	vars := make([]int, len(entries))
	for i, e := range entries {
		vars[i] = e.lit.Var()
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// weights are the weights that were set. They are kept as a log that only grows, so that a
// copy of a Formula, which sees the log up to its own length, is not changed by the original.
type weights struct {
	log    *weightLog
	length int
	claim  store.Claim
}

type weightLog struct {
	entries []weightEntry
	values  number.Table
	latest  store.Index // the last entry of each literal, counted from 1
}

type weightEntry struct {
	lit     Lit
	earlier int32 // the literal's entry before this one, counted from 1
	weight  number.Word
}

func (l Lit) key() int {
	if l < 0 {
		return 2*l.Var() + 1
	}
	return 2 * l.Var()
}

func (w *weights) entries() []weightEntry {
	if w.log == nil {
		return nil
	}
	return w.log.entries[:w.length]
}

// get reports false if the weight of l was not set.
func (w *weights) get(l Lit) (number.Value, bool) {
	if w.log == nil {
		return number.Value{}, false
	}
	entry := w.log.latest.Get(l.key())
	for int(entry) > w.length {
		entry = w.log.entries[entry-1].earlier
	}
	if entry == 0 {
		return number.Value{}, false
	}
	return w.log.values.At(w.log.entries[entry-1].weight), true
}

func (w *weights) has(l Lit) bool {
	_, ok := w.get(l)
	return ok
}

func (w *weights) set(l Lit, weight number.Value) {
	held := w.claim.Renew()
	if !held || w.length > 2*w.log.latest.Len() { // or mostly entries that later ones replaced
		w.log = w.current()
	}
	w.log.add(l, weight)
	w.length = len(w.log.entries)
}

// current returns a new log with one entry for each literal.
func (w *weights) current() *weightLog {
	log := new(weightLog)
	for _, e := range w.entries() {
		if e.earlier == 0 {
			weight, _ := w.get(e.lit)
			log.add(e.lit, weight)
		}
	}
	return log
}

func (w *weights) clone() weights {
	log := w.current()
	return weights{log: log, length: len(log.entries)}
}

func (log *weightLog) add(l Lit, weight number.Value) {
	entry := weightEntry{lit: l, earlier: log.latest.Get(l.key()), weight: log.values.Add(weight)}
	log.entries = append(store.Roomy(log.entries), entry)
	log.latest.Set(l.key(), int32(len(log.entries)))
}
