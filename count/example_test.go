package count_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/count"
	"github.com/twicesat/twicesat/graph"
)

func Example() {
	f, err := cnf.ReadFile("../testdata/dimacs/cubic-40-sfo.cnf", cnf.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	r, err := count.Formula(context.Background(), f, count.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r, r.Method)
	// Output: 785443181639232 exact
}

func ExampleGraph() {
	g, err := graph.Torus(100, 100)
	if err != nil {
		log.Fatal(err)
	}
	r, err := count.Graph(context.Background(), g, graph.SinkFree, count.Options{Eps: 0.01, Seed: new(uint64(1))})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("10^%.1f by %s\n", r.Log10, r.Method)
	// Output: 10^5690.3 by popping
}
