// Package table finds out how to read a file of rows that declares nothing.
//
// Such a file may be an edge list, with or without titles, row numbers and further columns.
// It may as well be a matrix, lists of neighbours, METIS, or pairs under a size. Taking its
// first two fields on trust gives some graph in each case, and mostly a wrong one. So each
// reading is tested against an excerpt, the first rows, and then:
//
//   - if one fits, that is the layout;
//   - if several fit and the plain edge list is among them, that is the layout, with a warning
//     that names the others; without it, the file is refused as ambiguous;
//   - if none fits, the file is refused with what it seems to be.
//
// The best evidence is that names recur: in most graphs, the two columns that hold the ends
// of the edges have many values in common, and other columns have not.
//
// An excerpt cannot vouch for the rest of a file, so the reader of each layout checks every row.
// A refusal is a failure in the sense of [scan.Try].
package table

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/scan"
)

// Options are what the caller has settled; see graph.ReadOptions.
type Options struct {
	Format     string // empty if it is to be found out
	Columns    [2]string
	Delimiter  string
	Header     bool
	NoHeader   bool
	NoComments bool
	Bipartite  bool
	Weights    string

	// Package catalog adds these.
	Detected       string // the format that the input's start or name suggests, if Format is empty
	KnownExtension bool   // the input's name has the extension of some format
}

// MayHaveHeader reports whether the options leave open if the first row is a header.
func (o *Options) MayHaveHeader() bool { return !o.Header && !o.NoHeader }

// DescribeTable reports whether the options say how a table is laid out.
func (o *Options) DescribeTable() bool {
	return o.Columns[0] != "" || o.Delimiter != "" || !o.MayHaveHeader() || o.Bipartite
}

// A Layout says how to read the rows.
type Layout struct {
	Format    string
	Syntax    Syntax
	FirstLine int            // of the body; the lines above hold titles or comments
	FirstRow  int            // likewise, of rows that come already split
	Notes     []fault.Notice // on those lines
	Doubts    []fault.Notice // warnings, which the reader reports once the body has been read

	Edges  Edges  // if the format is an edge list or KONECT
	Matrix Matrix // if it is a matrix
	Lists  Lists  // if it is an adjacency list
}

// An analysis holds a layout while it is being worked out, and the evidence for it.
type analysis struct {
	Layout
	excerpt
	in    *scan.Reader
	opts  Options
	rows  []row // the excerpt in the layout's syntax
	given bool  // the rows came already split, so none is a title or a size
}

// Analyse finds out how to read an input, of which it consumes nothing.
func Analyse(in *scan.Reader, opts Options) *Layout {
	if opts.Detected != format.EdgeList { // which is what detection calls any table
		opts.Format = cmp.Or(opts.Format, opts.Detected)
	}
	a := newAnalysis(in, opts, Syntax{Mark: Spaces, Literal: opts.NoComments, Least: 2})
	a.excerpt = takeExcerpt(in, opts.NoComments)
	a.choose()
	scan.Check(in.Err())
	return &a.Layout
}

// newAnalysis begins with the layout of a plain edge list.
func newAnalysis(in *scan.Reader, opts Options, syntax Syntax) *analysis {
	edges := Edges{To: 1, Value: InDictionary, Bipartite: opts.Bipartite}
	return &analysis{in: in, opts: opts, Layout: Layout{Format: format.EdgeList, Syntax: syntax, Edges: edges}}
}

// Rows yields rows that come already split, as those of JSON do, each after its line.
type Rows = iter.Seq2[int, Row]

// AnalyseRows is Analyse for such rows, of which there must be one at least.
func AnalyseRows(in *scan.Reader, opts Options, rows Rows) *Layout {
	a := newAnalysis(in, opts, Syntax{Mark: ",", Least: 2})
	a.given = true
	a.whole = true
	size := 0
	for number, r := range rows {
		if len(a.rows) == excerptLines || size >= excerptBytes {
			a.whole = false
			break
		}
		l := line{text: bytes.Join(r.Fields, []byte(",")), number: number}
		a.lines = append(a.lines, l)
		a.rows = append(a.rows, row{line: l, cells: toStrings(r.Fields), dictionary: r.Dictionary != nil})
		size += len(l.text)
	}
	a.chooseShape()
	return &a.Layout
}

// isOpen reports whether the options rule out no format.
func (a *analysis) isOpen() bool {
	return a.opts.Format == "" && a.opts.Columns[0] == "" && !a.opts.Bipartite
}

func (a *analysis) choose() {
	a.readComments()
	asked := a.opts.Format
	laidOut := a.opts.Columns[0] != "" || a.opts.Delimiter != "" || a.opts.Header
	if laidOut || asked != "" && asked != format.EdgeList {
		a.Edges.Declared = false // the options override the comment
	}
	switch {
	case len(a.lines) == 0:
		a.Format = cmp.Or(asked, a.Format)
	case a.Edges.Declared:
	case (a.isOpen() || asked == format.AdjacencyList) && a.markedLists():
	default:
		a.chooseSyntax()
		a.rows = a.Syntax.rows(a.lines)
		a.chooseShape()
	}
}

// chooseShape settles what the fields of a row are.
func (a *analysis) chooseShape() {
	switch a.opts.Format {
	case format.Matrix:
		a.askedMatrix()
	case format.AdjacencyList:
		a.settleOnLists(false)
	case format.EdgeIndex:
		a.Format = format.EdgeIndex
		a.skipAskedHeader()
	case format.KONECT:
		a.konect()
	default:
		if !a.isOpen() || !a.otherShape() {
			a.edgeList()
		}
	}
}

// otherShape tests the readings in which a row is not an edge. It reports whether one of
// them is the layout.
func (a *analysis) otherShape() bool {
	if a.matrix() || a.counted() || a.lists() {
		return true
	}
	a.doubtEdgeIndex()
	a.doubtSeveralEdges()
	return a.damagedMETIS()
}

// EveryRow is the choice of the plain edge list.
var EveryRow = fault.AsFormat(format.EdgeList, "every row is an edge")

// OtherDelimiter is the choice when no usual separator splits the rows.
var OtherDelimiter = fault.Choice{If: "another sign separates two vertices", Option: fault.Delimiter}

// SkipFirstRow is the choice to read the first row as a header.
func SkipFirstRow(when string) fault.Choice {
	return fault.Choice{If: when, Option: fault.Header, Value: "true"}
}

func (a *analysis) notef(line int, format string, args ...any) {
	a.Notes = append(a.Notes, fault.Notice{Line: line, Text: fmt.Sprintf(format, args...)})
}

// doubt records a warning about another reading that fits too.
func (a *analysis) doubt(line int, what string, choices ...fault.Choice) {
	a.Doubts = append(a.Doubts, fault.Notice{Line: line, Text: what, Warning: true, Choices: choices})
}

// refuse fails with a cause about the first row.
func (a *analysis) refuse(cause error) { a.in.FailAt(a.lines[0].number, cause) }
