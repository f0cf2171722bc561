package parallel

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"
)

func TestForRunsEachTaskOnce(t *testing.T) {
	for _, threads := range []int{0, 1, 3, 50} {
		for _, n := range []int{0, 1, 20} {
			runs := make([]atomic.Int32, n)
			var workers atomic.Int32
			err := For(t.Context(), threads, n, func() func(int) {
				workers.Add(1)
				return func(task int) { runs[task].Add(1) }
			})
			if err != nil || int(workers.Load()) > Threads(threads) {
				t.Errorf("%d threads: %d workers (%v)", threads, workers.Load(), err)
			}
			for task := range runs {
				if runs[task].Load() != 1 {
					t.Errorf("%d threads: task %d ran %d times", threads, task, runs[task].Load())
				}
			}
		}
	}
}

func TestNoTaskBeginsAfterTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	runs := 0
	err := Each(ctx, 1, 100, func(int) {
		runs++
		cancel()
	})
	if err != context.Canceled || runs != 1 {
		t.Errorf("%d tasks ran (%v)", runs, err)
	}
}

func TestOrderedKeepsTheOrderAndHoldsLittle(t *testing.T) {
	const threads, wanted = 3, 40
	var begun atomic.Int32
	start := func(context.Context) func(int) int {
		return func(task int) int {
			begun.Add(1)
			return task
		}
	}
	seen := 0
	for task := range Ordered(t.Context(), threads, 1_000_000, start) {
		if task != seen {
			t.Fatalf("result %d is of task %d", seen, task)
		}
		seen++
		if seen == wanted {
			break
		}
	}
	if seen != wanted || begun.Load() > wanted+2*threads {
		t.Errorf("%d tasks began for %d results", begun.Load(), seen)
	}
}

func TestDetach(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	own := errors.New("the work's own error")
	got, err := Detach(ctx, func() (int, error) {
		cancel()
		return 7, own
	})
	if got != 7 || err != own {
		t.Errorf("work that ends within the grace gives %d (%v)", got, err)
	}

	stuck := make(chan int)
	defer close(stuck)
	if _, err := Detach(ctx, func() (int, error) { return <-stuck, nil }); err != context.Canceled {
		t.Errorf("work that is stuck gives the error %v", err)
	}
}

func TestRunsPassEachNumberOnce(t *testing.T) {
	for _, n := range []int{0, 1, RunLength, 3*RunLength + 1} {
		passes := make([]int, n)
		Runs(t.Context(), 0, n, func(from, to int32) {
			for i := from; i < to; i++ {
				passes[i]++
			}
		})
		if !slices.Equal(passes, slices.Repeat([]int{1}, n)) {
			t.Errorf("not each of %d numbers was passed once", n)
		}
	}
}

func TestRunsOnOneThreadComeInOrder(t *testing.T) {
	var next int32
	Runs(t.Context(), 1, 50*RunLength, func(from, to int32) {
		if from != next {
			t.Errorf("the run from %d comes after the one up to %d", from, next)
		}
		next = to
	})
}

func TestTryEndsTheOtherTasksAndReturnsTheFirstFailure(t *testing.T) {
	failure := errors.New("task 1 fails")
	err := Try(t.Context(), 2, 100, func(running context.Context) func(int) error {
		return func(task int) error {
			if task == 1 {
				return failure
			}
			<-running.Done()
			return running.Err()
		}
	})
	if err != failure {
		t.Errorf("got the error %v", err)
	}
}
