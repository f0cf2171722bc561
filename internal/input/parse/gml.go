package parse

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A gml reader reads lists of keys and values, where a value is a word, a string in quotes,
// or a list in brackets:
//
//	graph [ node [ id 1 label "Lyon" ] edge [ source 1 target 1 ] ]
type gml struct {
	*nodeList
	depth     int
	spellings map[string]string // of the ids that are integers but not plain ones, by the plain spelling
}

// A gmlPair is a key with its value, or with the bracket that opens its list.
type gmlPair struct {
	key    string
	value  []byte
	isList bool
	line   int
}

// GML reads the graphs of a file in the Graph Modelling Language.
func GML(p *Parser) {
	r := &gml{nodeList: &nodeList{Parser: p}}
	r.list(func(pair gmlPair) {
		if !pair.opens("graph") {
			r.stray(pair)
			return
		}
		r.within = true
		r.spellings = map[string]string{}
		r.list(r.member)
		r.alias = r.sameInteger
		r.endGraph()
	})
}

// opens reports whether a pair is a list with the given key, in any case.
func (pair gmlPair) opens(key string) bool { return pair.isList && strings.EqualFold(pair.key, key) }

// member reads a pair of a graph.
func (r *gml) member(pair gmlPair) {
	switch {
	case pair.key == "directed":
		r.hasNoArcs = string(pair.value) == "0"
	case pair.key == "multigraph" && string(pair.value) == "1":
		r.isMultigraph = true
	}
	switch {
	case pair.opens("node"):
		r.node(pair)
	case pair.opens("edge"):
		r.edge(pair)
	default:
		r.stray(pair)
	}
}

func (r *gml) node(list gmlPair) {
	values := r.values(list, 1, "id", "label", "name", "isGroup")
	node, id := len(r.labels), values[0]
	if id == nil { // the format lets a node without edges do without
		id = fmt.Appendf(nil, "node %d, without an id", node+1)
	}
	if plain := plainInteger(id); plain != string(id) {
		r.spellings[plain] = string(id)
	}
	isNew := r.declare(list.line, id, cmp.Or(string(values[1]), string(values[2])))
	if isNew && string(values[3]) == "1" {
		r.groups = append(r.groups, node)
	}
}

// plainInteger drops the plus sign and the leading zeros of an integer, and keeps any other id.
func plainInteger(id []byte) string {
	if n, err := strconv.ParseInt(string(id), 10, 64); err == nil {
		return strconv.FormatInt(n, 10)
	}
	return string(id)
}

// sameInteger returns an id as its node spells it, if there is one: +1 and 01 are 1.
func (r *gml) sameInteger(id []byte) []byte {
	plain := plainInteger(id)
	return []byte(cmp.Or(r.spellings[plain], plain))
}

func (r *gml) edge(list gmlPair) {
	keys := []string{"source", "target", r.opts.Weights}
	values := r.values(list, len(keys), keys...)
	for i, key := range keys[:2] {
		if values[i] == nil {
			r.in.FailAt(list.line, fault.Newf("this edge has no %s", key))
		}
	}
	r.link(list.line, values[0], values[1], values[2])
}

// values reads a list and returns its values for some keys, of which it may have the first few
// only once. A key in another case stands in for one that is missing.
func (r *gml) values(list gmlPair, single int, keys ...string) [][]byte {
	values := make([][]byte, len(keys))
	var exact uint // a bit for each key that was met in its own case
	r.list(func(pair gmlPair) {
		if pair.opens("graph") || pair.opens("node") || pair.opens("edge") {
			r.stray(pair)
			return
		}
		for i, key := range keys {
			switch {
			case pair.isList:
			case pair.key == key && i < single && exact>>i&1 != 0:
				r.in.Failf("this %s has a second %s", list.key, text.Printable(key))
			case pair.key == key:
				values[i] = pair.value
				exact |= 1 << i
			case i < single && values[i] == nil && strings.EqualFold(pair.key, key):
				values[i] = pair.value
			}
		}
		r.skip(pair)
	})
	return values
}

// stray skips a pair that the format has no use for where it stands.
func (r *gml) stray(list gmlPair) {
	if !list.isList {
		return
	}
	keys := map[string]bool{}
	r.list(func(pair gmlPair) {
		if len(keys) < limit.Attributes {
			keys[strings.ToLower(pair.key)] = true
		}
		r.stray(pair)
	})
	r.doubtSkipped(list.line, list.key, func(key string) bool { return keys[key] })
}

func (r *gml) skip(pair gmlPair) {
	if pair.isList {
		r.list(r.skip)
	}
}

// list reads to the end of the current list, or of the input, and calls visit on each pair.
// If that opens a list, visit must read it.
func (r *gml) list(visit func(gmlPair)) {
	if r.depth > limit.Depth {
		r.in.Fail(scan.ErrDeep)
	}
	outermost := r.depth == 0
	r.depth++
	defer func() { r.depth-- }()
	for {
		kind, key := r.token()
		switch {
		case kind == gmlEnd && outermost, kind == ']' && !outermost:
			return
		case kind == gmlEnd:
			r.in.Failf("the file ends within a list; is it cut short?")
		case kind != gmlWord:
			r.in.Failf("expected a key, found %s", text.Quote(key))
		}
		pair := gmlPair{key: string(key), line: r.in.Line()}
		kind, pair.value = r.token()
		if kind == gmlEnd || kind == ']' {
			r.in.Failf("the key %s has no value", text.Quote(key))
		}
		pair.isList = kind == '['
		visit(pair)
	}
}

// The kinds of token, beside the two brackets.
const (
	gmlEnd    = 0
	gmlWord   = 'w'
	gmlString = '"'
)

func (r *gml) token() (kind byte, token []byte) {
	for {
		c, err := r.in.ReadByte()
		switch {
		case err != nil:
			return gmlEnd, nil
		case c == '#':
			r.in.SkipLine()
		case c == '[' || c == ']':
			return c, []byte{c}
		case c == '"':
			return gmlString, r.quoted()
		case !text.IsSpaceOrBreak(c):
			return gmlWord, r.in.ReadUntil([]byte{c}, endsGMLWord)
		}
	}
}

func endsGMLWord(c byte) bool { return text.IsSpaceOrBreak(c) || c == '[' || c == ']' || c == '"' }

// quoted reads what follows an opening quote. A quote within is written as an entity.
func (r *gml) quoted() []byte {
	line := r.in.Line()
	token := r.in.ReadUntil([]byte{}, func(c byte) bool { return c == '"' })
	r.in.Within("a quote", line)
	token = r.decode(token)
	if bytes.Contains(token, []byte("&")) {
		token = []byte(unescapeEntities(string(token)))
	}
	return token
}
