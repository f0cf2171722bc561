package prefetch

import "testing"

func TestNothingChangesAndNilIsHarmless(t *testing.T) {
	x := 7
	At(&x)
	At((*int)(nil))
	if x != 7 {
		t.Errorf("7 has become %d", x)
	}
}
