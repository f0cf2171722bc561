package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/graph"
	"github.com/twicesat/twicesat/internal/input/text"
)

func assumeFlag() cli.Flag {
	return &cli.StringSliceFlag{
		Name: "assume",
		Usage: "keep only the solutions with these `LITERALS`, such as '1 -2', or on a graph with these " +
			"edges: 'a>b', 'a-b', and '!a-b' for one that is left out; may be repeated",
	}
}

// assume adds the literals of --assume to the input's formula, as unit clauses. They come
// before simplification, since they may be what makes the formula easy.
func (con *console) assume(c *cli.Context, in *input) error {
	if !c.IsSet("assume") {
		return nil
	}
	warn := func(message string) { con.warn(ofGraph, in.place()+"--assume: "+message) }
	lits, err := in.parseAssumptions(c.StringSlice("assume"), warn)
	if err != nil {
		return usageError("%s--assume: %w", in.place(), err)
	}
	for _, l := range lits {
		if err := in.Formula.Assume(l); err != nil {
			return in.wrap(err)
		}
	}
	return nil
}

// parseAssumptions reads lists in the syntax of --assume. After the first call, it takes no
// longer on a large input than on a small one.
func (in *input) parseAssumptions(lists []string, warn func(string)) ([]cnf.Lit, error) {
	if in.asSpoken().Graph == nil {
		lits, err := in.parseLiterals(lists)
		return lits, cmp.Or(err, in.checkShown(lits))
	}
	if in.edgesBetween == nil {
		in.edgesBetween = in.Graph.EdgeFinder()
	}
	return in.parseEdges(lists, warn)
}

// parseLiterals reads lists of literals. Each may end with 0, as a sample does.
func (in *input) parseLiterals(lists []string) ([]cnf.Lit, error) {
	var lits []cnf.Lit
	for _, list := range lists {
		words := in.splitLiterals(list)
		for i, word := range words {
			n, isNumber := text.Int([]byte(word))
			switch variables := in.Formula.NumVars(); {
			case !isNumber && in.named:
				l, err := namedLiteral(in.Formula, word)
				if err != nil {
					return nil, err
				}
				lits = append(lits, l)
			case !isNumber:
				return nil, fmt.Errorf("%s is not a literal such as 1 or -2; a name needs --names", text.Quote(word))
			case n == 0 && i > 0 && i == len(words)-1:
			case n == 0 || max(n, -n) > variables:
				name := strings.TrimLeft(word, "+-")
				return nil, fmt.Errorf("there is no variable %s; the formula has %d, numbered from 1", name, variables)
			default:
				lits = append(lits, cnf.Lit(n))
			}
		}
	}
	return lits, nil
}

// splitLiterals splits a list at its spaces, and at its commas except in a name such as x_{1,2}.
func (in *input) splitLiterals(list string) []string {
	var words []string
	for _, word := range splitOutsideQuotes(list, unicode.IsSpace) {
		if _, err := namedLiteral(in.Formula, word); err == nil {
			words = append(words, word)
		} else {
			words = append(words, splitOutsideQuotes(word, func(r rune) bool { return r == ',' })...)
		}
	}
	return slices.DeleteFunc(words, func(word string) bool { return word == "" })
}

// namedLiteral reads the name of a variable, which a - or a ! negates.
func namedLiteral(f *cnf.Formula, word string) (cnf.Lit, error) {
	sign := 1
	if strings.HasPrefix(word, "-") || strings.HasPrefix(word, "!") {
		sign = -1
		word = word[1:]
	}
	name, err := unquote(word)
	if err != nil {
		return 0, err
	}
	v, err := f.Lookup(name)
	return cnf.Lit(sign * v), err
}

// A mention is an edge as an assumption names it.
type mention struct {
	word     string
	from, to int
	negated  bool
}

// A pair is two vertices, the lesser first.
type pair [2]int

func pairOf(u, v int) pair { return pair{min(u, v), max(u, v)} }

// parseEdges reads lists of edges as samples print them. The mentions of a pair that has
// parallel edges take those in the order of the file, as a printed orientation does.
func (in *input) parseEdges(lists []string, warn func(string)) ([]cnf.Lit, error) {
	var mentions []mention
	for _, list := range lists {
		for _, word := range splitOutsideQuotes(list, unicode.IsSpace) {
			if word == "" {
				continue
			}
			m, err := in.parseMention(word)
			if err != nil {
				return nil, err
			}
			mentions = append(mentions, m)
		}
	}

	edges := make(map[pair][]int)
	taken := make(map[pair]int)
	var lits []cnf.Lit
	for _, m := range mentions {
		p := pairOf(m.from, m.to)
		if edges[p] == nil {
			edges[p] = in.edgesBetween(m.from, m.to)
		}
		parallel := edges[p]
		var edge int
		switch {
		case len(parallel) == 0:
			return nil, fmt.Errorf("the graph has no edge %s", text.Quote(m.word))
		case len(parallel) == 1:
			edge = parallel[0]
		case taken[p] == len(parallel):
			return nil, fmt.Errorf("%s is named too often for its %d edges", text.Quote(m.word), len(parallel))
		default:
			edge = parallel[taken[p]]
		}
		taken[p]++
		lits = append(lits, m.literal(in.Graph, in.Problem, edge))
	}

	for _, m := range mentions {
		p := pairOf(m.from, m.to)
		if taken[p] < len(edges[p]) {
			const doubt = "%s has %d parallel edges; the assumptions hold for the first %d, in the order of the file"
			warn(fmt.Sprintf(doubt, text.Quote(m.word), len(edges[p]), taken[p]))
			delete(edges, p) // one warning for a pair is enough
		}
	}
	return lits, nil
}

// literal returns what a mention says of an edge between its vertices.
func (m mention) literal(g *graph.Graph, problem graph.Problem, edge int) cnf.Lit {
	first, _ := g.Edge(edge)
	backwards := problem == graph.SinkFree && first != m.from
	if backwards != m.negated {
		return -cnf.Lit(edge + 1)
	}
	return cnf.Lit(edge + 1)
}

func (in *input) parseMention(word string) (mention, error) {
	link, example := '>', "an orientation has edges such as 'a>b'"
	if in.Problem == graph.EdgeCovers {
		link, example = '-', "a cover has edges such as 'a-b', or '!a-b' for one that is left out"
	}
	edge, negated := strings.CutPrefix(word, "!")
	ends := splitOutsideQuotes(edge, func(r rune) bool { return r == link })
	switch {
	case len(ends) < 2:
		return mention{}, fmt.Errorf("%s is not an edge; %s", text.Quote(word), example)
	case len(ends) > 2:
		return mention{}, fmt.Errorf("%s is not an edge; a name with a %q needs double quotes", text.Quote(word), link)
	}
	from, err := in.lookUp(ends[0])
	if err != nil {
		return mention{}, err
	}
	to, err := in.lookUp(ends[1])
	return mention{word: word, from: from, to: to, negated: negated}, err
}

// unquote reads a name, which may be quoted as in Go.
func unquote(spelled string) (string, error) {
	if !strings.HasPrefix(spelled, `"`) {
		return spelled, nil
	}
	name, err := strconv.Unquote(spelled)
	if err != nil {
		return "", fmt.Errorf("the name %s is wrongly quoted", text.Printable(spelled))
	}
	return name, nil
}

// lookUp returns the vertex of a name.
func (in *input) lookUp(spelled string) (int, error) {
	name, err := unquote(spelled)
	if err != nil {
		return 0, err
	}
	v, ok := in.Graph.Lookup(name)
	if !ok && in.named {
		return 0, fmt.Errorf("no vertex is called %s; nodes with the same label go by their ids", text.Quote(name))
	}
	if !ok {
		return 0, fmt.Errorf("the graph has no vertex %s", text.Quote(name))
	}
	return v, nil
}

// splitOutsideQuotes splits s at each separator that is not within double quotes.
func splitOutsideQuotes(s string, isSeparator func(rune) bool) []string {
	var parts []string
	start, quoted, escaped := 0, false, false
	for i, r := range s {
		switch {
		case escaped:
			escaped = false
		case quoted && r == '\\':
			escaped = true
		case r == '"':
			quoted = !quoted
		case !quoted && isSeparator(r):
			parts = append(parts, s[start:i])
			start = i + utf8.RuneLen(r)
		}
	}
	return append(parts, s[start:])
}
