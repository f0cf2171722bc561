package main

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/input/catalog"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/text"
)

// inputFlags say how to read a file.
func inputFlags() []cli.Flag {
	formats := reading.Formats()
	formatFlag := &cli.StringFlag{
		Name: "format", DefaultText: "detected", Usage: "read the input as `FORMAT`: " + oneOf(formats),
	}
	return []cli.Flag{
		wordsFlag{formatFlag, formats},
		switchFlag("lenient", "accept a header that disagrees with the body, with a note or a warning"),
		switchFlag("names", "call variables by the names in comments, and vertices by their labels"),
		&cli.StringSliceFlag{Name: "show", Usage: "project a formula on these `VARIABLES`, such as '1-40 57'; may be repeated"},
		choiceFlag("problem", "the `PROBLEM` on a graph", "sink-free", "edge-covers"),
		switchFlag("multigraph", "keep a pair of vertices that is listed twice as two edges"),
		switchFlag("merge-opposite", "with --multigraph, take an arc and its reverse for one edge"),
		switchFlag("skip-isolated", "leave out a graph's isolated vertices, and no other trees"),
		switchFlag("skip-trees", "leave out a graph's tree components and isolated vertices"),
		&cli.StringFlag{Name: "weights", Usage: "take each edge's chance from the column or attribute `NAME`"},
		&cli.StringFlag{Name: "probability", Usage: "keep each edge, or point it as written, with chance `P`"},
		&cli.StringFlag{Name: "columns", Usage: "find each edge's ends in the columns `A,B`, by title or from 1"},
		&cli.StringFlag{Name: "delimiter", Usage: "split the rows of a table at `CHAR`, or at \"tab\" or \"space\""},
		switchFlag("header", "read the first row of a table as the titles of its columns"),
		switchFlag("no-header", "read the first row of a table like the others"),
		switchFlag("no-comments", "read the lines of a table that begin with # or % as rows"),
		switchFlag("bipartite", "take the two columns of an edge list for different vertices"),
		quietFlag(),
	}
}

// graphFileFlagNames are the flags that only a file of graphs has a use for, beside those of
// chances, of which the library warns.
var graphFileFlagNames = []string{
	"multigraph", "merge-opposite", "skip-isolated", "skip-trees",
	"columns", "delimiter", "header", "no-header", "no-comments", "bipartite",
}

// readOptions reads inputFlags.
func readOptions(c *cli.Context) (opts reading.Options, err error) {
	opts = reading.Options{
		Format:        c.String("format"),
		Lenient:       c.Bool("lenient"),
		Names:         c.Bool("names"),
		NegateDNF:     c.Command.Name != "bench" && c.Command.Name != "list", // which take only CNF
		Multigraph:    c.Bool("multigraph"),
		MergeOpposite: c.Bool("merge-opposite"),
		SkipIsolated:  c.Bool("skip-isolated"),
		SkipTrees:     c.Bool("skip-trees"),
		NoComments:    c.Bool("no-comments"),
		Bipartite:     c.Bool("bipartite"),
		Weights:       c.String("weights"),
	}
	if c.IsSet("format") && catalog.Lookup(opts.Format) == "" {
		return opts, usageError("--format must be %s, not %s", oneOf(reading.Formats()), text.Quote(opts.Format))
	}
	if c.IsSet("show") {
		opts.Show = func(f *cnf.Formula) ([]int, error) { return parseShown(f, c.StringSlice("show"), opts.Names) }
	}
	if c.String("problem") == graph.EdgeCovers.String() {
		opts.Problem = graph.EdgeCovers
	}
	if c.IsSet("weights") && opts.Weights == "" {
		return opts, usageError("--weights must name a column or an attribute")
	}
	opts.Probability, err = probability(c)
	if err != nil {
		return opts, err
	}
	opts.Columns, err = endColumns(c)
	if err != nil {
		return opts, err
	}
	opts.Delimiter, err = delimiter(c)
	if err != nil {
		return opts, err
	}
	opts.Header, err = headerRow(c)
	return opts, err
}

func probability(c *cli.Context) (*big.Rat, error) {
	if !c.IsSet("probability") {
		return nil, nil
	}
	if c.IsSet("weights") {
		return nil, usageError("give --weights or --probability, not both")
	}
	value := c.String("probability")
	p, err := number.Parse(number.Respell(value))
	if err != nil || !number.IsChance(p) {
		return nil, usageError("--probability must be from 0 to 1, such as 0.9 or 9/10, not %s", text.Quote(value))
	}
	return p, nil
}

func endColumns(c *cli.Context) ([2]string, error) {
	if !c.IsSet("columns") {
		return [2]string{}, nil
	}
	value := c.String("columns")
	from, to, _ := strings.Cut(value, ",")
	columns := [2]string{strings.TrimSpace(from), strings.TrimSpace(to)}
	if columns[0] == "" || columns[1] == "" || columns[0] == columns[1] || strings.Contains(to, ",") {
		return columns, usageError("--columns must be two columns, such as from,to or 2,3, not %s", text.Quote(value))
	}
	return columns, nil
}

func delimiter(c *cli.Context) (string, error) {
	value := c.String("delimiter")
	switch {
	case value == "tab" || value == `\t`:
		return "\t", nil
	case value == "space":
		return " ", nil
	case c.IsSet("delimiter") && (value == "" || strings.ContainsAny(value, "\"\r\n")):
		return "", usageError("--delimiter cannot be %s", text.Quote(value))
	}
	return value, nil
}

func headerRow(c *cli.Context) (graph.Header, error) {
	switch {
	case c.Bool("header") && c.Bool("no-header"):
		return 0, usageError("give --header or --no-header, not both")
	case c.Bool("header"):
		return graph.HasHeader, nil
	case c.Bool("no-header"):
		return graph.NoHeader, nil
	}
	return graph.DetectHeader, nil
}

// withAdvice adds to an error of reading the flags that would avoid it.
func withAdvice(err error) error {
	if choices := reading.Choices(err); choices != nil {
		return fmt.Errorf("%w%s", err, advice(choices))
	}
	return err
}

// advice words choices as flags, to follow a message.
func advice(choices []reading.Choice) string {
	var words strings.Builder
	for _, choice := range choices {
		switch {
		case choice.Option == "Lenient":
			words.WriteString("; mend the file, or pass --lenient to read it as it is")
		case choice.Option == "Multigraph":
			words.WriteString("; --multigraph keeps each as an edge")
		case choice.Option == "Format" && choice.Value == "":
			fmt.Fprintf(&words, "; if %s, name its format with --format", choice.If)
		default:
			fmt.Fprintf(&words, "; if %s, pass %s", choice.If, flagOf(choice))
		}
	}
	return words.String()
}

func flagOf(choice reading.Choice) string {
	flag := "--" + strings.ToLower(choice.Option)
	switch {
	case choice.Option == "MergeOpposite":
		return "--multigraph --merge-opposite"
	case choice.Option == "NoComments":
		return "--no-comments"
	case choice.Option == "Header" && choice.Value == "false":
		return "--no-header"
	case choice.Option == "Header", choice.Value == "":
		return flag
	case choice.Value == "\t":
		return flag + " tab"
	case choice.Value == " ":
		return flag + " space"
	}
	return flag + " " + shellquote.Join(choice.Value)
}
