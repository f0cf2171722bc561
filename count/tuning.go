package count

// These are round guesses, with work in units of about a nanosecond. None can make an answer wrong.

// The certain interval of a count that proves nothing until it ends.
const (
	// An elimination of this much work gives this fraction of it to brackets, if that pays for the cheapest.
	longElimination, boundFraction, boundWorkPerArc = 3e8, 0.02, 200
	instantPlain                                    = 20  // the rounds of so few clauses end before anyone could stop them
	boundWorkPerSquare                              = 100 // a few hundredths of the work of the rounds, for each squared clause
	mostBoundWork                                   = 5e8
)

// Exact arithmetic.
const (
	cheapSubtraction = 3e8  // of a count from the total, in place of an estimate
	mostProductWork  = 6e11 // of writing out an exact result at the default effort: about ten minutes
)
