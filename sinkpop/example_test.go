package sinkpop_test

import (
	"context"
	"fmt"
	"log"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/reduce"
	"github.com/twicesat/twicesat/sinkpop"
)

func Example() {
	f, err := cnf.FromClauses([][]int{{1, 2, 3}, {-1, -2, 4}, {-3, -4}})
	if err != nil {
		log.Fatal(err)
	}
	in, err := reduce.Formula(f)
	if err != nil {
		log.Fatal(err)
	}
	sampler, err := sinkpop.New(in, sinkpop.Options{Seed: new(uint64(1))})
	if err != nil {
		log.Fatal(err)
	}
	for sample, err := range sampler.Samples(context.Background(), 3) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(sample.Lits())
	}
	// Output:
	// [-1 -2 3 -4]
	// [1 -2 3 -4]
	// [-1 2 -3 -4]
}
