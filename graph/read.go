package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"
	"strings"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/input/catalog"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/parse"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// ReadOptions adjust [Read], [ReadFile] and [ReadAll]. The zero value detects the
// format, reads strictly and merges repeated pairs.
type ReadOptions struct {
	// Name is what messages call the input, and its extension hints at the format.
	// ReadFile defaults it to the path.
	Name string
	// Format, if not empty, settles the format.
	Format Format
	// Multigraph keeps every listing of a pair as an edge of its own.
	Multigraph bool
	// MergeOpposite, with Multigraph, takes an arc and its reverse for one edge, as for a
	// two-way street. Parallel links stay, and so do loops.
	MergeOpposite bool
	// Lenient accepts, with a note or a warning, a header that disagrees with the body.
	Lenient bool
	// Names calls each vertex of GraphML, GEXF or GML by its label, if it has one of its own.
	Names bool
	// Note, if not nil, is told of each harmless choice that was made in reading, such
	// as that of a header row, and gets the warnings too if Warn is nil.
	Note func(message string)
	// Warn, if not nil, is told of each doubt that could change the graph.
	Warn func(message string)

	// Columns, if given, are those of a table that hold the two ends of an edge, each by
	// its title or by its number from 1.
	Columns [2]string
	// Delimiter, if not empty, separates the fields of a table. " " is any run of spaces.
	Delimiter string
	// Header says whether the first row of a table holds titles.
	Header Header
	// NoComments reads a table's lines that begin with # or % as rows.
	NoComments bool
	// Bipartite takes the two columns of an edge list for different vertices, even where
	// they hold the same name. Those of the first get an L before it, and the others an R.
	Bipartite bool

	// Weights, if not empty, is the column or the attribute that holds each edge's chance;
	// see [Graph.SetChances]. In formats that give an edge one unnamed value it is "weight".
	Weights string
	// Probability, if not nil, is the chance of every edge. It excludes Weights.
	Probability *big.Rat
	// Problem matters only with Weights. The listing "a b p" agrees with "b a 1-p" for
	// SinkFree, and with "b a p" for EdgeCovers.
	Problem Problem
}

// A Header says whether the first row of a table holds the titles of its columns.
type Header int

// The answers to that.
const (
	DetectHeader Header = iota
	HasHeader
	NoHeader
)

// forReaders returns the options in the form that the readers take.
func (o *ReadOptions) forReaders() parse.Options {
	return parse.Options{
		Options: table.Options{
			Format: string(o.Format), Columns: o.Columns, Delimiter: o.Delimiter,
			Header: o.Header == HasHeader, NoHeader: o.Header == NoHeader,
			NoComments: o.NoComments, Bipartite: o.Bipartite, Weights: o.Weights,
		},
		Multigraph: o.Multigraph, MergeOpposite: o.MergeOpposite, Lenient: o.Lenient,
		Names: o.Names, Probability: o.Probability, Oriented: o.Problem == SinkFree,
	}
}

func (o *ReadOptions) check() error {
	switch {
	case (o.Columns[0] == "") != (o.Columns[1] == ""):
		return errors.New("the ends of an edge take two columns, but only one is given")
	case strings.ContainsAny(o.Delimiter, "\"\r\n"):
		return fmt.Errorf("%s cannot be a delimiter", text.Quote(o.Delimiter))
	case o.Header < DetectHeader || o.Header > NoHeader:
		return fmt.Errorf("unknown Header %d", o.Header)
	case o.Probability != nil && o.Weights != "":
		return errors.New("edges take their chances from weights or from one probability, not from both")
	case o.Probability != nil && !number.IsChance(o.Probability):
		return fmt.Errorf("a probability must be from 0 to 1, not %s", o.Probability.RatString())
	}
	return nil
}

// A ReadError says where and why an input cannot be read, in the fields File, Line and Err.
type ReadError = cnf.ReadError

// ReadFile reads the graph in the file at path; see [Read].
func ReadFile(path string, opts ReadOptions) (*Graph, error) {
	file, err := scan.Open(path)
	if err != nil {
		return nil, fault.Public[ReadError](err)
	}
	defer file.Close()
	opts.Name = cmp.Or(opts.Name, path)
	return Read(file, opts)
}

// Read reads one graph, in time linear in the input, which may be compressed with
// gzip, bzip2, xz or zstd, and may be in UTF-16. Errors are [*ReadError].
//
// Package input reads under a context, and gives each doubt with the options that settle it.
func Read(r io.Reader, opts ReadOptions) (*Graph, error) {
	in := newScanner(r, opts)
	var only *Graph
	for g, err := range ReadAll(in, opts) {
		if err != nil {
			return nil, err
		}
		if only != nil {
			return nil, fault.Public[ReadError](in.Errorf("the input holds more than one graph; use ReadAll"))
		}
		only = g
	}
	return only, nil
}

// ReadAll is [Read] for input that may hold several graphs, as graph6, sparse6, DOT, GML,
// GraphML and JSON can. It yields at least once, and stops after an error.
func ReadAll(r io.Reader, opts ReadOptions) iter.Seq2[*Graph, error] {
	return func(yield func(*Graph, error) bool) {
		in := newScanner(r, opts)
		if err := opts.check(); err != nil {
			yield(nil, fault.Public[ReadError](in.ErrorAt(0, err)))
			return
		}
		wrap := func(g *store.Graph) bool { return yield(newGraph(*g), nil) }
		if err := catalog.ReadGraphs(in, opts.forReaders(), wrap); err != nil {
			yield(nil, fault.Public[ReadError](err))
		}
	}
}

func newScanner(r io.Reader, opts ReadOptions) *scan.Reader {
	return scan.NewReader(context.Background(), r, opts.Name, scan.Messages(opts.Note, opts.Warn))
}
