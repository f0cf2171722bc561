package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/cmd/twicesat/internal/peer"
	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/graph"
	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/base/jsonline"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/reduce"
)

// ladder lists the sizes of the built-in random cubic graphs. With ladderTimeout,
// and each counter dropping out at its first timeout, it ends within a minute.
var ladder = []int{10, 20, 40, 60, 80, 100, 120, 140, 200, 1000, 10_000, 100_000, 1_000_000}

const ladderTimeout, fileTimeout = 5 * time.Second, 30 * time.Second

func benchCommand() *cli.Command {
	return &cli.Command{
		Name:      "bench",
		Usage:     "time the counting methods, and other counters, side by side",
		UsageText: "twicesat bench [FILE...] [flags]",
		Description: `Runs gini, exact, plain and popping on each file, or on random cubic graphs of
10 to a million vertices. A time includes reading the formula. The error of an
estimate is shown where some exact count exists.

A peer is any counter that prints the Model Counting Competition's lines, "s N" or
"s mc N". The last is taken as an estimate. An estimate is held to the guarantee that
the peer prints, or else to 1+eps. A peer's command is split into words as a shell
would, but run without one; {} stands for the file.

   twicesat bench formula.cnf --peer 'ganak {}' --timeout 1m`,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringSliceFlag{Name: "peer", KeepSpace: true, Usage: "also run `'COMMAND {}'`; may be repeated"},
			timeoutFlag("stop each run", fmt.Sprintf("%v, or %v without files", fileTimeout, ladderTimeout)),
			switchFlag("json", "print one JSON object"),
		}, accuracyFlags(), inputFlags()),
		Action: runBench,
	}
}

// A contender is a way to count the formula in a file.
type contender struct {
	name  string
	count func(ctx context.Context, path string) (peer.Answer, error)
	out   bool // it has timed out on the ladder
}

type bench struct {
	flags      *cli.Context
	opts       count.Options
	timeout    time.Duration
	contenders []*contender
	scratch    string // a directory for formulas that are not in a plain file yet
	report     benchReport
}

func runBench(c *cli.Context) error {
	b, err := newBench(c)
	if err != nil {
		return err
	}
	b.scratch, err = os.MkdirTemp("", "twicesat-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)

	// No signal may end the process before it has stopped its peer and tidied up. With
	// SIGPIPE caught, a closed pipe is a failed write like any other.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := []os.Signal{syscall.SIGQUIT}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	return run(c, task{work: b.all, signals: signals, lastWords: b.finish})
}

func newBench(c *cli.Context) (*bench, error) {
	otherwise := fileTimeout
	if c.NArg() == 0 {
		otherwise = ladderTimeout
	}
	limit, err := timeout(c, otherwise)
	if err != nil {
		return nil, err
	}
	opts, err := countOptions(c)
	if err != nil {
		return nil, err
	}
	b := &bench{flags: c, opts: opts, timeout: limit}
	b.report = benchReport{
		Eps:     opts.Eps,
		Delta:   opts.Delta,
		Seed:    *opts.Seed,
		Threads: parallel.Threads(opts.Threads),
		Timeout: limit.Seconds(),
		Runs:    []benchRun{},
	}
	b.enrolMethod("gini", count.Enumerate)
	for _, method := range []count.Method{count.Exact, count.Plain, count.Popping} {
		b.enrolMethod(string(method), method)
	}
	for _, line := range c.StringSlice("peer") {
		if err := b.enrolPeer(line); err != nil {
			return nil, usageError("--peer: %w", err)
		}
	}
	return b, nil
}

func (b *bench) enrolMethod(name string, method count.Method) {
	opts := b.opts
	opts.Method = method
	readAndCount := func(ctx context.Context, path string) (peer.Answer, error) {
		item, err := reading.ReadFile(ctx, path, reading.Options{Format: reading.CNF, Lenient: b.flags.Bool("lenient")})
		if err != nil {
			return peer.Answer{}, err
		}
		result, err := count.Formula(ctx, item.Formula, opts)
		return peer.Own(result), err
	}
	b.contenders = append(b.contenders, &contender{name: name, count: readAndCount})
}

func (b *bench) enrolPeer(line string) error {
	command, err := peer.Parse(line)
	if err != nil {
		return err
	}
	ask := func(ctx context.Context, path string) (peer.Answer, error) {
		return command.Count(ctx, path, b.opts.Eps)
	}
	b.contenders = append(b.contenders, &contender{name: line, count: ask})
	return nil
}

func (b *bench) all(con *console) error {
	con.reportSeed(*b.opts.Seed)
	for _, path := range b.flags.Args().Slice() {
		if err := b.file(con, path); err != nil {
			return err
		}
	}
	if b.flags.NArg() == 0 {
		ofFiles := slices.Concat([]string{"format", "lenient", "names", "show", "weights", "probability"}, graphFileFlagNames)
		con.warnOfIdle(b.flags, ofFiles, "", "no file is read")
		if err := b.climb(con); err != nil {
			return err
		}
	}
	if err := con.print(func(w *bufio.Writer) error { return b.finish(con, w) }); err != nil {
		return err
	}
	if slices.ContainsFunc(b.report.Runs, func(r benchRun) bool { return r.Status == runDisagrees }) {
		return exitError{exitDisagreement, errors.New("some counts disagree; an estimate may, with chance delta")}
	}
	return nil
}

// file measures each formula or graph of a file. A pipe may stay silent for ever, so
// the wait for each of them is held to the timeout too.
func (b *bench) file(con *console, path string) error {
	stat, err := os.Stat(path)
	piped := path == "-" || err == nil && !stat.Mode().IsRegular()
	wait := time.Duration(math.MaxInt64)
	if piped && b.timeout > 0 {
		wait = b.timeout
	}
	watchdog := time.AfterFunc(wait, func() { con.stop(errTimeout) })
	defer watchdog.Stop()

	return con.read(b.flags, path, func(in *input) error {
		watchdog.Stop()
		defer watchdog.Reset(wait)
		name := in.Name
		if in.Number > 0 {
			name = fmt.Sprintf("%s #%d", name, in.Number)
		}
		if piped || in.Graph != nil || b.flags.IsSet("show") || !isPlainDIMACS(path) {
			return b.measureCopy(con, name, in.Formula)
		}
		return b.measure(con, name, path, in.Formula)
	})
}

// isPlainDIMACS reports whether any counter could read the file of a formula: it is not
// compressed, not in UTF-16, and has no byte-order mark.
func isPlainDIMACS(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var start [2]byte
	_, err = io.ReadFull(file, start[:])
	return err == nil && strings.ContainsRune("cp \t\r\n", rune(start[0])) && start[1] != 0
}

// climb measures the ladder, whose graphs do not depend on --seed.
func (b *bench) climb(con *console) error {
	problem := graph.SinkFree
	if b.flags.String("problem") == graph.EdgeCovers.String() {
		problem = graph.EdgeCovers
	}
	for _, n := range ladder {
		con.bar.set("generating", 0)
		g, err := graph.RandomRegular(n, 3, 1)
		if err != nil {
			return err
		}
		f, err := reduce.Encode(g, problem)
		if err != nil {
			return err
		}
		if err := b.measureCopy(con, fmt.Sprint("cubic ", n), f); err != nil {
			return err
		}
	}
	return nil
}

// measureCopy writes a formula to a file, and measures that.
func (b *bench) measureCopy(con *console, name string, f *cnf.Formula) error {
	path := filepath.Join(b.scratch, "formula.cnf")
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	err = cnf.Write(file, f)
	if err := cmp.Or(err, file.Close()); err != nil {
		return err
	}
	return b.measure(con, name, path, f)
}

// measure runs every contender on a formula, which is in the file at path.
func (b *bench) measure(con *console, name, path string, f *cnf.Formula) error {
	var runs []benchRun
	for i, c := range b.contenders {
		con.bar.set("benchmarking", float64(i)/float64(len(b.contenders)))
		r := b.time(con.ctx, c, path)
		if err := con.ctx.Err(); err != nil {
			return err
		}
		r.Instance = name
		r.Variables = f.NumVars()
		r.Clauses = f.NumClauses()
		runs = append(runs, r)
	}
	compare(runs)
	return con.print(func(w *bufio.Writer) error {
		b.report.Runs = append(b.report.Runs, runs...)
		if !b.flags.Bool("json") {
			writeRuns(w, runs)
		}
		return nil
	})
}

func (b *bench) time(ctx context.Context, c *contender, path string) benchRun {
	r := benchRun{Method: c.name, Status: runSkipped}
	if c.out {
		return r
	}
	runtime.GC() // so that no run pays for the one before
	ctx, cancel := withTimeout(ctx, b.timeout)
	defer cancel()
	start := time.Now()
	var answer peer.Answer
	_, err := parallel.Await(ctx, grace, parallel.Start(func() (err error) {
		answer, err = c.count(ctx, path)
		return err
	}))
	r.Seconds = new(time.Since(start).Seconds())
	switch {
	case err == nil:
		r.succeed(answer)
	case ctx.Err() != nil:
		r.Status = runTimeout
		c.out = b.flags.NArg() == 0
	default:
		r.Status = runFailed
		r.Message = err.Error()
	}
	return r
}

func (b *bench) finish(con *console, w *bufio.Writer) error {
	if !b.flags.Bool("json") {
		return nil
	}
	b.report.Warnings = con.warnings()
	return jsonline.Write(w, b.report)
}
