package reduce

import (
	"github.com/twicesat/twicesat/internal/base/large"
	"github.com/twicesat/twicesat/internal/base/prefetch"
	"github.com/twicesat/twicesat/internal/base/tuned"
)

// This file finds the other occurrence of each variable, quickly. On a large formula nearly every look at a variable
// misses the cache. So each variable keeps the XOR of its occurrences, from which either of two recovers the other. That takes no
// branch on what was fetched, and the fetches can be started early.

// An occurrence is where a literal stands.
type occurrence struct {
	clause int32
	place  int32 // 2*(arc+1), plus 1 if negated
}

var nowhere occurrence

func (o occurrence) xor(p occurrence) occurrence {
	return occurrence{o.clause ^ p.clause, o.place ^ p.place}
}

func (o occurrence) arc() int32    { return o.place>>1 - 1 }
func (o occurrence) negated() bool { return o.place&1 == 1 }

// pairs has the XOR of each variable's occurrences.
type pairs struct {
	lits    []lit
	both    []occurrence
	fetches bool
}

func (w *work) pairOccurrences() *pairs {
	p := &pairs{w.list.Lits, large.Zeros[occurrence](w.Vars), tuned.Prefetch.On()}
	for c := range w.clauses() {
		for i := w.list.Start[c]; i < w.list.Start[c+1]; i++ {
			p.both[p.lits[i].Var()] = p.other(c, i)
		}
	}
	return p
}

// other returns the other occurrence of the variable of literal i, which is in clause c. It is nowhere if there is
// none, and means nothing if there are several.
func (p *pairs) other(c, i int32) occurrence {
	if p.fetches {
		prefetch.At(&p.both[p.lits[min(int(i)+prefetch.Distance, len(p.lits)-1)].Var()])
	}
	l := p.lits[i]
	return p.both[l.Var()].xor(occurrence{c, (i+1)<<1 | int32(l&1)})
}
