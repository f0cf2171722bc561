package pyjson

import (
	"strings"
	"testing"

	"github.com/twicesat/twicesat/internal/input/scan"
)

func TestADocumentTakesUnderTwiceItsFile(t *testing.T) {
	const n = 1000
	for _, item := range []string{"1,", "[1,2],", `{"a":1},`, "[],", "1,\n"} {
		file := "[" + strings.Repeat(item, n) + "]"
		in := scan.NewReader(t.Context(), strings.NewReader(file), "", nil)
		list := Parse(in, func(b []byte) []byte { return b }).At(0)
		if list.Len() != n || len(list.Body) >= 2*len(file) {
			t.Errorf("%q: %d items take %d bytes, in a file of %d", item, list.Len(), len(list.Body), len(file))
		}
		if got, want := list.At(n-1).Line, 1+(n-1)*strings.Count(item, "\n"); got != want {
			t.Errorf("%q: the last is on line %d, want %d", item, got, want)
		}
	}
}
