package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/graph"
	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/input/text"
	"github.com/twicesat/twicesat/reduce"
)

// An input is a formula, or one graph of a file together with its formula.
type input struct {
	*reading.Item
	named        bool                 // by --names
	fromPython   bool                 // it is on standard input, where Python wrote it
	edgesBetween func(u, v int) []int // nil until an assumption needs it
}

// readOperand reads the one file of a command, or standard input.
func (con *console) readOperand(c *cli.Context, use func(*input) error) error {
	if c.NArg() > 1 {
		return usageError("expected one file, but %s is a second", text.Quote(c.Args().Get(1)))
	}
	if c.NArg() == 0 {
		if isTerminal(os.Stdin) {
			return usageError(`name a file, or "-" to type the input`)
		}
		return con.read(c, "-", use)
	}
	return con.read(c, c.Args().First(), use)
}

// read passes each formula or graph of a file to use, as inputFlags say.
func (con *console) read(c *cli.Context, path string, use func(*input) error) error {
	opts, err := readOptions(c)
	if err != nil {
		return err
	}
	opts.Notify = con.notify
	con.bar.set("reading", 0)
	items := reading.ReadFileAll(con.ctx, path, opts)
	if path == "-" {
		opts.Name = "<stdin>"
		items = reading.ReadAll(con.ctx, os.Stdin, opts)
	}
	for item, err := range items {
		if err != nil {
			return withAdvice(err)
		}
		in := &input{Item: item, named: opts.Names, fromPython: forPython() && path == "-"}
		if in.Graph == nil {
			ofGraphs := append([]string{"problem"}, graphFileFlagNames...)
			con.warnOfIdle(c, ofGraphs, in.place(), "this is a formula and not a graph")
		}
		if err := use(in); err != nil {
			return err
		}
	}
	return nil
}

func (con *console) notify(n reading.Notice) {
	message := n.String() + advice(n.Choices)
	switch {
	case !n.Warning:
		con.note(message)
	case n.Graph > 0:
		con.warn(ofGraph, message)
	default:
		con.warn(ofRun, message)
	}
}

// warnOfIdle warns of those that are given among some flags that have no effect.
func (con *console) warnOfIdle(c *cli.Context, names []string, place, reason string) {
	for _, name := range names {
		if c.IsSet(name) && c.Value(name) != false {
			con.warn(ofRun, fmt.Sprintf("%s--%s has no effect, because %s", place, name, reason))
		}
	}
}

// place returns the prefix of a message about the input.
func (in *input) place() string { return text.Place(in.Name, 0) + text.WhichGraph(in.Number) }

// wrap names the input in an error, if there is one and it does not already.
func (in *input) wrap(err error) error {
	if _, placed := errors.AsType[*reduce.NotTwiceError](err); err == nil || placed {
		return err
	}
	return fmt.Errorf("%s%w", in.place(), err)
}

// obstacle says why a graph has no solution, or returns "".
func (in *input) obstacle() string {
	if in.Graph == nil {
		return ""
	}
	c := in.Graph.Components()
	switch {
	case in.Problem == graph.SinkFree && c.Trees > 0:
		return fmt.Sprintf("the component of vertex %s is a tree, so it has no sink-free orientation; "+
			"--skip-trees leaves out the graph's %s",
			text.Quote(in.Graph.Name(c.FirstTree)), text.Count(c.Trees, "tree component"))
	case c.Isolated > 0:
		return fmt.Sprintf("vertex %s has no edge to cover it; --skip-isolated leaves out the graph's %s",
			text.Quote(in.Graph.Name(c.FirstIsolated)), text.Count(c.Isolated, "isolated vertex"))
	}
	return ""
}
