package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/input/text"
	"github.com/twicesat/twicesat/marginal"
	"github.com/twicesat/twicesat/report"
)

func marginalsCommand() *cli.Command {
	return &cli.Command{
		Name:      "marginals",
		Usage:     "print the chance of each variable or edge, with a certain interval",
		UsageText: "twicesat marginals [FILE] [flags]",
		Description: aboutFile + `
A line is VAR CHANCE LOW HIGH, with the chance that a random solution makes the
variable true. For a graph it is U V CHANCE LOW HIGH, with the chance that the edge
points from U to V, or is in the cover. The true chance is certain to lie between LOW
and HIGH. Other lines begin with c. A DNF is refused.`,
		Flags: slices.Concat([]cli.Flag{
			&cli.Float64Flag{
				Name: "tolerance", Value: marginal.DefaultTolerance,
				Usage: "keep LOW and HIGH within `T` of CHANCE",
			},
			switchFlag("complement", "is refused: only count and sample take a complement"),
			assumeFlag(), effortFlag(), threadsFlag(), timeoutFlag("print the intervals so far and stop", "none"),
		}, outputFlags(), inputFlags()),
		Action: runMarginals,
	}
}

func runMarginals(c *cli.Context) error {
	if c.Bool("complement") {
		return usageError("marginals does not take --complement; count and sample do")
	}
	tolerance := c.Float64("tolerance")
	switch err := marginal.CheckTolerance(tolerance); {
	case errors.Is(err, marginal.ErrPrecision):
		return fmt.Errorf("--tolerance: %w", err)
	case err != nil:
		return usageError("--tolerance: %w", err)
	}
	return runQuestion(c, func(con *console, in *input) error {
		if in.Format == reading.DNF {
			return in.wrap(errors.New("marginals does not take a DNF; count and sample do"))
		}
		instance, err := con.prepare(c, in)
		if err != nil {
			return err
		}
		progress := func(p marginal.Progress) { con.bar.set("marginals", p.Done) }
		progress(marginal.Progress{})
		opts := marginal.Options{Tolerance: tolerance, Threads: c.Int("threads"), Effort: effortOf(c), Progress: progress}
		result, err := marginal.Instance(con.ctx, instance, opts)
		stopped := result != nil && err != nil && err == con.ctx.Err()
		if err != nil && !stopped {
			return explain(c, in, instance, err)
		}
		if stopped {
			const early = "%sthe marginals were stopped at a tolerance of %v"
			con.warn(ofGraph, fmt.Sprintf(early, text.WhichGraph(in.Number), result.Tolerance()))
		}
		con.bar.set("writing", 0)
		style := con.reportOptions(c)
		write := func(w *bufio.Writer) error { return report.Marginals(w, in.asSpoken(), result, style) }
		return cmp.Or(con.print(write), err)
	})
}
