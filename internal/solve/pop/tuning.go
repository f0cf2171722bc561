package pop

// These affect when weights are popped, but no guarantee.
const (
	// The pilot draws samples until it has satisfied this many clauses, in some hundredths of a second.
	pilotClauses = 1 << 18
	// It may flip so many coins for each. Random weights take under 3, and at 8 the walk is still the slower.
	pilotFlipsEach = 8
	// No one clause may take more than this.
	pilotStep = 1e5
)
