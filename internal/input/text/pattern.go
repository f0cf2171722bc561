package text

import (
	"regexp"
	"sync"
)

// Pattern compiles a regular expression when it is first needed. For most runs that is never, and
// all of them together would add a tenth to the start of the command.
func Pattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
