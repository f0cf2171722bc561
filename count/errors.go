package count

import (
	"errors"
	"fmt"
	"math"

	"github.com/twicesat/twicesat/internal/base/effort"
	"github.com/twicesat/twicesat/internal/refusal"
	"github.com/twicesat/twicesat/internal/solve/plan"
	"github.com/twicesat/twicesat/reduce"
)

// The reasons, besides [reduce.NotTwiceError], [reduce.TooHardError] and
// [TooWideError], why a formula can be refused. The errors returned wrap these.
var (
	ErrWeights   = errors.New("unsupported weights")
	ErrPrecision = errors.New("past the precision of the arithmetic")

	// ErrNeedsExact is a kind of ErrWeights, and wraps it. The method Exact may take the formula.
	ErrNeedsExact = fmt.Errorf("%w: they need an exact count", ErrWeights)

	// ErrTooLong says that the result itself would not fit in memory, or take more than the effort allows.
	// Only weights make one count so long, and that error matches ErrWeights too; Popping may take the formula.
	// Counts by size also grow with the number of variables.
	ErrTooLong = errors.New("the exact count is too long")
)

// An AccuracyError says that eps or delta cannot be honoured.
type AccuracyError struct {
	Name  string // "eps" or "delta"
	Value float64
	// Limit is the least value that would do, and the error then wraps ErrPrecision.
	// It is 0 if Value is out of range altogether.
	Limit float64
}

func (e *AccuracyError) Error() string {
	switch {
	case e.Name == "eps" && e.Limit > MinEps:
		return fmt.Sprintf("eps %v is %v on a formula of this size; the limit is %.1e", e.Value, ErrPrecision, e.Limit)
	case e.Limit > 0:
		return fmt.Sprintf("%s %v is %v; the limit is %v", e.Name, e.Value, ErrPrecision, e.Limit)
	case e.Name == "eps":
		return fmt.Sprintf("eps must be a positive number, not %v", e.Value)
	}
	return fmt.Sprintf("%s must be between 0 and 1, not %v", e.Name, e.Value)
}

// Unwrap returns ErrPrecision if the value is too small, and otherwise nil.
func (e *AccuracyError) Unwrap() error {
	if e.Limit > 0 {
		return ErrPrecision
	}
	return nil
}

// A TooWideError says that [Exact] would not fit in memory.
type TooWideError struct {
	// Width is that of the best elimination order found: its largest table has
	// 2^Width entries. If AtLeast is set, the search stopped there.
	Width   int
	AtLeast bool
	Memory  int64 // the limit, in bytes
}

func (e *TooWideError) Error() string {
	width := fmt.Sprint(e.Width)
	if e.AtLeast {
		width += " or more"
	}
	return fmt.Sprintf("too wide for an exact count: the best elimination order found has width %s, "+
		"and its tables would not fit in %s", width, formatBytes(float64(e.Memory)))
}

func formatBytes(n float64) string {
	if n < 1<<30 {
		return fmt.Sprintf("%.4g MiB", n/(1<<20))
	}
	return fmt.Sprintf("%.4g GiB", n/(1<<30))
}

// errHeavy is the refusal of a method that takes only Twice-SAT.
var errHeavy = errors.New("there are heavy variables")

var errNegative = fmt.Errorf("%w, as some are negative, and this one is not cheap", ErrNeedsExact)

// A looseError is the refusal of an estimate whose brackets do not close.
type looseError struct{ cause error }

func (e looseError) Error() string   { return "no estimate is within reach, as " + e.cause.Error() }
func (e looseError) Unwrap() []error { return []error{ErrNeedsExact, e.cause} }

// explain returns the public error for a count that failed. That of a formula which is not
// Twice-SAT says so too.
func (c *counter) explain(err error, in *reduce.Instance) error {
	if r, ok := errors.AsType[*plan.Refusal](err); ok {
		switch {
		case c.Method == Exact && !r.Hidden:
			err = &TooWideError{Width: r.Width, AtLeast: r.AtLeast, Memory: c.Memory}
		case r.Heavy == 0: // nothing else keeps Twice-SAT from an estimate
			err = errNegative
		default:
			return refusal.Explain(err, in)
		}
	}
	switch {
	case in.NotTwice() == nil:
		return err
	case err == errHeavy:
		return in.NotTwice()
	}
	return fmt.Errorf("%w; %w", in.NotTwice(), err)
}

// checkProduct is checkCost for one count, which only weights can make so long.
func (c *counter) checkProduct(work, bytes float64) error {
	if err := c.checkCost(work, bytes); err != nil {
		return fmt.Errorf("%w: %w", ErrWeights, err)
	}
	return nil
}

// checkCost refuses a result that would take too much memory or work to compute. A low
// limit on elimination does not lower this one.
func (c *counter) checkCost(work, bytes float64) error {
	if bytes > math.Max(float64(c.Memory), DefaultMemory) {
		return fmt.Errorf("%w: it would take %s to compute", ErrTooLong, formatBytes(bytes))
	}
	if err := effort.Allow(c.Effort, work/mostProductWork); err != nil {
		return fmt.Errorf("%w: putting it in lowest terms %w", ErrTooLong, err)
	}
	return nil
}
