// Package effort has what all questions share about the option Effort, which multiplies the work before a refusal.
package effort

import (
	"errors"
	"fmt"
	"math"
	"time"
)

// Check returns an error unless an effort is 0, for the default, or at least 1. It may be infinite.
func Check(effort float64) error {
	if effort != 0 && !(effort >= 1) {
		return fmt.Errorf("the effort must be at least 1, not %v", effort)
	}
	return nil
}

// Duration returns the time for some work in nanoseconds, and a century if that is more.
func Duration(work float64) time.Duration {
	const century = 100 * 365 * 24 * time.Hour
	return time.Duration(min(work, float64(century)))
}

// ErrMore is in a refusal that names the effort which would overcome it.
var ErrMore = errors.New("needs an effort")

// Allow returns nil if an effort allows work that is so many times the default, and otherwise an [ErrMore].
func Allow(effort, times float64) error {
	if times <= max(effort, 1) {
		return nil
	}
	return fmt.Errorf("%w of %.0f", ErrMore, math.Ceil(times))
}
