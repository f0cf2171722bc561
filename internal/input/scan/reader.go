// Package scan is the one way to open input. It hands out decoded text by lines, by pieces
// of lines or by bytes, within the limits, and places errors and notices by line.
package scan

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/input/decode"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/text"
)

const (
	readSize  = 64 << 10 // of one read of the source, after which the context is looked at
	firstRoom = 8 << 10  // grows fourfold, up to limit.Line
)

// The refusals of what is too long or too deep to hold.
var (
	ErrLongLine  = fault.Limitf("the line is past the limit of %d MiB", limit.Line>>20)
	ErrLongToken = fault.Limitf("a string, a tag or a text is past the limit of %d MiB", limit.Token>>20)
	ErrDeep      = fault.Limitf("the nesting is past the limit of %d levels", limit.Depth)
)

// A Reader hands out an input's text. Every line ends in LF, whatever it ended in before.
type Reader struct {
	// Comments are the marks with which a comment begins. Next cuts a long one short.
	Comments string

	ctx    context.Context
	name   string
	notify func(fault.Notice)

	source  io.Reader
	buf     []byte // read from the source and not yet handed out
	room    []byte // the whole allocation that buf lies in
	afterCR bool   // the source's last byte was CR, so an LF next belongs to it
	size    int64
	err     error // why the source ended

	line      int
	open      bool  // only a part of the current line has been handed out
	torn      bool  // that part ended within a field
	shortened []int // the lines that Preview took for comments and cut short
}

// NewReader prepares to read r, which is called name in messages, until ctx ends. Notices
// go to notify. If r is a *Reader already, it is returned as it is, so a caller can look at
// the input and then pass it to a parser.
func NewReader(ctx context.Context, r io.Reader, name string, notify func(fault.Notice)) *Reader {
	if already, ok := r.(*Reader); ok {
		return already
	}
	in := &Reader{Comments: "#%", ctx: ctx, name: name, notify: notify}
	if r == nil {
		in.err = errors.New("the reader is nil")
		return in
	}
	in.source, in.err = decode.NewReader(r)
	return in
}

// Open is os.Open with an error in the form of all others.
func Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, &fault.Error{File: path, Err: withoutPath(err)}
	}
	return file, nil
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Name returns what the input is called in messages.
func (r *Reader) Name() string { return r.name }

// Line returns the number of the line that was last handed out, whole or in part.
func (r *Reader) Line() int { return r.line }

// Revisit makes an earlier line the one last read, for a reader that holds the whole input.
func (r *Reader) Revisit(line int) { r.line = line }

// Next returns the next line without its ending, valid until the next call. It reports
// false at the end of the input or at an error; see Err.
func (r *Reader) Next() ([]byte, bool) {
	for searched := 0; ; r.fill() {
		if i := bytes.IndexByte(r.buf[searched:], '\n'); i >= 0 {
			return r.takeLine(searched + i), true
		}
		if r.err != nil {
			return nil, false
		}
		if len(r.buf) > longComment && text.BeginsWith(r.buf[:keptOfComment], r.Comments) {
			r.buf = r.buf[:keptOfComment]
		}
		if len(r.buf) >= limit.Line {
			r.line++
			r.breakOff(ErrLongLine)
			return nil, false
		}
		searched = len(r.buf)
	}
}

// takeLine consumes the line whose LF is at buf[end].
func (r *Reader) takeLine(end int) []byte {
	line := r.buf[:end]
	r.buf = r.buf[end+1:]
	r.line++
	return line
}

// breakOff ends the input with an error.
func (r *Reader) breakOff(err error) {
	r.buf = nil
	r.err = err
}

// PeekByte returns the next byte without consuming it, or false at the end or at an error.
func (r *Reader) PeekByte() (byte, bool) {
	for len(r.buf) == 0 {
		if r.err != nil {
			return 0, false
		}
		r.fill()
	}
	return r.buf[0], true
}

// ReadByte implements io.ByteReader, for formats to which lines mean nothing.
func (r *Reader) ReadByte() (byte, error) {
	c, ok := r.PeekByte()
	if !ok {
		return 0, r.err
	}
	r.buf = r.buf[1:]
	if !r.open {
		r.line++
	}
	r.open = c != '\n'
	return c, nil
}

// ReadUntil appends bytes to token up to the first that stop accepts, which it does not
// consume, or up to the end of the input. It may fail; see Try.
func (r *Reader) ReadUntil(token []byte, stop func(byte) bool) []byte {
	for c, ok := r.PeekByte(); ok && !stop(c); c, ok = r.PeekByte() {
		if len(token) >= limit.Token {
			r.Fail(ErrLongToken)
		}
		r.ReadByte() // which gives no error after a peek
		token = append(token, c)
	}
	Check(r.Err())
	return token
}

// Accept consumes the next byte if it is c.
func (r *Reader) Accept(c byte) bool {
	if next, ok := r.PeekByte(); !ok || next != c {
		return false
	}
	r.ReadByte() // which gives no error after a peek
	return true
}

// Within consumes the next byte of something that was opened on the given line, such as "a quote".
// It fails at the end of the input.
func (r *Reader) Within(what string, line int) byte {
	c, err := r.ReadByte()
	if err != nil {
		r.FailAt(line, fault.Newf("%s is not closed", what))
	}
	return c
}

// SkipLine consumes the rest of the line that ReadByte is in, without holding it.
func (r *Reader) SkipLine() {
	for r.open {
		r.skipPiece()
	}
}

// Read implements io.Reader. It never reads past the end of a line, so that Line keeps up.
func (r *Reader) Read(p []byte) (int, error) {
	for n := range p {
		c, err := r.ReadByte()
		if err != nil {
			return n, err
		}
		p[n] = c
		if c == '\n' {
			return n + 1, nil
		}
	}
	return len(p), nil
}

// Err returns the error, if any, that ended the input early.
func (r *Reader) Err() error {
	if r.err == nil || r.err == io.EOF {
		return nil
	}
	return &fault.Error{File: r.name, Line: r.line, Err: withoutPath(r.err)}
}

// Poll is for a loop that reads no more input. It fails some steps after the context has ended.
func (r *Reader) Poll(step int) {
	if step%poll.Stride == 0 {
		r.look()
	}
}

// look stays out of line, so that Poll is small enough to be inlined.
//
//go:noinline
func (r *Reader) look() {
	if err := r.ctx.Err(); err != nil {
		r.breakOff(err)
		Check(r.Err())
	}
}

// fill appends one read of the source to the buffer. It closes the last line with LF.
func (r *Reader) fill() {
	if r.err == nil {
		r.err = r.ctx.Err()
	}
	if r.err != nil {
		return
	}
	if len(r.buf) == cap(r.buf) {
		r.makeRoom()
	}
	fresh := r.buf[len(r.buf):min(cap(r.buf), len(r.buf)+readSize)]
	n, err := r.source.Read(fresh)
	r.buf = r.buf[:len(r.buf)+len(r.unifyEndings(fresh[:n]))]
	r.size += int64(n)
	r.err = err
	if r.size > limit.Bytes {
		r.err = decode.ErrTooLarge
	}
	if r.err == io.EOF && len(r.buf) > 0 && r.buf[len(r.buf)-1] != '\n' {
		r.buf = append(r.buf, '\n')
	}
}

// makeRoom moves the buffer to the start of its allocation, or to a larger one.
func (r *Reader) makeRoom() {
	crowded := 2*len(r.buf) >= cap(r.room)
	// A long input gets room for whole reads, and a short one does not pay for that.
	if crowded && cap(r.room) < limit.Line || cap(r.room) < readSize {
		r.room = make([]byte, 0, max(firstRoom, 4*cap(r.room)))
	}
	r.buf = append(r.room[:0], r.buf...)
}

// unifyEndings rewrites CRLF and CR as LF, in place.
func (r *Reader) unifyEndings(b []byte) []byte {
	if !r.afterCR && bytes.IndexByte(b, '\r') < 0 {
		return b
	}
	out := b[:0]
	for _, c := range b {
		switch {
		case c == '\r':
			out = append(out, '\n')
		case c != '\n' || !r.afterCR:
			out = append(out, c)
		}
		r.afterCR = c == '\r'
	}
	return out
}
