package count

import (
	"errors"
	"fmt"
)

// The reasons, besides [reduce.NotTwiceError], [reduce.TooHardError] and
// [TooWideError], why a formula can be refused. The errors returned wrap these.
var (
	ErrWeights   = errors.New("unsupported weights")
	ErrPrecision = errors.New("past the precision of the arithmetic")

	// ErrNeedsExact is a kind of ErrWeights, and wraps it. The method Exact may take the formula.
	ErrNeedsExact = fmt.Errorf("%w: they need an exact count", ErrWeights)

	// ErrTooLong says that the result itself would not fit in memory. Only weights make one
	// count so long, and that error matches ErrWeights too; Popping may take the formula.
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
