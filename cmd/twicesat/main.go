// Twicesat counts and samples the solutions of Twice-SAT formulas and of many
// others, and the sink-free orientations and edge covers of graphs.
//
// Usage:
//
//	twicesat count [FILE]       count, exactly or to within 1+eps
//	twicesat sample [FILE]      print random solutions
//	twicesat list [FILE]        print every solution
//	twicesat marginals [FILE]   print the chance of each variable or edge
//	twicesat info [FILE]        describe a formula or graph
//	twicesat gen FAMILY SIZE    print a graph, or its formula
//	twicesat bench [FILE...]    time the counting methods side by side
//	twicesat completion SHELL   print a completion script
//	twicesat man                print the manual page
//
// Run "twicesat COMMAND --help" for the flags of a command.
package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/internal/base/large"
	"github.com/twicesat/twicesat/internal/input/text"
)

// The exit codes other than 0.
const (
	exitFailure      = 1
	exitUsage        = 2
	exitStopped      = 3
	exitDisagreement = 4
)

// An exitError is an error that has its own exit code.
type exitError struct {
	code int
	error
}

func usageError(format string, args ...any) error {
	return exitError{exitUsage, fmt.Errorf(format, args...)}
}

func main() {
	tuneCollector()
	if forPython() {
		go endWithPython()
	}
	cli.HelpPrinter = printHelp
	app := newApp()
	args, err := readPythonLists(os.Args[1:])
	if err == nil {
		err = runApp(app, args)
	}
	if err == nil {
		return
	}
	code := exitFailure
	if exit, ok := errors.AsType[exitError](err); ok {
		code = exit.code
	}
	message := text.Printable(err.Error())
	if code == exitUsage {
		message += fmt.Sprintf(` (see "%s --help")`, helpTopic(app, os.Args[1:]))
	}
	fmt.Fprintln(os.Stderr, "twicesat:", message)
	if forPython() {
		code = exitCodeForPython(code, err)
	}
	os.Exit(code)
}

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

// runApp runs a command line. Package cli ignores a failure to write the help or the
// version, so those go through a writer that remembers it.
func runApp(app *cli.App, args []string) error {
	args, err := arrange(app, args)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(os.Stdout)
	app.Writer = out
	err = app.Run(append([]string{app.Name}, args...))
	return cmp.Or(flush(out), err)
}

func helpTopic(app *cli.App, args []string) string {
	if len(args) > 0 && app.Command(args[0]) != nil {
		return app.Name + " " + args[0]
	}
	return app.Name
}

func newApp() *cli.App {
	onUsageError := func(_ *cli.Context, err error, _ bool) error { return exitError{exitUsage, err} }
	app := &cli.App{
		Name:      "twicesat",
		Usage:     "count and sample Twice-SAT formulas, sink-free orientations and edge covers",
		UsageText: "twicesat COMMAND [FILE] [flags]",
		Description: `A CNF formula is Twice-SAT if each variable occurs at most twice. Such formulas are
counted at any size; others if they are narrow, or nearly Twice-SAT. On a graph, a
sink-free orientation directs the edges so that one leaves every vertex, and an edge
cover is a set of edges that touches every vertex.

   twicesat count formula.cnf --eps 0.05
   twicesat sample roads.csv --skip-trees -n 10
   twicesat gen torus 100x100 | twicesat count

Exit codes: 0 answered, 1 bad input, a refusal or a failed write, 2 wrong usage,
3 timeout or interrupt, 4 two counts disagree.`,
		Version: version(),
		Commands: []*cli.Command{
			countCommand(), sampleCommand(), marginalsCommand(), infoCommand(),
			genCommand(), benchCommand(), listCommand(), completionCommand(), manCommand(),
		},
		HideHelpCommand:           true,
		DisableSliceFlagSeparator: true,
		OnUsageError:              onUsageError,
		ExitErrHandler:            func(*cli.Context, error) {},
		Action: func(c *cli.Context) error {
			writeAppHelp(c.App.Writer, c.App)
			return usageError("name a command")
		},
	}
	for _, command := range app.Commands {
		command.HideHelpCommand = true
		command.OnUsageError = onUsageError
	}
	return app
}

// printHelp takes the place of the templates of package cli, which cannot wrap a list
// of flags.
func printHelp(w io.Writer, _ string, topic any) {
	switch topic := topic.(type) {
	case *cli.App:
		writeAppHelp(w, topic)
	case *cli.Command:
		writeCommandHelp(w, topic)
	}
}
