package scan

// A reader of graphs gives up at its first error, however deep in a grammar that is. As in
// go/parser and text/template, it does so with a panic of a private type, which Try turns back into
// the error. So the functions of such a reader return none, and run only within Try.

// A failure is what Check panics with.
type failure struct{ err error }

// Try runs read, and returns the error with which it failed, if any. Other panics pass.
func Try(read func()) (err error) {
	defer func() {
		switch recovered := recover().(type) {
		case nil:
		case failure:
			err = recovered.err
		default:
			panic(recovered)
		}
	}()
	read()
	return nil
}

// Check fails with an error, if there is one. It then does not return, and neither do the
// methods below.
func Check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// FailAt fails with an error about the given line, or about the whole input if line is 0.
func (r *Reader) FailAt(line int, cause error) { Check(r.ErrorAt(line, cause)) }

// Fail fails with an error about the line last read.
func (r *Reader) Fail(cause error) { r.FailAt(r.line, cause) }

// Failf is Fail with a cause of no special kind.
func (r *Reader) Failf(format string, args ...any) { Check(r.Errorf(format, args...)) }
