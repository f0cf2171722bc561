package cnf

import (
	"cmp"
	"context"
	"io"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

// ReadOptions adjust [Read] and [ReadFile]. The zero value reads strictly.
type ReadOptions struct {
	// Name is what messages call the input. ReadFile defaults it to the path.
	Name string
	// Lenient accepts, with a note, a missing header, one that disagrees with the
	// body, and a last clause without its 0. Where that risks a misread, the note is a warning.
	Lenient bool
	// Names keeps the names that comments such as "c 1 Radio" and "c varname 1 x" give to
	// variables; see [Formula.Name] and [Formula.Lookup].
	Names bool
	// Show, if not nil, returns the variables to project on, in place of any that the input shows. It may
	// ask the formula, which is not yet finished, only for its NumVars and names.
	Show func(*Formula) ([]int, error)
	// Note, if not nil, is told of each harmless choice that was made in reading, and
	// gets the warnings too if Warn is nil.
	Note func(message string)
	// Warn, if not nil, is told of each doubt that could change the count.
	Warn func(message string)
}

// A ReadError says where and why an input cannot be read. Packages graph and input use it
// too, and the latter names the kinds of cause.
type ReadError struct {
	File string // empty if the input has no name
	Line int    // from 1; 0 if no one line is at fault
	Err  error  // the cause
}

// Error returns the place and the cause: "file:7: cause".
func (e *ReadError) Error() string { return text.Place(e.File, e.Line) + e.Err.Error() }

// Unwrap returns the cause.
func (e *ReadError) Unwrap() error { return e.Err }

// ReadFile reads the DIMACS file at path; see [Read].
func ReadFile(path string, opts ReadOptions) (*Formula, error) {
	file, err := scan.Open(path)
	if err != nil {
		return nil, fault.Public[ReadError](err)
	}
	defer file.Close()
	opts.Name = cmp.Or(opts.Name, path)
	return Read(file, opts)
}

// Read reads a formula in DIMACS, which may be compressed with gzip, bzip2, xz
// or zstd, and may be in UTF-16. It honours projections and weights, and refuses
// every other extension that would change the count. Errors are [*ReadError].
func Read(r io.Reader, opts ReadOptions) (*Formula, error) { return read(r, opts, conjunctive) }

func read(r io.Reader, opts ReadOptions, form *form) (*Formula, error) {
	in := scan.NewReader(context.Background(), r, opts.Name, scan.Messages(opts.Note, opts.Warn))
	p := parser{in: in, form: form, lenient: opts.Lenient, f: &Formula{file: in.Name()}, warned: map[string]bool{}}
	p.chooseShown = opts.Show
	if opts.Names {
		p.namings = make(map[int]naming)
	}
	if err := p.parse(); err != nil {
		return nil, fault.Public[ReadError](err)
	}
	return p.f, nil
}
