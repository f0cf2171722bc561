package parallel

import "context"

// runLength is enough steps that handing them out is free, and few enough for a millisecond of cache misses.
const runLength = 1 << 14

type threadsKey struct{}

// WithThreads returns a context under which [Runs] uses the given threads; see [Threads]. That lets
// a caller's limit reach the passes of functions that have no options.
func WithThreads(ctx context.Context, threads int) context.Context {
	return context.WithValue(ctx, threadsKey{}, threads)
}

// Runs is one pass over the numbers below n, cut into runs that workers take at once. A short pass
// is one run, on the caller's goroutine. Once ctx has ended no further run begins.
func Runs(ctx context.Context, n int, pass func(from, to int32)) {
	threads, _ := ctx.Value(threadsKey{}).(int)
	_ = Each(ctx, threads, (n+runLength-1)/runLength, func(run int) { // the only error is the context's
		pass(int32(run*runLength), int32(min(n, (run+1)*runLength)))
	})
}
