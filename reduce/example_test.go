package reduce_test

import (
	"fmt"
	"log"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/reduce"
)

func Example() {
	f, err := cnf.FromClauses([][]int{{1, 2}, {-1, -2}, {3}})
	if err != nil {
		log.Fatal(err)
	}
	in, err := reduce.Formula(f)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", in.Edges())
	fmt.Println(in.Assignment([]bool{true, false}))
	// Output:
	// [{Lit:1 U:0 V:1 SameSign:false} {Lit:2 U:0 V:1 SameSign:false}]
	// [1 -2 3] <nil>
}
