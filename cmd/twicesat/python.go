package main

// The Python package runs its own copy of this program, and needs a little that the released
// output and exit codes cannot give. It asks for that by setting TWICESAT_PYTHON to its process
// id. The two are built together, so this is no interface for others, and may change.

import (
	"bufio"
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/twicesat/twicesat/count"
	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/base/jsonline"
	"github.com/twicesat/twicesat/sinkpop"
)

var pythonProcess = os.Getenv("TWICESAT_PYTHON")

func forPython() bool { return pythonProcess != "" }

// readPythonLists returns the arguments with their lists in place. The system limits the length of a command,
// so Python puts those in files.
func readPythonLists(args []string) ([]string, error) {
	args = slices.Clone(args)
	for i := 0; forPython() && i < len(args) && args[i] != "--"; i++ {
		if flag, path, _ := strings.Cut(args[i], "="); flag == "--assume" || flag == "--show" {
			words, err := os.ReadFile(path)
			if err != nil {
				return nil, usageError("%s: %w", flag, err)
			}
			args[i] = flag + "=" + string(words)
		}
	}
	return args, nil
}

// endWithPython ends the program once Python has gone, as when a pool of processes is terminated.
func endWithPython() {
	for range time.Tick(200 * time.Millisecond) {
		if strconv.Itoa(os.Getppid()) != pythonProcess {
			os.Exit(exitStopped)
		}
	}
}

// exitCodeForPython tells apart the errors that have one exit code. What is left of
// exitFailure is a refusal, and of exitStopped a signal. It prints the code too, since a
// Python that ignores SIGCHLD is never told it.
func exitCodeForPython(code int, err error) int {
	const badInput, noSolution, timedOut = 5, 6, 7
	exit, _ := errors.AsType[exitError](err)
	switch {
	case errors.As(err, new(*reading.ReadError)):
		code = badInput
	case errors.Is(err, sinkpop.ErrUnsatisfiable):
		code = noSolution
	case exit.error == errTimeout:
		code = timedOut
	}
	fmt.Fprintln(os.Stderr, "exit code", code)
	return code
}

// writeExactForPython writes an object with an exact count and its sizes, to stand before the
// usual one. It has every digit, and in hexadecimal, which Python reads quickly at any length.
func writeExactForPython(w *bufio.Writer, sizes count.Sizes) {
	if !forPython() || sizes.Total.Exact == nil {
		return
	}
	hex := func(x *big.Rat) string { return x.Num().Text(16) + "/" + x.Denom().Text(16) }
	var exact struct {
		Total string   `json:"total"`
		Sizes []string `json:"sizes"`
	}
	exact.Total = hex(sizes.Total.Exact)
	for _, n := range sizes.Counts {
		exact.Sizes = append(exact.Sizes, hex(n))
	}
	jsonline.Write(w, exact) // w keeps its error
}

// asSpoken returns the item that assumptions, samples and marginals speak of. For a graph from
// Python that is its formula, since only a variable tells one of several parallel edges.
func (in *input) asSpoken() *reading.Item {
	if !in.fromPython {
		return in.Item
	}
	formula := *in.Item
	formula.Graph = nil
	return &formula
}
