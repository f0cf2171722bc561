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
	// An item is a varint with its kind and how far its line is below the last one's, the length of
	// its body, and its body. So a document takes less than twice the room of its file, where a
	// tree of values would take ten times.
	Body []byte
}

const (
	kindBits    = 2
	lengthBytes = 4 // of a list or an object, whose length is filled in at its end; another's is a varint
)

var errLarge = fault.Limitf("the JSON is past the limit of 4 GiB in memory")

// Parse reads a whole input, and returns the list of its values. It passes each string
// through decode. It may fail; see [scan.Try].
func Parse(in *scan.Reader, decode func([]byte) []byte) Value {
	decoder := json.NewDecoder(&reader{in: in, decode: decode})
	var items []byte
	type level struct{ body, line int } // where the body begins, and the line of the last item
	open := []level{{}}
	begin := func(kind Kind) {
		last := &open[len(open)-1].line
		items = binary.AppendUvarint(items, uint64(in.Line()-*last)<<kindBits|uint64(kind))
		*last = in.Line()
	}
	beginItems := func(kind Kind) {
		begin(kind)
		items = append(items, make([]byte, lengthBytes)...)
		open = append(open, level{len(items), in.Line()})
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
			beginItems(List)
		case token == json.Delim('{'):
			beginItems(Object)
		case token == nil:
			begin(Null)
			items = binary.AppendUvarint(items, 0)
		case isText:
			begin(Text)
			items = append(binary.AppendUvarint(items, uint64(len(s))), s...)
		default:
			body := open[len(open)-1].body
			open = open[:len(open)-1]
			binary.LittleEndian.PutUint32(items[body-lengthBytes:], uint32(len(items)-body))
		}
	}
}

// cut splits off the first item, which follows something on the given line.
func cut(items []byte, line int) (first Value, rest []byte) {
	head, n := binary.Uvarint(items)
	first = Value{Kind: Kind(head % (1 << kindBits)), Line: line + int(head>>kindBits)}
	items = items[n:]
	length, n := binary.Uvarint(items)
	if first.HasItems() {
		length, n = uint64(binary.LittleEndian.Uint32(items)), lengthBytes
	}
	items = items[n:]
	first.Body = items[:length:length]
	return first, items[length:]
}

// HasItems reports whether v is a list or an object, which may be empty.
func (v Value) HasItems() bool { return v.Kind == List || v.Kind == Object }

// Items yields the values within v, with their keys if it is an object.
func (v Value) Items() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		item := Value{Line: v.Line}
		for rest := v.Body; v.HasItems() && len(rest) > 0; {
			key := Value{Line: item.Line}
			if v.Kind == Object {
				key, rest = cut(rest, item.Line)
			}
			item, rest = cut(rest, key.Line)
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
