package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

var stdoutIsTerminal = sync.OnceValue(func() bool { return isTerminal(os.Stdout) })

const (
	barDelay  = time.Second // quicker work shows no bar
	barPeriod = 200 * time.Millisecond
	barCells  = 20

	echoedInterrupt = "^C" // what a terminal adds to the line
)

// A phase is the part of the work that is under way.
type phase struct {
	label  string
	done   float64       // the fraction of it that is done; 0 while that is unknown
	detail func() string // if not nil, what is known so far
}

// A progressBar is a line of standard error that shows the phase, if that is a terminal.
type progressBar struct {
	mu      sync.Mutex
	phase   phase
	started time.Time
	drawn   int // the columns that it takes on the screen
	closed  bool
}

func newProgressBar(wanted bool) *progressBar {
	b := &progressBar{phase: phase{label: "working"}, started: time.Now()}
	if wanted && isTerminal(os.Stderr) {
		time.AfterFunc(barDelay, b.draw)
	}
	return b
}

func (b *progressBar) set(label string, done float64) { b.show(phase{label: label, done: done}) }

func (b *progressBar) show(p phase) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.phase = p
}

func (b *progressBar) draw() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.closed {
		return
	}
	columns, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || columns == 0 {
		columns = 80
	}
	room := max(columns-1-len(echoedInterrupt), 0) // a line that wraps could not be erased
	line := b.phase.line(time.Since(b.started), room)
	b.drawn = max(min(b.drawn, room), len(line))
	fmt.Fprintf(os.Stderr, "\r%-*s", b.drawn, line)
	time.AfterFunc(barPeriod, b.draw)
}

// line describes the phase in the given room. The bar shrinks to leave the detail whole,
// and a detail that does not fit is left out, since a number cut short is another number.
func (p phase) line(elapsed time.Duration, room int) string {
	const fewestCells = 5
	head := fmt.Sprintf("%s %.0fs", p.label, elapsed.Seconds())
	tail := ""
	if p.done > 0 {
		tail = fmt.Sprintf(" %d%%", int(100*min(p.done, 1)))
	}
	spare := room - len(head) - len(" []") - len(tail)
	if p.detail != nil {
		if detail := " " + p.detail(); len(detail) <= spare-fewestCells {
			tail += detail
			spare -= len(detail)
		}
	}
	cells := min(spare, barCells)
	if cells < fewestCells {
		return head[:min(len(head), room)]
	}
	filled := strings.Repeat("#", int(min(max(p.done, 0), 1)*float64(cells)))
	if p.done <= 0 { // a mark that moves shows that the work goes on
		filled = strings.Repeat(" ", int(elapsed/barPeriod)%cells) + "*"
	}
	return fmt.Sprintf("%s [%-*s]%s", head, cells, filled, tail)
}

// makeRoom erases the bar, and keeps it away until resume is called.
func (b *progressBar) makeRoom() (resume func()) {
	b.mu.Lock()
	if b.drawn > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", b.drawn+len(echoedInterrupt), "")
		b.drawn = 0
	}
	return b.mu.Unlock
}

func (b *progressBar) close() {
	defer b.makeRoom()()
	b.closed = true
}
