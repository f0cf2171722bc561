package store

import "github.com/twicesat/twicesat/internal/input/number"

// Weights are those of a formula's literals, as values that may be packed. They are kept as a log that only
// grows, so that a copy, which sees the log up to its own length, is not changed by the original.
type Weights[L ~int32] struct {
	Apply bool // the count is a weighted one

	log    *weightLog[L]
	length int
	claim  Claim
}

type weightLog[L ~int32] struct {
	entries []weightEntry[L]
	values  number.Table
	latest  Index // the last entry of each literal, counted from 1
}

type weightEntry[L ~int32] struct {
	lit     L
	earlier int32 // the literal's entry before this one, counted from 1
	weight  number.Word
}

func key[L ~int32](l L) int {
	if l < 0 {
		return -2*int(l) + 1
	}
	return 2 * int(l)
}

// Len returns the length of the log.
func (w *Weights[L]) Len() int { return w.length }

// Place returns where the weight of l stands in the log, counted from 1, or 0 if it was not set.
func (w *Weights[L]) Place(l L) int {
	if w.log == nil {
		return 0
	}
	entry := w.log.latest.Get(key(l))
	for int(entry) > w.length {
		entry = w.log.entries[entry-1].earlier
	}
	return int(entry)
}

// Has reports whether the weight of l was set.
func (w *Weights[L]) Has(l L) bool { return w.Place(l) != 0 }

// Of returns the weight of l, which is 1 unless it was set.
func (w *Weights[L]) Of(l L) number.Value {
	if place := w.Place(l); place != 0 {
		return w.log.values.At(w.log.entries[place-1].weight)
	}
	return number.One
}

// Vars yields each variable that has a literal whose weight was set, in no order.
func (w *Weights[L]) Vars(yield func(int) bool) {
	for i := range w.length {
		e := w.log.entries[i]
		isFirst := e.earlier == 0 && (e.lit > 0 || !w.Has(-e.lit))
		if isFirst && !yield(int(max(e.lit, -e.lit))) {
			return
		}
	}
}

// Set gives l a weight, and makes the weights apply.
func (w *Weights[L]) Set(l L, weight number.Value) {
	held := w.claim.Renew()
	if !held || w.length > 2*w.log.latest.Len() { // or mostly entries that later ones replaced
		w.log = w.current()
	}
	w.log.add(l, weight)
	w.Apply, w.length = true, len(w.log.entries)
}

// current returns a new log with one entry for each literal.
func (w *Weights[L]) current() *weightLog[L] {
	log := new(weightLog[L])
	for i := range w.length {
		if e := w.log.entries[i]; e.earlier == 0 {
			log.add(e.lit, w.Of(e.lit))
		}
	}
	return log
}

// Clone returns a copy that shares no log with w.
func (w *Weights[L]) Clone() Weights[L] {
	log := w.current()
	return Weights[L]{Apply: w.Apply, log: log, length: len(log.entries)}
}

func (log *weightLog[L]) add(l L, weight number.Value) {
	entry := weightEntry[L]{lit: l, earlier: log.latest.Get(key(l)), weight: log.values.Add(weight)}
	log.entries = append(Roomy(log.entries), entry)
	log.latest.Set(key(l), int32(len(log.entries)))
}
