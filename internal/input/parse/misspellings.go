package parse

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/text"
)

// Names are text, so a misspelled one is another vertex, which changes the count. These warnings
// point out the misspellings that can be recognised.

// doubtVertices has the doubts about vertices that apply in every format.
func (p *Parser) doubtVertices() {
	if p.exact {
		return
	}
	if p.g.Vertices > 0 && len(p.g.Edges) == 0 {
		p.in.Warn(0, fault.Newf("found %s, but no edge at all", text.Count(p.g.Vertices, "vertex")))
	}
	p.doubtLookalikes()
	if !p.declared {
		p.doubtStray()
	}
}

// doubtLookalikes points out one name spelled two ways, such as 7 and 7.0.
func (p *Parser) doubtLookalikes() {
	names := &p.g.Names
	respelled := map[string]int{} // the vertices whose name is not its own skeleton
	for v := range names.Len() {
		name := names.Name(v)
		if text.Numeral(name) >= 0 {
			continue
		}
		key := skeleton(string(name))
		if key == string(name) || key == "" {
			continue
		}
		twin, found := names.Find([]byte(key))
		if !found {
			twin, found = respelled[key]
		}
		if found && !(len(name) == 1 && p.namesByCase()) {
			const differ = "%s and %s are different vertices, because names are text"
			p.in.Warn(0, fault.Newf(differ, text.Quote(name), text.Quote(names.Name(twin))))
			return
		}
		respelled[key] = v
	}
}

// namesByCase reports whether several letters are names in both cases, as in a figure with A, B, a and b.
// That is no misspelling.
func (p *Parser) namesByCase() bool {
	pairs := 0
	for letter := byte('a'); letter <= 'z'; letter++ {
		_, lower := p.g.Names.Find([]byte{letter})
		_, upper := p.g.Names.Find([]byte{letter - 'a' + 'A'})
		if lower && upper {
			pairs++
		}
	}
	return pairs > 1
}

// skeleton returns a name in a normal form: in lower case, without invisible characters around
// it, and as the shortest spelling of its value if it is a number.
func skeleton(name string) string {
	invisible := func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) }
	name = strings.ToLower(norm.NFKC.String(name))
	name = strings.TrimRight(strings.TrimFunc(name, invisible), ".")
	if name == "" || name[0] > '9' {
		return name
	}
	const wholeBelow = 1e15 // a float64 tells such numbers apart
	if x, err := strconv.ParseFloat(name, 64); err == nil && -wholeBelow < x && x < wholeBelow {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return name
}

// doubtStray points out a word among numbers, such as a spreadsheet's N/A.
func (p *Parser) doubtStray() {
	const rarity = 5 // words are stray if at most one name in this many is one
	names := &p.g.Names
	var first []byte
	words := 0
	for v := range names.Len() {
		if text.IsInt(names.Name(v)) {
			continue
		}
		if first == nil {
			first = names.Name(v)
		}
		words++
		if rarity*words > names.Len() {
			return
		}
	}
	if first != nil {
		p.in.Warn(0, fault.Newf("%s is read as a vertex, though most are numbers", text.Quote(first)))
	}
}
