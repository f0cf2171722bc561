package main

import (
	"context"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

func assumeEachFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "assume-each", TakesFile: true,
		Usage: "print a result for each line of `FILE`, which holds assumptions as --assume takes them",
	}
}

// readLines returns the lines of the file of --assume-each.
func readLines(ctx context.Context, path string) (lines []string, err error) {
	file := os.Stdin
	if path != "-" {
		if file, err = scan.Open(path); err != nil {
			return nil, err
		}
		defer file.Close()
	}
	r := scan.NewReader(ctx, file, path, nil)
	for line, more := r.Next(); more; line, more = r.Next() {
		lines = append(lines, string(line))
	}
	return lines, r.Err()
}

// each counts an input under each line of assumptions. It is prepared once.
func (r *countRun) each(con *console, in *input) error {
	place := func(i int) string { return text.Place(r.flags.String("assume-each"), i+1) + text.WhichGraph(in.Number) }
	sets := make([][]cnf.Lit, len(r.lines))
	doubts := make(map[int][]string) // by line
	for i, line := range r.lines {
		var err error
		warn := func(message string) { doubts[i] = append(doubts[i], message) }
		if sets[i], err = in.parseAssumptions([]string{line}, warn); err != nil {
			return usageError("%s%w", place(i), err)
		}
	}
	answer, err := r.answerer(con, in)
	if err != nil {
		return err
	}
	for i, lits := range sets {
		r.begin(in.Item)
		for _, message := range doubts[i] {
			con.warn(ofLine, place(i)+message)
		}
		if err := answer(lits); err != nil {
			return fmt.Errorf("%s%w", place(i), err)
		}
		con.forget(ofLine)
	}
	return nil
}

// answerer returns a function that counts and prints an input under some assumptions.
func (r *countRun) answerer(con *console, in *input) (func([]cnf.Lit) error, error) {
	if r.opts.Complement { // which must not wait for a reduction
		return func(lits []cnf.Lit) error {
			item := *in.Item
			item.Formula = in.Formula.Clone()
			for _, l := range lits {
				_ = item.Formula.Assume(l) // the formula keeps the error
			}
			return r.answer(con, &input{Item: &item})
		}, nil
	}
	prepared, err := con.prepare(r.flags, in)
	if err != nil {
		return nil, err
	}
	return func(lits []cnf.Lit) error {
		instance, err := prepared.Assume(con.ctx, lits...)
		if err != nil {
			return explain(r.flags, in, nil, err)
		}
		sizes, err := r.countInstance(con, in, instance)
		if err != nil {
			return err
		}
		return r.print(con, in, sizes, nil, instance.Formula)
	}, nil
}
