package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/input/catalog"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
	"github.com/twicesat/twicesat/reduce"
)

// A loader reads one input, and delivers its items.
type loader struct {
	ctx     context.Context
	opts    Options
	deliver func(*Item) error
	notices []Notice // that belong to no item yet
	number  int      // of the graph being read, from 1; 0 for a formula
}

func (l *loader) read(r io.Reader) error {
	asked := catalog.Lookup(l.opts.Format)
	if asked == "" && l.opts.Format != "" {
		return &ReadError{File: l.opts.Name, Err: fault.Unsupportedf("unknown format %s", text.Quote(l.opts.Format))}
	}
	var in *scan.Reader
	in = scan.NewReader(l.ctx, r, l.opts.Name, func(n fault.Notice) {
		public := Notice{File: n.File, Line: n.Line, Text: n.Text, Warning: n.Warning, Choices: publicChoices(n.Choices)}
		if !n.Shared && in.Line() > 0 { // no graph begins before the first line
			public.Graph = l.number
		}
		l.notices = append(l.notices, public)
	})
	if asked == CNF || asked == DNF {
		return l.formula(in, catalog.Guess{Format: asked, Declared: true})
	}
	if asked == "" || asked == format.DIMACS { // which is the name of both
		guess := catalog.Detect(in)
		o := l.opts
		ofTable := o.Columns[0] != "" || o.Delimiter != "" || o.Header != graph.DetectHeader || o.Bipartite
		if (guess.Format == CNF || guess.Format == DNF) && (guess.Declared || asked == "" && !ofTable) {
			return l.formula(in, guess)
		}
	}
	return l.graphs(in, graph.Format(asked))
}

// newItem returns an item with the notices so far.
func (l *loader) newItem(format string) *Item {
	item := &Item{Name: l.opts.Name, Format: format, Number: l.number, Notices: l.notices}
	l.notices = nil
	return item
}

// formula reads a formula, which the input or the options may have declared it to be.
func (l *loader) formula(in *scan.Reader, guess catalog.Guess) error {
	read := cnf.Read
	switch {
	case guess.Format == DNF && !l.opts.NegateDNF:
		return in.ErrorAt(0, fault.Unsupportedf("this is a DNF, and a CNF or a graph is expected"))
	case guess.Format == DNF:
		read = cnf.ReadDNF
	case l.opts.Format == "" && catalog.ByExtension(in.Name()) == DNF:
		in.Warn(0, fault.Newf(`read as CNF, as its header says; a DNF begins with "p dnf"`))
	}
	f, err := read(in, cnf.ReadOptions{Names: l.opts.Names, Lenient: l.opts.Lenient, Show: l.opts.Show})
	placed, failed := errors.AsType[*ReadError](err)
	if failed && guess.Empty {
		return in.ErrorAt(0, errors.New("the input is empty, or has only comments"))
	}
	if failed && !guess.Declared && in.Line() > 0 && in.Err() == nil {
		return fault.Guessed((*fault.Error)(placed), strings.ToUpper(guess.Format), fault.AsFormat("", "it is a graph"))
	}
	if err != nil {
		return err
	}
	if l.opts.Weights != "" || l.opts.Probability != nil {
		in.Warn(0, fault.Newf("chances on edges have no effect, because this is a formula and not a graph"))
	}
	item := l.newItem(guess.Format)
	item.Formula = f
	return l.deliver(item)
}

func (l *loader) graphs(in *scan.Reader, asked graph.Format) error {
	o := l.opts
	opts := graph.ReadOptions{
		Format: asked, Multigraph: o.Multigraph, MergeOpposite: o.MergeOpposite, Lenient: o.Lenient, Names: o.Names,
		Columns: o.Columns, Delimiter: o.Delimiter, Header: o.Header, NoComments: o.NoComments,
		Bipartite: o.Bipartite, Weights: o.Weights, Probability: o.Probability, Problem: o.Problem,
	}
	var first *Item // is held back until it is known whether it is the only one
	l.number = 1
	for g, err := range graph.ReadAll(in, opts) {
		if err != nil {
			l.giveBack(first)
			if l.number == 1 {
				unnumber(l.notices)
			}
			return err
		}
		item := l.newItem(string(g.Format()))
		item.Graph = g
		l.number++
		lineEach := g.Format() == graph.Graph6 || g.Format() == graph.Sparse6
		if item.Number == 1 && !lineEach {
			first = item
			continue
		}
		if first != nil {
			if err := l.pose(first); err != nil {
				return err
			}
			first = nil
		}
		if err := l.pose(item); err != nil {
			return err
		}
	}
	l.giveBack(first)
	unnumber(l.notices) // they are about the only graph, or about what follows the last
	if first == nil {
		return nil
	}
	first.Number = 0
	first.Notices, l.notices = l.notices, nil
	return l.pose(first)
}

func unnumber(notices []Notice) {
	for i := range notices {
		notices[i].Graph = 0
	}
}

// giveBack keeps the notices of an item, if there is one, that will not be delivered.
func (l *loader) giveBack(item *Item) {
	if item != nil {
		l.notices = append(item.Notices, l.notices...)
	}
}

// pose gives a graph its formula, and delivers it.
func (l *loader) pose(item *Item) error {
	if l.opts.Show != nil {
		l.giveBack(item)
		return &ReadError{File: item.Name, Err: fault.Unsupportedf("this is a graph, and only a formula has variables to show")}
	}
	note := func(what string) {
		item.Notices = append(item.Notices, Notice{File: item.Name, Graph: item.Number, Text: "left out " + what})
	}
	if whole := item.Graph; l.opts.SkipTrees {
		item.Graph = whole.WithoutTrees()
		vertices := whole.NumVertices() - item.Graph.NumVertices()
		edges := whole.NumEdges() - item.Graph.NumEdges()
		if vertices > 0 {
			note(fmt.Sprintf("%s, with %s and %s",
				text.Count(vertices-edges, "tree component"), text.Count(vertices, "vertex"), text.Count(edges, "edge")))
		}
	}
	if whole := item.Graph; l.opts.SkipIsolated {
		item.Graph = whole.WithoutIsolated()
		if vertices := whole.NumVertices() - item.Graph.NumVertices(); vertices > 0 {
			note(text.Count(vertices, "isolated vertex"))
		}
	}
	f, err := reduce.EncodeContext(l.ctx, item.Graph, l.opts.Problem)
	if err != nil {
		l.giveBack(item)
		return &ReadError{File: item.Name, Err: fmt.Errorf("%s%w", text.WhichGraph(item.Number), err)}
	}
	item.Formula = f
	item.Problem = l.opts.Problem
	return l.deliver(item)
}
