package odds

// These constants affect the speed and when a formula is refused, but no guarantee.
// Where a line gives no measurement or derivation, none is on record: take the value as a round guess.
const (
	blockSize = 128 // vertices in one task: enough for the threshold to adapt
	// A star reads all occurrences of its heavy variables, so none of them may have more than these.
	mostOccurrences = 32
	// The most nodes of a star's tree, 8 MiB, and of any other, 128 MiB. The dominating sets of a power grid need half of that.
	starNodes, ownNodes = 1 << 17, 1 << 21
	// The pilot takes one bundle in pilotStride, but from minPilot to maxPilot, and about pilotWork
	// at most. Its groups have 12 bundles or more, so that a costly one does not speak for all.
	pilotStride, minPilot, maxPilot, pilotGroups, pilotWork = 64, 24, 384, 2, 1.5e9
	// Each coarse pass may take coarseFraction of the work, if that is above longWork: together about a twentieth.
	// Before a refusal it may take coarsePerVertex anyway, which is about what a tolerance of 0.01 takes on an easy graph.
	longWork, coarseFraction, coarsePerVertex = 5e8, 1.0 / 32, 2e4
	coarseMargin                              = 0.01 // keeps a coarse interval within its round tolerance after rounding
	// A coarse pass is left out if the next takes less than so many times its work.
	coarseStep = 1.5
	// Trees are grown in one go to a threshold, which starts at firstRatio of the width that is wanted. Each piece
	// moves it by the fraction adaptation at most, towards an error of aimedExcess times the tolerance.
	firstRatio, adaptation, aimedExcess = 0.01, 0.3, 1.0
	regrowExcess                        = 2 // above this, a later piece of a star grows its trees to a threshold again
	// A tree is then enlarged to narrow it by mostNarrowing at most, and by spareGrowth more than should do. After
	// fineRounds its influences are likely to be stale, and it is deepened.
	mostNarrowing, spareGrowth, fineRounds = 1.6, 1.3, 6
)
