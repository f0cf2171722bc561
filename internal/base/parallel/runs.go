package parallel

import "context"

// RunLength is enough steps that handing them out is free, and few enough for a millisecond of cache misses.
const RunLength = 1 << 14

// Runs is one pass over the numbers below n, cut into runs that workers take at once. A short pass
// is one run, on the caller's goroutine. Once ctx has ended no further run begins.
func Runs(ctx context.Context, threads, n int, pass func(from, to int32)) {
	_ = Each(ctx, threads, (n+RunLength-1)/RunLength, func(run int) { // the only error is the context's
		pass(int32(run*RunLength), int32(min(n, (run+1)*RunLength)))
	})
}
