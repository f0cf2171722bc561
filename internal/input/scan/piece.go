package scan

import (
	"bytes"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A formula may stand on one line, and a comment may be of any length. So its reader takes
// a long line in pieces, each cut between two fields, and never holds the whole.

const (
	pieceSize = 192 << 10 // a line is cut when this much of it is held
	longField = 32 << 10  // far more than any literal or weight
)

var errLongField = fault.Limitf("a field is past the limit of %d KiB", longField>>10)

// NextPiece is Next, but of a long line it returns only the first piece, in which a run of
// spaces may have become one. More returns the others; those not asked for are skipped.
func (r *Reader) NextPiece() ([]byte, bool) {
	r.SkipLine()
	if i := bytes.IndexByte(r.buf, '\n'); i >= 0 {
		return r.takeLine(i), true
	}
	piece, ok := r.piece()
	if ok {
		r.line++
	}
	return piece, ok
}

// More returns the next piece of the line that NextPiece began, or false if there is none.
func (r *Reader) More() ([]byte, bool) {
	if !r.open {
		return nil, false
	}
	if r.torn {
		r.breakOff(errLongField)
	}
	return r.piece()
}

// Whole joins a piece to the rest of its line, for the one field that may be very long.
func (r *Reader) Whole(piece []byte) []byte {
	line := bytes.Clone(piece)
	for r.open {
		piece, _ = r.piece()
		line = append(line, piece...)
		if len(line) > limit.Token {
			r.breakOff(ErrLongToken)
			return nil
		}
	}
	return line
}

func (r *Reader) skipPiece() {
	if i := bytes.IndexByte(r.buf, '\n'); i >= 0 {
		r.buf = r.buf[i+1:]
		r.open = false
		return
	}
	r.buf = r.buf[len(r.buf):]
	r.open = r.err == nil
	r.fill()
}

func (r *Reader) piece() ([]byte, bool) {
	r.open = false
	for searched := 0; ; r.fill() {
		if i := bytes.IndexByte(r.buf[searched:], '\n'); i >= 0 {
			piece := r.buf[:searched+i]
			r.buf = r.buf[searched+i+1:]
			return piece, true
		}
		if r.err != nil {
			return nil, false
		}
		if len(r.buf) >= pieceSize {
			r.buf = squeeze(r.buf)
			if len(r.buf) >= pieceSize/2 {
				return r.cut(), true
			}
		}
		searched = len(r.buf)
	}
}

// cut consumes the buffer up to its last space, or all of it if that is too far back.
func (r *Reader) cut() []byte {
	tail := len(r.buf) - longField
	space := bytes.LastIndexAny(r.buf[tail:], " \t\v\f")
	r.open = true
	r.torn = space < 0
	end := len(r.buf)
	if !r.torn {
		end = tail + space
	}
	piece := r.buf[:end]
	r.buf = r.buf[end:]
	return piece
}

// squeeze shortens each run of spaces to its first, in place.
func squeeze(b []byte) []byte {
	out := b[:0]
	for len(b) > 0 {
		c := b[0]
		out = append(out, c)
		b = b[1:]
		if !text.IsSpace(c) {
			continue
		}
		for bytes.HasPrefix(b, spaces) {
			b = b[len(spaces):]
		}
		b = text.TrimLeft(b)
	}
	return out
}

// spaces lets squeeze pass a long run many bytes at a time.
var spaces = bytes.Repeat([]byte(" "), 256)
