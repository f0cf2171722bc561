// Package front is the one way past the public API. A public type embeds a Front, under a name that it does
// not export. Its callers then see nothing of what is behind it, and the packages of this module can [Open] it.
package front

// A Front holds a T. The zero value holds a zero T.
type Front[T any] struct{ inside T }

func (f *Front[T]) open() *T { return &f.inside }

// Open returns what is behind a pointer, which is not nil, to a type that embeds a Front. For any other type
// it does not compile.
func Open[T any](public interface{ open() *T }) *T { return public.open() }

// Of returns a Front that holds x.
func Of[T any](x T) Front[T] { return Front[T]{x} }
