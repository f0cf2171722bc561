package main

import (
	"regexp"
	"testing"
)

// Go and Python spell a prerelease differently, and Python drops leading zeros, so only
// three plain numbers name the tag and the wheels alike.
func TestVersionStartsWithThreeNumbers(t *testing.T) {
	plain := regexp.MustCompile(`^(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}($| commit )`)
	if got := newApp().Version; !plain.MatchString(got) {
		t.Errorf("the version is %q", got)
	}
}
