package estimate

import (
	"context"
	"errors"
	"slices"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/base/tuned"
)

// A designChooser tries designs of the sequential estimate on the pilot's subset.
type designChooser struct {
	*pilot
	fixed   prediction
	batches float64 // to draw for each design
	best    *design
	drawn   float64 // the work of all draws so far
}

// chooseDesign returns the design of least work, or nil if the fixed-size estimate is predicted to be as good.
func (p *pilot) chooseDesign(ctx context.Context, fixed prediction) (*design, error) {
	if len(p.Clauses) < leastSequentialClauses || fixed.total() < leastSequentialWork || fixed.gap == 0 {
		return nil, nil
	}
	c := &designChooser{pilot: p, fixed: fixed, batches: minPilotBatches}
	err := c.tryFrames(ctx)
	switch {
	case err != nil && !errors.Is(err, errAbandoned):
		return nil, err
	case c.best == nil || c.best.total() > worthwhile*fixed.total():
		return nil, nil
	}
	return c.best, nil
}

// tryFrames makes the frame ever coarser, which is cheaper, until the draws that this adds outweigh it.
func (c *designChooser) tryFrames(ctx context.Context) error {
	centred, err := c.centringHelps(ctx)
	if err != nil {
		return err
	}
	var latest *pilotFrame
	for coarse := finestFrame * c.fixed.threshold; coarse <= coarsestFrame*c.fixed.threshold; coarse *= 2 {
		f, err := c.newPilotFrame(ctx, frameSpec{coarse, centred})
		if err != nil {
			return err
		}
		if latest != nil && f.work > alikeFrames*latest.work {
			continue
		}
		latest = f
		d, err := c.bestOn(ctx, f)
		if err != nil {
			return err
		}
		if c.best == nil || d.total() < c.best.total() {
			c.best = d
		}
		if d.drawWork > c.best.total()/2 || c.isSpent() { // a coarser frame needs twice the draws, or more
			break
		}
	}
	return nil
}

// centringHelps compares both kinds of frame, at a threshold so coarse that draws are cheap and matter most.
func (c *designChooser) centringHelps(ctx context.Context) (bool, error) {
	if c.NewSketcher() == nil || !tuned.CentredIntervals.On() {
		return false, nil
	}
	drawWork := make(map[bool]float64)
	for _, centred := range []bool{false, true} {
		f, err := c.newPilotFrame(ctx, frameSpec{usualFineness * c.fixed.threshold, centred})
		if err != nil {
			return false, err
		}
		d, _, err := c.try(ctx, f, c.fixed.threshold)
		if err != nil {
			return false, err
		}
		drawWork[centred] = d.drawWork
	}
	return drawWork[true] < centringGain*drawWork[false], nil
}

// bestOn returns a good design on a frame. Draws that vary too much for a high stake may gain by
// finer trees, and others by coarser ones.
func (c *designChooser) bestOn(ctx context.Context, f *pilotFrame) (*design, error) {
	best, stake, err := c.try(ctx, f, f.threshold/usualFineness)
	if err != nil {
		return nil, err
	}
	step := finenessStep
	if stake < lowStake {
		step = 1 / step
	}
	for fine := step * best.fine; fine < f.threshold; fine *= step {
		if best.drawWork < minorDraws*best.frameWork || c.isSpent() {
			break
		}
		d, _, err := c.try(ctx, f, fine)
		if err != nil || d.drawWork >= best.drawWork {
			return best, err
		}
		best = d
	}
	return best, nil
}

func (c *designChooser) isSpent() bool { return c.drawn > choiceFraction*c.fixed.total() }

// A pilotFrame is the frame of the pilot's subset.
type pilotFrame struct {
	*frame
	frameSpec
	work float64 // of a frame of all clauses
}

func (c *designChooser) newPilotFrame(ctx context.Context, spec frameSpec) (*pilotFrame, error) {
	f := newFrame(slices.Collect(slices.Chunk(c.clauses, groupSize)))
	tallies := make([]tally, len(f.blocks))
	err := c.inWorkers(ctx, len(f.blocks), func(w *worker, i int) error {
		tallies[i] = w.fill(f.intervals[i], f.blocks[i], spec)
		return nil
	})
	if err != nil {
		return nil, err
	}
	total := sum(tallies)
	if total.loose > 0 || total.gaveUp {
		return nil, errAbandoned
	}
	f.addUp()
	return &pilotFrame{f, spec, c.scale * float64(total.treeWork)}, nil
}

// try predicts the work of a design from some batches, and returns its stake too.
func (c *designChooser) try(ctx context.Context, f *pilotFrame, fine float64) (*design, float64, error) {
	d := &design{coarse: f.frameSpec, fine: fine, trialWork: c.fixed.trialWork}
	d.mostWork = choiceFraction * c.fixed.total() // until it has been piloted
	c.runs++
	wave, err := c.drawWave(ctx, d, f.frame, new(evenStrategy()), c.batches, random.Piloting, c.runs)
	if err != nil {
		return nil, 0, err
	}
	for i := range wave {
		d.piloted.add(&wave[i])
	}
	c.drawn += d.piloted.work()
	affordable := pilotBatchFraction * c.fixed.total() * float64(len(wave)) / d.piloted.work()
	c.batches = min(max(affordable, minPilotBatches), maxPilotBatches)

	radius := c.Tolerance / (c.scale * f.width())
	how := d.piloted.strategy(radius)
	d.mostWork = hopeless * c.fixed.total()
	d.frameWork = f.work
	d.drawWork = how.work * confidenceSequence{}.deficit(radius, sequentialDelta*c.Delta) / how.gain
	return d, how.stake, nil
}
