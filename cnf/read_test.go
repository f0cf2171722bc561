package cnf_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/reduce"
)

// outcome returns the notes of reading an input, and then its error or its formula.
func outcome(r io.Reader, lenient bool) string {
	var out strings.Builder
	f, err := cnf.Read(r, cnf.ReadOptions{
		Name:    "f",
		Lenient: lenient,
		Note:    func(note string) { out.WriteString("note: " + note + "\n") },
		Warn:    func(warning string) { out.WriteString("warning: " + warning + "\n") },
	})
	if err != nil {
		return out.String() + oracle.Must(asReadError(err)).Error()
	}
	return out.String() + strings.TrimSuffix(oracle.DIMACS(f), "\n")
}

func asReadError(err error) (*cnf.ReadError, error) {
	if e, ok := errors.AsType[*cnf.ReadError](err); ok {
		return e, nil
	}
	return nil, err
}

const clean = "p cnf 4 3\n1 -2 0\n2 3 -4 0\n-1 4 0\n"

func bzipped() string { return string(oracle.Must(os.ReadFile("testdata/clean.cnf.bz2"))) }

func TestOneFormulaInEverySpelling(t *testing.T) {
	spellings := oracle.Spellings(clean)
	for name, text := range map[string]string{
		"bzip2":       bzipped(),
		"white space": "\n  p\tcnf  4 3 \n\n\t1\t-2 0 \n 2 3 -4  0\n\n-1 4 0\n\n",
		"capitals":    "C hello\nP CNF 4 3\n+1 -2 0\n2 +3 -4 0\n-1 4 0\n",
		"comments": "c \xff\x00\x1b\ncc\np cnf 4 3 c size\n" +
			"1 -2 0 c first\n2 3\nc within\n-4 0\nc t = 5\n-1 4 0\nc",
		"one line":       "p cnf 4 3\n1 -2 0 2 3 -4 0 -1 4 0\n",
		"a field a line": "p cnf 4 3\n1\n-2\n0\n2\n3\n-4\n0\n-1\n4\n0\n",
		"long line":      "p cnf 4 3\n1 -2 0" + strings.Repeat(" ", 300_000) + "2 3 -4 0 -1 4 0\n",
		"SATLIB":         clean + "%\n0\n",
	} {
		spellings[name] = text
	}
	for name, text := range spellings {
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			if got := outcome(r, false); got+"\n" != clean {
				t.Errorf("%s: got\n%s", name, got)
			}
		}
	}
}

func TestFixtures(t *testing.T) {
	for _, archive := range []string{"accepted", "lenient", "errors"} {
		for f := range oracle.Fixtures("testdata/" + archive + ".txtar") {
			if got := outcome(strings.NewReader(f.Input), archive == "lenient"); got != f.Want {
				t.Errorf("%s, %s: got\n%s\nwant\n%s", archive, f.Name, got, f.Want)
			}
		}
	}
}

func TestDamagedInput(t *testing.T) {
	spellings := oracle.Spellings(clean)
	spellings["bzip2"] = bzipped()
	for _, name := range []string{"gzip", "bzip2", "xz", "zstd"} {
		for size := 10; size < len(spellings[name]); size++ {
			got := outcome(strings.NewReader(spellings[name][:size]), true)
			if !strings.Contains(got, name+" data is damaged or cut short") {
				t.Errorf("%s cut to %d bytes: got %.100s", name, size, got)
			}
		}
	}
	for input, want := range map[string]string{
		"PK\x03\x04sheet":      "zip archive",
		"\x00\x00\x00\x01":     "binary data",
		"p cnf 1 1\n\x1b[2J 0": `found "\x1b[2J"`,
		"p cnf 1 0\nc p weight 1 0." + strings.Repeat("1", 1000): "past the limit of 1000 digits",
	} {
		if got := outcome(strings.NewReader(input), true); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	failing := io.MultiReader(strings.NewReader(clean), iotest.ErrReader(fs.ErrClosed))
	if _, err := cnf.Read(failing, cnf.ReadOptions{}); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("a failing source gives the error %v", err)
	}
	_, err := cnf.ReadFile("testdata/missing.cnf", cnf.ReadOptions{})
	if !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "testdata/missing.cnf: ") {
		t.Errorf("a missing file gives the error %v", err)
	}
}

func TestMemoryFollowsTheBody(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads megabytes")
	}
	const long = 8 << 20
	for name, text := range map[string]string{
		"header":         "p cnf 100000000 100000000\n100000000 0\n",
		"clauses":        "p cnf 1 100000000\n" + strings.Repeat("1 0\n", long/256),
		"weight":         "p cnf 100000000 0\nc p weight 100000000 0.5 0\n",
		"spaces":         "p cnf 1 0\nc" + strings.Repeat(" ", long) + "x\n",
		"word":           "p cnf 1 0\nc " + strings.Repeat("x", long) + "\n",
		"shown":          "p cnf 2 0\nc p show " + strings.Repeat("1 2 ", long/8) + "0\n",
		"weights":        "p cnf 1 0\n" + strings.Repeat("c p weight 1 0.5 0\n", long/80),
		"after a clause": "p cnf 1 1\n1 0 c " + strings.Repeat("x y", long/3),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := cnf.Read(strings.NewReader(text), cnf.ReadOptions{Lenient: true})
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > long/4 || err != nil {
			t.Errorf("%s: %d bytes, and the error %v", name, used, err)
		}
	}
}

func TestLongLinesReadAsShortOnes(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads megabytes")
	}
	const vars = 150_000
	var list strings.Builder
	for v := 1; v <= vars; v++ {
		fmt.Fprint(&list, v, " ")
	}
	want := fmt.Sprintf("p cnf %d 1\nc t pmc\nc p show %s0\n%[2]s0\n", vars, &list)
	gap := strings.Repeat(" \t", 200_000)
	for name, text := range map[string]string{
		"as written":       want,
		"with gaps":        strings.Replace(want, "c p show", "c"+gap+"p"+gap+"show", 1),
		"after the clause": fmt.Sprintf("p cnf %d 1\n%s0 c ind %[2]s0", vars, &list),
	} {
		if got := outcome(strings.NewReader(text), false); got+"\n" != want {
			t.Errorf("%s: got %.100s", name, got)
		}
	}
	_, err := cnf.Read(strings.NewReader("p cnf 1 1\n"+strings.Repeat("0", 1<<20)+"1 0\n"), cnf.ReadOptions{})
	if !errors.Is(err, limit.ErrPast) {
		t.Errorf("a field that is longer than a piece gives the error %v", err)
	}
}

func TestWarningsGoToNoteWithoutWarn(t *testing.T) {
	var notes []string
	opts := cnf.ReadOptions{Note: func(note string) { notes = append(notes, note) }}
	oracle.Must(cnf.Read(strings.NewReader("p cnf 1 0\n1 0\n"), opts))
	if len(notes) != 1 {
		t.Errorf("got the notes %q", notes)
	}
}

func TestPosition(t *testing.T) {
	f := oracle.Must(cnf.Read(strings.NewReader("p cnf 2 4\n1 0\n2 0\nc\n1\n2 0 -1 0\n"), cnf.ReadOptions{Name: "f"}))
	oracle.Check(f.AddClause(1))
	for i, want := range []int{2, 3, 5, 6, 0} {
		if file, line := f.Position(i); file != "f" || line != want {
			t.Errorf("clause %d is at %s:%d, want line %d", i, file, line, want)
		}
	}
}

// Whatever is read can be written and read again, and is then the same.
func FuzzRead(f *testing.F) {
	for _, archive := range []string{"accepted", "lenient", "errors"} {
		for fixture := range oracle.Fixtures("testdata/" + archive + ".txtar") {
			f.Add(fixture.Input, archive == "lenient")
		}
	}
	f.Fuzz(func(t *testing.T, input string, lenient bool) {
		first, err := cnf.Read(strings.NewReader(input), cnf.ReadOptions{Lenient: lenient})
		if err != nil {
			oracle.Must(asReadError(err))
			return
		}
		text := oracle.DIMACS(first)
		second, err := cnf.Read(strings.NewReader(text), cnf.ReadOptions{})
		if errors.Is(err, limit.ErrPast) {
			return // a complement may have more digits than its weight
		}
		if err != nil || oracle.DIMACS(second) != text {
			t.Errorf("%q is written as %q, which does not read back (%v)", input, text, err)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	text := oracle.DIMACS(oracle.Must(reduce.Encode(oracle.Cubic(1_000_000), graph.SinkFree)))
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		oracle.Must(cnf.Read(strings.NewReader(text), cnf.ReadOptions{}))
	}
}

func BenchmarkReadWeights(b *testing.B) {
	const vars = 150_000
	rng := oracle.Rand(1)
	var text strings.Builder
	fmt.Fprintf(&text, "p cnf %d 0\n", vars)
	for v := 1; v <= vars; v++ {
		fmt.Fprintf(&text, "c p weight %d %.6f 0\n", v, rng.Float64())
	}
	for b.Loop() {
		oracle.Must(cnf.Read(strings.NewReader(text.String()), cnf.ReadOptions{}))
	}
}
