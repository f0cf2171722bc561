package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/internal/input/text"
	"github.com/twicesat/twicesat/reduce"
)

// A console is a command's output, and what stops it.
type console struct {
	ctx   context.Context
	stop  context.CancelCauseFunc
	quiet bool
	bar   *progressBar

	reducing reduce.Options

	mu       sync.Mutex // held while a whole piece of output is written
	out      *bufio.Writer
	flushDue bool

	warningsMu sync.Mutex
	warned     [scopes][]string
}

// A scope is what a warning is about. Only the results about that hold it.
type scope int

const (
	ofRun   scope = iota // the whole input, or the flags
	ofGraph              // one graph of several
	ofLine               // one line of --assume-each
	scopes
)

// mostWarnings is how many of each scope a result holds, so that the output stays linear in the input.
const mostWarnings = 100

func newConsole(ctx context.Context, stop context.CancelCauseFunc, c *cli.Context) *console {
	quiet := c.Bool("quiet")
	typing := slices.Contains(c.Args().Slice(), "-") && isTerminal(os.Stdin)
	return &console{
		ctx:   ctx,
		stop:  stop,
		quiet: quiet,
		bar:   newProgressBar(!quiet && !typing),
		out:   bufio.NewWriterSize(os.Stdout, 64<<10),

		reducing: reduce.Options{Threads: c.Int("threads"), Effort: effortOf(c)},
	}
}

// print writes a whole piece of output. The writer keeps its first error, so write
// need return only errors of its own.
func (con *console) print(write func(w *bufio.Writer) error) error {
	con.mu.Lock()
	defer con.mu.Unlock()
	if stdoutIsTerminal() {
		defer con.bar.makeRoom()()
	}
	err := write(con.out)
	return cmp.Or(flush(con.out), err)
}

// flushDelay is too short for a person to notice, and long enough to gather many solutions for one write.
const flushDelay = 20 * time.Millisecond

// printSoon is print for one of many small pieces, which it may keep in the buffer for flushDelay.
func (con *console) printSoon(write func(w *bufio.Writer) error) error {
	if stdoutIsTerminal() {
		return con.print(write)
	}
	con.mu.Lock()
	defer con.mu.Unlock()
	if !con.flushDue {
		con.flushDue = true
		time.AfterFunc(flushDelay, func() {
			con.mu.Lock()
			defer con.mu.Unlock()
			con.flushDue = false
			con.out.Flush() // which keeps its error
		})
	}
	return write(con.out)
}

// printing reports whether a piece of output is being written.
func (con *console) printing() bool {
	if !con.mu.TryLock() {
		return true
	}
	con.mu.Unlock()
	return false
}

func flush(out *bufio.Writer) error {
	if err := out.Flush(); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}

// report writes a line to standard error.
func (con *console) report(format string, args ...any) {
	defer con.bar.makeRoom()()
	fmt.Fprintln(os.Stderr, text.Printable(fmt.Sprintf(format, args...)))
}

// note tells of something harmless.
func (con *console) note(message string) {
	if !con.quiet {
		con.report("note: %s", text.Printable(message))
	}
}

// warn tells of a doubt that could change the answer. Unlike a note it is never
// hidden, and it is kept for the JSON.
func (con *console) warn(about scope, message string) {
	con.report("warning: %s", text.Printable(message))
	con.warningsMu.Lock()
	defer con.warningsMu.Unlock()
	if len(con.warned[about]) == mostWarnings {
		message = "further warnings are only on standard error"
	}
	if len(con.warned[about]) <= mostWarnings {
		con.warned[about] = append(con.warned[about], message)
	}
}

// forget drops the warnings about a graph or a line that has had its result.
func (con *console) forget(about scope) {
	con.warningsMu.Lock()
	defer con.warningsMu.Unlock()
	con.warned[about] = nil
}

// warnings returns those that the next result holds.
func (con *console) warnings() []string {
	con.warningsMu.Lock()
	defer con.warningsMu.Unlock()
	return slices.Concat(con.warned[:]...)
}

func (con *console) reportSeed(seed uint64) {
	if !con.quiet {
		con.report("seed: %d", seed)
	}
}
