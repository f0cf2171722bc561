package input

import (
	"context"
	"errors"
	"iter"

	"github.com/twicesat/twicesat/internal/input/fault"
)

// A read of a pipe cannot be stopped, nor can every step between a file and its formula.
// So a loader runs in a goroutine of its own, which the caller leaves behind when the context
// ends, and which then ends at its next read. The two take turns: the loader does not read on
// until the caller asks for more.

// An outcome is an item, an error or the end of the input, and the notices that came before it.
type outcome struct {
	item    *Item
	notices []Notice
	err     error
}

// errEnough ends a loader whose caller wants no more items.
var errEnough = errors.New("enough items")

// detached yields the items that work delivers, and then its error.
func detached(ctx context.Context, opts Options, work func(*loader) error) iter.Seq2[*Item, error] {
	return func(yield func(*Item, error) bool) {
		loaderCtx, cancel := context.WithCancel(ctx)
		defer cancel()
		outcomes := make(chan outcome, 1) // so that the loader never waits to send
		resume := make(chan struct{}, 1)
		l := &loader{ctx: loaderCtx, opts: opts}
		l.deliver = func(item *Item) error {
			outcomes <- outcome{item: item, notices: item.Notices}
			select {
			case <-resume:
				return nil
			case <-loaderCtx.Done():
				return errEnough
			}
		}
		go func() {
			if err := work(l); err != errEnough {
				outcomes <- outcome{notices: l.notices, err: fault.Public[ReadError](err)}
			}
		}()

		for {
			o := await(ctx, outcomes)
			for _, n := range o.notices {
				if opts.Notify != nil {
					opts.Notify(n)
				}
			}
			ended := o.item == nil && o.err == nil
			if ended || !yield(o.item, o.err) || o.err != nil {
				return
			}
			resume <- struct{}{}
		}
	}
}

// await returns the next outcome, or the context's error as one.
func await(ctx context.Context, outcomes <-chan outcome) (o outcome) {
	select {
	case o = <-outcomes:
	case <-ctx.Done():
	}
	if err := ctx.Err(); err != nil {
		return outcome{err: err}
	}
	return o
}
