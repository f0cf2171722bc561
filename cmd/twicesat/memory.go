package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/twicesat/twicesat/internal/base/large"
)

// tuneCollector suits the garbage collector to this program, unless the user has set it.
//
// A large heap is a few arrays without pointers, so collecting it often costs little and keeps the peak
// near what is live. A short run is a fifth quicker with no collection at all, so the first one comes late.
func tuneCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const first, later = 200, 40 // percent; the first is of 4 MiB
	debug.SetGCPercent(first)
	garbage := new([64]byte)
	runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, later)
	large.CollectEagerly()
}
