package scan

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/twicesat/twicesat/internal/base/limit"
)

func open(r io.Reader) *Reader { return NewReader(context.Background(), r, "f", Messages(nil, nil)) }

// endless repeats a byte.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte{byte(e)}, len(p))), nil
}

func TestPreviewKeepsLongAnnotations(t *testing.T) {
	for _, start := range []string{"c MUST MULTIPLY BY ", "c weights "} {
		line := start + strings.Repeat("7", 2*longComment)
		r := open(strings.NewReader(line + "\np cnf 1 0\n"))
		for range r.Preview() {
		}
		if piece, _ := r.NextPiece(); string(r.Whole(piece)) != line {
			t.Errorf("%q is cut short", start)
		}
	}
}

func TestEveryWayToReadAgrees(t *testing.T) {
	long := strings.Repeat("12345 ", 100_000)
	want := []string{"a b", "", long, "c", "", "d"}
	source := "a b\r\n\n" + long + "\rc\r\rd"
	for name, lines := range map[string]func(*Reader) []string{
		"lines": func(r *Reader) (lines []string) {
			for line, ok := r.Next(); ok; line, ok = r.Next() {
				lines = append(lines, string(line))
			}
			return lines
		},
		"pieces": func(r *Reader) (lines []string) {
			for piece, ok := r.NextPiece(); ok; piece, ok = r.NextPiece() {
				var fields []string
				for more := true; more; piece, more = r.More() {
					fields = append(fields, strings.Fields(string(piece))...) // so a cut within one shows
				}
				lines = append(lines, strings.Join(fields, " "))
			}
			lines[2] += " "
			return lines
		},
		"bytes": func(r *Reader) []string {
			all, _ := io.ReadAll(r)
			return strings.Split(strings.TrimSuffix(string(all), "\n"), "\n")
		},
	} {
		r := open(iotest.HalfReader(strings.NewReader(source)))
		var previewed []string
		for line := range r.Preview() {
			previewed = append(previewed, string(line.Text))
		}
		if !slices.Equal(previewed, want) {
			t.Fatalf("the preview has %.20q", previewed)
		}
		for _, r := range []*Reader{r, open(strings.NewReader(source))} {
			if got := lines(r); !slices.Equal(got, want) || r.Line() != len(want) || r.Err() != nil {
				t.Errorf("%s: got %.20q up to line %d, and the error %v", name, got, r.Line(), r.Err())
			}
		}
	}
}

func TestALongCommentIsNotHeld(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads megabytes")
	}
	for _, preview := range []bool{false, true} {
		comment := io.LimitReader(endless('x'), 5*longComment)
		r := open(io.MultiReader(strings.NewReader("# "), comment, strings.NewReader("\na b\n")))
		if preview {
			for range r.Preview() {
			}
		}
		r.Next()
		shortened := r.Shortened()
		line, _ := r.Next()
		if string(line) != "a b" || r.Line() != 2 || cap(r.room) > 2*longComment || shortened != preview {
			t.Errorf("got %.20q on line %d, in %d bytes", line, r.Line(), cap(r.room))
		}
	}
}

func TestEndlessLinesAreRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes the memory of the longest line")
	}
	r := open(io.MultiReader(strings.NewReader("a\n"), endless('x')))
	r.Next()
	if _, ok := r.Next(); ok || !errors.Is(r.Err(), limit.ErrPast) || !strings.HasPrefix(r.Err().Error(), "f:2: ") {
		t.Errorf("a line gives the error %v", r.Err())
	}
	readAll := func() { open(endless('x')).ReadUntil(nil, func(byte) bool { return false }) }
	if err := Try(readAll); !errors.Is(err, limit.ErrPast) {
		t.Errorf("a token gives the error %v", err)
	}
}

func TestTheContextEndsTheInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := NewReader(ctx, endless('\n'), "f", nil)
	r.Next()
	cancel()
	for _, ok := r.Next(); ok; _, ok = r.Next() {
	}
	if !errors.Is(r.Err(), context.Canceled) || r.Line() > readSize {
		t.Errorf("got the error %v on line %d", r.Err(), r.Line())
	}
}
