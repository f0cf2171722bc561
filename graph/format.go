package graph

// A Format is a way to write a graph in a file. Its value is the format's name, as the
// command's flag --format takes it.
type Format string

// The formats that can be read.
const (
	EdgeList      Format = "edgelist" // a table with two names a row
	SizedList     Format = "sized"    // "VERTICES EDGES", then two numbers a row
	DIMACS        Format = "dimacs"   // "p edge", "p col" or "p sp"
	PACE          Format = "pace"     // "p tw" and the like
	MatrixMarket  Format = "mtx"
	METIS         Format = "metis"
	Graph6        Format = "graph6"
	Sparse6       Format = "sparse6"
	GraphML       Format = "graphml"
	GEXF          Format = "gexf"
	GML           Format = "gml"
	Pajek         Format = "pajek"
	DOT           Format = "dot"
	JSON          Format = "json"      // nodes and links, or a list of pairs
	AdjacencyList Format = "adjlist"   // a vertex and its neighbours a row
	Matrix        Format = "matrix"    // an adjacency matrix, with or without labels
	EdgeIndex     Format = "edgeindex" // two rows, with an edge in each column
	KONECT        Format = "konect"    // an edge list under "% sym", "% asym" or "% bip"
)
