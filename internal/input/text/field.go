// Package text works on one piece of a user's text, such as a line, a field or a name, in the ways
// that are the same for every format. It takes such a piece apart (field.go), and makes it fit to
// show (message.go). It keeps no state, and reads no input.
package text

import (
	"bytes"
	"math"
	"regexp"
	"strings"
	"sync"
)

// IsSpace reports whether c separates fields.
func IsSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\v' || c == '\f' }

// IsSpaceOrBreak reports whether c separates tokens, in a format that lines mean nothing to.
func IsSpaceOrBreak(c byte) bool { return c == '\n' || IsSpace(c) }

// Field splits off the first field of a line. It is empty if the line is blank.
func Field(line []byte) (field, rest []byte) {
	start := 0
	for start < len(line) && IsSpace(line[start]) {
		start++
	}
	end := start
	for end < len(line) && !IsSpace(line[end]) {
		end++
	}
	return line[start:end], line[end:]
}

// IsBlank reports whether a line has no field.
func IsBlank(line []byte) bool { return len(TrimLeft(line)) == 0 }

// Is reports whether field is the given word, in any case.
func Is(field []byte, word string) bool {
	return len(field) == len(word) && bytes.EqualFold(field, []byte(word))
}

// Int parses a decimal integer with an optional sign. One too large for 32 bits
// comes back as the nearest that fits, which is past every limit.
func Int(field []byte) (n int, ok bool) {
	sign := 1
	if len(field) > 0 && (field[0] == '-' || field[0] == '+') {
		if field[0] == '-' {
			sign = -1
		}
		field = field[1:]
	}
	var size int64
	for _, c := range field {
		if c-'0' > 9 {
			return 0, false
		}
		size = min(10*size+int64(c-'0'), math.MaxInt32)
	}
	return sign * int(size), len(field) > 0
}

// IsInt reports whether Int accepts the field.
func IsInt(field []byte) bool {
	_, ok := Int(field)
	return ok
}

// TrimLeft returns line without the spaces at its start.
func TrimLeft(line []byte) []byte {
	for len(line) > 0 && IsSpace(line[0]) {
		line = line[1:]
	}
	return line
}

// BeginsWith reports whether the first field of a line begins with one of the marks.
func BeginsWith(line []byte, marks string) bool {
	line = TrimLeft(line)
	return len(line) > 0 && strings.IndexByte(marks, line[0]) >= 0
}

// IsComment reports whether a line begins with # or %.
func IsComment(line []byte) bool { return BeginsWith(line, "#%") }

// Fields returns the first n fields of a line, empty where it has fewer, and the
// rest of the line.
func Fields(line []byte, n int) (fields [][]byte, rest []byte) {
	fields = make([][]byte, n)
	for i := range fields {
		fields[i], line = Field(line)
	}
	return fields, line
}

// Numeral returns the number below a billion that name spells in the one ordinary way, or -1.
func Numeral(name []byte) int {
	if len(name) == 0 || len(name) > 9 || name[0] == '0' && len(name) > 1 {
		return -1
	}
	number := 0
	for _, c := range name {
		if c-'0' > 9 {
			return -1
		}
		number = 10*number + int(c-'0')
	}
	return number
}

// Pattern compiles a regular expression when it is first needed. For most runs that is never, and
// all of them together would add a tenth to the start of the command.
func Pattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
