// Package tuned has a switch for each tuned path: code that is there only for speed,
// beside a simpler way to do the same.
//
// The product never turns one off. Tests do, to hold a path against the simple one, and
// so does BenchmarkRows of the command, to see what it earns. A path that earns under
// about 10% on every row of docs/performance.md is removed, unless it is one of the guards below.
package tuned

import "sync/atomic"

// A Path is a tuned path. It is on until it is turned off.
type Path struct {
	Name string
	off  atomic.Bool
}

// All lists the paths.
var All []*Path

func define(name string) *Path {
	p := &Path{Name: name}
	All = append(All, p)
	return p
}

// On reports whether the path is to be taken.
func (p *Path) On() bool { return !p.off.Load() }

// TurnOff has the whole process take the simple way, until restore is called.
func (p *Path) TurnOff() (restore func()) {
	p.off.Store(true)
	return func() { p.off.Store(false) }
}

// Memory and arithmetic.
var (
	// Prefetch asks the processor for memory before it is read (package prefetch, and its callers).
	Prefetch = define("prefetch")
	// HugePages asks the system for huge pages for large slices (large/large.go).
	HugePages = define("huge-pages")
	// EagerCollection collects garbage before a large slice is made, for a lower peak (large/collect.go).
	EagerCollection = define("eager-collection")
	// FFTProducts multiplies very long integers by Fourier transform (product/multiply.go).
	FFTProducts = define("fft-products")
)

// Reduction and exact counts.
var (
	// ParallelReduction runs the passes of the reduction on all threads (parallel.Runs, in package reduce).
	ParallelReduction = define("parallel-reduction")
	// CompiledAssumptions answers counts under assumptions from decision diagrams (reduce/compile.go).
	CompiledAssumptions = define("compiled-assumptions")
	// CleanClauses skips the clean-up of short clauses that plainly need none (reduce/cleanup.go).
	CleanClauses = define("clean-clauses")
	// ShortClauseScan finds the parallel edges of a short clause by comparing them (kernel/load.go).
	ShortClauseScan = define("short-clause-scan")
	// RepeatFilter hashes only the clauses that have no literal of their own (reduce/repeats.go).
	RepeatFilter = define("repeat-filter")
	// EquivalentLiterals merges the literals on a cycle of implications (simplify/equivalent.go).
	EquivalentLiterals = define("equivalent-literals")
	// Subsumption removes and strengthens clauses that contain others (simplify/subsume.go).
	Subsumption = define("subsumption")
	// Probing finds failed literals and implied clauses (simplify/probe.go).
	Probing = define("probing")
	// GreedySolution sets heavy variables greedily, to spare gini most components (simplify/decide.go).
	GreedySolution = define("greedy-solution")
	// WholeChains sums out a chain of clauses in one walk (kernel/shrink.go).
	WholeChains = define("whole-chains")
	// SharedExpressions gives like pieces of a formula one expression (kernel/expr.go).
	SharedExpressions = define("shared-expressions")
	// LeastFill tries orders by least fill, beside least degree (order/greedy.go).
	LeastFill = define("least-fill")
	// OrderVariation tries small changes to the best order so far (order/greedy.go).
	OrderVariation = define("order-variation")
	// BreadthFirstOrders tries orders that cross a lattice by its short side (order/breadthfirst.go).
	BreadthFirstOrders = define("breadth-first-orders")
	// LinksFirstOrders tries those after the vertices that only link others (order/breadthfirst.go).
	LinksFirstOrders = define("links-first-orders")
	// WidthPilot refuses a large component if a small ball in it is too wide (eliminate/find.go).
	WidthPilot = define("width-pilot")
	// Bundles multiplies the small inputs of a wide step before the large ones (eliminate/schedule.go).
	Bundles = define("bundles")
	// ClauseLearning has the search learn a clause from each conflict (search/learn.go).
	ClauseLearning = define("clause-learning")
	// TreeBranching has the search branch along an elimination tree (search/branch.go).
	TreeBranching = define("tree-branching")
)

// Estimates.
var (
	// ClauseOrder puts the best connected clauses in force last (bracket/order.go).
	ClauseOrder = define("clause-order")
	// StartingFloor starts floors from a bound on all, which is final on a regular graph (bracket/floor.go).
	StartingFloor = define("starting-floor")
	// ZeroFloors finds the floors of 0 by counting, before the others (bracket/zeros.go).
	ZeroFloors = define("zero-floors")
	// RecentRules gives each worker that lays out arcs a cache in front of a lock (bracket/layout.go).
	RecentRules = define("recent-rules")
	// PathFilter asks a Bloom filter before it looks for a vertex on the path to the root (bracket/visit.go).
	PathFilter = define("path-filter")
	// LongClauseCutoff stops reading a long clause once it is all but sure to be satisfied (bracket/visit.go).
	LongClauseCutoff = define("long-clause-cutoff")
	// QuickVisits visits a short clause with ordinary chances in one function (bracket/quick.go).
	QuickVisits = define("quick-visits")
	// SequentialEstimate stops by a confidence sequence, and not after a fixed number of trials (estimate/sequential.go).
	SequentialEstimate = define("sequential-estimate")
	// SoftCoins gives the sequential estimate coins of less variance (bracket/soft.go).
	SoftCoins = define("soft-coins")
	// Sketcher finds brackets without keeping their trees, where no coin is needed (bracket/sketch.go).
	Sketcher = define("sketcher")
	// SketchForks has the Sketcher visit clauses of three or four edges without a loop (bracket/fork.go).
	SketchForks = define("sketch-forks")
	// CentredIntervals centres the sequential estimate's intervals on the Sketcher's guesses (estimate/frame.go).
	CentredIntervals = define("centred-intervals")
	// UnevenDraws has the sequential estimate draw more often where that is cheap (estimate/strategy.go).
	UnevenDraws = define("uneven-draws")
	// SortedRounds has each round of the floors read clauses in the order of memory (bracket/sorter.go).
	SortedRounds = define("sorted-rounds")
	// AdaptiveThreshold learns how far to grow a marginal's tree in one go (odds/forest.go).
	AdaptiveThreshold = define("adaptive-threshold")
	// Stars has the edges of a short clause use the same trees for their marginals (bracket/star.go).
	Stars = define("stars")
	// FineGrowth enlarges a marginal's tree by just what its bracket lacks (odds/forest.go).
	FineGrowth = define("fine-growth")
)

// Samples.
var (
	// Lanes pops 64 samples at once, and not one at a time (pop/lanes.go).
	Lanes = define("lanes")
	// RingCoins orients a bare cycle by one coin (pop/chain.go).
	RingCoins = define("ring-coins")
)

// Guards. These keep some inputs from taking far longer, and so stay whatever they earn on the rows.
var (
	// TwosAsShifts takes the powers of two out of a long product (product/product.go).
	// It is for millions of variables that occur in no clause.
	TwosAsShifts = define("twos-as-shifts")
	// GateTrees unfolds a whole tree of OR gates at once (simplify/absorb.go).
	// It is for a long clause that a circuit writes as a tree of OR gates.
	GateTrees = define("gate-trees")
	// LongClauseIndex finds the edge between two long clauses in a map (kernel/shrink.go).
	// It is for many chains that end at the same long clauses.
	LongClauseIndex = define("long-clause-index")
	// BalancedExpressions has exact evaluation multiply numbers of like size (kernel/expr.go).
	// It is for the exact count of a long chain or cycle.
	BalancedExpressions = define("balanced-expressions")
	// OrderHubs spares a greedy order the long lists of neighbours (order/greedy.go).
	// It is for a clause or a variable with very many neighbours.
	OrderHubs = define("order-hubs")
	// Segments cuts a long elimination, so that each segment takes few primes (eliminate/segments.go).
	// It is for the exact count of a long narrow formula, such as a grid of 20,000 by 3.
	Segments = define("segments")
	// IntegerSegments sums narrow segments in integers, not in residues (eliminate/integers.go).
	// It is for the exact count of a few clauses that long weighted chains join.
	IntegerSegments = define("integer-segments")
	// PilotRebalancing gives more of a pilot's work to its harder groups of clauses (estimate/pilot.go).
	// It is for a few hard clauses among many easy ones, which would be refused.
	PilotRebalancing = define("pilot-rebalancing")
)
