package plan

// These decide how long each step may take, and so which engine answers and how soon a formula is
// refused. None can make an answer wrong. Work is in units of about a nanosecond.

// The budgets of one question. They are round figures for how long a user will wait, chosen so that
// the published formulas of docs/performance.md are answered.
const (
	countQuick, countTotal               = 1.5e9, 1.5e10
	distributionQuick, distributionTotal = 2e7, 3e10
	// A formula that takes long to read may take long to answer: this much more for each vertex.
	workPerVertex = 2e4
	// No more orders of Twice-SAT components are sought once those that were of no use have cost
	// this much, and this much more for each clause: a few percent of what an estimate takes.
	wastedOrders, wastedPerClause = 5e6, 20
)

// Elimination. These were found by trial on cubic graphs, grids and the published formulas.
const (
	cheapWork             = 5e7 // is spent on a component without a look at other engines
	shortDistributionWork = 5e8 // likewise, once brackets have not been easy
	// A Twice-SAT component of more vertices is estimated sooner than it is counted, even if narrow.
	longestExact = 39_000
	// Of the vertices of a component: see mayBeCheap.
	smallComponent, largeComponent = 500, 20_000
	// An order is good enough once this fraction of its work went into finding it.
	enoughOrdering = 0.05
	// More time seldom finds an order that is cheaper by more than this factor.
	gainOfBetterOrder = 16
	// Orders are found in parallel, for this many vertices at a time, whatever the threads.
	waveVertices = 4096
)

// The search. These were found by trial on the published formulas and on random 3-CNF.
const (
	briefSearchWork, briefSearches = 3e8, 1.5e9 // for each, and for all that fail
	// Elimination has a known cost. Before it is paid, another engine may spend this fraction of it.
	rivalFraction = 0.25
	// The cheapest brackets look at every occurrence of a heavy variable from each of the others, for this much work.
	workPerPair = 30
	// A long search is most of the wait for a refusal, so it gets work by its prospects. They are
	// best if some order has at most promisingWidth, and poor without one among many heavy variables.
	promisingWork, doubtfulWork, hopelessWork = 6e9, 2e9, 6e8
	promisingWidth, manyHeavy                 = 60, 2000
	// Even if the budget is spent, a long search gets workPerVertex for up to this many vertices.
	linearSearch = 10_000
)

// Brackets, for samples and marginals, where elimination is out of reach: a round figure, and this
// much more for each vertex of the kernel.
const patientWork, patientPerVertex = 5e9, 1e7

// Popping is taken if the squared lengths of the chains add up to at most this much for each clause:
// about as many pops cost what a first sample by brackets does. A small formula is popped anyway.
const squaresPerClause, squaresAnyway = 6, 1000

// A hub is a variable that occurs this often. The figures are round ones, which keep the terms few.
const hubOccurrences, mostHubs = 100, 4

// Complements. The figures are round ones: among so few heavy variables, satisfiability is never hard.
const (
	fewHeavy, fewHeavyLits    = 64, 4096
	sparseTrials, denseTrials = 2e9, 3e10 // beyond these, a count is tried before the trials
	lastTrials                = 2e11      // and beyond this much more, the trials are refused
)

// reservedDelta is the fraction of its delta that an attempt leaves for the next stage, in case it gives up.
// So little costs an estimate under 1% of its time.
const reservedDelta = 1.0 / 128

// Gini goes first on a formula with so few shown variables, and so many heavy ones. The figures are round ones.
const fewShown, manyHidden = 12, 200

// listingWork is what gini gets before a refusal.
const listingWork = 1e9

// widthWork is what a forecast spends on the widths of components that have no order.
const widthWork = 1e8

// mostDoublings ends the stages of an unlimited effort, if they fail for something other than work.
const mostDoublings = 24
