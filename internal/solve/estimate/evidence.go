package estimate

import "math"

// This file says when draws have pinned down their mean m, and the less they vary the sooner.
//
// Draws come in sweeps. A sweep has some from each band, and their average X has the band's mean,
// whatever came before. Those means average m. Before a sweep, fix a guess for each band and a stake k,
// so that Y = X - guess is sure to have |kY| < 1. Then 1 + kY is positive, and its mean is at most
// exp(k EY). So the product over all bands and sweeps of
//
//	(1 + kY) / exp(k (m - guess))
//
// is, from sweep to sweep, a supermartingale that starts at 1. By Ville's inequality it ever reaches
// 2/delta with chance at most delta/2. The same goes for -Y. So with chance 1-delta, after every sweep,
//
//	sum log(1 + kY) - L  <  sum k (m - guess)  <  L - sum log(1 - kY),     L = log(2/delta).
//
// Drawing may go on until that interval on m is narrow enough. Guesses and stakes affect only how soon.

const (
	bands = 16
	// A guess lies from 0 to 1, and a draw at most this far outside.
	overhang = 1.0 / 16
	// maxStake is a little below 1 / (1 + overhang).
	maxStake = 0.9
)

// Evidence is what sweeps have shown of the mean.
type evidence struct {
	sweeps          float64
	stakes, guesses float64 // sums of k, and of k guess
	rise, fall      float64 // sums of log(1 + kY), and of log(1 - kY)
}

// settle returns the evidence of one sweep.
func (w *wager) settle(sweep *record) evidence {
	e := evidence{sweeps: 1, stakes: bands * w.stake}
	for band, m := range sweep {
		y := m.mean() - w.guesses[band]
		e.guesses += w.stake * w.guesses[band]
		e.rise += math.Log1p(w.stake * y)
		e.fall += math.Log1p(-w.stake * y)
	}
	return e
}

func (e *evidence) add(o evidence) {
	e.sweeps += o.sweeps
	e.stakes += o.stakes
	e.guesses += o.guesses
	e.rise += o.rise
	e.fall += o.fall
}

// middle returns that of the interval on the mean.
func (e evidence) middle() float64 { return (e.guesses + (e.rise-e.fall)/2) / e.stakes }

// lack is at most 0 once the ends of the interval are within reach of its middle.
func (e evidence) lack(reach, delta float64) float64 {
	return math.Log(2/delta) - (e.rise+e.fall)/2 - reach*e.stakes
}
