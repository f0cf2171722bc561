package graph_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/twicesat/twicesat/graph"
)

func Example() {
	const roads = "from,to\nLyon,Nice\nNice,Paris\nParis,Lyon\nYs,Quimper\n"
	g, err := graph.Read(strings.NewReader(roads), graph.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumEdges(), "edges; a tree holds", g.Name(g.Components().FirstTree))
	fmt.Println(g.WithoutTrees().NumEdges(), "edges without it")
	// Output:
	// 4 edges; a tree holds Ys
	// 3 edges without it
}
