package estimate

import (
	"math"
	"slices"
	"sync"

	"github.com/twicesat/twicesat/internal/arith/xfloat"
)

// An Interval holds the natural logarithm of a chance.
type Interval struct{ Lo, Hi float64 }

var unknown = Interval{math.Inf(-1), 0}

func (a Interval) width() float64 { return a.Hi - a.Lo }

// centredOn returns the least interval that holds a, and has x in its middle.
func (a Interval) centredOn(x float64) Interval {
	return Interval{min(a.Lo, 2*x-a.Hi), max(a.Hi, 2*x-a.Lo)}
}

// A tally is what one pass learnt of some clauses.
type tally struct {
	logHi, gap float64 // sums of log hi_i and of gap_i
	rounding   float64 // bounds the error of the sum of the log hi_i, and of the log lo_i
	loose      int     // how many brackets stayed loose
	full       int     // how many trees have no room to grow
	rate       float64 // trials for each unit of gap
	trials     int64
	hits       int64

	treeWork, trialWork int64
	gaveUp              bool // a limit was reached or the context ended, so some clauses may be missing
}

func sum(tallies []tally) (total tally) {
	for _, t := range tallies {
		total.logHi += t.logHi
		total.gap += t.gap
		total.rounding += t.rounding
		total.loose += t.loose
		total.full += t.full
		total.trials += t.trials
		total.hits += t.hits
		total.treeWork += t.treeWork
		total.trialWork += t.trialWork
		total.gaveUp = total.gaveUp || t.gaveUp
	}
	return total
}

func (t tally) interval() Interval {
	return Interval{t.logHi - t.gap - t.rounding, t.logHi + t.rounding}
}

// Findings are what the passes have learnt of each block. Workers may record at once.
type findings struct {
	mu       sync.Mutex
	tallies  []tally    // of each block's latest pass
	best     []Interval // the narrowest so far on each block's sum of log s_i
	done     float64    // the fraction of the work
	recorded int
	progress func(done float64, certain Interval)
}

func newFindings(blocks int, progress func(float64, Interval)) *findings {
	return &findings{tallies: make([]tally, blocks), best: slices.Repeat([]Interval{unknown}, blocks), progress: progress}
}

// record notes the tally of a block, in a pass that is the given fraction of the work.
func (f *findings) record(block int, t tally, fraction float64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.done += fraction / float64(len(f.tallies))
	f.tallies[block] = t
	best, latest := &f.best[block], t.interval()
	*best = Interval{max(best.Lo, latest.Lo), min(best.Hi, latest.Hi)}

	const reportsPerPass = 100 // since summing the interval takes a step for each block
	f.recorded++
	if f.recorded%(1+len(f.tallies)/reportsPerPass) == 0 {
		f.report()
	}
}

// advance reports that a further fraction of the work is done.
func (f *findings) advance(fraction float64) {
	f.done += fraction
	f.report()
}

func (f *findings) report() {
	if f.progress != nil {
		f.progress(min(f.done, 1), f.certain())
	}
}

func (f *findings) total() tally { return sum(f.tallies) }

// certain returns the interval that is sure to hold the sum of all log s_i.
func (f *findings) certain() Interval {
	var lo, hi xfloat.Sum
	bounded := true
	for _, best := range f.best {
		hi.Add(best.Hi)
		if math.IsInf(best.Lo, -1) {
			bounded = false
		} else {
			lo.Add(best.Lo)
		}
	}
	if !bounded {
		return Interval{math.Inf(-1), hi.Value()}
	}
	return Interval{lo.Value(), hi.Value()}
}
