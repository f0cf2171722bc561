package main

import (
	"cmp"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/internal/input/text"
	"github.com/twicesat/twicesat/sinkpop"
)

func listCommand() *cli.Command {
	return &cli.Command{
		Name:      "list",
		Usage:     "print every solution once",
		UsageText: "twicesat list [FILE] [flags]",
		Description: `FILE is DIMACS CNF or a graph, perhaps compressed; "-" or none is standard input.
Solutions are printed as they are found, as sample prints them, in an order that the
input fixes. Those of weight 0 are left out.`,
		Flags: slices.Concat([]cli.Flag{
			&cli.IntFlag{Name: "limit", Base: 10, Usage: "print at most `N` solutions", DefaultText: "all"},
			assumeFlag(), timeoutFlag("stop on a whole solution", "none"),
		}, outputFlags(), inputFlags()),
		Action: func(c *cli.Context) error {
			if c.Int("limit") < 0 {
				return usageError("--limit must not be negative")
			}
			return runQuestion(c, func(con *console, in *input) error { return list(c, con, in) })
		},
	}
}

func list(c *cli.Context, con *console, in *input) error {
	limited, limit := c.IsSet("limit"), c.Int("limit")
	found := 0
	solutions := func(yield func(sinkpop.Sample, error) bool) {
		for s, err := range sinkpop.Solutions(con.ctx, in.Formula) {
			found++
			if err == nil && limited && found > limit || !yield(s, err) {
				return
			}
			if limited && found == limit && con.quiet { // the next is wanted only for the note, and may be hard to find
				return
			}
		}
	}
	con.bar.set("listing", 0)
	if err := writeSamples(c, con, in, solutions); err != nil {
		return err
	}
	if found == 0 {
		con.note(in.place() + cmp.Or(in.obstacle(), "there is no solution to list"))
	} else if limited && found > limit {
		con.note(in.place() + "more remain after " + text.Count(limit, "solution"))
	}
	return nil
}
