package cnf

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/text"
)

// names are those of a formula's variables. They never change once it is read.
type names struct {
	ofVariable map[int]string
	variables  map[string][]int // with each name, in increasing order
}

// Name returns the name that a comment gave variable v, if the formula was read with
// [ReadOptions.Names]. It is "" if v has none, or one that another variable has too.
func (f *Formula) Name(v int) string {
	name := f.names.ofVariable[v]
	if len(f.names.variables[name]) != 1 {
		return ""
	}
	return name
}

// Lookup returns the variable with the given name. It is an error if none has it, or several.
func (f *Formula) Lookup(name string) (int, error) {
	switch variables := f.names.variables[name]; len(variables) {
	case 0:
		return 0, fmt.Errorf("no variable is called %s", text.Quote(name))
	case 1:
		return variables[0], nil
	default:
		const several = "variables %d and %d are both called %s; give the number of one"
		return 0, fmt.Errorf(several, variables[0], variables[1], text.Quote(name))
	}
}

// A naming is a comment that names a variable.
type naming struct {
	name      string
	line      int
	certainty int
}

// Prose can begin with a number too, as in "c 12 nodes were added". So of several comments on one
// variable, the most certain counts.
const (
	severalWords = iota + 1
	oneWord
	afterVarname
)

var (
	// likeNaming matches what follows the "c": "1 Radio" from FeatureIDE, "1$ helper" from
	// KConfigReader, "1 CONFIG_USB bool" from Kclause, "varname 1 x" from CNFgen, and a name in
	// quotes from UVL.
	likeNaming = text.Pattern(`^\s*(varname\s+)?(\d+)\$?\s+(?:"([^"]+)"|(\S+)\s+(?:non|hidden_|choice_)?bool(?:\s.*)?|(\S.*?))\s*$`)
	likeClause = text.Pattern(`^(-?\d+\s+)*0$`)
)

// nameComment reads what follows a "c", in case it names a variable.
func (p *parser) nameComment(line []byte) {
	decoded, _ := text.ToUTF8(line)
	match := likeNaming().FindSubmatch(decoded)
	if match == nil {
		return
	}
	varname, number, quoted := match[1], match[2], match[3]
	name := slices.Concat(quoted, match[4], match[5])
	next := naming{name: string(name), line: p.in.Line(), certainty: oneWord}
	switch {
	case varname != nil:
		next.certainty = afterVarname
	case quoted != nil: // it is as certain as one word
	case likeClause().Match(name):
		return
	case bytes.ContainsAny(name, " \t"):
		next.certainty = severalWords
	}
	v, _ := text.Int(number)
	switch earlier := p.namings[v]; {
	case next.certainty > earlier.certainty:
		p.namings[v] = next
	case next.certainty == earlier.certainty && next.name != earlier.name:
		const doubt = "variable %d keeps the name %s from line %d, and is not called %s"
		p.in.Warn(next.line, fault.Newf(doubt, v, text.Quote(earlier.name), earlier.line, text.Quote(name)))
	}
}

// finishNames gives the formula the names of those variables that it has.
func (p *parser) finishNames() {
	n := names{ofVariable: make(map[int]string), variables: make(map[string][]int)}
	for _, v := range slices.Sorted(maps.Keys(p.namings)) {
		if name := p.namings[v].name; 1 <= v && v <= p.f.vars {
			n.ofVariable[v] = name
			n.variables[name] = append(n.variables[name], v)
		}
	}
	if len(n.ofVariable) == 0 {
		p.warn(0, `no comment names a variable, as "c 1 Radio" would`)
	}
	p.f.names = n
}
