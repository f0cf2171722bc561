package input

import (
	"errors"
	"strings"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A ReadError says where and why an input cannot be read, in the fields File, Line and Err.
type ReadError = cnf.ReadError

// The kinds of cause, for [errors.Is]. They match the errors of packages cnf and graph too.
var (
	// ErrLimit means that something is past a stated limit on size.
	ErrLimit = limit.ErrPast
	// ErrStrict means that lenient reading would accept the input.
	ErrStrict = fault.ErrStrict
	// ErrUnsupported means that the input is in a format, or uses an extension, that is
	// known and cannot be read.
	ErrUnsupported = fault.ErrUnsupported
	// ErrAmbiguous means that the input has several readings; see [Choices].
	ErrAmbiguous = fault.ErrAmbiguous
)

// A Notice tells of something in an input that was accepted.
type Notice struct {
	File    string
	Line    int // from 1; 0 if it concerns no one line
	Graph   int // the [Item.Number] of the one graph that it concerns; 0 if it concerns the whole input
	Text    string
	Warning bool     // it is a doubt that could change the answer, and not just a note
	Choices []Choice // other readings
}

// String returns the place and the text: "file:7: text", or "file:7: graph 2: text".
func (n Notice) String() string {
	return text.Place(n.File, n.Line) + text.WhichGraph(n.Graph) + n.Text
}

// A Choice is another way to read an input.
type Choice struct {
	// If says when it is the right one, such as "every row is an edge".
	If string
	// Option is the field of [Options] to set: "Format", "Columns", "Delimiter", "Header",
	// "Lenient", "Multigraph", "MergeOpposite", "Bipartite" or "NoComments".
	Option string
	// Value is what to set it to: "2,3" for Columns, and "true" or "false" for Header. It is
	// empty for a bool, and where only the file's author can know.
	Value string
}

// Apply makes the choice in opts. If only the file's author can know the value, it changes
// nothing and reports false.
func (c Choice) Apply(opts *Options) bool {
	switch option := fault.Option(c.Option); {
	case option == fault.Lenient:
		opts.Lenient = true
	case option == fault.Multigraph:
		opts.Multigraph = true
	case option == fault.MergeOpposite:
		opts.Multigraph = true
		opts.MergeOpposite = true
	case option == fault.Bipartite:
		opts.Bipartite = true
	case option == fault.NoComments:
		opts.NoComments = true
	case c.Value == "":
		return false
	case option == fault.Format:
		opts.Format = c.Value
	case option == fault.Delimiter:
		opts.Delimiter = c.Value
	case option == fault.Columns:
		opts.Columns[0], opts.Columns[1], _ = strings.Cut(c.Value, ",")
	case option == fault.Header && c.Value == "true":
		opts.Header = graph.HasHeader
	case option == fault.Header:
		opts.Header = graph.NoHeader
	default:
		return false
	}
	return true
}

// Choices returns the ways of reading that would avoid an error of this package, of cnf or
// of graph, if any are known.
func Choices(err error) []Choice {
	if cause, ok := errors.AsType[*fault.Cause](err); ok {
		return publicChoices(cause.Choices)
	}
	return nil
}

func publicChoices(choices []fault.Choice) []Choice {
	var public []Choice
	for _, c := range choices {
		public = append(public, Choice{If: c.If, Option: string(c.Option), Value: c.Value})
	}
	return public
}
