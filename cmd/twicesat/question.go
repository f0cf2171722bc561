package main

import (
	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/reduce"
	"github.com/twicesat/twicesat/report"
)

const aboutFile = `FILE is DIMACS CNF or DNF, or a graph, perhaps compressed; "-" or none is standard input.`

func outputFlags() []cli.Flag {
	return []cli.Flag{
		choiceFlag("output", "the `FORM` of the output", "text", "json", "dot"),
		switchFlag("json", "the same as --output json"),
	}
}

// reportOptions reads --json and --output, of which a command may lack either.
func (con *console) reportOptions(c *cli.Context) report.Options {
	opts := report.Options{Form: report.Form(c.String("output")), Quiet: con.quiet, Warnings: con.warnings()}
	if c.Bool("json") {
		opts.Form = report.JSON
	}
	return opts
}

// answerEach is readOperand, but once the only item of a file has its answer, a stop comes
// too late to be an error.
func (con *console) answerEach(c *cli.Context, answer func(*input) error) error {
	complete := false
	err := con.readOperand(c, func(in *input) error {
		if err := answer(in); err != nil {
			return err
		}
		complete = in.Number == 0
		con.forget(ofGraph)
		return nil
	})
	if complete {
		return nil
	}
	return err
}

// prepare simplifies the formula of an input, and explains a refusal.
func (con *console) prepare(c *cli.Context, in *input) (*reduce.Instance, error) {
	con.bar.set("simplifying", 0)
	instance, err := reduce.PrepareWith(con.ctx, in.Formula, con.reducing)
	return instance, explain(c, in, nil, err)
}

// runQuestion runs a command that has outputFlags, --assume and --timeout. It passes each
// formula or graph of the input to answer, under the assumptions.
func runQuestion(c *cli.Context, answer func(*console, *input) error) error {
	form := report.Form(c.String("output"))
	if c.Bool("json") && c.IsSet("output") && form != report.JSON {
		return usageError("give --json or --output %s, not both", form)
	}
	limit, err := timeout(c, 0)
	if err != nil {
		return err
	}
	return run(c, task{timeout: limit, work: func(con *console) error {
		return con.answerEach(c, func(in *input) error {
			if in.Graph == nil && form == report.DOT {
				return usageError("--output dot draws graphs, and this input is a formula")
			}
			if err := con.assume(c, in); err != nil {
				return err
			}
			return answer(con, in)
		})
	}})
}
