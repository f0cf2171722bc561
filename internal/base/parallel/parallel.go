// Package parallel is the project's worker pool.
package parallel

import (
	"cmp"
	"context"
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
)

// maxThreads bounds the scratch memory that a mistyped thread count can claim.
const maxThreads = 1024

// Threads returns the number of workers to use when asked for n; n <= 0 asks
// for all cores.
func Threads(n int) int {
	if n <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(n, maxThreads)
}

// For runs tasks 0 to n-1. Each worker calls start once, to set up its scratch
// space, and then the function returned for each of its tasks. Once ctx is done
// no further task begins, and For returns the context's error.
func For(ctx context.Context, threads, n int, start func() func(task int)) error {
	var next atomic.Int64
	work := func() {
		run := start()
		for ctx.Err() == nil {
			task := int(next.Add(1) - 1)
			if task >= n {
				return
			}
			run(task)
		}
	}
	var others sync.WaitGroup
	for range min(Threads(threads), n) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	return ctx.Err()
}

// Each is For without scratch space.
func Each(ctx context.Context, threads, n int, run func(task int)) error {
	return For(ctx, threads, n, func() func(int) { return run })
}

// RunLength is enough steps that handing them out is free, and few enough for a millisecond of cache misses.
const RunLength = 1 << 14

// Runs is one pass over the numbers below n, cut into runs that workers take at once. A short pass
// is one run, on the caller's goroutine. Once ctx has ended no further run begins.
func Runs(ctx context.Context, threads, n int, pass func(from, to int32)) {
	_ = Each(ctx, threads, (n+RunLength-1)/RunLength, func(run int) { // the only error is the context's
		pass(int32(run*RunLength), int32(min(n, (run+1)*RunLength)))
	})
}

// Try is For with tasks that may fail. The context that start receives ends at the first failure.
// The error is that of ctx, or else that failure.
func Try(ctx context.Context, threads, n int, start func(context.Context) func(task int) error) error {
	running, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	err := For(running, threads, n, func() func(int) {
		run := start(running)
		return func(task int) {
			if err := run(task); err != nil {
				fail(err)
			}
		}
	})
	if err == nil {
		return nil
	}
	return cmp.Or(ctx.Err(), context.Cause(running))
}

// Ordered is For with results, which it yields in the order of the tasks while
// holding at most two a worker. The context that start receives ends when ctx
// does or the caller stops ranging; a result finished after that is dropped, so
// a task may give up halfway. One that is slow to do so is left to end alone.
func Ordered[T any](ctx context.Context, threads, n int, start func(context.Context) func(task int) T) iter.Seq[T] {
	return func(yield func(T) bool) {
		ctx, cancel := context.WithCancel(ctx)
		var workers sync.WaitGroup
		defer func() {
			cancel()
			_, _ = Detach(ctx, func() (done bool, err error) {
				workers.Wait()
				return true, nil
			})
		}()
		results := make([]chan T, min(Threads(threads), n))
		for w := range results {
			results[w] = make(chan T, 1)
			workers.Go(func() {
				run := start(ctx)
				for task := w; task < n && ctx.Err() == nil; task += len(results) {
					result := run(task)
					select {
					case results[w] <- result:
					case <-ctx.Done():
					}
				}
			})
		}
		for task := range n {
			select {
			case result := <-results[task%len(results)]:
				if ctx.Err() != nil || !yield(result) {
					return
				}
			case <-ctx.Done():
				return
			}
		}
	}
}
