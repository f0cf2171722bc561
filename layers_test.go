package twicesat_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

const module = "github.com/twicesat/twicesat/"

// layers lists the folders from the top down. A package may import those of its own
// folder and of lower rows, so the folders of one row know nothing of each other.
// No row has internal/testkit, which only tests may import.
var layers = [][]string{
	{"cmd"},
	{"report"},
	{"count"},
	{"sinkpop", "marginal"},
	{"input", "internal/refusal", "internal/condition", "internal/total"},
	{"reduce"},
	{"graph"},
	{"cnf"},
	{"internal/input", "internal/solve"},
	{"internal/arith"},
	{"internal/base"},
}

// layerOf returns the folder of layers that holds a package, and its row.
func layerOf(pkg string) (folder string, row int, ok bool) {
	for row, folders := range layers {
		for _, folder := range folders {
			if pkg == folder || strings.HasPrefix(pkg, folder+"/") {
				return folder, row, true
			}
		}
	}
	return "", 0, false
}

func mayImport(importer, imported string) bool {
	upperFolder, upperRow, upperKnown := layerOf(importer)
	lowerFolder, lowerRow, lowerKnown := layerOf(imported)
	return upperKnown && lowerKnown && (upperFolder == lowerFolder || upperRow < lowerRow)
}

func TestPackagesImportOnlyFromBelow(t *testing.T) {
	imports := 0
	oracle.Check(filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		pkg := filepath.ToSlash(filepath.Dir(path))
		forTests := strings.HasSuffix(path, "_test.go") || strings.HasPrefix(pkg, "internal/testkit")
		if err != nil || filepath.Ext(path) != ".go" || forTests {
			return err
		}
		file := oracle.Must(parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly))
		for _, spec := range file.Imports {
			imported, ours := strings.CutPrefix(oracle.Must(strconv.Unquote(spec.Path.Value)), module)
			if !ours {
				continue
			}
			imports++
			if !mayImport(pkg, imported) {
				t.Errorf("%s may not import %s", path, imported)
			}
		}
		return nil
	}))
	if imports == 0 {
		t.Error("found no import to check")
	}
}

func TestLayersForbid(t *testing.T) {
	for _, pair := range [][2]string{
		{"internal/solve/kernel", "cnf"},
		{"internal/solve/kernel", "internal/input/text"},
		{"reduce", "count"},
		{"count", "internal/testkit/oracle"},
		{"unlisted", "cnf"},
	} {
		if mayImport(pair[0], pair[1]) {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}

// A caller can use whatever the documentation of a public package shows: no exported declaration, apart from the
// value of an error, names an internal package. And no package sets anything up for another as it starts.
func TestThePublicPackagesShowNothingInternal(t *testing.T) {
	for _, pkg := range []string{"cnf", "count", "graph", "input", "marginal", "reduce", "report", "sinkpop"} {
		for _, path := range oracle.Must(filepath.Glob(pkg + "/*.go")) {
			if !strings.HasSuffix(path, "_test.go") {
				checkExports(t, path)
			}
		}
	}
}

func checkExports(t *testing.T, path string) {
	file := oracle.Must(parser.ParseFile(token.NewFileSet(), path, nil, 0))
	internal := make(map[string]bool)
	for _, spec := range file.Imports {
		imported := oracle.Must(strconv.Unquote(spec.Path.Value))
		internal[filepath.Base(imported)] = strings.Contains(imported, "/internal/")
	}
	if strings.Contains(string(oracle.Must(os.ReadFile(path))), "\nfunc init()") {
		t.Errorf("%s has an init", path)
	}
	ast.FileExports(file)
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.BlockStmt:
			return false
		case *ast.FuncDecl: // a method of a type that is not exported is not shown
			return n.Recv == nil || ast.IsExported(strings.TrimPrefix(types.ExprString(n.Recv.List[0].Type), "*"))
		case *ast.ValueSpec:
			return !strings.HasPrefix(n.Names[0].Name, "Err")
		case *ast.SelectorExpr:
			if name := types.ExprString(n); internal[strings.Split(name, ".")[0]] {
				t.Errorf("%s shows %s", path, name)
			}
		}
		return true
	})
}
