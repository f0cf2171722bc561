package catalog

import (
	"bytes"
	"slices"

	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// foreign are the formats that cannot be read, and that would otherwise pass for a table.
var foreign = []struct {
	what       string
	extensions []string
	signature  func(*head) bool
}{
	{"a hypergraph", []string{"hgr"}, isHypergraph},
	{"nauty's digraph6", []string{"d6"}, begins(`^\s*>>digraph6<<`)},
	{"the output of nauty's showg", nil, begins(`^\s*Graph \d+, order \d+\.`)},
	{"a LEDA graph", nil, beginsAfterComments(`^\s*LEDA\.GRAPH`)},
	{"a Steiner tree problem (STP)", nil, beginsAfterComments(`(?i)^\s*(33D32945|SECTION (Graph|Comment)\s*\n)`)},
	{"in the format of gSpan", nil, begins(`^\s*t (# -?\d+|\d+ \d+).*\nv [01] `)},
	{"a large graph layout (LGL)", []string{"lgl"}, isLGL},
	{"in the trivial graph format (TGF)", []string{"tgf"}, isTGF},
	{"in Cytoscape's simple interaction format (SIF)", []string{"sif"}, nil},
	{"in the format of GUESS (GDF)", nil, begins(`(?i)^\s*nodedef>`)},
	{"in the format of UCINET (DL)", []string{"dl"}, begins(`(?i)^\s*dl[\s,]+(n[rcm]?[\s=]+\d|(n[rcm]?|format)\s*=)`)},
	{"a network of SNDlib", nil, beginsAfterComments(`^\s*(\?SNDlib|(META|NODES) \(\s*\n|<(?s:.*)sndlib\.zib\.de)`)},
	{"a reliability problem of RelNet", nil, begins(`^(c\b.*\n)*p g\s*\n(c\b.*\n)*(T|e \S+) \S+`)},
	{"in the format of Netdraw (VNA)", nil, begins(`(?i)^\s*\*(node|tie) data`)},
	{"in the format of Tulip (TLP)", nil, begins(`^\s*\(tlp\s`)},
	{"a TSPLIB problem", nil, begins(`^\s*NAME\s*:.*\n(.*\n){0,3}(TYPE|DIMENSION)\s*:`)},
	{"a road network of TNTP", []string{"tntp"}, begins(`^(\s*[~<].*\n)*\s*<(NUMBER OF [A-Z]+|END OF METADATA)>`)},
	{"a Mermaid diagram", nil, beginsAfterComments(`^\s*(graph|flowchart) (TD|TB|BT|LR|RL);?\s*\n`)},
	{"a PlantUML diagram", nil, begins(`^\s*@startuml`)},
	{"RDF", nil, beginsAfterComments(`^\s*(@prefix |@base |<\w+:\S*> <\w+:\S*> .*\.\s*\n)`)},
	{"a mesh (PLY or OFF)", nil, begins(`^\s*(ply\nformat |OFF\s*\n\s*\d+ \d+ \d+)`)},
	{"MaxSAT", []string{"wcnf"}, begins(`^(c.*\n|\d.*\s0\s*\n)*h(\s+-?[1-9]\d*)+\s+0\s*\n`)},
	{"a formula in the DIMACS format sat", nil, begins(`^(c.*\n)*p sate?x?e? \d+\s*\n`)},
	{"a compiled formula (NNF)", []string{"nnf"}, begins(`^(c.*\n)*(nnf \d+ \d+ \d+\s*\n|([oatf] \d+ 0\s*\n){2})`)},
	{"a decision diagram or its vtree", nil, begins(`^(c.*\n)*(p?sdd|vtree) \d+\s*\n[LTF] \d|^(#.*\n)*\.ver DDDMP`)},
	{"a feature model (UVL)", []string{"uvl"}, begins(`^(//.*\n|namespace .*\n)*(features|imports|include)\s*\n[ \t]`)},
	{"a pseudo-Boolean problem (OPB)", []string{"opb"}, begins(`^\* #variable=|^(\*.*\n)*(min: )?[-+]?\d+ ~?x\d+ .*;\s*\n`)},
	{"SMT-LIB", []string{"smt2"}, begins(`^(;.*\n)*\((set-(logic|info|option)|declare-(fun|const)) `)},
	{"a circuit (AIGER, BLIF, PLA or ISCAS)", nil, beginsAfterComments(`^(aag( \d+){5}|\.(model|inputs|i) |INPUT\()`)},
	{"a graphical model (UAI or BIF)", []string{"uai", "bif"}, begins(`^(BAYES|MARKOV)\s*\n\d|^network .*\{\s*\n`)},
	{"the output of a SAT solver", nil, begins(`^(c.*\n)*s (UN)?SATISFIABLE\s*\n`)},
	{"YAML", []string{"yaml", "yml"}, begins(`^\s*(%YAML|!!python/|(---\n)?(nodes|edges|links|graph):\s*\n)`)},
	{"a table of Markdown", nil, begins(`^\s*\|.*\|\n\|[ :|-]+\|\n`)},
	{"a pointer of Git LFS, and not the file itself", nil, begins(`^version https://git-lfs`)},
	{"a web page", nil, func(h *head) bool { return h.root() == "html" }},
	{"XML, but neither GraphML nor GEXF", nil, begins(`^\s*(<\?xml\s|<!DOCTYPE\s|<\w+(\s+[\w:]+="[^"]*")+\s*>)`)},
}

// isGraphSON looks for TinkerPop's typed values, or for its edges by label within a vertex.
var isGraphSON = begins(`^\s*[{[]\s*("@type"\s*:\s*"(g|tinker):|(?s:.*)"(outE|inE)"\s*:\s*\{\s*"[^"]*"\s*:\s*\[)`)

// foreignFormat says what an input is that cannot be read, or returns "". An extension counts
// only if the content has more or less than two names to some row.
func foreignFormat(h *head, path string) string {
	isPair := func(row []byte) bool { return len(bytes.Fields(row)) == 2 }
	for _, f := range foreign {
		byName := slices.Contains(f.extensions, extension(path)) && !table.Every(h.rows, isPair)
		if byName || f.signature != nil && f.signature(h) {
			return f.what
		}
	}
	return ""
}

var lglStart = text.Pattern(`^((# \S+\n)+([^#\s]\S*( [-+.\de]+)?\n)+){2}`)

// isLGL looks for "# vertex" above each vertex's neighbours, one to a line, perhaps with a
// weight. Some vertex must be both.
func isLGL(h *head) bool {
	if !lglStart().Match(h.start) {
		return false
	}
	return slices.ContainsFunc(h.rows, func(row []byte) bool {
		neighbour, weight := text.Field(row)
		weight = bytes.TrimSpace(weight)
		isEdge := text.IsInt(neighbour) && text.IsInt(weight)
		return !isEdge && bytes.Contains(h.start, slices.Concat([]byte("# "), neighbour, []byte("\n")))
	})
}

// isTGF looks for a vertex and its label to a line, a line "#", and then edges between just
// those vertices.
func isTGF(h *head) bool {
	vertices, edges, found := bytes.Cut(h.start, []byte("\n#\n"))
	if !found || len(edges) == 0 {
		return false
	}
	declared := make(map[string]bool)
	var labels []string
	for line := range bytes.SplitSeq(vertices, []byte("\n")) {
		id, label := text.Field(line)
		if declared[string(id)] || text.IsComment(line) {
			return false
		}
		declared[string(id)] = true
		labels = append(labels, string(bytes.TrimSpace(label)))
	}
	for line := range bytes.Lines(edges) {
		ends, _ := text.Fields(bytes.TrimSpace(line), 2)
		if !declared[string(ends[0])] || !declared[string(ends[1])] {
			return false
		}
	}
	return !table.Every(labels, func(label string) bool { return declared[label] })
}
