package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/count"
	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/reduce"
	"github.com/twicesat/twicesat/report"
)

func countCommand() *cli.Command {
	return &cli.Command{
		Name:      "count",
		Usage:     "count the solutions, exactly or to within 1+eps",
		UsageText: "twicesat count [FILE] [flags]",
		Description: aboutFile + `
With chance at least 1-delta, count/(1+eps) <= estimate <= count*(1+eps).

Methods:
   auto       for each component, the first of exact, popping and a search that is cheap
   popping    an estimate by local sink popping, in near-linear time
   plain      an estimate by sink popping alone; slower, and a cross-check
   exact      elimination, in time exponential in the width
   enumerate  the gini SAT solver, on any CNF with few solutions

A DNF, or --complement, is counted by the trials of Karp and Luby unless an exact count is cheap.`,
		Flags: slices.Concat(accuracyFlags(), []cli.Flag{
			choiceFlag("method", "the `METHOD`", "auto", "popping", "plain", "exact", "enumerate"),
			switchFlag("complement", "count the assignments that are not solutions, with eps relative to them"),
			assumeFlag(), assumeEachFlag(), effortFlag(),
			switchFlag("by-size", "also count, exactly, the solutions with each number of true variables"),
			switchFlag("verify", "also count with gini, and compare"),
			switchFlag("json", "print one JSON object"),
			timeoutFlag("print the certain interval and stop", "none"),
		}, inputFlags()),
		Action: runCount,
	}
}

func runCount(c *cli.Context) error {
	opts, err := countOptions(c)
	if err != nil {
		return err
	}
	limit, err := timeout(c, 0)
	if err != nil {
		return err
	}
	opts.Method = count.Method(c.String("method"))
	if c.Bool("by-size") && opts.Method != count.Auto && opts.Method != count.Exact {
		return usageError("--by-size takes the method auto or exact, not %s", opts.Method)
	}
	if c.String("assume-each") == "-" && cmp.Or(c.Args().First(), "-") == "-" {
		return usageError("standard input cannot hold both the formula and --assume-each")
	}
	r := &countRun{flags: c, opts: opts}
	r.begin(nil)
	return run(c, task{work: r.all, timeout: limit, lastWords: r.writeSoFar})
}

// A countRun is one run of the command count, which may print many results.
type countRun struct {
	flags     *cli.Context
	opts      count.Options
	lines     []string // of --assume-each
	disagreed bool

	// What to print if the work is stopped.
	mu    sync.Mutex
	item  *reading.Item // nil until it has been read
	sofar count.Result
}

// begin forgets what was known, and turns to an item, which may be nil.
func (r *countRun) begin(item *reading.Item) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.item = item
	r.sofar = count.Result{
		Log10:       math.NaN(),
		Log10Lower:  math.Inf(-1),
		Log10Upper:  math.Inf(1),
		SignUnknown: item == nil || item.Formula.Weighted(),
		Confidence:  1,
		Eps:         r.opts.Eps,
		Delta:       r.opts.Delta,
		Method:      r.opts.Method,
		Seed:        *r.opts.Seed,
		Complement:  wantsComplement(r.flags, item),
	}
}

// observe keeps and shows what has become certain.
func (r *countRun) observe(con *console, p count.Progress) {
	r.mu.Lock()
	r.sofar.Method = p.Method
	r.sofar.Log10Lower, r.sofar.Log10Upper = p.Log10Lower, p.Log10Upper
	r.sofar.SignUnknown = p.SignUnknown
	sofar := r.sofar
	r.mu.Unlock()

	interval := func() string {
		lower, upper := sofar.Interval()
		return lower + " to " + upper
	}
	con.bar.show(phase{label: "counting: " + string(p.Method), done: p.Done, detail: interval})
}

func (r *countRun) writeSoFar(con *console, w *bufio.Writer) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	return report.Count(w, r.item, r.sofar, con.reportOptions(r.flags))
}

func (r *countRun) all(con *console) (err error) {
	r.opts.Progress = func(p count.Progress) { r.observe(con, p) }
	if r.flags.IsSet("assume-each") {
		if r.lines, err = readLines(con.ctx, r.flags.String("assume-each")); err != nil {
			return err
		}
		if len(r.lines) == 0 {
			con.warn(ofRun, r.flags.String("assume-each")+": the file has no line, so nothing is counted")
		}
	}
	if err := con.answerEach(r.flags, func(in *input) error { return r.one(con, in) }); err != nil {
		return err
	}
	if r.disagreed {
		err := errors.New("gini disagrees with the count; an estimate may, with chance delta, so try another seed")
		return exitError{exitDisagreement, err}
	}
	return nil
}

func (r *countRun) one(con *console, in *input) error {
	r.opts.Complement = wantsComplement(r.flags, in.Item)
	if r.opts.Complement && r.flags.Bool("by-size") {
		return usageError("--by-size counts neither a complement nor a DNF")
	}
	r.begin(in.Item)
	if err := con.assume(r.flags, in); err != nil {
		return err
	}
	if r.flags.IsSet("assume-each") {
		return r.each(con, in)
	}
	return r.answer(con, in)
}

// answer counts and prints the formula of an input.
func (r *countRun) answer(con *console, in *input) error {
	sizes, err := r.countFormula(con, in)
	if err != nil {
		return err
	}
	var notes []string
	if !r.flags.Bool("complement") {
		notes = nearTotal(con.ctx, in.Formula, sizes.Total)
	}
	return r.print(con, in, sizes, notes, func() *cnf.Formula { return in.Formula })
}

// countFormula returns the total, and the count of each size if that was asked for.
func (r *countRun) countFormula(con *console, in *input) (count.Sizes, error) {
	if r.flags.Bool("by-size") {
		instance, err := con.prepare(r.flags, in)
		if err != nil {
			return count.Sizes{}, err
		}
		return r.countInstance(con, in, instance)
	}
	// Formula takes a quarter less memory than Instance, which must leave its instance whole.
	total, err := count.Formula(con.ctx, in.Formula, r.opts)
	r.keep(total)
	var instance *reduce.Instance // to explain a refusal
	if errors.As(err, new(*reduce.NotTwiceError)) && !errors.Is(err, reduce.ErrUndecided) {
		instance, _ = reduce.PrepareWith(con.ctx, in.Formula, con.reducing) // it has worked once, and is of no use if stopped
	}
	return count.Sizes{Total: total}, explain(r.flags, in, instance, err)
}

// countInstance is countFormula for an instance of the input.
func (r *countRun) countInstance(con *console, in *input, instance *reduce.Instance) (sizes count.Sizes, err error) {
	if r.flags.Bool("by-size") {
		sizes, err = count.BySize(con.ctx, instance, r.opts)
		sizes.Counts = append([]*big.Rat{}, sizes.Counts...) // so that JSON has the list for a count of 0 too
	} else {
		sizes.Total, err = count.Instance(con.ctx, instance, r.opts)
	}
	r.keep(sizes.Total)
	return sizes, explain(r.flags, in, instance, err)
}

// print writes a count and its notes. The formula that was counted is made only for --verify.
func (r *countRun) print(con *console, in *input, sizes count.Sizes, notes []string, counted func() *cnf.Formula) error {
	result := sizes.Total
	opts := con.reportOptions(r.flags)
	if result.NotTwice != nil {
		opts.Notes = append(opts.Notes, fmt.Sprintf("%v; so its solutions were enumerated", result.NotTwice))
	}
	opts.Notes = append(opts.Notes, notes...)
	if !result.Satisfiable && !result.Complement && in.obstacle() != "" {
		opts.Notes = append(opts.Notes, in.obstacle())
	}
	if r.flags.Bool("verify") {
		con.bar.set("verifying", 0)
		second := verify(con.ctx, counted(), result)
		opts.Verification = &second
		r.disagreed = r.disagreed || second.Count != "" && !second.Agrees
	}
	con.bar.set("writing", 0)
	return con.print(func(w *bufio.Writer) error {
		r.begin(nil)
		writeExactForPython(w, sizes)
		return report.Sizes(w, in.Item, sizes, opts)
	})
}

// keep records the result of a count, finished or not, if it says anything.
func (r *countRun) keep(result count.Result) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if result != (count.Result{}) {
		r.sofar = result
	}
}

// verifyBudget lets gini find some hundred thousand solutions of a small formula.
const verifyBudget = 5 * time.Second

// verify counts again with gini, which sees the formula as it was read.
func verify(ctx context.Context, f *cnf.Formula, result count.Result) report.Verification {
	if result.ByGini {
		return report.Verification{Reason: "the count was enumerated, so gini would be no second opinion"}
	}
	brief, cancel := context.WithTimeout(ctx, verifyBudget)
	defer cancel()
	second, err := count.Formula(brief, f, count.Options{Method: count.Enumerate, Complement: result.Complement})
	switch {
	case err == nil:
		agrees := result.Agrees(second) && result.Satisfiable == second.Satisfiable
		return report.Verification{Count: second.String(), Agrees: agrees}
	case ctx.Err() != nil:
		return report.Verification{Reason: fmt.Sprintf("gini was %v", context.Cause(ctx))}
	case brief.Err() != nil:
		return report.Verification{Reason: fmt.Sprintf("gini did not finish within %v", verifyBudget)}
	}
	return report.Verification{Reason: fmt.Sprintf("gini failed: %v", err)}
}
