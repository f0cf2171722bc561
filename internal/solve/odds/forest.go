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
// The trees are grown in one go to a threshold that is just about enough. They are all kept, and if
// it falls short the widest is enlarged by what is missing.

// A forest has the trees of one bundle at a time.
type forest struct {
	star *bracket.Star
	own  [3]*bracket.Tree // for pieces that do without the star
	all  []*bracket.Tree  // of both kinds

	hasStar bool
	leads   []*bracket.Tree // those of the star that some piece of the bundle takes for far
	isGrown bool            // the trees have been grown to a threshold

	// Each chance that the present piece needs has a tree, and the others nil. With the star, missed is nil too.
	far, near, missed *bracket.Tree
	posed             []*bracket.Tree // those, and all of the star
	isLiteral         bool            // far is the chance of a heavy literal, whose odds are what matters

	maxWork float64
	// ratios has a threshold over the relative width that is wanted, for each number of trees.
	ratios [mostPosed + 1]float64
	blames [mostPosed]blame
}

// mostPosed is the trees of a star, and one for near.
const mostPosed = bracket.MostStarEdges + 1

func newForest(ctx context.Context, layout *bracket.Layout) (f forest) {
	for i := range f.own {
		f.own[i] = layout.NewTree(ctx)
	}
	f.star = layout.NewStar(ctx)
	f.all = slices.Concat(f.own[:], f.star.Trees)
	return f
}

// restart forgets what has been learnt, and allows the given work from now on.
func (f *forest) restart(work float64) {
	f.maxWork = f.work() + work
	for _, t := range f.all {
		t.Allow(work)
		most := float64(starNodes)
		if slices.Contains(f.own[:], t) {
			most = ownNodes
		}
		t.MaxNodes = int(min(most, work)) // since one step of growth does not look at the work
	}
	for i := range f.ratios {
		f.ratios[i] = firstRatio
	}
}

func (f *forest) work() (sum float64) {
	for _, t := range f.all {
		sum += float64(t.Work)
	}
	return sum
}

// err returns the context's error, or [ErrLoose] if the work allowed is spent.
func (f *forest) err() error {
	err := f.all[0].Err()
	if err == nil && f.work() > f.maxWork {
		return ErrLoose
	}
	return err
}

// plant starts a tree with its root alone.
func (f *forest) plant(t *bracket.Tree, q bracket.Question) *bracket.Tree {
	f.posed = append(f.posed, t)
	t.Ask(q, math.Inf(1))
	return t
}

// box returns the brackets, widened for rounding. One that the piece does not need is 0.
func (f *forest) box() box {
	b := box{answer(f.far), answer(f.near), answer(f.missed)}
	if f.hasStar {
		b.missed = f.star.Missed()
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

// blame returns that of each posed tree, which is valid until the next call, and their sum.
func (f *forest) blame(b box) (blames []blame, total float64) {
	blames = f.blames[:0]
	for _, t := range f.posed {
		width := float64(t.Answer().RelativeWidth())
		switch {
		case t == f.far && f.isLiteral:
			width = float64(b.far.ComplementWidth().Over(b.far.Hi))
		case t != f.far && t != f.near && t != f.missed:
			width = float64(b.missed.RelativeWidth()) * f.star.Fraction(t)
		}
		blames = append(blames, blame{t, width})
		total += width
	}
	return blames, total
}

// grow grows the trees to a threshold that should bring the error from off to about the goal.
func (f *forest) grow(b box, goal, off float64) {
	// A chance is at most a quarter as sensitive as the logarithms it is made of. With
	// two of those, and the middle of its interval as the answer, a width of 4*goal is enough.
	blames, total := f.blame(b)
	threshold := f.ratios[len(f.posed)] * goal * max(total/2/off, 4)
	for _, t := range blames {
		slope := t.width / float64(t.Answer().RelativeWidth())
		if slices.Contains(f.leads, t.Tree) {
			slope = max(slope, 1)
		}
		if slope > 0 {
			t.Grow(threshold / slope)
		}
	}
}

// adapt learns from a threshold that has left an error of excess times the goal.
func (f *forest) adapt(excess float64) {
	if tuned.AdaptiveThreshold.On() {
		ratio := &f.ratios[len(f.posed)]
		*ratio = min(*ratio*(1+adaptation*(aimedExcess-excess)/(aimedExcess+excess)), 1)
	}
}

// narrow grows the tree that is most to blame, among those that can be grown, given that the error is excess
// times the goal. It reports whether there is one. In a star it tries no other than the first.
func (f *forest) narrow(b box, excess float64, round int) bool {
	blames, total := f.blame(b)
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
		if f.hasStar {
			break
		}
	}
	return false
}
