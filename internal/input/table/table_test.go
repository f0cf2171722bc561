package table

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/scan"
)

// The layouts for single files are tested through package graph, in its testdata/tables.txtar.

func TestSplitUndoesCSV(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	parts := []string{"a", "é", `"`, ",", ";", "|", "\t", "x y", "\n", "("}
	for i := range 3000 {
		want := make([]string, 2+rng.IntN(3))
		for j := range want {
			want[j] = "v" + parts[rng.IntN(len(parts))] + parts[rng.IntN(len(parts))] + "w"
		}
		var line strings.Builder
		w := csv.NewWriter(&line)
		w.Comma = []rune(",;\t|§")[i%5]
		if err := w.WriteAll([][]string{want}); err != nil {
			t.Fatal(err)
		}
		syntax := Syntax{Mark: string(w.Comma), Least: 2}
		var row Row
		err := syntax.Split(&row, []byte(strings.TrimSuffix(line.String(), "\n")))
		if got := toStrings(row.Fields); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%q splits into %q (%v)", &line, got, err)
		}
	}
}

// A plain list of edges, with or without values, must raise no doubt.
func TestPlainListsArePlain(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		mark := []string{" ", "\t", ",", ";", "|"}[rng.IntN(5)]
		name := []string{"%d", "v%d", `"Stop %d, north"`, "10.0.0.%d:80", "(%d, 0)"}[rng.IntN(5)]
		values := []string{"", mark + "1", mark + "0.25" + mark + "road"}[rng.IntN(3)]
		var text strings.Builder
		for range 8 + rng.IntN(30) {
			fmt.Fprintf(&text, name+mark+name+values+"\n", 1+rng.IntN(9), 1+rng.IntN(9))
		}
		in := scan.NewReader(t.Context(), strings.NewReader(text.String()), "", nil)
		var layout *Layout
		if err := scan.Try(func() { layout = Analyse(in, Options{}) }); err != nil {
			t.Fatalf("%q gives the error %v", &text, err)
		}
		firstTwo := layout.Format == format.EdgeList && layout.Edges.From == 0 && layout.Edges.To == 1
		if !firstTwo || layout.Syntax.Mark != mark || layout.FirstLine != 0 || layout.Doubts != nil {
			t.Fatalf("%q gets the layout %+v", &text, layout)
		}
	}
}

func TestOpposition(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"gene_a", "gene_b"}:             true,
		{"Interactor A", "Interactor B"}: true,
		{"bus0", "bus1"}:                 true,
		{"fromStopId", "toStopId"}:       true,
		{"Recipient", "Sender"}:          true,
		{"gene_a", "drug_b"}:             false,
		{"v7", "v8"}:                     false,
		{"0", "1"}:                       false,
		{"name", "name"}:                 false,
	} {
		if _, got := opposition(pair[0], pair[1]); got != want {
			t.Errorf("%q are opposites: %v", pair, got)
		}
	}
}
