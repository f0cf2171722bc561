// Package format has the table of formats, and tells from an input's first lines and name
// which it is in. It only picks a reader: the reader checks the guess, and reports doubts.
package format

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/twicesat/twicesat/internal/input/text"
)

// The formats, by the names that users give them.
const (
	CNF           = "cnf"
	EdgeList      = "edgelist"
	Sized         = "sized"
	DIMACS        = "dimacs"
	PACE          = "pace"
	MatrixMarket  = "mtx"
	METIS         = "metis"
	Graph6        = "graph6"
	Sparse6       = "sparse6"
	GraphML       = "graphml"
	GEXF          = "gexf"
	GML           = "gml"
	Pajek         = "pajek"
	DOT           = "dot"
	JSON          = "json"
	AdjacencyList = "adjlist"
	Matrix        = "matrix"
	EdgeIndex     = "edgeindex"
	KONECT        = "konect"
)

// ListComment, as its first line, declares an edge list with no header or title.
const ListComment = "# every row below is an edge"

// LatticeComment gives the shape of the lattice that an edge list holds.
const LatticeComment = "# lattice columns: %d"

// An entry describes a format.
type entry struct {
	name string
	// extensions tell the format if no signature does.
	extensions []string
	// aliases are other extensions. They are used too loosely to tell anything, but name the
	// format as well as its name does.
	aliases []string
	// opener, if not empty, is a sign that every input in the format holds. With it, the
	// format's name or an alias is extension enough.
	opener string
	// signature, if not nil, reports whether an input declares the format.
	signature func(*head) bool
}

// all is the table of formats. The first signature that holds decides.
var all = []entry{
	{name: CNF, extensions: []string{"cnf", "pcnf", "wcnf"}, signature: declaresCNF},
	{
		name: EdgeList, extensions: []string{"csv", "tsv", "edges", "edgelist", "el"}, aliases: []string{"ncol"},
		signature: begins(`^` + ListComment + `\n`),
	},
	{name: Sized},
	{name: DIMACS, extensions: []string{"col", "clq"}, signature: declaresDIMACS},
	{name: PACE, extensions: []string{"gr"}, signature: declaresPACE},
	{name: MatrixMarket, extensions: []string{"mtx"}, signature: begins(`(?i)^\s*%%?MatrixMarket\s`)},
	{name: METIS, extensions: []string{"graph", "metis"}},
	{name: Graph6, extensions: []string{"g6"}, signature: begins(`^\s*>>graph6<<`)},
	{name: Sparse6, extensions: []string{"s6"}, signature: begins(`^\s*>>sparse6<<`)},
	{name: GraphML, opener: "<", signature: hasRoot("graphml")},
	{name: GEXF, opener: "<", signature: hasRoot("gexf")},
	{name: GML, opener: "[", signature: beginsAfterComments(gmlStart)},
	{name: Pajek, aliases: []string{"net", "paj"}, signature: beginsAfterComments(pajekStart)},
	{name: DOT, opener: "{", aliases: []string{"gv"}, signature: beginsAfterComments(dotStart)},
	{name: JSON, opener: "[", aliases: []string{"jsonl", "cyjs"}, signature: looksLikeJSON},
	{name: AdjacencyList, extensions: []string{"adjlist"}},
	{name: Matrix},
	{name: EdgeIndex},
	{name: KONECT, signature: begins(`^\s*% ?(sym|asym|bip)([ \t]+[a-z]+)?[ \t]*\n`)},
}

const (
	gmlStart   = `^\s*((Creator|Version|creator|version|comment)\s+("[^"]*"|\S+)\s+)*graph\s*\[(\s|\w+\s)`
	pajekStart = `(?i)^\s*(\*network\b.*\n\s*)?\*vertices[ \t]+\d`
	dotGap     = `(\s|//.*\n|/\*(?s:.*?)\*/)*`
	dotName    = `("(\\.|[^"\\])*"|[^\s{"]+)`
	dotStart   = `(?i)^` + dotGap + `(strict\s+)?(di)?graph\b` + dotGap + dotName + `?` + dotGap + `\{`
)

func begins(pattern string) func(*head) bool {
	re := text.Pattern(pattern)
	return func(h *head) bool { return re().Match(h.start) }
}

func beginsAfterComments(pattern string) func(*head) bool {
	re := text.Pattern(pattern)
	return func(h *head) bool { return re().Match(h.content) }
}

// Names lists the formats.
func Names() []string {
	var names []string
	for _, e := range all {
		names = append(names, e.name)
	}
	return names
}

// Parse returns the format with the given name or file extension, or "".
func Parse(name string) string {
	name = strings.ToLower(name)
	for _, e := range all {
		if name == e.name || slices.Contains(e.extensions, name) || slices.Contains(e.aliases, name) {
			return e.name
		}
	}
	return ""
}

// ByExtension returns the format that a file's name tells, or "".
func ByExtension(path string) string {
	for _, e := range all {
		if slices.Contains(e.extensions, extension(path)) {
			return e.name
		}
	}
	return ""
}

// extension returns the last extension that is not one of compression, without its dot.
func extension(path string) string {
	path = strings.ToLower(path)
	for slices.Contains([]string{".gz", ".bz2", ".xz", ".zst"}, filepath.Ext(path)) {
		path = strings.TrimSuffix(path, filepath.Ext(path))
	}
	return strings.TrimPrefix(filepath.Ext(path), ".")
}
