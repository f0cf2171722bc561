package number

import "github.com/twicesat/twicesat/internal/input/fault"

// cacheSize is more than the distinct weights of a file that repeats them. In a file that
// does not, a larger cache would only cost time.
const cacheSize = 4096

// A Cache returns one fraction for equal weights, so that all arithmetic on it is done once. When it
// is full, it packs those that it can. The zero value is ready to use.
type Cache struct {
	bySpelling  map[string]Value
	complements map[Value]Value
}

// Parse is the function Parse, with a tighter limit, since a file may have many weights.
func (c *Cache) Parse(field []byte) (Value, error) {
	const longest = 80_000
	if len(field) > longest {
		return Value{}, fault.Limitf("a weight is past the limit of %d characters", longest)
	}
	if v, ok := c.bySpelling[string(field)]; ok {
		return v, nil
	}
	isFull := len(c.bySpelling) == cacheSize
	if v, ok := pack(field); ok && isFull {
		return v, nil
	}
	w, err := Parse(field)
	if c.bySpelling == nil {
		c.bySpelling = make(map[string]Value)
	}
	if err == nil && !isFull {
		c.bySpelling[string(field)] = Of(w)
	}
	return Of(w), err
}

// Complement is [Value.Complement].
func (c *Cache) Complement(p Value) Value {
	if p.IsPacked() {
		return p.Complement()
	}
	if q, ok := c.complements[p]; ok {
		return q
	}
	q := p.Complement()
	if c.complements == nil {
		c.complements = make(map[Value]Value)
	}
	if len(c.complements) < cacheSize {
		c.complements[p] = q
	}
	return q
}
