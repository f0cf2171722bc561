// Package catalog lists every format that can be read, tells from an input's first lines and
// name which one it is in, and starts that format's reader. Detection only picks a reader: the
// reader checks the guess, and reports doubts.
//
// docs/architecture.md says how to add a format.
package catalog

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/parse"
)

// An entry describes a format.
type entry struct {
	name string
	// extensions tell the format if no signature does.
	extensions []string
	// aliases are other extensions. They are used too loosely to tell anything, but name the
	// format as well as its name does.
	aliases []string
	// opener, if not empty, is text that every input in the format holds near its start. If it
	// is there, the name or an alias as the file's extension tells the format too.
	opener string
	// signature, if not nil, reports whether an input declares the format.
	signature func(*head) bool

	read    parse.Reader // nil for formulas, which package cnf reads
	several bool         // an input may hold several graphs
	table   bool         // an input is a table or may hold one, so the options on tables apply
}

// entries are the formats. The first signature that holds decides.
var entries = []entry{
	{name: format.CNF, extensions: []string{"cnf", "pcnf", "wcnf"}, signature: declaresCNF},
	{name: format.DNF, extensions: []string{"dnf"}, signature: declaresDNF},
	{
		name: format.EdgeList, read: parse.Table, table: true, signature: begins(`^` + format.ListComment + `\n`),
		extensions: []string{"csv", "tsv", "edges", "edgelist", "el"}, aliases: []string{"ncol"},
	},
	{name: format.Sized, read: parse.SizedList},
	{name: format.DIMACS, read: parse.DIMACS, extensions: []string{"col", "clq"}, signature: declaresDIMACS},
	{name: format.PACE, read: parse.DIMACS, extensions: []string{"gr"}, signature: declaresPACE},
	{name: format.MatrixMarket, read: parse.MatrixMarket, extensions: []string{"mtx"}, signature: begins(mtxStart)},
	{name: format.METIS, read: parse.METIS, extensions: []string{"graph", "metis"}},
	{
		name: format.Graph6, read: parse.Nauty, several: true,
		extensions: []string{"g6"}, signature: begins(`^\s*>>graph6<<`),
	},
	{
		name: format.Sparse6, read: parse.Nauty, several: true,
		extensions: []string{"s6"}, signature: begins(`^\s*>>sparse6<<`),
	},
	{name: format.GraphML, read: parse.GraphML, several: true, opener: "<", signature: hasRoot("graphml")},
	{name: format.GEXF, read: parse.GEXF, opener: "<", signature: hasRoot("gexf")},
	{name: format.GML, read: parse.GML, several: true, opener: "[", signature: beginsAfterComments(gmlStart)},
	{
		name: format.Pajek, read: parse.Pajek, several: true,
		aliases: []string{"net", "paj"}, signature: beginsAfterComments(pajekStart),
	},
	{
		name: format.DOT, read: parse.DOT, several: true,
		opener: "{", aliases: []string{"gv"}, signature: beginsAfterComments(dotStart),
	},
	{
		name: format.JSON, read: parse.JSON, several: true, table: true,
		opener: "[", aliases: []string{"jsonl", "cyjs"}, signature: looksLikeJSON,
	},
	{name: format.AdjacencyList, read: parse.Table, table: true, extensions: []string{"adjlist"}},
	{name: format.Matrix, read: parse.Table, table: true},
	{name: format.EdgeIndex, read: parse.Table, table: true},
	{name: format.KONECT, read: parse.Table, table: true, signature: begins(konectStart)},
}

const (
	mtxStart    = `(?i)^\s*%%?MatrixMarket\s`
	konectStart = `^\s*% ?(sym|asym|bip)([ \t]+[a-z]+)?[ \t]*\n`
	gmlStart    = `^\s*((Creator|Version|creator|version|comment)\s+("[^"]*"|\S+)\s+)*(?i:graph)\s*\[(\s|\w+\s)`
	pajekTitle  = `([^/\s].*\n){0,8}` // a slash would begin a comment of DOT
	pajekData   = `\*(network|partition|vector|permutation|cluster|hierarchy)\b(?s:.*)\n`
	pajekStart  = `(?i)^\s*(` + pajekData + `|` + pajekTitle + `)\s*\*vertices[ \t]+\d`
	dotGap      = `(\s|//.*\n|/\*(?s:.*?)\*/)*`
	dotName     = `("(\\.|[^"\\])*"|[^\s{"]+)`
	dotStart    = `(?i)^` + dotGap + `(strict\s+)?(di)?graph\b` + dotGap + dotName + `?` + dotGap + `\{`
)

// Names lists the formats.
func Names() []string {
	var names []string
	for _, e := range entries {
		names = append(names, e.name)
	}
	return names
}

// Lookup returns the format with the given name or file extension, or "".
func Lookup(name string) string {
	name = strings.ToLower(name)
	for _, e := range entries {
		if name == e.name || slices.Contains(e.extensions, name) || slices.Contains(e.aliases, name) {
			return e.name
		}
	}
	return ""
}

// ByExtension returns the format that a file's name tells, or "".
func ByExtension(path string) string {
	for _, e := range entries {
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
