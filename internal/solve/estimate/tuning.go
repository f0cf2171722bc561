package estimate

// These constants affect the speed, the memory and when a formula is refused, but no guarantee.
// Where a line gives no measurement or derivation, none is on record: take the value as a round guess.
// Work is in the units of bracket.Meter.

// What things cost.
const (
	trialOverhead = 16   // the work of a trial apart from its coins
	drawOverhead  = 200  // that of picking a clause, and of waiting for the top of its tree
	trialWeight   = 3    // work takes this much longer in a coin than in a tree, whose cache misses overlap
	easyTrial     = 24   // the work of a trial's coins on random cubic graphs; few kernels have less
	costlyTrial   = 2000 // a trial that takes this much is not yet cause to give up
	maxGap        = 12   // no trial is run on a wider gap, since it may take exp(gap) coins
)

// Blocks are many enough to keep the threads even, and long enough that the short stratum
// at the end of each costs little.
const fewestBlocks, longestBlock = 128, 1024

// A sketch takes as many roots as make about sketchCalls, which still fit the cache.
const sketchCalls, mostRoots = 1 << 9, 128

// The pilot.
const (
	// It takes one clause in pilotStride, so under 1% of a large run, but from minPilot to about maxPilot.
	pilotStride, minPilot, maxPilot = 128, 256, 4096
	groupSize                       = 16 // clauses in one task
	gapSpread                       = 4  // the mean gap of n clauses is seldom short by more than this over sqrt(n)
	// It runs this fraction of all trials, within bounds. The fewest give the order of magnitude of their cost.
	pilotTrialFraction, minPilotTrials, maxPilotTrials = 1.0 / 64, 48, 1024
	pilotOverrun                                       = 8      // it gives up on them at this many times the work expected
	longTrials, fewGroups                              = 1e8, 2 // trials that may take so much work run so many groups at a time
	roundingMargin                                     = 1.5    // on the rounding that it predicts
)

// The choice of a depth.
const (
	// The first depth visits little but the root. Each next has half the threshold, and more room.
	firstThreshold, firstNodes, nodesGrowth = 0.25, 256, 3
	leastThreshold                          = 1e-16 // below it, a tree adds nothing that a float64 can hold
	// The next depth adds over half to the trees, and saves about two thirds of the trials. So it
	// gains nothing once trials take this fraction of the trees' work.
	balance = 0.8
	// Refusal is decided at about the default eps. A user who asks for less expects to wait.
	usualTolerance = 0.045
	mostWork       = 3e14 // but not for a month
	// A Twice-SAT kernel gets some ten seconds to show that it takes under a few hours.
	twicePilot, twicePilotPerArc, twiceTotal = 1.5e9, 100, 3e12
	// With heavy variables other engines wait their turn, so it gets under a second to show under a minute.
	heavyPilot, heavyPilotPerArc, heavyTotal, heavyTotalPerArc = 3e7, 10, 3e9, 3e3
	// Of the pilot's limit: trials show whether brackets close from the first, and a run may take the second.
	closingDue, leastAllowance = 1.0 / 8, 1.0 / 4
	// An interim pass may take these fractions of the trees' work. A hard run, with over hardWork for
	// each clause, gets more since it is likelier to be stopped. Each pass takes interimGrowth times the last.
	easyInterim, hardInterim, hardWork, interimGrowth = 1.0 / 64, 1.0 / 6, 2000, 3
)

// The sequential estimate.
const (
	sequentialDelta = 0.9 // its fraction of delta: most, since it is seldom abandoned
	// A wave has waveFraction of the batches that seem to be left, but at least leastWaveFraction of
	// all. It has at most waveGrowth times those so far, which may have missed some costly clauses.
	waveFraction, leastWaveFraction, waveGrowth = 1.0 / 2, 1.0 / 64, 4
	// The trials of a draw take this fraction of the work of its tree, and are at most so many.
	trialFraction, mostTrials = 1.0 / 5, 64

	mostBatches = 1 << 11 // of a wave, whose summaries then take 1.5 MiB
	mostDraws   = 32      // from one stratum in a batch, so that batches stay short
)

// The choice of its design. Fractions are of the fixed-size estimate's work.
const (
	// None is sought below these, since the pilot's draws alone take as long as some thousands of clauses.
	leastSequentialClauses, leastSequentialWork = 1 << 14, 4e6
	// Each design is tried for about this fraction, within bounds on its batches. A variance needs 2.
	pilotBatchFraction, minPilotBatches, maxPilotBatches = 1.0 / 1024, 3, 32
	// A frame has from the first to the second of these times the fixed-size estimate's threshold.
	finestFrame, coarsestFrame = 1, 64
	// The draws' threshold is first the frame's over usualFineness. It then moves by finenessStep,
	// down if the stake is low and otherwise up.
	usualFineness, finenessStep, lowStake = 16, 4.0, maxStake * 2 / 3

	choiceFraction = 1.0 / 20 // that the pilot's draws may take in all
	worthwhile     = 0.9      // a design is chosen below this, which leaves room for a wrong prediction
	hopeless       = 1.5      // it is abandoned once this much seems left, since starting afresh is then cheaper
	minorDraws     = 1.0 / 4  // of a frame's work: draws that take less are not worth improving
	alikeFrames    = 0.9      // of the last frame's work: above it, a coarser one is skipped, as on regular graphs
	centringGain   = 0.6      // centring must cut the draws' work to this, since so few predict only roughly
)
