package report

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/marginal"
	"github.com/twicesat/twicesat/reduce"
	"github.com/twicesat/twicesat/sinkpop"
)

func drawOne(t *testing.T, in *reduce.Instance) sinkpop.Sample {
	sampler := oracle.Must(sinkpop.New(in, sinkpop.Options{Seed: new(uint64(1))}))
	return oracle.Must(sampler.Sample(t.Context()))
}

func writeOne(item *input.Item, s sinkpop.Sample, opts Options) string {
	var out strings.Builder
	w := oracle.Must(NewSampleWriter(&out, item, opts))
	oracle.Check(w.Write(s))
	oracle.Check(w.Flush())
	return out.String()
}

// The sizes straddle a word of bits and the buffer, and the projection the prepared numerals.
func TestLiteralsAreThoseOfTheSample(t *testing.T) {
	for _, variables := range []int{0, 1, 63, 64, 65, 30_000, 2 * wordLimit} {
		var f cnf.Formula
		oracle.Check(f.Declare(variables))
		if variables > wordLimit {
			oracle.Check(f.Project(3, wordLimit-1, wordLimit, variables))
		}
		item := &input.Item{Formula: &f}
		s := drawOne(t, oracle.Must(reduce.Formula(&f)))

		want := strings.Trim(fmt.Sprint(append(s.Lits(), 0)), "[]") + "\n"
		if got := writeOne(item, s, Options{}); got != want {
			t.Errorf("%d variables: got %.100q, want %.100q", variables, got, want)
		}
		var object struct {
			Literals []cnf.Lit
			Warnings []string
		}
		line := writeOne(item, s, Options{Form: JSON, Warnings: []string{`a "doubt"`}})
		oracle.Check(json.Unmarshal([]byte(line), &object))
		if !slices.Equal(object.Literals, s.Lits()) || !slices.Equal(object.Warnings, []string{`a "doubt"`}) {
			t.Errorf("%d variables: got %.100q", variables, line)
		}
	}
}

const flagEmoji = "\U0001f3f4\U000e0067\U000e0062\U000e007f"

var oddNames = []string{
	"", "plain", "two words", `"`, `\`, `\N`, "%1", "&amp;", "a->b", "<b>", "c", "!not", "line\nbreak",
	"\x01", "\u2401", "\x7f", "\u009b31m", "\u202eright to left", "\u07ff", "\ufffe", "\uffff", "\U0010ffff",
	flagEmoji, strings.Repeat("long ", 4000), strings.Repeat(`東"`, 9000),
}

// ring returns a cycle through vertices with the given names.
func ring(names []string, problem graph.Problem) (*input.Item, *reduce.Instance) {
	var g graph.Graph
	for i, name := range names {
		oracle.Check(g.Connect(name, names[(i+1)%len(names)]))
	}
	return &input.Item{Graph: &g, Problem: problem}, oracle.Must(reduce.Graph(&g, problem))
}

// allOutputs returns a sample and the marginals of a ring, for both problems.
func allOutputs(t *testing.T, names []string, form Form) []string {
	var outputs []string
	for _, problem := range []graph.Problem{graph.SinkFree, graph.EdgeCovers} {
		item, in := ring(names, problem)
		var out strings.Builder
		chances := oracle.Must(marginal.Instance(t.Context(), in, marginal.Options{}))
		oracle.Check(Marginals(&out, item, chances, Options{Form: form, Quiet: true}))
		outputs = append(outputs, out.String(), writeOne(item, drawOne(t, in), Options{Form: form}))
	}
	return outputs
}

func TestNamesHoldNoControls(t *testing.T) {
	control := func(r rune) bool { return r != '\n' && r <= 0xffff && !strconv.IsPrint(r) }
	for _, form := range []Form{Text, JSON, DOT} {
		for _, output := range allOutputs(t, oddNames, form) {
			if i := strings.IndexFunc(output, control); i >= 0 {
				t.Errorf("%s has a control: %.20q", form, output[i:])
			}
			if form == JSON && !json.Valid([]byte(output)) {
				t.Errorf("invalid JSON: %.200q", output)
			}
		}
	}
}

func TestNoEdgePassesForAComment(t *testing.T) {
	lines := allOutputs(t, []string{"c", "carol", "o"}, Text)[0]
	if strings.Count(lines, "\n") != 3 || strings.Contains("\n"+lines, "\nc") {
		t.Errorf("got\n%s", lines)
	}
}

func TestGraphvizDrawsEveryName(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	names := append([]string{"\xfe", "\xff"}, oddNames...)
	for _, drawing := range allOutputs(t, names, DOT) {
		var complaints strings.Builder
		dot := exec.Command("dot", "-Tsvg")
		dot.Stdin = strings.NewReader(drawing)
		dot.Stderr = &complaints
		svg, err := dot.Output()
		if err != nil {
			t.Fatalf("%v: %.300s", err, complaints.String())
		}
		var picture struct {
			Labels []string `xml:"g>g>text"`
		}
		if err := xml.Unmarshal(svg, &picture); err != nil {
			t.Fatal(err)
		}
		if got := bytes.Count(svg, []byte(`class="node"`)); got != len(names) {
			t.Errorf("drew %d vertices of %d", got, len(names))
		}
		for _, name := range []string{`"`, `\`, `\N`, "%1", "&amp;", "<b>", flagEmoji} {
			if !slices.Contains(picture.Labels, name) {
				t.Errorf("no vertex is labelled %q", name)
			}
		}
	}
}

func TestPrintedIntervalsAreCertainAndWithinTheTolerance(t *testing.T) {
	rng := oracle.Rand(1)
	exactly := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for range oracle.Cases(5000) {
		tolerance := math.Pow(marginal.MinTolerance, rng.Float64())
		// Chances next to a short decimal, and intervals that use nearly all of the tolerance.
		chance := math.Nextafter(float64(rng.IntN(1001))/1000, rng.Float64())
		radius := []float64{0, rng.Float64(), 0.9999}[rng.IntN(3)] * tolerance
		m := marginal.Marginal{Chance: chance, Low: max(chance-radius, 0), High: min(chance+radius, 1)}

		r := roundOutwards(m, tolerance)
		printed := func(units int64) *big.Rat {
			value, _ := new(big.Rat).SetString(r.spell(units))
			return value
		}
		low, middle, high := printed(r.low), printed(r.chance), printed(r.high)
		certain := low.Cmp(exactly(m.Low)) <= 0 && high.Cmp(exactly(m.High)) >= 0
		ordered := low.Sign() >= 0 && low.Cmp(middle) <= 0 && middle.Cmp(high) <= 0 && high.Cmp(exactly(1)) <= 0
		near := new(big.Rat).Sub(middle, low).Cmp(exactly(tolerance)) <= 0 &&
			new(big.Rat).Sub(high, middle).Cmp(exactly(tolerance)) <= 0
		if !certain || !ordered || !near {
			t.Fatalf("%+v to %v is rounded to %+v", m, tolerance, r)
		}
	}
}

func TestTheZeroResultIsUnknown(t *testing.T) {
	for form, want := range map[Form]string{
		Text: "between -inf and inf\ns UNKNOWN\n",
		JSON: `"count":null,"log10":null,"log10_lower":null,"log10_upper":null`,
	} {
		var out strings.Builder
		oracle.Check(Count(&out, nil, count.Result{}, Options{Form: form, Quiet: true}))
		if !strings.Contains(out.String(), want) {
			t.Errorf("got %q, want %q in it", out.String(), want)
		}
	}
}

func TestJSONHoldsTheWarningsOfTheItem(t *testing.T) {
	item := oracle.Must(input.Read(t.Context(), strings.NewReader("p cnf 2 1\n1 0\n2 0\n"), input.Options{}))
	var out bytes.Buffer
	oracle.Check(Count(&out, item, count.Result{}, Options{Form: JSON}))
	var object struct{ Warnings []string }
	oracle.Check(json.Unmarshal(out.Bytes(), &object))
	if len(object.Warnings) != 1 {
		t.Errorf("got %s", &out)
	}
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestErrors(t *testing.T) {
	item, in := ring([]string{"a", "b", "c"}, graph.SinkFree)
	other, _ := ring([]string{"a", "b"}, graph.SinkFree)
	formula := &input.Item{Formula: new(cnf.Formula)}
	chances := oracle.Must(marginal.Instance(t.Context(), in, marginal.Options{}))
	sample := func(w io.Writer, item *input.Item, form Form) error {
		out, err := NewSampleWriter(w, item, Options{Form: form})
		if err != nil {
			return err
		}
		return errors.Join(out.Write(drawOne(t, in)), out.Flush())
	}
	for i, c := range []struct{ got, want error }{ // any error will do for a nil
		{Count(io.Discard, item, count.Result{}, Options{Form: DOT}), ErrForm},
		{Marginals(io.Discard, item, chances, Options{Form: "xml"}), ErrForm},
		{sample(io.Discard, formula, DOT), ErrForm},
		{Count(fullDisk{}, item, count.Result{}, Options{}), errFull},
		{Count(fullDisk{}, item, count.Result{}, Options{Form: JSON}), errFull},
		{Marginals(fullDisk{}, item, chances, Options{}), errFull},
		{sample(fullDisk{}, item, Text), errFull},
		{sample(io.Discard, other, Text), nil},
		{sample(io.Discard, nil, Text), nil},
		{Marginals(io.Discard, other, chances, Options{}), nil},
		{Marginals(io.Discard, item, nil, Options{}), nil},
		{new(SampleWriter).Write(sinkpop.Sample{}), nil},
	} {
		if c.got == nil || c.want != nil && !errors.Is(c.got, c.want) {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
}

func BenchmarkWriteLiterals(b *testing.B) {
	var f cnf.Formula
	oracle.Check(f.Declare(150_000))
	sampler := oracle.Must(sinkpop.New(oracle.Must(reduce.Formula(&f)), sinkpop.Options{}))
	s := oracle.Must(sampler.Sample(b.Context()))
	w := oracle.Must(NewSampleWriter(io.Discard, &input.Item{Formula: &f}, Options{}))
	for b.Loop() {
		oracle.Check(w.Write(s))
	}
}

func TestMarginalsStateTheToleranceThatTheyWereFoundTo(t *testing.T) {
	g := oracle.Cubic(400)
	in := oracle.Must(reduce.Graph(g, graph.SinkFree))
	chances := oracle.Must(marginal.Instance(t.Context(), in, marginal.Options{Tolerance: 0.1}))
	for form, want := range map[Form]string{Text: "within 0.1 of", JSON: `"tolerance":0.1,`} {
		var out strings.Builder
		oracle.Check(Marginals(&out, &input.Item{Graph: g}, chances, Options{Form: form}))
		if !strings.Contains(out.String(), want) {
			t.Errorf("the %s lacks %q: %.200s", form, want, out.String())
		}
	}
}
