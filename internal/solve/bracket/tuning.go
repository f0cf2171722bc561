package bracket

// These constants affect the speed, the memory and when a formula is refused, but no guarantee.
// Where a line gives no measurement or derivation, none is on record: take the value as a round guess.

// Trees.
const (
	MaxNodes     = 1 << 20             // of one tree, which is 64 MiB
	NanosPerWork = 8                   // about how long a unit of [Meter.Work] takes
	maxStepWork  = 10e9 / NanosPerWork // ten seconds for one coin or choice: by then it is unlikely to end

	maxRatio       = 4       // Hi/Lo, above which a bracket is loose; a trial's coins grow with it
	deepenFraction = 0.1     // deepen visits the leaves with this fraction of the greatest influence
	visitsPerTurn  = 16      // enough for a prefetch to arrive before its visit
	leastWeightSum = 1.0 / 4 // of a node's influence, that its children get in all; see weighAtMiddles
	bloomHashBits  = 10      // 1,024 words of 8 bytes fit the first-level cache
	longClause     = 16      // neighbours; order sorts longer clauses, and makes a pass for each lesser number
)

// Enlarge visits the leaves with enlargeFraction of the greatest influence. A unit of work pays for
// scansPerWork nodes in its search for them.
const enlargeFraction, scansPerWork = 0.4, 4

// Coins.
const (
	// After k pops, a leaf is narrowed to 1/(1 + k*narrowing) of its bracket. Measured under strongly
	// biased weights, 2 takes a third of the work of 0.1. Easy formulas seldom pop twice.
	narrowing = 2
	// A race is run only if each turn has this chance to end it. Without weights and chains the
	// chance is one half or more, so those races always run.
	leastKeep = 0.4
)

// Floors.
const (
	// A clause has so many visits on the finest grid. Between long chains, k visits bring a floor to about 1/k.
	fineVisits    = 64
	visitsPerGrid = 16 // after those, the grid grows twice as coarse in this many

	maxVisits = fineVisits + 10*visitsPerGrid // by then one step of the grid is a factor of 2^32

	mostMatrices, mostArcs = 16, 8 // beyond these, highestLevel is unlikely to repay its time
)

// Layout.
const (
	verticesPerTask  = 1 << 10 // enough to make handing out a task free
	recentRules      = 1 << 12 // slots of a worker's cache, which take 48 KiB
	recentStride     = 331     // of its hash: a prime above the number of levels that one matrix usually has
	mostIndexed      = 1 << 16 // rules in the map; where there are more, few arcs have one in common
	verticesPerCurve = 16      // see completeCurves
	typicalSubset    = 256     // clauses that typicalChance looks at, for a rough mean
)
