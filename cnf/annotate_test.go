package cnf_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

func TestProseIsAComment(t *testing.T) {
	for _, line := range []string{
		"c p", "c p = 0.5", "c p is 0.5", "c p cnf 9 9", "c p edge 4 6", "c p stands for a prime",
		"c p show that the bound holds", "c p weight of a clause is never 0",
		"c must multiply", "c must multiply the total by 3 afterwards", "c MUST MULTIPLY by hand, later",
		"c t pmc is another track", "c weights are below 0", "c weights -----", "c ind - see above",
		"c red 1 2 0", "c samples 100",
	} {
		if got := outcome(strings.NewReader(clean+line), false); got+"\n" != clean {
			t.Errorf("%s: got\n%s", line, got)
		}
	}
}

func TestSkippedAnnotationsWarnOnce(t *testing.T) {
	for _, line := range []string{
		"c p distribution 0.4 0.6", "c p scale 2", "c p gates", "c p mode exact", "c p exist 1 0", "c p 1 2 0",
		"c p show Radio Roof", "c p show 1 2 # the inputs", "c p weight 1 half",
		"c show 1 2", "c pshow 1 2 0", "c ind 1 2 3 are inputs", "c weights 1 and 2 differ",
		"c must multiply by 2 later", "c MUST MULTIPLY BY", "c MUST MULTIPLY BY nan 0", "c MUST MULTIPLY 4",
		"%\nc MUST MULTIPLY BY 2**3",
	} {
		got := outcome(strings.NewReader(clean+line+"\n"+line), false)
		if warning, rest, _ := strings.Cut(got, "\n"); !strings.HasPrefix(warning, "warning: ") || rest+"\n" != clean {
			t.Errorf("%s: got\n%s", line, got)
		}
	}
}

func power(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}

func TestLongMultipliersAndWeights(t *testing.T) {
	whole := new(big.Rat).SetInt(power(7, 500_000)) // longer than the reader holds at once
	ratio := new(big.Rat).SetFrac(power(-3, 20_001), power(10, 9000))
	for line, want := range map[string]*big.Rat{
		"c MUST MULTIPLY BY " + whole.RatString() + " 0":              whole,
		"c MUST MULTIPLY BY " + ratio.RatString():                     ratio,
		"c p weight -1 1 0\nc p weight 1 " + ratio.RatString() + " 0": ratio,
	} {
		f := oracle.Must(cnf.Read(strings.NewReader(clean+line), cnf.ReadOptions{}))
		if f.Weight(1).Cmp(want) != 0 {
			t.Errorf("%.40s is misread", line)
		}
	}
	digits := func(n int) string { return strings.Repeat("7", n) }
	for _, line := range []string{
		"c MUST MULTIPLY BY " + digits(limit.Token+1),
		"c MUST MULTIPLY BY " + digits(250_001) + "/" + digits(250_001),
		"c p weight 1 1/" + digits(80_000),
	} {
		if _, err := cnf.Read(strings.NewReader(clean+line), cnf.ReadOptions{}); !errors.Is(err, limit.ErrPast) {
			t.Errorf("%.40s gives the error %v", line, err)
		}
	}
}

func TestTinyWeightsReadBack(t *testing.T) {
	written := outcome(strings.NewReader(clean+"c p weight 1 1e-5000 0"), false)
	if again := outcome(strings.NewReader(written), false); again != written || !strings.Contains(written, "weight -1 999") {
		t.Errorf("%.100s reads back as %.100s", written, again)
	}
}
