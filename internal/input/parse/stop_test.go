package parse

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/twicesat/twicesat/internal/base/poll"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/store"
)

// Neither adding edges nor merging them reads any input, and both stop when the context ends.
func TestWorkOnEdgesStops(t *testing.T) {
	const edges = 3 * poll.Stride
	for _, cancelAt := range []int{1, edges} {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		added := 0
		read := func(p *Parser) {
			p.g.Vertices = 2
			for added < edges {
				p.edge(0, 1, nil)
				if added++; added == cancelAt {
					cancel()
				}
			}
		}
		in := scan.NewReader(ctx, strings.NewReader(""), "", func(fault.Notice) {})
		err := Run(in, Options{}, read, false, func(*store.Graph) bool { return true })
		if !errors.Is(err, context.Canceled) || added > cancelAt+poll.Stride {
			t.Errorf("cancelled at edge %d, it added %d and returned %v", cancelAt, added, err)
		}
	}
}

// An input that breaks off between two graphs is an error, though the reader misses nothing.
func TestBreakBetweenGraphs(t *testing.T) {
	broken := errors.New("broken")
	start := "*Vertices 1\n*Edges\n" + strings.Repeat("1 1\n", 100) + "*Network second\n"
	source := io.MultiReader(strings.NewReader(start), iotest.ErrReader(broken))
	in := scan.NewReader(t.Context(), source, "", func(fault.Notice) {})
	if err := Run(in, Options{}, Pajek, true, func(*store.Graph) bool { return true }); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}
