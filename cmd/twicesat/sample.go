package main

import (
	"bufio"
	"cmp"
	"iter"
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
	return runQuestion(c, func(con *console, in *input) error {
		opts.Seed = new(graphSeed(fileSeed, in.Number))
		return sample(c, con, in, opts)
	})
}

func sample(c *cli.Context, con *console, in *input, opts sinkpop.Options) (err error) {
	complement := wantsComplement(c, in.Item)
	popped := !complement && c.Int("n") > 0
	if in.Number <= 1 && !popped {
		con.warnOfIdle(c, []string{"stats"}, "", "no sample is drawn by popping")
	}
	var instance *reduce.Instance // which a complement does not need
	newSampler := func() (*sinkpop.Sampler, error) { return sinkpop.NewComplement(con.ctx, in.Formula, opts) }
	if !complement {
		if instance, err = con.prepare(c, in); err != nil {
			return err
		}
		newSampler = func() (*sinkpop.Sampler, error) { return sinkpop.NewContext(con.ctx, instance, opts) }
	}
	con.bar.set("sampling", 0)
	sampler, err := newSampler()
	if err != nil {
		return explain(c, in, instance, err)
	}
	if in.Number <= 1 {
		con.reportSeed(sampler.Seed())
	}
	n, drawn, pops := c.Int("n"), 0, int64(0)
	err = writeSamples(c, con, in, func(yield func(sinkpop.Sample, error) bool) {
		for s, err := range sampler.Samples(con.ctx, n) {
			if err != nil {
				err = explain(c, in, instance, err)
			}
			drawn++
			pops += s.Pops()
			con.bar.set("sampling", float64(drawn)/float64(n))
			if !yield(s, err) {
				return
			}
		}
	})
	if err == nil && popped && c.Bool("stats") {
		reportPops(con, sampler, float64(pops)/float64(n))
	}
	return err
}

// graphSeed gives each graph of a file a seed of its own, so that their samples are independent.
func graphSeed(seed uint64, number int) uint64 {
	if number <= 1 {
		return seed
	}
	return random.Stream(seed, random.Seeding, uint64(number)).Uint64()
}

// writeSamples prints samples or solutions as they come, up to the first error.
func writeSamples(c *cli.Context, con *console, in *input, samples iter.Seq2[sinkpop.Sample, error]) error {
	out, err := report.NewSampleWriter(con.out, in.asSpoken(), con.reportOptions(c)) // which shares that buffer
	if err != nil {
		return err
	}
	var s sinkpop.Sample
	write := func(*bufio.Writer) error { return out.Write(s) }
	for s, err = range samples {
		if err == nil {
			err = con.printSoon(write)
		}
		if err != nil {
			break
		}
	}
	return cmp.Or(con.print(func(*bufio.Writer) error { return out.Flush() }), err)
}

func reportPops(con *console, sampler *sinkpop.Sampler, mean float64) {
	bound, proved := sampler.PopBound()
	caveat := ""
	if !proved {
		caveat = ", which is not proved for same-sign edges, nor for samplers that do not pop"
	}
	con.report("mean pops: %.4f (the paper's bound is n(n-1)/2 = %d%s)", mean, bound, caveat)
}
