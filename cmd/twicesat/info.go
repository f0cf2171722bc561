package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/count"
	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/base/jsonline"
	"github.com/twicesat/twicesat/internal/input/text"
	"github.com/twicesat/twicesat/reduce"
)

func infoCommand() *cli.Command {
	return &cli.Command{
		Name:      "info",
		Usage:     "describe a formula or graph, and say how it would be counted",
		UsageText: "twicesat info [FILE] [flags]",
		Description: aboutFile + `
The kinds of variable are counted after simplification; a heavy one occurs more than
twice. The kernel is what is left once clauses with fewer than three neighbours are
summed out. An exact count takes time exponential in the kernel's width.`,
		Flags: append([]cli.Flag{effortFlag(), switchFlag("json", "print one JSON object")}, inputFlags()...),
		Action: func(c *cli.Context) error {
			return run(c, task{work: func(con *console) error {
				return con.answerEach(c, func(in *input) error { return info(c, con, in) })
			}})
		},
	}
}

type infoReport struct {
	Format    string       `json:"format"`
	Graph     *graphReport `json:"graph,omitempty"`
	Type      string       `json:"type"`
	Variables int          `json:"variables"`
	Clauses   int          `json:"clauses"`
	Twice     bool         `json:"twice_sat"`
	Reason    string       `json:"reason,omitempty"` // why it is not Twice-SAT, or a graph has no solution

	*reduce.Summary // nil if gini could not tell whether there is a solution

	Width        *int     `json:"width"`
	WidthAtLeast bool     `json:"width_at_least"`
	Method       string   `json:"method"`
	Warnings     []string `json:"warnings,omitempty"`
}

// noMethod is the method of a formula that count would refuse.
const noMethod = "none"

type graphReport struct {
	Number     int    `json:"number,omitempty"`
	Problem    string `json:"problem"`
	Vertices   int    `json:"vertices"`
	Edges      int    `json:"edges"`
	Loops      int    `json:"loops"`
	Components int    `json:"components"`
	Trees      int    `json:"trees"`
	Isolated   int    `json:"isolated"`
}

func info(c *cli.Context, con *console, in *input) error {
	if in.Format == reading.DNF {
		return infoDNF(c, con, in)
	}
	r := infoReport{
		Format:    in.Format,
		Graph:     describeGraph(in),
		Type:      in.Formula.Type(),
		Variables: in.Formula.NumVars(),
		Clauses:   in.Formula.NumClauses(),
		Method:    noMethod,
		Warnings:  con.warnings(),
	}
	if err := r.analyse(con, in); err != nil {
		return in.wrap(err)
	}
	return con.print(func(w *bufio.Writer) error {
		if c.Bool("json") {
			return jsonline.Write(w, r)
		}
		r.writeLines(infoLines{w})
		return nil
	})
}

type dnfReport struct {
	Format    string   `json:"format"`
	Type      string   `json:"type"`
	Variables int      `json:"variables"`
	Terms     int      `json:"terms"`
	Method    string   `json:"method"`
	Warnings  []string `json:"warnings,omitempty"`
}

// infoDNF describes a DNF. It makes no reduction, since count mostly needs none.
func infoDNF(c *cli.Context, con *console, in *input) error {
	f := in.Formula
	forecast, err := count.PredictComplement(con.ctx, f, count.Options{Effort: con.reducing.Effort})
	if err != nil {
		return in.wrap(err)
	}
	method := cmp.Or(string(forecast.Method), noMethod)
	r := dnfReport{in.Format, f.Type(), f.NumVars(), f.NumClauses(), method, con.warnings()}
	return con.print(func(w *bufio.Writer) error {
		if c.Bool("json") {
			return jsonline.Write(w, r)
		}
		l := infoLines{w}
		l.text("format", r.Format)
		l.text("type", r.Type)
		l.number("variables", r.Variables)
		l.number("terms", r.Terms)
		l.text("method", r.Method)
		return nil
	})
}

func describeGraph(in *input) *graphReport {
	g := in.Graph
	if g == nil {
		return nil
	}
	parts := g.Components()
	r := &graphReport{
		Number:     in.Number,
		Problem:    in.Problem.String(),
		Vertices:   g.NumVertices(),
		Edges:      g.NumEdges(),
		Components: parts.All,
		Trees:      parts.Trees,
		Isolated:   parts.Isolated,
	}
	for i := range g.NumEdges() {
		if u, v := g.Edge(i); u == v {
			r.Loops++
		}
	}
	return r
}

// analyse fills in what simplification finds, and how count would go on from there.
func (r *infoReport) analyse(con *console, in *input) error {
	con.bar.set("simplifying", 0)
	instance, err := reduce.PrepareWith(con.ctx, in.Formula, con.reducing)
	if errors.Is(err, reduce.ErrUndecided) {
		r.Reason = err.Error()
		return nil
	}
	if err != nil {
		return err
	}
	r.Twice = instance.NotTwice() == nil
	r.Reason = in.obstacle()
	if !r.Twice {
		r.Reason = instance.NotTwice().Error()
	}

	con.bar.set("finding the width", 0)
	forecast, summary, err := count.Describe(con.ctx, instance, count.Options{Effort: con.reducing.Effort})
	if err != nil {
		return err
	}
	r.Summary = &summary
	r.Width = &forecast.Width
	r.WidthAtLeast = forecast.AtLeast
	if forecast.Method != "" {
		r.Method = string(forecast.Method)
	}
	return nil
}

// infoLines writes labelled values, one to a line.
type infoLines struct{ w *bufio.Writer }

func (l infoLines) text(label, value string) {
	fmt.Fprintf(l.w, "%-19s %s\n", label+":", text.Printable(value))
}

func (l infoLines) number(label string, n int) { l.text(label, fmt.Sprint(n)) }

// verdict writes yes, or else no and the reason if there is one.
func (l infoLines) verdict(label string, yes bool, reason string) {
	if yes {
		l.text(label, "yes")
		return
	}
	l.text(label, "no")
	if reason != "" {
		l.text("reason", reason)
	}
}

func (r infoReport) writeLines(l infoLines) {
	if r.Graph != nil && r.Graph.Number > 0 {
		l.number("graph", r.Graph.Number)
	}
	l.text("format", r.Format)
	if r.Graph != nil {
		r.Graph.writeLines(l)
	}
	l.text("type", r.Type)
	l.number("variables", r.Variables)
	l.number("clauses", r.Clauses)
	l.verdict("Twice-SAT", r.Twice, r.Reason)
	switch {
	case r.Summary == nil:
		l.text("satisfiable", "unknown")
	case r.Twice:
		l.verdict("satisfiable", r.Satisfiable, r.Reason)
	default:
		l.verdict("satisfiable", r.Satisfiable, "")
	}
	if r.Summary != nil && r.Satisfiable {
		r.writeStructure(l)
	}
	if r.Method == noMethod {
		l.text("method", noMethod+"; try "+generalCounter+", or a larger --effort")
	} else {
		l.text("method", r.Method)
	}
}

func (g graphReport) writeLines(l infoLines) {
	l.text("problem", g.Problem)
	l.number("vertices", g.Vertices)
	l.number("edges", g.Edges)
	l.number("loops", g.Loops)
	l.number("graph components", g.Components)
	l.number("trees", g.Trees)
	l.number("isolated vertices", g.Isolated)
}

func (r infoReport) writeStructure(l infoLines) {
	l.number("oriented", r.Oriented)
	l.number("same-sign", r.SameSign)
	l.number("private", r.Private)
	l.number("unused", r.Unused)
	l.number("fixed", r.Fixed)
	l.number("hidden", r.Hidden)
	if !r.Twice {
		l.number("heavy", r.Heavy)
		l.number("unresolved", r.Unresolved)
		l.number("equivalent", r.Equivalent)
		l.number("defined", r.Defined)
		l.number("removed clauses", r.RemovedClauses)
	}
	l.number("reduced clauses", r.Summary.Clauses)
	l.number("components", r.Components)
	l.text("kernel", text.Count(r.KernelClauses, "clause")+", "+text.Count(r.KernelEdges, "edge"))
	if r.WidthAtLeast {
		l.text("width", fmt.Sprint(*r.Width, " or more"))
	} else {
		l.number("width", *r.Width)
	}
}
