package karpluby

// These values affect which estimates are begun, and never their guarantee. They are round guesses.
const (
	workPerLook, workPerChoice = 8, 8 // at a literal, and for each step in the search for a group
	mostSplits                 = 16   // each is a pass over the clauses

	// A pilot ends once this many standard deviations more or fewer hits would not change its answer,
	// or once it has spent this fraction of the work that is allowed.
	pilotDeviations, pilotFraction = 3, 1.0 / 32
	firstLook, lookGrowth          = 4.0 * lanes, 1.5 // the trials before a look at the tally, and their factor to the next
	usualLooks                     = 25               // at the tally, before a long estimate ends
)
