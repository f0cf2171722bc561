// Package plain estimates the count of a Twice-SAT formula by sink popping alone.
//
// It is the reduction from counting to sampling of Jerrum and Sinclair. Let s_i be the chance that a uniform
// solution of the earlier clauses satisfies clause i. The count is 2^variables times the product of the
// s_i, so what is wanted is mu = -sum log s_i.
//
// A round tries each clause in turn until it passes ([pop.Trials]), and counts its k-th failure as a hit
// with chance 1/k. The failures of clause i are geometric, so with p = 1-s_i its hits have the generating function
//
//	sum_k (1-p) p^k z(z+1)...(z+k-1)/k!  =  (1-p)^(1-z).
//
// That is a Poisson law of mean -log s_i. All trials are independent, so R rounds give exactly
// Poisson(R mu) hits. A short pilot bounds mu from above. From that bound, Bernstein's inequality gives the
// number of fresh rounds after which hits/R is within the tolerance of mu.
//
// As mu is at most the variables times log 2, the rounds are linear in the formula. A round costs no more than
// a sample by popping, so the time is polynomial; docs/method.md has the bound.
package plain

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"sync"

	"github.com/twicesat/twicesat/internal/arith/random"
	"github.com/twicesat/twicesat/internal/base/parallel"
	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/pop"
)

// These affect the speed, and what a seed gives, but not the guarantee.
const (
	pilotRounds = 4 * pop.Lanes
	pilotDelta  = 0.1  // the pilot's fraction of delta
	mostTasks   = 1024 // enough to keep the threads even, and progress fine
)

// Options say how close an estimate must be, and how to run it.
type Options struct {
	Tolerance float64 // on the natural logarithm of the count
	Delta     float64 // the chance to be further off
	Seed      uint64
	Threads   int
	Progress  func(done float64) // is told the fraction of the rounds that is done; calls do not overlap
}

// Estimate returns the natural logarithm of the chance that fair coins satisfy g, which is
// Twice-SAT and has a solution. The only error is the context's.
func Estimate(ctx context.Context, g *clausegraph.Graph, opts Options) (float64, error) {
	clauses, logOfRings := withoutRings(ctx, g)
	e := estimator{Options: opts, graph: g, clauses: clauses}

	hits, err := e.run(ctx, pilotRounds, 0, func(float64) {})
	if err != nil {
		return 0, err
	}
	mostMu := mostPoissonMean(hits, pilotDelta*opts.Delta) / pilotRounds
	needed := bernsteinRounds(mostMu, opts.Tolerance, (1-pilotDelta)*opts.Delta)
	rounds := pop.Lanes * math.Ceil(needed/pop.Lanes)
	hits, err = e.run(ctx, rounds, mostTasks, opts.Progress)
	return logOfRings - hits/rounds, err
}

// withoutRings returns the clauses that are on no ring, and the logarithm of the chance that all the others
// are satisfied. A ring is the worst case for popping, and has just two solutions.
func withoutRings(ctx context.Context, g *clausegraph.Graph) (clauses []int32, logChance float64) {
	finder := pop.NewChainFinder(ctx, g)
	finder.FindAll()
	onRing := make([]bool, g.Clauses())
	halvings := 0
	for _, ring := range finder.Rings {
		halvings += len(ring) - 1
		for _, a := range ring {
			onRing[a.To] = true
		}
	}
	for c := range g.Clauses() {
		if !onRing[c] {
			clauses = append(clauses, c)
		}
	}
	return clauses, -float64(halvings) * math.Ln2
}

// mostPoissonMean bounds the mean of a Poisson variable that came out as hits, and
// fails with chance delta. One of mean m is below m - 2 sqrt(m l) with chance at most
// exp(-2l).
func mostPoissonMean(hits, delta float64) float64 {
	l := math.Log(1/delta) / 2
	root := math.Sqrt(l) + math.Sqrt(l+hits)
	return root * root
}

// bernsteinRounds returns the rounds after which hits/rounds is within t of a mean
// of at most mu, but for a chance of delta.
func bernsteinRounds(mu, t, delta float64) float64 {
	return 2 * (mu + t/3) * math.Log(2/delta) / (t * t)
}

type estimator struct {
	Options
	graph   *clausegraph.Graph
	clauses []int32 // in the order in which they are put in force
}

// run returns the hits of some rounds, whose number is a multiple of the lanes and can pass any integer
// type. They are dealt out to tasks, each with a random stream of its own, so the threads do not matter.
func (e *estimator) run(ctx context.Context, rounds float64, firstStream int, progress func(float64)) (float64, error) {
	var (
		lock  sync.Mutex
		total int64
		done  float64
	)
	batches := rounds / pop.Lanes
	tasks := min(batches, mostTasks)
	err := parallel.For(ctx, e.Threads, int(tasks), func() func(int) {
		trials := pop.NewTrials(e.graph)
		return func(task int) {
			rng := random.Stream(e.Seed, random.Plain, uint64(firstStream+task))
			var hits int64
			for b := float64(task); b < batches && ctx.Err() == nil; b += tasks {
				hits += e.batch(ctx, trials, rng)
			}
			if ctx.Err() != nil {
				return
			}
			lock.Lock()
			defer lock.Unlock()
			total += hits
			done++
			progress(done / tasks)
		}
	})
	return float64(total), err
}

// batch runs a round in each lane, and returns their hits.
func (e *estimator) batch(ctx context.Context, trials pop.Trials, rng *rand.Rand) (hits int64) {
	trials.Begin(rng)
	for _, clause := range e.clauses {
		failing := ^uint64(0)
		for k := 1; failing != 0; k++ {
			if ctx.Err() != nil {
				return hits
			}
			failing = trials.Try(ctx, clause, failing)
			for range bits.OnesCount64(failing) {
				if k == 1 || rng.IntN(k) == 0 {
					hits++
				}
			}
		}
		trials.Enforce(clause)
	}
	return hits
}
