package main

import (
	"bufio"
	"context"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/reduce"
	"github.com/twicesat/twicesat/report"
	"github.com/twicesat/twicesat/sinkpop"
)

func sampleCommand() *cli.Command {
	return &cli.Command{
		Name:      "sample",
		Usage:     "print random solutions, exactly uniform or by their weights",
		UsageText: "twicesat sample [FILE] [flags]",
		Description: aboutFile + `
A sample is a line. For a formula it has a literal of each variable, or of each
shown one, and then 0. For a graph it has TAIL>HEAD for each edge, or U-V for each
edge of the cover.

The method paper is the algorithm of Cohn, Pemantle and Propp with no shortcut. It takes
only Twice-SAT with no weights, and no variable that occurs twice with one sign.`,
		Flags: slices.Concat([]cli.Flag{
			&cli.IntFlag{Name: "n", Aliases: []string{"samples"}, Value: 1, Base: 10, Usage: "draw `N` samples"},
			choiceFlag("method", "the `METHOD`", "auto", "paper"),
			switchFlag("complement", "draw assignments that are not solutions"),
			assumeFlag(), effortFlag(),
			switchFlag("stats", "report the mean number of sinks popped for a sample"),
			seedFlag(), threadsFlag(), timeoutFlag("stop on a whole sample", "none"),
		}, outputFlags(), inputFlags()),
		Action: runSample,
	}
}

func runSample(c *cli.Context) error {
	if c.Int("n") < 0 {
		return usageError("-n must not be negative")
	}
	opts := sinkpop.Options{Method: sinkpop.Method(c.String("method")), Threads: c.Int("threads"), Effort: effortOf(c)}
	fileSeed := seed(c)
	return runQuestion(c, func(con *console, in *input, instance *reduce.Instance) error {
		con.bar.set("sampling", 0)
		opts.Seed = new(graphSeed(fileSeed, in.Number))
		sampler, err := newSampler(con.ctx, in, instance, opts)
		if err != nil {
			return explain(c, in, instance, err)
		}
		if in.Number <= 1 {
			con.reportSeed(sampler.Seed())
		}
		return sample(c, con, in, instance, sampler)
	})
}

// newSampler returns a sampler of the instance or, if there is none, of the complement.
func newSampler(
	ctx context.Context, in *input, instance *reduce.Instance, opts sinkpop.Options,
) (*sinkpop.Sampler, error) {
	if instance == nil {
		return sinkpop.NewComplement(ctx, in.Formula, opts)
	}
	return sinkpop.NewContext(ctx, instance, opts)
}

// graphSeed gives each graph of a file a seed of its own, so that their samples are independent.
func graphSeed(seed uint64, number int) uint64 {
	if number <= 1 {
		return seed
	}
	return random.Stream(seed, random.Seeding, uint64(number)).Uint64()
}

func sample(c *cli.Context, con *console, in *input, instance *reduce.Instance, sampler *sinkpop.Sampler) error {
	out, err := report.NewSampleWriter(con.out, in.asSpoken(), con.reportOptions(c))
	if err != nil {
		return err
	}
	n := c.Int("n")
	var drawn, pops int64
	for batch, err := range sampler.Batches(con.ctx, n) {
		if err != nil {
			return explain(c, in, instance, err)
		}
		err = con.print(func(*bufio.Writer) error {
			for _, s := range batch {
				if con.ctx.Err() != nil {
					break
				}
				if err := out.Write(s); err != nil {
					return err
				}
				drawn++
				pops += s.Pops()
			}
			return out.Flush()
		})
		if err != nil {
			return err
		}
		con.bar.set("sampling", float64(drawn)/float64(n))
	}
	if drawn < int64(n) {
		return con.ctx.Err()
	}
	switch {
	case !c.Bool("stats") || drawn == 0:
	case wantsComplement(c, in.Item):
		con.note("--stats has no effect, because these samples are drawn without popping")
	default:
		reportPops(con, sampler, float64(pops)/float64(drawn))
	}
	return nil
}

func reportPops(con *console, sampler *sinkpop.Sampler, mean float64) {
	bound, proved := sampler.PopBound()
	caveat := ""
	if !proved {
		caveat = ", which is not proved for same-sign edges, nor for samplers that do not pop"
	}
	con.report("mean pops: %.4f (the paper's bound is n(n-1)/2 = %d%s)", mean, bound, caveat)
}
