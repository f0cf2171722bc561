package cnf

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/twicesat/twicesat/internal/input/number"
)

// Write writes f in DIMACS, a clause a line, with its projection and weights as
// the Model Counting Competition spells them.
func Write(w io.Writer, f *Formula) error {
	if err := f.Err(); err != nil {
		return err
	}
	if w == nil {
		return errors.New("the writer is nil")
	}
	out := bufio.NewWriterSize(w, 64<<10) // keeps its first error for Flush
	fmt.Fprintf(out, "p cnf %d %d\n", f.NumVars(), f.NumClauses())
	if f.projected || f.Weighted() {
		fmt.Fprintf(out, "c t %s\n", f.typeName(f.Weighted()))
	}
	if f.projected {
		out.WriteString("c p show ")
		writeList(out, f.Shown())
	}
	for _, v := range f.WeightedVars() {
		for _, l := range []Lit{Lit(v), -Lit(v)} {
			fmt.Fprintf(out, "c p weight %d %s 0\n", l, number.Format(f.Weight(l)))
		}
	}
	for i := range f.NumClauses() {
		writeList(out, f.Clause(i))
	}
	return out.Flush()
}

func writeList[T Lit | int](out *bufio.Writer, list []T) {
	for _, n := range list {
		digits := strconv.AppendInt(out.AvailableBuffer(), int64(n), 10)
		out.Write(append(digits, ' '))
	}
	out.WriteString("0\n")
}
