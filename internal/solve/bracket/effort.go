package bracket

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
)

// ErrLoose says that brackets would not close within the work or the memory allowed.
var ErrLoose = errors.New("far parts of the formula matter too much to be bracketed")

const (
	// MaxNodes caps the memory of one tree, at 64 MiB.
	MaxNodes = 1 << 20
	// NanosPerWork is about how long a unit of [Effort.Work] takes.
	NanosPerWork = 8
)

// An Effort is what the trees of one goroutine have done, and may do.
type Effort struct {
	Rand     *rand.Rand // for coins
	MaxNodes int        // no tree is grown past this size
	Work     int64      // vertices and arcs looked at

	ctx     context.Context
	maxWork int64
	stuck   bool // one step has outgrown its memory or its work
}

// Reset starts afresh, under a context and with no limit on the work.
func (e *Effort) Reset(ctx context.Context) {
	*e = Effort{ctx: ctx, MaxNodes: MaxNodes, maxWork: math.MaxInt64}
}

// Allow lets the trees do the given work from now on, even if they have given up before.
func (e *Effort) Allow(work float64) {
	e.maxWork = e.Work + int64(min(work, math.MaxInt64/4))
	e.stuck = false
}

// CheckPatience gives up if one step, which began when Work was start, has taken some ten seconds.
func (e *Effort) CheckPatience(start int64) {
	const most = 10e9 / NanosPerWork
	e.stuck = e.stuck || e.Work-start > most
}

// Err returns the context's error, or [ErrLoose] if the trees have given up.
func (e *Effort) Err() error {
	if e.stuck || e.Work > e.maxWork {
		return ErrLoose
	}
	return e.ctx.Err()
}
