package parallel

import (
	"context"
	"time"
)

// grace is how long stopped work is waited for. Its loops end at once, and may hand in a
// last result, but it could also be growing an array or multiplying very long integers.
const grace = 50 * time.Millisecond

// Detach returns what work returns, but waits no longer than grace once ctx has
// ended: it then returns the context's error, and leaves work to end alone.
//
// It is for steps that cannot look at a context, such as one operation on very
// long integers. Work must touch nothing that the caller uses afterwards, except
// under a lock.
func Detach[T any](ctx context.Context, work func() (T, error)) (T, error) {
	if ctx.Done() == nil {
		return work()
	}
	var value, nothing T
	finished, err := Await(ctx, grace, Start(func() (err error) {
		value, err = work()
		return err
	}))
	if !finished { // so work may yet write to value
		return nothing, err
	}
	return value, err
}

// Start runs work on a goroutine of its own, and returns where its outcome will be.
func Start(work func() error) <-chan error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	return done
}

// Await returns the outcome of some work or, if that is not finished within wait after ctx
// is, the context's error.
func Await(ctx context.Context, wait time.Duration, done <-chan error) (finished bool, err error) {
	select {
	case err := <-done:
		return true, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return true, err
	case <-time.After(wait):
		return false, ctx.Err()
	}
}
