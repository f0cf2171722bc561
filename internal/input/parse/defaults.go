package parse

import (
	"math/big"
	"sync"

	"github.com/twicesat/twicesat/internal/input/number"
)

// This file has what the formats with attributes do about values that a file leaves out.

// setDefault sets the value of the edges that state none. It is parsed once, if one needs it.
func (p *Parser) setDefault(value []byte) {
	if value == nil {
		value = []byte{}
	}
	p.unstated = sync.OnceValues(func() (number.Value, error) { return p.chance(value) })
}

// defaultToOne is for the formats whose specification gives an edge the weight 1 unless it states another.
func (p *Parser) defaultToOne() {
	p.unstated = sync.OnceValues(func() (number.Value, error) {
		p.in.Notef(p.in.Line(), "an edge without a weight has the format's default, 1")
		return number.Of(big.NewRat(1, 1)), nil
	})
}
