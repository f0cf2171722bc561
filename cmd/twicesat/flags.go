package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/base/effort"
	"github.com/twicesat/twicesat/internal/input/text"
)

// The flags that several commands share. Package cli keeps state in a flag, so
// each command gets its own.

func seedFlag() cli.Flag {
	return &cli.Uint64Flag{
		Name: "seed", Aliases: []string{"s"}, Base: 10,
		Usage: "fix the output with seed `N`", DefaultText: "fresh, and reported",
	}
}

func threadsFlag() cli.Flag {
	return &cli.IntFlag{
		Name: "threads", Base: 10,
		Usage: "use `N` threads; the output is the same for any N", DefaultText: "all cores",
	}
}

func timeoutFlag(usage, defaultText string) cli.Flag {
	return &cli.StringFlag{
		Name:  "timeout",
		Usage: usage + " after `TIME`: 90s, 2m or bare seconds", DefaultText: defaultText,
	}
}

func effortFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "effort", Value: "1", DefaultText: "1",
		Usage: "spend `N` times the default work before a refusal; max sets no limit",
		Action: func(c *cli.Context, value string) error {
			if !(effortOf(c) >= 1) {
				return usageError("--effort must be max or a number of at least 1, not %s", text.Quote(value))
			}
			return nil
		},
	}
}

// effortOf returns the value of --effort, or 0 if a command lacks the flag or its value is no number.
func effortOf(c *cli.Context) float64 {
	if c.String("effort") == "max" {
		return math.Inf(1)
	}
	n, _ := strconv.ParseFloat(c.String("effort"), 64)
	return n
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage}
}

func quietFlag() cli.Flag {
	return &cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "print no notes, seed or progress"}
}

// A wordsFlag is a flag whose values are a few words, which a shell can complete.
type wordsFlag struct {
	*cli.StringFlag
	words []string
}

// choiceFlag is a flag that takes one of some words, the first by default.
func choiceFlag(name, usage string, choices ...string) wordsFlag {
	flag := &cli.StringFlag{
		Name: name, Value: choices[0],
		Usage: usage + ": " + oneOf(choices), DefaultText: choices[0],
		Action: func(_ *cli.Context, value string) error {
			if !slices.Contains(choices, value) {
				return usageError("--%s must be %s, not %s", name, oneOf(choices), text.Quote(value))
			}
			return nil
		},
	}
	return wordsFlag{flag, choices}
}

// oneOf lists words as "a, b or c".
func oneOf(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

func accuracyFlags() []cli.Flag {
	return []cli.Flag{
		&cli.Float64Flag{
			Name: "eps", Aliases: []string{"e", "epsilon"}, Value: count.DefaultEps,
			Usage: "estimate to within a factor of 1+`E`",
		},
		&cli.Float64Flag{
			Name: "delta", Aliases: []string{"d"}, Value: count.DefaultDelta,
			Usage: "miss that with chance at most `D`",
		},
		&cli.Int64Flag{
			Name: "memory", Base: 10, Value: count.DefaultMemory >> 20,
			Usage: "let an exact count use `MiB` on the way, and for a very long result",
		},
		seedFlag(), threadsFlag(),
	}
}

// countOptions reads accuracyFlags.
func countOptions(c *cli.Context) (count.Options, error) {
	const mostMiB = 1 << 30 // which keeps the bytes within 64 bits
	eps, delta, memory := c.Float64("eps"), c.Float64("delta"), c.Int64("memory")
	switch err := count.CheckAccuracy(eps, delta); {
	case errors.Is(err, count.ErrPrecision):
		return count.Options{}, fmt.Errorf("--%w", err)
	case err != nil:
		return count.Options{}, usageError("--%w", err)
	case memory < 1 || memory > mostMiB:
		return count.Options{}, usageError("--memory must be from 1 to %d MiB, not %d", mostMiB, memory)
	}
	opts := count.Options{Eps: eps, Delta: delta, Memory: memory << 20, Seed: new(seed(c)), Threads: c.Int("threads")}
	opts.Effort = effortOf(c)
	return opts, nil
}

func seed(c *cli.Context) uint64 {
	if c.IsSet("seed") {
		return c.Uint64("seed")
	}
	return random.Seed(nil)
}

// timeout returns the value of --timeout, or otherwise if it is not given. Zero
// means none.
func timeout(c *cli.Context, otherwise time.Duration) (time.Duration, error) {
	if !c.IsSet("timeout") {
		return otherwise, nil
	}
	value := c.String("timeout")
	seconds, err := strconv.ParseFloat(value, 64)
	if err == nil && seconds >= 0 {
		return effort.Duration(math.Ceil(seconds * float64(time.Second))), nil
	}
	if d, err := time.ParseDuration(value); err == nil && d >= 0 {
		return d, nil
	}
	return 0, usageError("--timeout must be a time such as 90s, 2m or 1.5, not %s", text.Quote(value))
}
