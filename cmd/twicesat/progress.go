package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

var stdoutIsTerminal = sync.OnceValue(func() bool { return term.IsTerminal(int(os.Stdout.Fd())) })

// A progressBar is a line of standard error that shows how far the work is, if
// that is a terminal and the work has lasted a second.
type progressBar struct {
	mu      sync.Mutex
	label   string
	done    float64
	started time.Time
	width   int // of what is on the screen
	closed  bool
}

func newProgressBar(wanted bool) *progressBar {
	b := &progressBar{label: "working", started: time.Now()}
	if wanted && term.IsTerminal(int(os.Stderr.Fd())) {
		time.AfterFunc(time.Second, b.draw)
	}
	return b
}

func (b *progressBar) set(label string, done float64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.label, b.done = label, min(max(done, 0), 1)
}

func (b *progressBar) draw() {
	const cells, period = 30, 200 * time.Millisecond
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.closed {
		return
	}
	line := fmt.Sprintf("%s %.0fs", b.label, time.Since(b.started).Seconds())
	if b.done > 0 {
		line += fmt.Sprintf(" [%-*s] %.0f%%", cells, strings.Repeat("#", int(b.done*cells)), 100*b.done)
	}
	fmt.Fprintf(os.Stderr, "\r%-*s", b.width, line)
	b.width = max(b.width, len(line))
	time.AfterFunc(period, b.draw)
}

// makeRoom, if needed, erases the bar and keeps it away until resume is called.
func (b *progressBar) makeRoom(needed bool) (resume func()) {
	if !needed {
		return func() {}
	}
	b.mu.Lock()
	if b.width > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", b.width, "")
		b.width = 0
	}
	return b.mu.Unlock
}

func (b *progressBar) close() {
	defer b.makeRoom(true)()
	b.closed = true
}
