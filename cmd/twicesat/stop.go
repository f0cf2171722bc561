package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/internal/base/parallel"
)

// Why a command can be stopped.
var (
	errTimeout     = errors.New("stopped at the timeout")
	errInterrupted = errors.New("interrupted")
	errCutShort    = errors.New("interrupted, with some output not yet read, so its last line may be cut short")
)

const (
	// Work that has been told to stop gets this long to do so by itself. Some cannot:
	// a read from a silent pipe, say, or one long multiplication.
	grace = 800 * time.Millisecond
	// Output that has begun is finished, however slowly it is read. But after a signal
	// the reader gets only this long, or until the next signal.
	patience = 10 * time.Second
	// A signal that comes this soon after the first is the same one: timeout(1), for
	// one, signals both the process and its group.
	echo = 200 * time.Millisecond
)

// A task is the work of a command, and how it ends.
type task struct {
	work      func(*console) error
	timeout   time.Duration                       // 0 for none
	signals   []os.Signal                         // that stop it, besides SIGINT and SIGTERM
	lastWords func(*console, *bufio.Writer) error // if not nil, writes what is known after a stop
}

// run does a task until it ends or is stopped.
func run(c *cli.Context, t task) error {
	if c.Int("threads") < 0 {
		return usageError("--threads must not be negative")
	}
	ctx, stop := context.WithCancelCause(c.Context)
	defer stop(nil)
	ctx, cancel := withTimeout(ctx, t.timeout)
	defer cancel()
	con := newConsole(ctx, stop, c)
	defer con.bar.close()

	signals := make(chan os.Signal, 1)
	signal.Notify(signals, append(t.signals, os.Interrupt, syscall.SIGTERM)...)
	defer signal.Stop(signals)
	done := parallel.Start(func() error { return con.supervise(t) })
	select {
	case err := <-done:
		return err
	case <-signals:
		stop(errInterrupted)
	}

	first, deadline := time.Now(), time.After(patience)
	for {
		select {
		case err := <-done:
			return err
		case <-deadline:
			return exitError{exitStopped, errCutShort}
		case <-signals:
			if time.Since(first) > echo {
				return exitError{exitStopped, errCutShort}
			}
		}
	}
}

// supervise does a task's work and, if that is stopped, says its last words.
func (con *console) supervise(t task) error {
	done := parallel.Start(func() error { return t.work(con) })
	finished, err := parallel.Await(con.ctx, grace, done)
	for !finished && con.printing() {
		finished, err = parallel.Await(con.ctx, grace, done)
	}
	if con.ctx.Err() == nil || !errors.Is(err, con.ctx.Err()) {
		return err
	}

	con.mu.Lock() // for good, so that abandoned work cannot begin another line
	con.bar.close()
	var unsaid error
	if t.lastWords != nil {
		unsaid = t.lastWords(con, con.out)
	}
	if err := cmp.Or(flush(con.out), unsaid); err != nil {
		return err
	}
	return exitError{exitStopped, context.Cause(con.ctx)}
}

func withTimeout(ctx context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeoutCause(ctx, timeout, errTimeout)
}
