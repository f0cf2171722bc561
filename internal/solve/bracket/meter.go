package bracket

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/twicesat/twicesat/internal/arith/chance"
)

// ErrLoose says that brackets would not close within the work or the memory allowed.
var ErrLoose = errors.New("distant clauses bear on each other too strongly")

// A Meter counts the work of a tree, and stops it at a limit. Work is counted and not
// timed, so that a seed gives the same result on every machine.
type Meter struct {
	Rand     *rand.Rand // for coins
	MaxNodes int        // no tree is grown past this size
	Work     int64      // vertices and arcs looked at
	// Patience multiplies the work that a single coin or choice may take. If it is infinite, none is given up.
	Patience float64

	ctx     context.Context
	maxWork int64
	stuck   bool // one step has outgrown its memory or its work
}

// Reset starts afresh, under a context and with no limit on the work.
func (m *Meter) Reset(ctx context.Context) {
	*m = Meter{ctx: ctx, MaxNodes: MaxNodes, Patience: 1, maxWork: math.MaxInt64}
}

// Allow lets the tree do the given work from now on, even if it has given up before.
func (m *Meter) Allow(work float64) {
	m.maxWork = m.Work + int64(min(work, math.MaxInt64/4))
	m.stuck = false
}

// LimitStep gives up if one coin or choice, which began when Work was start, has taken too long.
func (m *Meter) LimitStep(start int64) {
	m.stuck = m.stuck || float64(m.Work-start) > m.Patience*maxStepWork
}

// limitNodes gives up if a coin has outgrown its memory.
func (m *Meter) limitNodes(nodes int) {
	m.stuck = m.stuck || nodes > 2*MaxNodes && !math.IsInf(m.Patience, 1)
}

// Uniform draws a number from 0 up to 1.
func (m *Meter) Uniform() chance.Chance { return chance.Chance(m.Rand.Float64()) }

// Happens is true with chance c.
func (m *Meter) Happens(c chance.Chance) bool { return c > 0 && m.Uniform() < c }

// Err returns the context's error, or [ErrLoose] if the tree has given up.
func (m *Meter) Err() error {
	if m.stuck || m.Work > m.maxWork {
		return ErrLoose
	}
	return m.ctx.Err()
}
