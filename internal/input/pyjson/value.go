package pyjson

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"math"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A Kind is what a value is.
type Kind byte

// The kinds. Numbers and words are text, like strings.
const (
	Null Kind = iota
	Text
	List
	Object
)

// A Value is a part of a document. The zero value is null.
type Value struct {
	Kind Kind
	Line int
	// Body is the text, or else the items one after another, each after its key if it has one.
	// An item is its kind, its line, the length of its body, and its body. So a document takes
	// about twice the room of its file, where a tree of values would take ten times.
	Body []byte
}

const lineAt, lengthAt, bodyAt = 1, 5, 9 // within an item

var errLarge = fault.Limitf("the JSON is past the limit of 4 GiB in memory")

// Parse reads a whole input, and returns the list of its values. It passes each string
// through decode. It may fail; see [scan.Try].
func Parse(in *scan.Reader, decode func([]byte) []byte) Value {
	decoder := json.NewDecoder(NewReader(in, decode))
	var items []byte
	var open []int // where the unfinished items begin
	begin := func(kind Kind) {
		open = append(open, len(items))
		items = append(items, byte(kind))
		items = binary.LittleEndian.AppendUint32(items, uint32(in.Line()))
		items = binary.LittleEndian.AppendUint32(items, 0)
	}
	for {
		token, err := decoder.Token()
		_, isPlaced := errors.AsType[*fault.Error](err)
		s, isText := token.(string)
		switch {
		case uint64(len(items)) > math.MaxUint32:
			in.Fail(errLarge)
		case isPlaced:
			scan.Check(err)
		case err == io.EOF:
			return Value{Kind: List, Body: items}
		case err != nil:
			in.Failf("the JSON is damaged: %s", text.Printable(err.Error()))
		case token == json.Delim('['):
			begin(List)
			continue
		case token == json.Delim('{'):
			begin(Object)
			continue
		case token == nil:
			begin(Null)
		case isText:
			begin(Text)
			items = append(items, s...)
		}
		finished := items[open[len(open)-1]:]
		open = open[:len(open)-1]
		binary.LittleEndian.PutUint32(finished[lengthAt:], uint32(len(finished)-bodyAt))
	}
}

// cut splits off the first item.
func cut(items []byte) (first Value, rest []byte) {
	end := bodyAt + int(binary.LittleEndian.Uint32(items[lengthAt:]))
	line := int(binary.LittleEndian.Uint32(items[lineAt:]))
	return Value{Kind(items[0]), line, items[bodyAt:end:end]}, items[end:]
}

// HasItems reports whether v is a list or an object, which may be empty.
func (v Value) HasItems() bool { return v.Kind == List || v.Kind == Object }

// Items yields the values within v, with their keys if it is an object.
func (v Value) Items() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		for rest := v.Body; v.HasItems() && len(rest) > 0; {
			var key, item Value
			if v.Kind == Object {
				key, rest = cut(rest)
			}
			item, rest = cut(rest)
			if !yield(string(key.Body), item) {
				return
			}
		}
	}
}

// Len counts the items.
func (v Value) Len() (n int) {
	for range v.Items() {
		n++
	}
	return n
}

// At returns an item by its place, or null.
func (v Value) At(place int) Value {
	for _, item := range v.Items() {
		if place == 0 {
			return item
		}
		place--
	}
	return Value{}
}

// Get returns an item by its key, or null.
func (v Value) Get(key string) Value {
	for k, item := range v.Items() {
		if k == key {
			return item
		}
	}
	return Value{}
}
