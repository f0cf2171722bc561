package cnf_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/go-air/gini/logic"
	"github.com/go-air/gini/z"

	"github.com/twicesat/twicesat/cnf"
)

func Example() {
	f, err := cnf.FromClauses([][]int{{1, -2}, {2, 3}})
	if err != nil {
		log.Fatal(err)
	}
	if err := cnf.Write(os.Stdout, f); err != nil {
		log.Fatal(err)
	}
	// Output:
	// p cnf 3 2
	// 1 -2 0
	// 2 3 0
}

func ExampleRead() {
	_, err := cnf.Read(strings.NewReader("p cnf 2 1\n1 two 0\n"), cnf.ReadOptions{Name: "typo.cnf"})
	fmt.Println(err)
	// Output: typo.cnf:2: expected a literal, found "two"
}

// Whatever can add clauses to gini can add them to a Formula.
func ExampleFormula_Add() {
	circuit := logic.NewC()
	either := circuit.Or(circuit.Lit(), circuit.Lit())

	var f cnf.Formula
	circuit.ToCnf(&f)
	f.Add(either)
	f.Add(z.LitNull)
	fmt.Println(f.NumVars(), "variables,", f.NumClauses(), "clauses")
	// Output: 4 variables, 5 clauses
}
