package scan

import (
	"bytes"
	"iter"
	"slices"

	"github.com/twicesat/twicesat/internal/input/text"
)

const (
	farthest      = 24 << 20 // that Preview looks ahead
	longComment   = 4 << 20  // a comment is cut short when this much of it is held
	keptOfComment = 4 << 10
)

// A Line is a line ahead.
type Line struct {
	Text   []byte // valid until the next is asked for
	Number int
	Cut    bool // the line goes on, or the input does, farther than Preview looks
}

// Preview yields the lines ahead without consuming any. It looks only so far: then it
// yields a last line, perhaps empty, that is marked Cut.
func (r *Reader) Preview() iter.Seq[Line] {
	return func(yield func(Line) bool) {
		number := r.line + 1
		for start, searched := 0, 0; ; {
			if i := bytes.IndexByte(r.buf[searched:], '\n'); i >= 0 {
				if !yield(Line{Text: r.buf[start : searched+i], Number: number}) {
					return
				}
				number++
				start = searched + i + 1
				searched = start
				continue
			}
			if r.err != nil {
				return
			}
			if len(r.buf)-start > longComment {
				r.shorten(start, number)
			}
			if len(r.buf) >= farthest {
				yield(Line{Text: r.buf[start:], Number: number, Cut: true})
				return
			}
			searched = len(r.buf)
			r.fill()
		}
	}
}

// likeAnnotation begins the comments that say what to count, and that may be long.
var likeAnnotation = text.Pattern(`(?i)^\s*c\s+(p|ind|weights|must)\s`)

// shorten drops most of the unfinished line at buf[start:], if it seems to be a comment.
// The format is not known yet, so a reader to which it is none must ask Shortened.
func (r *Reader) shorten(start, number int) {
	if !text.BeginsWith(r.buf[start:start+keptOfComment], "#%cC") {
		return
	}
	if !slices.Contains(r.shortened, number) {
		r.shortened = append(r.shortened, number)
	}
	line := squeeze(r.buf[start:])
	if !likeAnnotation().Match(line) && len(line) > longComment/2 {
		line = line[:keptOfComment]
	}
	r.buf = r.buf[:start+len(line)]
}

// Shortened reports whether Preview took the line last read for a comment, and cut it short.
func (r *Reader) Shortened() bool {
	return len(r.shortened) > 0 && slices.Contains(r.shortened, r.line)
}
