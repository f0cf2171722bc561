package catalog

import (
	"cmp"
	"slices"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/parse"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/store"
)

// ReadGraphs passes each graph of an input to yield, until that reports false.
func ReadGraphs(in *scan.Reader, opts parse.Options, yield func(*store.Graph) bool) (err error) {
	if opts.Format == "" || opts.Format == format.CNF {
		opts.Detected, err = detectGraph(in, opts)
		if err != nil {
			return err
		}
	}
	opts.KnownExtension = ByExtension(in.Name()) != ""
	name := cmp.Or(opts.Format, opts.Detected)
	if holdsJSONRows(in, opts) {
		name = format.JSON
	}
	i := slices.IndexFunc(entries, func(e entry) bool { return e.name == name })
	if name == format.DNF {
		return in.ErrorAt(0, fault.Newf("this is a DNF formula, not a graph").Or(fault.AsFormat("", "it is a graph")))
	}
	if i < 0 {
		return in.ErrorAt(0, fault.Unsupportedf("unknown graph format %q", name))
	}
	e := entries[i]
	if opts.Bipartite && !e.table {
		return in.ErrorAt(0, parse.ErrNoSides)
	}
	return parse.Run(in, opts, e.read, e.several, yield)
}

// holdsJSONRows reports whether the options ask for a kind of table, and its rows are in JSON.
// Pairs in brackets, one to a line, may as well be an edge list whose names hold spaces.
func holdsJSONRows(in *scan.Reader, opts parse.Options) bool {
	kinds := []string{format.EdgeList, format.AdjacencyList, format.Matrix, format.EdgeIndex}
	if !slices.Contains(kinds, opts.Format) || opts.Delimiter != "" {
		return false
	}
	h := readHead(in)
	isPlain := opts.Format == format.EdgeList && Lookup(extension(in.Name())) != format.JSON
	return looksLikeJSON(h) && (!isPlain || jsonStart().Match(h.content))
}

// detectGraph returns the format of an input that must hold graphs.
func detectGraph(in *scan.Reader, opts parse.Options) (string, error) {
	guess := Detect(in)
	switch {
	case opts.Format == format.CNF:
	case opts.DescribeTable() && !guess.Declared && guess.Format != format.AdjacencyList && guess.Format != format.JSON:
		return format.EdgeList, nil
	case guess.Foreign != "":
		cause := fault.Unsupportedf("this seems to be %s, which is not supported", guess.Foreign)
		return "", in.ErrorAt(0, cause.Or(fault.OtherFormat))
	case guess.Format != format.CNF:
		return guess.Format, nil
	}
	cause := fault.Newf("this is empty or looks like a CNF formula, not a graph")
	return "", in.ErrorAt(0, cause.Or(fault.AsFormat("", "it is a graph")))
}
