// Package parse has a reader for each format of graphs, in a file named for the format.
// Package catalog says which reader an input gets.
//
// A [Reader] takes text from a [Parser], and gives it vertices and edges. The Parser does what is
// the same in every format: it keeps to the limits, reads the chances of edges, and merges
// repeated pairs (repeats.go). Three kinds of format have more in common:
//
//   - those that declare a size and number their vertices (numbered.go; see dimacs.go),
//   - those that declare nodes, to which edges refer by id (nodelist.go; see gml.go),
//   - tables, whose layout package table finds out (table.go; see edgelist.go).
package parse

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"sync"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// Options are those of graph.ReadOptions that concern a reader.
type Options struct {
	table.Options
	Multigraph    bool
	MergeOpposite bool
	Lenient       bool
	Names         bool
	Probability   *big.Rat
	Oriented      bool // a chance is that of a direction, so "a b p" agrees with "b a 1-p"
}

// A Reader reads a whole input in some format. If the format can hold several graphs, the
// Reader calls endGraph after each. It returns no error: it fails, in the sense of [scan.Try], and
// so may any method of the Parser.
type Reader func(*Parser)

// A Parser is the state of reading that is the same in every format.
type Parser struct {
	in     *scan.Reader
	opts   Options
	yield  func(*store.Graph) bool
	graphs int // yielded so far
	values number.Cache
	legacy bool // some text was not UTF-8
	draft

	unstated func() (number.Value, error) // if not nil, gives the chance of an edge whose value is nil
}

// A draft is the graph being read.
type draft struct {
	g            *store.Graph
	header       header         // if the file declares its size
	lines        []int          // of each edge, if edges have chances
	isMultigraph bool           // the file says that a repeated pair is two edges
	hasNoArcs    bool           // the file says that its edges are undirected
	bothWays     bool           // edges may be listed from both ends, so twice as many listings are allowed
	repeats      repeats        // once they are merged
	declared     bool           // the file lists its vertices, so a word among numbers is meant
	exact        bool           // a program wrote just this graph, so neither its names nor a lack of edges are doubted
	heeded       []fault.Option // see heed
	within       bool           // the reader is in the element, list or object of this graph, and not in what surrounds it
	strayed      bool           // something that could be a vertex or an edge was skipped
	check        func()         // if not nil, a test of the whole graph that needs the number of repeats
}

// errEnough ends the reading when the caller wants no more graphs.
var errEnough = errors.New("enough graphs")

// Run reads an input in the format that opts gives or has detected, and passes each graph to
// yield, until that reports false. Several says whether the format can hold several graphs.
func Run(in *scan.Reader, opts Options, read Reader, several bool, yield func(*store.Graph) bool) error {
	p := &Parser{in: in, opts: opts, yield: yield}
	p.beginGraph()
	err := scan.Try(func() {
		read(p)
		scan.Check(in.Err())
		if !several {
			p.endGraph()
		}
		if p.graphs == 0 {
			in.Failf("the input holds no graph")
		}
	})
	if err == errEnough {
		return nil
	}
	return err
}

func (p *Parser) beginGraph() {
	p.draft = draft{g: &store.Graph{Format: cmp.Or(p.opts.Format, p.opts.Detected)}}
}

// endGraph checks the graph that has been read, yields it, and begins the next.
func (p *Parser) endGraph() {
	scan.Check(p.in.Err())
	if len(p.g.Edges) > limit.Items {
		p.in.FailAt(0, store.ErrEdges)
	}
	p.within = false
	if p.graphs == 0 {
		p.doubtOptions()
	}
	p.mergeRepeats()
	if p.check != nil {
		p.check()
	}
	p.doubtVertices()
	p.reportRepeats()
	switch {
	case p.opts.Probability != nil:
		p.g.Chances.Others = new(big.Rat).Set(p.opts.Probability)
	case p.weighted():
		p.g.Chances.Others = store.Half
	}
	if !p.yield(p.g) {
		scan.Check(errEnough)
	}
	p.graphs++
	p.beginGraph()
}

// heed records that the reader has a use for some options.
func (p *Parser) heed(options ...fault.Option) { p.heeded = append(p.heeded, options...) }

// doubtOptions warns of the options that are given, and that the reader has had no use for.
func (p *Parser) doubtOptions() {
	o := p.opts
	given := map[fault.Option]bool{
		fault.Columns: o.Columns[0] != "", fault.Delimiter: o.Delimiter != "", fault.Header: !o.MayHaveHeader(),
		fault.NoComments: o.NoComments, fault.Lenient: o.Lenient, fault.Names: o.Names,
	}
	for _, option := range slices.Sorted(maps.Keys(given)) {
		if given[option] && !slices.Contains(p.heeded, option) {
			p.warnOfPart(0, "the option %s has no effect on this input, which is read as %s", option, p.g.Format)
		}
	}
	if o.MergeOpposite && !o.Multigraph {
		p.warnOfPart(0, "the option %s has no effect without %s", fault.MergeOpposite, fault.Multigraph)
	}
}

// warnOfPart reports a doubt about the current graph if the reader is within it, and else about the whole input.
func (p *Parser) warnOfPart(line int, format string, args ...any) {
	p.in.Notify(fault.Notice{Line: line, Text: fmt.Sprintf(format, args...), Warning: true, Shared: !p.within})
}

// tolerate handles a fault that lenient reading accepts: with a note if lenient, and else it fails.
func (p *Parser) tolerate(line int, what string, args ...any) {
	scan.Check(p.in.Tolerate(p.opts.Lenient, line, what, args...))
	if p.opts.Detected == format.EdgeList { // so only the shape of its rows gave the file a header
		p.in.Warn(line, fault.Newf("read as %s, which is a guess that fits badly", p.g.Format).Or(fault.OtherFormat))
	}
}

// next returns the next line that is not blank and not a comment.
func (p *Parser) next() ([]byte, bool) {
	for {
		line, ok := p.in.Next()
		if !ok || !text.IsBlank(line) && !text.BeginsWith(line, p.in.Comments) {
			return line, ok
		}
	}
}

// decode converts the bytes that are not UTF-8 from Windows-1252, with a note the first time.
func (p *Parser) decode(b []byte) []byte {
	b, changed := text.ToUTF8(b)
	if changed && !p.legacy {
		p.legacy = true
		p.in.Notef(p.in.Line(), "not UTF-8, so read as Windows-1252: %s", text.Quote(b))
	}
	return b
}

// weighted reports whether each edge must come with its chance.
func (p *Parser) weighted() bool { return p.opts.Weights != "" }

// unnamedValue is for formats in which an edge has at most one value, and that has no name. It
// refuses the option Weights if that asks for anything else.
func (p *Parser) unnamedValue() {
	if p.weighted() && !table.IsValueName(p.opts.Weights) {
		const unnamed = `edges in this format have no %s, but one value, which is called "weight"`
		p.in.FailAt(0, fmt.Errorf(unnamed, text.Quote(p.opts.Weights)))
	}
}

// edge adds an edge of the line last read, between vertices that exist. Value is its chance,
// which matters only if edges are weighted.
func (p *Parser) edge(u, v int, value []byte) { p.edgeAt(p.in.Line(), u, v, value) }

// edgeAt is edge for an earlier line.
func (p *Parser) edgeAt(line, u, v int, value []byte) {
	g := p.g
	if len(g.Edges) >= limit.Items && (!p.bothWays || len(g.Edges) >= 2*limit.Items) {
		p.in.FailAt(line, store.ErrEdges)
	}
	p.in.Poll(len(g.Edges)) // one line may hold millions of edges
	g.Edges = append(store.Roomy(g.Edges), store.Edge{U: int32(u), V: int32(v)})
	if !p.weighted() {
		return
	}
	chance, err := p.chance(value)
	if err != nil {
		p.in.FailAt(line, err)
	}
	g.Chances.Each = append(store.Roomy(g.Chances.Each), chance)
	p.lines = append(store.Roomy(p.lines), line)
}

// hexFloat is how graph-tool writes a number: 0x1.8p-1 is 3/4.
var hexFloat = text.Pattern(`^0x[\da-f](\.[\da-f]{0,32})?p[+-]?\d{1,4}$`)

func (p *Parser) chance(value []byte) (number.Value, error) {
	if value == nil && p.unstated != nil {
		return p.unstated()
	}
	if len(value) == 0 {
		return number.Value{}, fmt.Errorf("this edge has no %s to give its chance", text.Quote(p.opts.Weights))
	}
	spelled := number.Respell(string(value))
	if bytes.HasPrefix(spelled, []byte("0x")) && hexFloat().Match(spelled) {
		exact, _ := new(big.Rat).SetString(string(spelled)) // the pattern admits nothing that it refuses
		spelled = []byte(exact.RatString())
	}
	chance, err := p.values.Parse(spelled)
	if errors.Is(err, limit.ErrPast) {
		return number.Value{}, err
	}
	if err != nil || !chance.IsChance() {
		return number.Value{}, fmt.Errorf("expected a chance from 0 to 1, found %s", text.Quote(value))
	}
	return chance, nil
}

// setDefault sets the value of the edges that state none. It is parsed once, if one needs it.
func (p *Parser) setDefault(value []byte) {
	if value == nil {
		value = []byte{}
	}
	p.unstated = sync.OnceValues(func() (number.Value, error) { return p.chance(value) })
}

// defaultToOne is for the formats whose specification gives an edge the weight 1 unless it states another.
func (p *Parser) defaultToOne() {
	p.unstated = sync.OnceValues(func() (number.Value, error) {
		p.in.Notef(p.in.Line(), "an edge without a weight has the format's default, 1")
		return number.Of(big.NewRat(1, 1)), nil
	})
}

// connect adds an edge of the given line between named vertices.
func (p *Parser) connect(line int, from, to, value []byte) {
	p.edgeAt(line, p.vertexNamed(line, from), p.vertexNamed(line, to), value)
}

// vertexNamed returns the vertex that the given line names, which it adds if need be.
func (p *Parser) vertexNamed(line int, name []byte) int {
	v, err := p.g.Vertex(name)
	if err != nil {
		p.in.FailAt(line, err)
	}
	return v
}

// guessing runs read. If that fails, it adds to the error that the format was only a guess, unless
// the caller gave the format or the input itself failed.
func (p *Parser) guessing(what string, read func(), others ...fault.Choice) {
	err := scan.Try(read)
	if p.opts.Format == "" && p.in.Err() == nil {
		err = fault.Guessed(err, what, others...)
	}
	scan.Check(err)
}

// ends quotes the names of an edge's vertices for a message.
func (p *Parser) ends(e store.Edge) string {
	return text.Quote(p.g.Name(int(e.U))) + " and " + text.Quote(p.g.Name(int(e.V)))
}
