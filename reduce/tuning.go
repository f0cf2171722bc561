package reduce

// These are round guesses, with work in units of about a nanosecond. None can make an answer wrong.

// Compiling, for counts under assumptions.
const (
	mostCompiledLits    = 100_000 // since a deferred reduction cannot be stopped, and must be short
	mostCompiledProduct = 1e7     // the work of multiplying out the count, which each set of assumptions repeats
	compileWork         = 3e8     // for all components
	twiceWorkPerClause  = 2e4     // Twice-SAT is quickly reduced again, so it gets little
)

// mostJointBits is the length to which the weights of equal variables may multiply at the default effort: some ten seconds.
const mostJointBits = 1 << 27
