package catalog

import (
	"cmp"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/scan"
)

func TestDetect(t *testing.T) {
	licence := strings.Repeat("// no warranty\n", 100)
	for _, c := range []struct{ name, input, want string }{
		{"", "", format.CNF},
		{"a.csv", "c x\np cnf 1 1\n", format.CNF},
		{"", "1 -2 0\n2 0\n", format.CNF},
		{"", "c p show " + strings.Repeat("1 ", 3<<20) + "0\np cnf 1 0\n", format.CNF},
		{"", "c " + strings.Repeat("x", 30<<20) + "\np edge 1 0\n", format.DIMACS},
		{"A.GRAPH.GZ", "1 0\n\n", format.METIS},
		{"", "p td 2 1\n", format.PACE},
		{"", licence + "strict graph \"g\"\n{", format.DOT},
		{"", "<!-- " + licence + " -->\n<graphml>", format.GraphML},
		{"", "Version 1\ngraph[ ]", format.GML},
		{"", "% a comment\n*vertices 2\n", format.Pajek},
		{"", "[\n  [1, 2]\n]", format.JSON},
		{"", "[" + strings.Repeat("[", 63) + "\n", format.Graph6},
		{"", "C|\n", format.Graph6},
		{"a.json", "// a comment\n[[1, 2]]\n", format.JSON},
		{"", "t # 0\nv 0 1\n", "in the format of gSpan"},
		{"", "SECTION Graph\n", "a Steiner tree problem (STP)"},
		{"a.sif", "a pp b\n", "in Cytoscape's simple interaction format (SIF)"},
		{"a.wcnf", "3 1 2 0\n0.5 -1 0\n", "MaxSAT"},
		{"", "c x\n3 1 2 0\nh -1 0\n", "MaxSAT"},
		{"", "c x\np satx 2\nxor(1 2)\n", "a formula in the DIMACS format sat"},
		{"", "nnf 1 0 1\nL 1\n", "a compiled formula (NNF)"},
		{"", "o 1 0\nt 2 0\n1 2 -1 0\n", "a compiled formula (NNF)"},
		{"", "c ids\nsdd 1\nL 0 0 1\n", "a decision diagram or its vtree"},
		{"", "namespace Car\n\nfeatures\n\tCar\n", "a feature model (UVL)"},
		{"", "* x\n+1 x1 +2 x2 >= 1 ;\n", "a pseudo-Boolean problem (OPB)"},
		{"", "(set-logic QF_BV)\n(check-sat)\n", "SMT-LIB"},
		{"", "aag 1 1 0 1 0\n2\n3\n", "a circuit (AIGER, BLIF, PLA or ISCAS)"},
		{"", "# c17\nINPUT(1)\n", "a circuit (AIGER, BLIF, PLA or ISCAS)"},
		{"", "MARKOV\n2\n2 2\n", "a graphical model (UAI or BIF)"},
		{"", "c x\ns SATISFIABLE\nv 1 -2 0\n", "the output of a SAT solver"},

		// These only begin like something else.
		{"", format.ListComment + "\np cnf\n", format.EdgeList},
		{"", "p td\ntd q\n", format.EdgeList},
		{"", "p q 1 2\n", format.EdgeList},
		{"", "graph tree\ntree graph\n", format.EdgeList},
		{"", "<a> <b>\n", format.EdgeList},
		{"", "[1] [2]\n", format.EdgeList},
		{"", "[[a]] [[b]]\n", format.EdgeList},
		{"", "(0, 0),(0, 1)\n", format.EdgeList},
		{"", "0 1 0\n1 0 0\n0 0 0\n", format.EdgeList},
		{"", "ann|bob\n", format.EdgeList},
		{"", "# 1\n1 2\n# 2\n2 3\n", format.EdgeList},
		{"", "% symmetric\n1 2\n", format.EdgeList},
		{"a.net", "a b\n", format.EdgeList},
		{"a.wcnf", "p wcnf 1 0\nw 1 0.5 0\n", format.CNF},
		{"", "features bugs\nbugs tests\n", format.EdgeList},
		{"", "h 1\no 1\n", format.EdgeList},
	} {
		if testing.Short() && len(c.input) > headSize {
			continue
		}
		guess := Detect(scan.NewReader(t.Context(), strings.NewReader(c.input), c.name, nil))
		if got := cmp.Or(guess.Foreign, guess.Format); got != c.want {
			t.Errorf("%q with %.40q is %s, want %s", c.name, c.input, got, c.want)
		}
	}
}

func TestEachWordNamesOneFormat(t *testing.T) {
	for _, e := range entries {
		for _, words := range [][]string{{e.name}, e.extensions, e.aliases} {
			for _, word := range words {
				if got := Lookup(strings.ToUpper(word)); got != e.name {
					t.Errorf("%s names %s, want %s", word, got, e.name)
				}
			}
		}
	}
}

func TestEachFormatOfGraphsHasAReader(t *testing.T) {
	for _, e := range entries {
		if e.read == nil && e.name != format.CNF && e.name != format.DNF {
			t.Errorf("%s has no reader", e.name)
		}
	}
}
