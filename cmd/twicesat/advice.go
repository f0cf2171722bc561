package main

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/internal/input/text"
	"github.com/twicesat/twicesat/internal/solve/karpluby"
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
	if lacksWork(err) && !math.IsInf(effortOf(c), 1) {
		err = fmt.Errorf("%w; --effort N or --effort max allows more work", err)
	}
	if remedy := remedy(c, err); remedy != "" {
		err = fmt.Errorf("%w; %s", err, remedy)
	}
	return in.wrap(err)
}

// lacksWork reports whether a refusal might turn into an answer with more effort. Beyond Twice-SAT,
// a formula that is too wide may still yield to a longer search.
func lacksWork(err error) bool {
	_, tooHard := errors.AsType[*reduce.TooHardError](err)
	_, tooWide := errors.AsType[*count.TooWideError](err)
	_, notTwice := errors.AsType[*reduce.NotTwiceError](err)
	slowTrials := errors.Is(err, karpluby.ErrWork)
	return tooHard || tooWide && notTwice || slowTrials || errors.Is(err, count.ErrNeedsExact) || errors.Is(err, reduce.ErrUndecided)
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

// remedy returns what to try after an error, or "".
func remedy(c *cli.Context, err error) string {
	_, tooWide := errors.AsType[*count.TooWideError](err)
	_, notTwice := errors.AsType[*reduce.NotTwiceError](err)
	methodChosen := c.IsSet("method") && c.String("method") != "auto"
	tooLarge := tooWide || errors.Is(err, count.ErrTooLong)
	switch {
	case tooLarge && c.Bool("by-size"):
		return "leave out --by-size to count only the total, or raise --memory"
	case tooLarge && !notTwice:
		return "use --method popping for an estimate, or raise --memory"
	case errors.Is(err, count.ErrNeedsExact):
		return "try --method exact"
	case errors.Is(err, count.ErrWeights) && c.String("method") == string(count.Plain):
		return "use --method popping or exact"
	case errors.Is(err, count.ErrPrecision):
		return "raise --eps, or try --method exact"
	case errors.Is(err, marginal.ErrPrecision):
		return "raise --tolerance"
	case errors.Is(err, sinkpop.ErrSameSign), errors.Is(err, sinkpop.ErrWeighted) && methodChosen:
		return "use --method auto"
	case notTwice, errors.As(err, new(*reduce.TooHardError)) && c.Command.Name != "marginals":
		return generalRemedy(c, methodChosen)
	}
	return ""
}

// generalRemedy names what may take a formula that is too far from Twice-SAT.
func generalRemedy(c *cli.Context, methodChosen bool) string {
	var options []string
	switch {
	case methodChosen:
		options = append(options, "--method auto")
	case c.Command.Name == "marginals":
		options = append(options, "a larger --tolerance", "a projection on fewer variables, such as a circuit's inputs")
	}
	if c.Command.Name == "sample" {
		options = append(options, "a general sampler such as UniGen or SPUR")
	} else {
		options = append(options, generalCounter)
	}
	return "try " + strings.Join(options, ", or ")
}
