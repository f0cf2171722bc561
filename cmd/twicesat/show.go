package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/twicesat/twicesat/cnf"
	reading "github.com/twicesat/twicesat/input"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A span is the variables from first to last.
type span struct{ first, last cnf.Lit }

var likeRange = text.Pattern(`^\d+-\d+$`)

// parseShown reads the lists of --show. Ranges that overlap take no more memory than one.
func parseShown(f *cnf.Formula, lists []string, named bool) ([]int, error) {
	in := &input{Item: &reading.Item{Formula: f}, named: named}
	var spans []span
	for _, list := range lists {
		words := in.splitLiterals(list)
		if len(words) > 1 && words[len(words)-1] == "0" {
			words = words[:len(words)-1]
		}
		for _, word := range words {
			s, err := in.parseSpan(word)
			if err != nil {
				return nil, usageError("--show: %w", err)
			}
			spans = append(spans, s)
		}
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.first, b.first) })
	var vars []int
	var next cnf.Lit
	for _, s := range spans {
		for next = max(next, s.first); next <= s.last; next++ {
			vars = append(vars, int(next))
		}
	}
	return vars, nil
}

// parseSpan reads a variable, or a range of their numbers.
func (in *input) parseSpan(word string) (span, error) {
	ends := []string{word, word}
	if likeRange().MatchString(word) {
		ends = strings.Split(word, "-")
	} else if !in.named && !text.IsInt([]byte(word)) {
		return span{}, fmt.Errorf("%s is no variable or range, such as 7 or 1-40; a name needs --names", text.Quote(word))
	}
	lits, err := in.parseLiterals(ends)
	switch {
	case err != nil:
		return span{}, err
	case lits[0] < 0:
		return span{}, fmt.Errorf("%s is negated; give the variable alone", text.Quote(word))
	case lits[0] > lits[1]:
		return span{}, fmt.Errorf("the range %s runs backwards", word)
	}
	return span{lits[0], lits[1]}, nil
}
