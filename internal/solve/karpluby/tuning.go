package karpluby

// These values affect which estimates are begun, and never their guarantee. They are round guesses.
const (
	workPerLook, workPerChoice = 8, 100 // at a literal, and of a clause

	// A pilot ends once this many standard deviations more or fewer hits would not change its answer,
	// or once it has spent this fraction of the work that is allowed.
	pilotDeviations, pilotFraction = 3, 1.0 / 32
	usualLooks                     = 25 // at the tally, before a long estimate ends
)
