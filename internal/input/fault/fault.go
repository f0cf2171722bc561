// Package fault holds what a reader has to say about its input: errors with a place and a
// typed cause, and notices. Their words name no flag. A way out is a [Choice] beside them.
package fault

import (
	"errors"
	"fmt"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/text"
)

// The kinds of cause, beside limit.ErrPast. Package input documents them.
var (
	ErrStrict      = errors.New("lenient reading would accept this")
	ErrUnsupported = errors.New("not supported")
	ErrAmbiguous   = errors.New("the input has several readings")
)

// An Error says where and why an input cannot be read. The public packages hand it out
// as a cnf.ReadError, which has the same fields.
type Error fields

func (e *Error) Error() string { return text.Place(e.File, e.Line) + e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// fields and pointerTo describe cnf.ReadError, which this package cannot import.
type (
	fields = struct {
		File string
		Line int
		Err  error
	}
	pointerTo[E ~fields] interface {
		*E
		error
	}
)

// Public turns an *Error into a *cnf.ReadError, which is E. It leaves any other error as it is.
func Public[E ~fields, P pointerTo[E]](err error) error {
	if placed, ok := errors.AsType[*Error](err); ok {
		public := E(*placed)
		return P(&public)
	}
	return err
}

// An Option is the name of a field of input.Options.
type Option string

// The options that a choice can set, or a notice name.
const (
	Format        Option = "Format"
	Lenient       Option = "Lenient"
	Names         Option = "Names"
	Multigraph    Option = "Multigraph"
	MergeOpposite Option = "MergeOpposite"
	Bipartite     Option = "Bipartite"
	Columns       Option = "Columns"
	Delimiter     Option = "Delimiter"
	Header        Option = "Header"
	NoComments    Option = "NoComments"
)

// A Choice is another way to read an input.
type Choice struct {
	If     string // when it is the right one: "every row is an edge"
	Option Option
	Value  string // empty for a switch, or if the value is the user's to find
}

// AsFormat is the choice of the named format.
func AsFormat(format, when string) Choice { return Choice{If: when, Option: Format, Value: format} }

// OtherFormat is the choice when an input is not what it was taken for.
var OtherFormat = AsFormat("", "this is another format")

// A Notice tells of something in an input that was accepted.
type Notice struct {
	File    string
	Line    int
	Text    string
	Warning bool // it could change the answer
	Shared  bool // it concerns the whole input, and not just the graph being read
	Choices []Choice
}

// A Cause is an error of some kind, and the choices that would avoid it.
type Cause struct {
	Kind    error // one of the errors above, limit.ErrPast, or nil
	Text    string
	Choices []Choice
}

func (c *Cause) Error() string { return c.Text }
func (c *Cause) Unwrap() error { return c.Kind }

// Or adds choices to c, and returns it.
func (c *Cause) Or(choices ...Choice) *Cause {
	c.Choices = append(c.Choices, choices...)
	return c
}

// Newf returns a cause of no special kind.
func Newf(format string, args ...any) *Cause { return &Cause{Text: fmt.Sprintf(format, args...)} }

// Limitf returns a cause that matches limit.ErrPast.
func Limitf(format string, args ...any) *Cause {
	return &Cause{Kind: limit.ErrPast, Text: fmt.Sprintf(format, args...)}
}

// Unsupportedf returns a cause that matches ErrUnsupported.
func Unsupportedf(format string, args ...any) *Cause {
	return &Cause{Kind: ErrUnsupported, Text: fmt.Sprintf(format, args...)}
}

// Ambiguousf returns a cause that matches ErrAmbiguous.
func Ambiguousf(format string, args ...any) *Cause {
	return &Cause{Kind: ErrAmbiguous, Text: fmt.Sprintf(format, args...)}
}

// Guessed adds to err, which is an *Error, that the format was only a guess, and what
// else to choose.
func Guessed(err error, guess string, choices ...Choice) error {
	placed, ok := errors.AsType[*Error](err)
	if !ok {
		return err
	}
	cause := &Cause{Kind: placed.Err, Text: fmt.Sprintf("%v (read as %s)", placed.Err, guess)}
	if inner, ok := errors.AsType[*Cause](placed.Err); ok {
		cause.Or(inner.Choices...)
	}
	return &Error{File: placed.File, Line: placed.Line, Err: cause.Or(choices...)}
}
