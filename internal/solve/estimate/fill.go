package estimate

import (
	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/solve/bracket"
)

// A sketch takes as many roots as make about this many calls: enough for their cache misses to overlap,
// and few enough to stay in the cache themselves.
const sketchCalls, mostRoots = 1 << 9, 128

// A filling says how the spans of a sheet are made.
type filling struct {
	threshold float64
	// centred widens each span until the sketch's guess is in its middle. Where some leaves raise the
	// answer and others lower it, the truth lies far nearer to that than to any fixed share of the bracket.
	centred bool
}

// fill gives each clause its span, and runs no trial. It sketches the brackets where it can.
func (g *grove) fill(spans []span, clauses []bracket.Place, f filling) tally {
	var t running
	put := func(s bracket.Bracket, guess chance.Chance, rounding float64) {
		logHi, gap := t.count(s, rounding)
		a := Interval{logHi - gap - rounding, logHi + rounding}
		if f.centred && guess > 0 {
			a = a.centredOn(guess.Log())
		}
		spans[0] = spanAround(a)
		spans = spans[1:]
	}
	atOnce := 1
	for rest := clauses; len(rest) > 0 && g.Err() == nil; {
		roots := rest[:min(atOnce, len(rest))]
		rest = rest[len(roots):]
		isSketched := g.sketcher != nil && g.sketch(roots, f.threshold, &t)
		for i := range roots {
			if isSketched && !g.sketcher.Answer(i).IsLoose() {
				put(g.sketcher.Answer(i), g.sketcher.Guess(i), g.sketcher.Rounding())
				continue
			}
			before := g.Work
			g.grow(g.trees[:1], roots[i:i+1], depth{f.threshold, bracket.MaxNodes})
			t.treeWork += g.Work - before
			put(g.trees[0].Answer(), 0, g.trees[0].Rounding())
		}
		atOnce = 1
		if isSketched {
			atOnce = min(1+sketchCalls*len(roots)/g.sketcher.Calls(), 2*len(roots), mostRoots)
		}
	}
	t.gaveUp = g.Err() != nil
	return t.finish(len(clauses))
}

func (g *grove) sketch(roots []bracket.Place, threshold float64, t *running) bool {
	before := g.sketcher.Work
	ok := g.sketcher.Sketch(roots, threshold)
	t.treeWork += g.sketcher.Work - before
	return ok
}
