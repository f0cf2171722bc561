package odds

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/twicesat/twicesat/internal/base/tuned"
	"github.com/twicesat/twicesat/internal/solve/bracket"
)

// This file decides how far the trees of one piece are grown. Any tree gives a certain bracket, and edge.go
// works out the error from the brackets alone. So nothing here bears on a guarantee.
//
// A bracket half as wide costs two to four times as much, so the aim is to end just within the tolerance.
// The trees are grown in one go to a threshold that mostly falls a little short. They are all kept, and the
// widest is then enlarged by about what is missing.

// A grove has the trees of one piece at a time.
type grove struct {
	all  []*bracket.Tree
	own  [3]*bracket.Tree // those of all that are not the star's
	star *bracket.Star

	// Each chance that the piece needs has a tree, and the others nil. With a star, missed has all its trees but far.
	far, near, missed *bracket.Tree
	hasStar, isGrown  bool
	isLiteral         bool            // far is that of a heavy literal, so its odds matter
	posed             []*bracket.Tree // all of those
	leadsLater        []*bracket.Tree // those of the star that a later piece will take for far

	maxWork float64
	// ratios has a threshold over the relative width that is wanted, for each number of trees.
	ratios [bracket.MostStarEdges + 2]float64
}

func newGrove(ctx context.Context, layout *bracket.Layout) (g grove) {
	for i := range g.own {
		g.own[i] = layout.NewTree(ctx)
	}
	g.star = layout.NewStar(ctx)
	g.all = slices.Concat(g.own[:], g.star.Trees)
	return g
}

// restart forgets what has been learnt, and allows the given work from now on.
func (g *grove) restart(work float64) {
	g.maxWork = g.work() + work
	for _, t := range g.all {
		t.Allow(work)
	}
	for i := range g.ratios {
		g.ratios[i] = firstRatio
	}
}

func (g *grove) work() (sum float64) {
	for _, t := range g.all {
		sum += float64(t.Work)
	}
	return sum
}

// err returns the context's error, or [ErrLoose] if the work allowed is spent.
func (g *grove) err() error {
	err := g.all[0].Err()
	if err == nil && g.work() > g.maxWork {
		return ErrLoose
	}
	return err
}

// plant starts a tree with its root alone.
func (g *grove) plant(t *bracket.Tree, q bracket.Question) *bracket.Tree {
	g.posed = append(g.posed, t)
	t.Ask(q, math.Inf(1))
	return t
}

// box returns the brackets, widened for rounding. One that the piece does not need is 0.
func (g *grove) box() box {
	b := box{answer(g.far), answer(g.near), answer(g.missed)}
	if g.hasStar {
		b.missed = g.star.Missed()
	}
	return b
}

func answer(t *bracket.Tree) bracket.Bracket {
	if t == nil {
		return bracket.Bracket{}
	}
	return t.Answer().Widened(t.Rounding())
}

// A blame is the part of the relative widths of a box that is due to one tree.
type blame struct {
	*bracket.Tree
	width float64
}

// blame returns that of each posed tree, and their sum.
func (g *grove) blame(b box, blames []blame) (_ []blame, total float64) {
	for _, t := range g.posed {
		width := float64(t.Answer().RelativeWidth())
		switch {
		case t == g.far && g.isLiteral:
			width = float64(b.far.ComplementWidth().Over(b.far.Hi))
		case t != g.far && t != g.near && t != g.missed:
			width = float64(b.missed.RelativeWidth()) * g.star.Fraction(t)
		}
		blames = append(blames, blame{t, width})
		total += width
	}
	return blames, total
}

// grow grows the trees to a threshold that should bring the error from off to about the goal.
func (g *grove) grow(b box, goal, off float64) {
	// A chance is at most a quarter as sensitive as the logarithms it is made of. With
	// two of those, and the middle of its interval as the answer, a width of 4*goal is enough.
	blames, total := g.blame(b, make([]blame, 0, len(g.ratios)))
	threshold := g.ratios[len(g.posed)] * goal * max(total/2/off, 4)
	for _, t := range blames {
		slope := t.width / float64(t.Answer().RelativeWidth())
		if slices.Contains(g.leadsLater, t.Tree) {
			slope = max(slope, 1)
		}
		if slope > 0 {
			t.Grow(threshold / slope)
		}
	}
}

// adapt learns from a threshold that has left an error of excess times the goal.
func (g *grove) adapt(excess float64) {
	if tuned.AdaptiveThreshold.On() {
		ratio := &g.ratios[len(g.posed)]
		*ratio = min(*ratio*(1+adaptation*(aimedExcess-excess)/(aimedExcess+excess)), 1)
	}
}

// narrow grows the tree that is most to blame, among those that can be grown, given that the error is excess
// times the goal. It reports whether there is one.
func (g *grove) narrow(b box, excess float64, round int) bool {
	blames, total := g.blame(b, make([]blame, 0, len(g.ratios)))
	slices.SortFunc(blames, func(x, y blame) int { return cmp.Compare(y.width, x.width) })
	surplus := total * (1 - 1/excess)
	for _, t := range blames {
		if float64(t.Answer().RelativeWidth()) <= t.Rounding() {
			continue
		}
		narrowing := t.width / max(t.width-surplus, t.width/mostNarrowing)
		factor := spareGrowth * narrowing * math.Sqrt(narrowing)
		if round <= fineRounds && t.width > 0 && tuned.FineGrowth.On() && t.Enlarge(factor) || t.Deepen() {
			return true
		}
	}
	return false
}
