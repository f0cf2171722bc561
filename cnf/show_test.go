package cnf_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

func showing(vars []int) cnf.ReadOptions {
	return cnf.ReadOptions{Show: func(*cnf.Formula) ([]int, error) { return vars, nil }}
}

func TestShowReadsAsIfTheFileWereEdited(t *testing.T) {
	const body = " 4 3\n1 -2 0\n2 3 -4 0\n4 -4 0\n"
	lines := []string{"", "c p weight 1 0.25 0\nc p weight 3 0 0\n", "c MUST MULTIPLY BY 6\n", "c MUST MULTIPLY BY 0\n"}
	for _, own := range []string{"", "c p show 1 2 0\n", "c p show 0\n", "c p show 2 0\nc p optshow 1 2 0\n"} {
		for _, line := range lines {
			for _, vars := range [][]int{{}, {3}, {4, 1, 1}, {1, 2, 3, 4}} {
				for form, read := range map[string]reader{"p cnf": cnf.Read, "p dnf": cnf.ReadDNF} {
					edited := form + body + line + "c p show " + strings.Trim(fmt.Sprint(slices.Concat(vars, []int{0})), "[]")
					want := oracle.DIMACS(oracle.Must(read(strings.NewReader(edited), cnf.ReadOptions{})))
					got := oracle.DIMACS(oracle.Must(read(strings.NewReader(form+body+line+own), showing(vars))))
					if got != want {
						t.Errorf("showing %v in place of %q gives\n%swant\n%s", vars, own, got, want)
					}
				}
			}
		}
	}
}

type reader = func(io.Reader, cnf.ReadOptions) (*cnf.Formula, error)

func TestShowDeclaresNoVariable(t *testing.T) {
	for _, v := range []int{-1, 0, 3} {
		if _, err := cnf.Read(strings.NewReader("p cnf 2 0\n"), showing([]int{v})); err == nil {
			t.Errorf("variable %d was shown", v)
		}
	}
}
