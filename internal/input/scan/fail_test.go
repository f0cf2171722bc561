package scan

import "testing"

// The caller's own code runs within Try, as the body of a loop over graphs.
func TestTryLetsOtherPanicsPass(t *testing.T) {
	defer func() {
		if got := recover(); got != "other" {
			t.Errorf("recovered %v", got)
		}
	}()
	t.Errorf("Try returned %v", Try(func() { panic("other") }))
}
