package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/text"
	"github.com/twicesat/twicesat/reduce"
)

func genCommand() *cli.Command {
	problem := choiceFlag("problem", "print the formula of this `PROBLEM`", "sink-free", "edge-covers", "mixed")
	output := choiceFlag("output", "the `FORM`", "edgelist", "cnf", "dimacs")
	output.DefaultText = "edgelist, but cnf with --problem or --same-sign"
	return &cli.Command{
		Name:      "gen",
		Usage:     "print a graph of a named family, or its formula",
		UsageText: "twicesat gen FAMILY SIZE [flags]",
		Description: `Families whose SIZE is the number of vertices:
   cycle, lollipop, complete, wheel
   regular    random, of the given --degree
   cubic      random, of degree 3
   powerlaw   random, by preferential attachment
Lattices, whose SIZE is ROWSxCOLUMNS or the side of a square:
   grid, torus, honeycomb

A formula has a clause for each vertex and a variable for each edge. An edge is
same-sign if its variable has one sign in both clauses, as in edge covers. In "mixed",
each edge is so with chance one half. "dimacs" is another name for "cnf".`,
		Flags: []cli.Flag{
			problem, output,
			&cli.Float64Flag{
				Name:  "same-sign",
				Usage: "print a formula whose edges are each same-sign with chance `P`", DefaultText: "by --problem",
			},
			&cli.IntFlag{Name: "degree", Value: 3, Base: 10, Usage: "the degree `D` of a regular graph"},
			seedFlag(), quietFlag(),
		},
		Action: func(c *cli.Context) error {
			return run(c, task{work: func(con *console) error { return gen(c, con) }})
		},
	}
}

// A family makes graphs in one of three ways; the other two are nil.
type family struct {
	fixed   func(vertices int) (*graph.Graph, error)
	random  func(vertices, degree int, seed uint64) (*graph.Graph, error)
	lattice func(rows, columns int) (*graph.Graph, error)
}

var families = map[string]family{
	"cycle":     {fixed: graph.Cycle},
	"lollipop":  {fixed: graph.Lollipop},
	"complete":  {fixed: graph.Complete},
	"wheel":     {fixed: graph.Wheel},
	"regular":   {random: graph.RandomRegular},
	"cubic":     {random: graph.RandomRegular},
	"powerlaw":  {random: func(n, _ int, seed uint64) (*graph.Graph, error) { return graph.PowerLaw(n, seed) }},
	"grid":      {lattice: graph.Grid},
	"torus":     {lattice: graph.Torus},
	"honeycomb": {lattice: graph.Honeycomb},
}

func familyNames() []string { return slices.Sorted(maps.Keys(families)) }

func gen(c *cli.Context, con *console) error {
	if c.NArg() != 2 {
		return usageError(`expected a family and a size, as in "twicesat gen torus 100x100"`)
	}
	chance, err := sameSignChance(c)
	if err != nil {
		return err
	}
	signed := c.IsSet("problem") || c.IsSet("same-sign")
	asFormula := c.String("output") != "edgelist" || signed && !c.IsSet("output")
	if signed && !asFormula {
		con.warn(ofRun, "an edge list has no signs; pass --problem to the command that reads it")
	}

	con.bar.set("generating", 0)
	name, size := c.Args().Get(0), c.Args().Get(1)
	seed := seed(c)
	g, err := generate(c, name, size, seed)
	if err != nil {
		return err
	}
	randomSigns := chance > 0 && chance < 1
	if families[name].random != nil || randomSigns {
		con.reportSeed(seed)
	}
	write := func(w io.Writer) error { return graph.Write(w, g) }
	switch {
	case asFormula:
		f, err := reduce.EncodeMixed(g, chance, seed)
		if err != nil {
			return err
		}
		write = func(w io.Writer) error { return cnf.Write(w, f) }
	case g.NumEdges() == 0:
		return usageError("this graph has no edge to list; pass --output cnf")
	case name == "cycle" && g.NumVertices() == 2:
		con.note("the two edges are parallel, so read this with --multigraph")
	}
	con.bar.set("writing", 0)
	return con.print(func(w *bufio.Writer) error { return write(stoppable{con.ctx, w}) })
}

// A stoppable is a writer that fails once its context has ended.
type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(p)
}

// sameSignChance returns the chance that an edge of the formula is same-sign.
func sameSignChance(c *cli.Context) (float64, error) {
	chance := c.Float64("same-sign")
	switch {
	case !c.IsSet("same-sign"):
		return map[string]float64{"sink-free": 0, "edge-covers": 1, "mixed": 0.5}[c.String("problem")], nil
	case c.IsSet("problem"):
		return 0, usageError("give --problem or --same-sign, not both")
	case !(chance >= 0 && chance <= 1):
		return 0, usageError("--same-sign must be from 0 to 1, not %v", chance)
	}
	return chance, nil
}

func generate(c *cli.Context, name, size string, seed uint64) (g *graph.Graph, err error) {
	family, known := families[name]
	first, second, twoSides := strings.Cut(strings.ToLower(size), "x")
	if !twoSides {
		second = first
	}
	rows, rowsOK := text.Int([]byte(first))
	columns, columnsOK := text.Int([]byte(second))
	switch {
	case !known:
		return nil, usageError("unknown family %s; expected %s", text.Quote(name), oneOf(familyNames()))
	case c.IsSet("degree") && name != "regular":
		return nil, usageError("--degree applies to the family regular only")
	case family.lattice != nil && (!rowsOK || !columnsOK):
		return nil, usageError("the size of a lattice is ROWSxCOLUMNS, not %s", text.Quote(size))
	case family.lattice != nil:
		g, err = family.lattice(rows, columns)
	case twoSides || !rowsOK:
		return nil, usageError("the size of this family is its number of vertices, not %s", text.Quote(size))
	case family.random != nil:
		g, err = family.random(rows, c.Int("degree"), seed)
	default:
		g, err = family.fixed(rows)
	}
	if err != nil && !errors.Is(err, limit.ErrPast) {
		return nil, exitError{exitUsage, err}
	}
	return g, err
}
