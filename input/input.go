// Package input opens a file that may hold a formula or graphs, as the twicesat command
// does. Whatever it holds comes as a formula, ready to count or sample. A DNF needs
// [Options.NegateDNF].
//
// A doubt is never settled in silence. It is a [Notice] if the reading goes on, and an
// error if it does not, and either may come with the [Choice] of options that settles it.
package input

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"math/big"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/input/catalog"
	"github.com/twicesat/twicesat/internal/input/scan"
)

// The formats of formulas. All others are those of package graph.
const (
	CNF = "cnf"
	DNF = "dnf" // see Options.NegateDNF
)

// Formats returns the names of the formats that can be read.
func Formats() []string { return catalog.Names() }

// Options adjust reading. The zero value detects the format, reads strictly, and asks for
// the sink-free orientations of a graph.
type Options struct {
	// Name is what messages call the input, and its extension hints at the format.
	// It defaults to the path, if there is one.
	Name string
	// Format, if not empty, settles the format: one of [Formats], or an extension of one.
	Format string
	// Lenient accepts, with a note or a warning, what would be an error that matches [ErrStrict].
	Lenient bool
	// Names calls variables by the names in comments, and vertices by their labels. Package
	// report then writes those.
	Names bool
	// Show is that of [cnf.ReadOptions]. With it, a graph is an error.
	Show func(*cnf.Formula) ([]int, error)
	// NegateDNF accepts a DNF, which is otherwise an error. Its item has the format [DNF], and the
	// formula of [cnf.ReadDNF]: the solutions of the DNF are the complement of that.
	NegateDNF bool
	// Notify, if not nil, is told of each notice once, before its item or an error is returned.
	Notify func(Notice)

	// Problem is the problem to pose on a graph.
	Problem graph.Problem
	// SkipTrees leaves out the components of a graph that are trees.
	SkipTrees bool
	// SkipIsolated leaves out the vertices of a graph that have no edge, and no other trees.
	SkipIsolated bool

	// The others are those of [graph.ReadOptions].
	Multigraph    bool
	MergeOpposite bool
	Columns       [2]string
	Delimiter     string
	Header        graph.Header
	NoComments    bool
	Bipartite     bool
	Weights       string
	Probability   *big.Rat
}

// An Item is a formula, or one graph of a file together with its formula.
type Item struct {
	Name    string // of the input
	Format  string
	Formula *cnf.Formula

	Graph   *graph.Graph // nil for a formula
	Problem graph.Problem
	// Number is that of the graph in its file, from 1. It is 0 for the only graph of a file,
	// unless that is in graph6 or sparse6.
	Number int

	Notices []Notice // about this item, and those about the whole input that no earlier item has
}

// Warnings returns the notices that are warnings, as text.
func (item *Item) Warnings() []string {
	var warnings []string
	for _, n := range item.Notices {
		if n.Warning {
			warnings = append(warnings, n.String())
		}
	}
	return warnings
}

// ReadFile reads the one formula or graph in the file at path; see [Read].
func ReadFile(ctx context.Context, path string, opts Options) (*Item, error) {
	return only(ReadFileAll(ctx, path, opts))
}

// Read reads one formula or graph, which may be compressed. Its error is the context's, or
// a [*ReadError]. Once the context ends it returns at once, even if a read of r is pending.
func Read(ctx context.Context, r io.Reader, opts Options) (*Item, error) {
	return only(ReadAll(ctx, r, opts))
}

func only(items iter.Seq2[*Item, error]) (*Item, error) {
	var first *Item
	for item, err := range items {
		if err != nil {
			return nil, err
		}
		if first != nil {
			return nil, &ReadError{File: item.Name, Err: errors.New("the input holds more than one graph")}
		}
		first = item
	}
	return first, nil
}

// ReadFileAll is [ReadAll] on the file at path.
func ReadFileAll(ctx context.Context, path string, opts Options) iter.Seq2[*Item, error] {
	opts.Name = cmp.Or(opts.Name, path)
	return detached(ctx, opts, func(l *loader) error {
		file, err := scan.Open(path) // which waits, on a named pipe
		if err != nil {
			return err
		}
		defer file.Close()
		return l.read(file)
	})
}

// ReadAll is [Read] for input that may hold several graphs. It yields at least once, and
// stops after an error.
func ReadAll(ctx context.Context, r io.Reader, opts Options) iter.Seq2[*Item, error] {
	return detached(ctx, opts, func(l *loader) error { return l.read(r) })
}
