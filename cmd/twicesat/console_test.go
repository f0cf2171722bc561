package main

import "testing"

func TestAResultHoldsBoundedWarningsOfEachScope(t *testing.T) {
	con := &console{bar: newProgressBar(false)}
	for range 2 * mostWarnings {
		con.warn(ofRun, "of the file")
	}
	con.warn(ofLine, "of the line")
	got := con.warnings()
	if len(got) != mostWarnings+2 || got[mostWarnings] == "of the file" || got[mostWarnings+1] != "of the line" {
		t.Errorf("a result holds %d warnings, the last two %q", len(got), got[len(got)-2:])
	}
}
