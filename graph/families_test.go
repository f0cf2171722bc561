package graph

import "testing"

// The limit on edges is held against the number that a family announces, so that must be exact.
func TestFamiliesAnnounceTheirSize(t *testing.T) {
	for name, family := range map[string]func() (*Graph, error){
		"path":      func() (*Graph, error) { return Grid(1, 60) },
		"grid":      func() (*Graph, error) { return Grid(5, 7) },
		"torus":     func() (*Graph, error) { return Torus(5, 7) },
		"honeycomb": func() (*Graph, error) { return Honeycomb(4, 6) },
		"wheel":     func() (*Graph, error) { return Wheel(9) },
		"complete":  func() (*Graph, error) { return Complete(9) },
		"power law": func() (*Graph, error) { return PowerLaw(9, 1) },
		"regular":   func() (*Graph, error) { return RandomRegular(10, 3, 1) },
	} {
		g, err := family()
		if err != nil || len(g.stored().Edges) != cap(g.stored().Edges) {
			t.Errorf("the %s has %d edges and announces %d (%v)", name, len(g.stored().Edges), cap(g.stored().Edges), err)
		}
	}
}
