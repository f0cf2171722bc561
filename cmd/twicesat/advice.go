package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/internal/base/effort"
	"github.com/twicesat/twicesat/internal/input/text"
	"github.com/twicesat/twicesat/internal/solve/bracket"
	"github.com/twicesat/twicesat/internal/solve/estimate"
	"github.com/twicesat/twicesat/internal/solve/karpluby"
	"github.com/twicesat/twicesat/internal/total"
	"github.com/twicesat/twicesat/marginal"
	"github.com/twicesat/twicesat/reduce"
	"github.com/twicesat/twicesat/sinkpop"
)

const generalCounter = "a general counter such as Ganak or ApproxMC"

// explain turns the library's reason for a refusal into a message: it names the input, and
// adds what to try instead. The instance is nil if the formula was not simplified.
func explain(c *cli.Context, in *input, instance *reduce.Instance, err error) error {
	if err == nil {
		return nil
	}
	nothingToDraw := errors.Is(err, sinkpop.ErrUnsatisfiable) || errors.Is(err, marginal.ErrUnsatisfiable)
	_, notTwice := errors.AsType[*reduce.NotTwiceError](err)
	switch {
	case nothingToDraw && c.Bool("complement"):
		err = fmt.Errorf("%w in the complement", err)
	case nothingToDraw && in.obstacle() != "":
		err = fmt.Errorf("%w: %s", err, in.obstacle())
	case nothingToDraw && c.IsSet("assume"):
		err = fmt.Errorf("%w, under the assumptions", err)
	case notTwice && instance != nil && c.Command.Name == "marginals" && instance.Summary().Defined > 0:
		err = fmt.Errorf("%w; marginals need the variables of the gates, which a count can leave out", err)
	case notTwice && instance != nil:
		err = fmt.Errorf("%w; %s", err, simplification(instance.Summary()))
	}
	if isNearMatchings(in, err) {
		err = fmt.Errorf("%w; covers of small chance come close to counting perfect matchings", err)
	}
	if remedies := (adviser{c, in, err}).remedies(); len(remedies) > 0 {
		err = fmt.Errorf("%w; try %s", err, strings.Join(remedies, ", or "))
	}
	return in.wrap(err)
}

// isNearMatchings reports whether brackets have failed on Twice-SAT that has mostly same-sign edges.
func isNearMatchings(in *input, err error) bool {
	isLoose := errors.Is(err, bracket.ErrLoose) && !errors.Is(err, estimate.ErrTooFine)
	if !isLoose && !errors.As(err, new(*reduce.TooHardError)) {
		return false
	}
	instance, notTwice := reduce.Formula(in.Formula)
	if notTwice != nil {
		return false
	}
	summary := instance.Summary()
	return summary.SameSign > summary.Oriented
}

// simplification says what that did. A summary does not tell of all its steps, such as those on hidden
// variables, so this never claims that it removed nothing.
func simplification(s reduce.Summary) string {
	left := "left " + text.Count(s.Heavy, "heavy variable")
	variables := s.Equivalent + s.Defined
	if variables == 0 && s.RemovedClauses == 0 {
		return "simplification " + left
	}
	removed := text.Count(variables, "variable") + " and " + text.Count(s.RemovedClauses, "clause")
	return fmt.Sprintf("simplification removed %s, and %s", removed, left)
}

// An adviser offers only what could turn a refusal into an answer.
type adviser struct {
	*cli.Context
	in  *input
	err error
}

func (a adviser) is(reason error) bool { return errors.Is(a.err, reason) }

// remedies returns what to try, the likeliest first.
func (a adviser) remedies() (remedies []string) {
	offer := func(couldHelp bool, remedy string) {
		if couldHelp {
			remedies = append(remedies, remedy)
		}
	}
	tooWide, isTooWide := errors.AsType[*count.TooWideError](a.err)
	isTooHard := errors.As(a.err, new(*reduce.TooHardError))
	isTwice := !errors.As(a.err, new(*reduce.NotTwiceError))
	isTooLarge := isTooWide || a.is(count.ErrTooLong)
	isLoose := a.is(bracket.ErrLoose)
	needsExact := a.is(count.ErrNeedsExact) || a.is(count.ErrPrecision)
	method := a.String("method")
	isPlain := method == string(count.Plain) || method == string(sinkpop.Paper)
	isUnsuited := !isTwice || a.is(count.ErrWeights) || a.is(sinkpop.ErrWeighted) || a.is(sinkpop.ErrSameSign)
	// Beyond Twice-SAT, a formula that is too wide may still yield to a longer search.
	lacksWork := !isTwice && (isTooHard || isTooWide || isLoose) || isTooHard && a.Command.Name == "sample" ||
		a.is(karpluby.ErrWork) || a.is(reduce.ErrUndecided)

	offer(isPlain && isUnsuited && !(a.is(sinkpop.ErrWeighted) && a.isNegative()), "--method auto")
	offer(isTooLarge && a.Bool("by-size"), "leaving out --by-size, to count only the total")
	offer(isTooLarge && !a.Bool("by-size") && !a.isNegative(), "--method auto, for an estimate")
	offer(isTooWide && a.isWithinMoreMemory(tooWide) || a.is(count.ErrTooLong) && !a.is(effort.ErrMore), "a larger --memory")
	offer(needsExact && method != string(count.Exact) && a.foresee(count.Exact).Method != "", "--method exact")
	offer(errors.As(a.err, new(*count.AccuracyError)) || a.is(karpluby.ErrWork) || a.is(estimate.ErrTooFine), "a larger --eps")
	offer(a.is(marginal.ErrPrecision), "a larger --tolerance")
	offer(isLoose && !a.IsSet("timeout"), "--timeout, which gives a certain interval")
	offer(a.is(effort.ErrMore), "that --effort")
	offer(lacksWork && !math.IsInf(effortOf(a.Context), 1), "more work, by --effort N or --effort max")
	offer(isTooHard && !isTwice && a.Command.Name == "marginals", "a projection on fewer variables, such as a circuit's inputs")
	offer(!isTwice && a.Command.Name == "sample", "a general sampler such as UniGen or SPUR")
	offer(!isTwice && a.Command.Name != "sample", generalCounter)
	return remedies
}

func (a adviser) isNegative() bool { return total.Roughly(a.Context.Context, a.in.Formula).Negative }

// foresee says how the formula would be counted by a method. It is empty if that would be refused, or takes long to tell.
func (a adviser) foresee(method count.Method) count.Forecast {
	ctx, cancel := context.WithTimeout(a.Context.Context, 2*time.Second)
	defer cancel()
	instance, _ := reduce.Prepare(ctx, a.in.Formula) // after an error it is nil, which Predict refuses
	forecast, _ := count.Predict(ctx, instance, count.Options{Method: method})
	return forecast
}

// isWithinMoreMemory reports whether a large machine could hold the tables of an exact count.
func (a adviser) isWithinMoreMemory(refusal *count.TooWideError) bool {
	const widest = 33 // some hundred GiB
	if !refusal.AtLeast || refusal.Width > widest {
		return refusal.Width <= widest
	}
	forecast := a.foresee(count.Enumerate) // for its width, which does not depend on the memory
	return forecast.Width > 0 && forecast.Width <= widest && !forecast.AtLeast
}
