package reduce

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/input/text"
	"github.com/twicesat/twicesat/internal/solve/simplify"
)

var (
	// ErrUndecided says that the SAT solver gave up on a formula that is not Twice-SAT.
	ErrUndecided = simplify.ErrUndecided
	// ErrUnknownVariable says that an assumption names no variable of the formula.
	ErrUnknownVariable = errors.New("unknown variable")

	errNilInstance = errors.New("the instance is nil")
)

// A NotTwiceError says that a formula is not Twice-SAT, and shows why.
type NotTwiceError struct {
	Var     int    // the lowest variable that still occurs more than twice
	Clauses []int  // the indices in the formula of the clauses it occurs in
	File    string // the input that the formula was read from, if any
	Lines   []int  // the line of each of Clauses; nil unless all were read from DIMACS
}

func (e *NotTwiceError) Error() string {
	const mostListed = 6
	where, places := "in clauses", e.Clauses
	line := 0 // of the occurrence that is one too many
	if len(e.Lines) > 0 {
		where, places = "on lines", e.Lines
		line = e.Lines[min(2, len(e.Lines)-1)]
	}
	var list []string
	for _, place := range places[:min(len(places), mostListed)] {
		list = append(list, strconv.Itoa(place))
	}
	if len(places) > mostListed {
		list = append(list, "...")
	}
	return fmt.Sprintf("%snot Twice-SAT: variable %d occurs %d times, %s %s",
		text.Place(e.File, line), e.Var, len(places), where, strings.Join(list, ", "))
}

// notTwice describes the first heavy variable, or returns nil if there is none.
func (w *work) notTwice(f *cnf.Formula) *NotTwiceError {
	for v := range w.variables() {
		if w.isHeavy(v) {
			return w.describeHeavy(f, v)
		}
	}
	return nil
}

func (w *work) describeHeavy(f *cnf.Formula, v int32) *NotTwiceError {
	e := &NotTwiceError{Var: w.Name(v)}
	for c := range w.clauses() {
		if !slices.ContainsFunc(w.clause(c), func(l lit) bool { return l.Var() == v }) {
			continue
		}
		index := int(w.origin(c))
		file, line := f.Position(index)
		e.File = file
		e.Clauses = append(e.Clauses, index)
		e.Lines = append(e.Lines, line)
	}
	if slices.Contains(e.Lines, 0) {
		e.Lines = nil
	}
	return e
}
