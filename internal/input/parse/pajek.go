package parse

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/number"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A pajek reader reads "*Vertices N" with a line for each vertex that has a label, and then
// sections of edges: *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix. A project has several such
// networks, and data about their vertices, such as a *Partition.
type pajek struct {
	*Parser
	firstMode   int            // the vertices on one side of a two-mode network, or 0
	labels      map[int]string // by vertex
	section     func([]byte)   // reads a line of the current section
	rows        int            // of the current matrix so far, or -1 in any other section
	matrixStart int            // the number of edges before that matrix
	data        string         // the word that began the current data, or "" within a network
	titled      bool           // a title has been reported
}

// Pajek reads the networks of a Pajek file.
func Pajek(p *Parser) {
	if table.IsValueName(p.opts.Weights) {
		p.defaultToOne()
	}
	r := &pajek{Parser: p, rows: -1}
	r.section = r.titleLine
	for line, ok := p.next(); ok; line, ok = p.next() {
		if text.BeginsWith(line, "*") {
			r.begin(line)
		} else {
			r.section(line)
		}
	}
	if r.header.line == 0 && p.graphs == 0 {
		p.in.Failf(`the input has no network with a line "*Vertices N"`)
	}
	r.endMatrix()
	r.endNetwork()
}

// endNetwork ends the current network, if there is one.
func (r *pajek) endNetwork() {
	if r.header.line == 0 {
		return
	}
	if len(r.labels) == r.g.Vertices {
		labels := make([]string, len(r.labels))
		for v, label := range r.labels {
			labels[v] = label
		}
		r.rename(labels)
	}
	r.endGraph()
}

// titleLine skips words above a network. Numbers would be its vertices or its edges.
func (r *pajek) titleLine(line []byte) {
	if fields, _ := text.Fields(line, 2); text.IsInt(fields[0]) && (text.IsInt(fields[1]) || len(fields[1]) == 0) {
		r.in.Failf(`expected "*Vertices N", found %s`, text.Quote(line))
	}
	if !r.titled {
		r.titled = true
		r.in.Notef(r.in.Line(), "skipped the title %s", text.Quote(line))
	}
}

// begin reads the line that begins a section.
func (r *pajek) begin(line []byte) {
	r.endMatrix()
	word, rest := text.Field(line)
	switch strings.ToLower(string(word[1:])) {
	case "network":
		r.section = r.titleLine
		r.data = ""
		r.endNetwork()
		return
	case "description":
		return
	case "partition", "vector", "permutation", "cluster", "hierarchy":
		r.section = func([]byte) {}
		r.data = string(word)
		return
	case "vertices":
		if r.data == "" {
			r.endNetwork()
			r.beginNetwork(rest)
		}
		return
	case "edges", "arcs":
		r.section = r.pairLine
	case "edgeslist", "arcslist":
		r.section = r.listLine
	case "matrix":
		r.section = r.matrixLine
		r.rows = 0
		r.matrixStart = len(r.g.Edges)
	default:
		r.in.Fail(fault.Unsupportedf("the section %s is not supported", text.Quote(word)))
	}
	switch {
	case r.data != "":
		r.in.Failf(`%s stands within %s; is a line "*Network" missing?`, text.Quote(word), text.Quote(r.data))
	case r.header.line == 0:
		r.in.Failf(`expected "*Vertices N", found %s`, text.Quote(line))
	}
}

// beginNetwork reads what follows "*Vertices".
func (r *pajek) beginNetwork(line []byte) {
	sizes, _ := text.Fields(line, 2)
	r.declareSize(sizes[0], []byte("0"))
	r.firstMode = 0
	if len(sizes[1]) > 0 {
		r.firstMode = r.size(sizes[1], "vertices of the first mode", r.header.vertices)
	}
	r.section = r.vertexLine
	r.labels = make(map[int]string)
	r.bothWays = true
}

func (r *pajek) vertexLine(line []byte) {
	field, rest := text.Field(line)
	v := r.vertex(field)
	if _, found := r.labels[v]; found {
		r.in.Failf("a second line for vertex %d; is a line *Edges missing?", v+1)
	}
	label, _ := pajekField(r.decode(rest))
	r.labels[v] = string(label)
}

var pajekEscapes = strings.NewReplacer(`\"`, `"`, `\\`, `\`, "&#34;", `"`, "&#92;", `\`)

// pajekField splits off the word or the quoted text that a line begins with.
// Writers do not agree on how to escape a quote, so the closing one is the first before a
// space. If there is none, the line ends with this word.
func pajekField(line []byte) (field, rest []byte) {
	line = text.TrimLeft(line)
	word, rest := text.Field(line)
	if !bytes.HasPrefix(line, []byte(`"`)) {
		return word, rest
	}
	for end := 1; end < len(line); end++ {
		last := end+1 == len(line) || text.IsSpace(line[end+1])
		switch {
		case line[end] == '\\':
			end++
		case line[end] == '"' && last:
			return []byte(pajekEscapes.Replace(string(line[1:end]))), line[end+1:]
		}
	}
	return word, nil
}

var pajekTimes = text.Pattern(`\s\[[-\d,*\s]*\]`)

// pairLine reads "U V", then perhaps a weight, then perhaps names with their values.
func (r *pajek) pairLine(line []byte) {
	if relation, rest := text.Field(line); bytes.HasSuffix(relation, []byte(":")) {
		line = rest
	}
	u, v, rest := r.pair(line)
	r.doubtList(rest)
	r.edge(u, v, r.value(rest))
}

// doubtList warns, once in a network, if what follows the ends of an edge could be more neighbours.
func (r *pajek) doubtList(rest []byte) {
	isVertex := func(field []byte) bool { return text.Numeral(field) >= 1 && text.Numeral(field) <= r.header.vertices }
	weight, rest := text.Field(rest)
	if extra, _ := text.Field(rest); !r.strayed && isVertex(extra) && isVertex(weight) {
		r.strayed = true
		const doubt = `skipped %s after the weight of an edge; lists of neighbours belong under "*Edgeslist"`
		r.in.Warn(r.in.Line(), fault.Newf(doubt, text.Quote(extra)))
	}
}

// value returns the wanted value from what follows the ends of an edge, or nil.
func (r *pajek) value(line []byte) []byte {
	if !r.weighted() {
		return nil
	}
	if bytes.Contains(line, []byte("[")) {
		line = pajekTimes().ReplaceAll(line, nil)
	}
	weight, rest := pajekField(line)
	if isName := len(weight) > 0 && weight[0] >= 'A' && !text.IsBlank(rest) && !text.Is(weight, "nan"); isName {
		weight, rest = nil, line
	}
	if table.IsValueName(r.opts.Weights) && len(weight) > 0 {
		return weight
	}
	for !text.IsBlank(rest) {
		var name, value []byte
		name, rest = pajekField(rest)
		if number.Is(name) { // a further column
			continue
		}
		value, rest = pajekField(rest)
		if string(name) == r.opts.Weights {
			return value
		}
	}
	return nil
}

// listLine reads a vertex and its neighbours.
func (r *pajek) listLine(line []byte) {
	field, rest := text.Field(line)
	u := r.vertex(field)
	for field, rest := text.Field(rest); len(field) > 0; field, rest = text.Field(rest) {
		r.edge(u, r.vertex(field), nil)
	}
}

// matrixRows returns the number of rows of a matrix. That of a two-mode network has the first
// mode down its side and the second along its top.
func (r *pajek) matrixRows() int { return cmp.Or(r.firstMode, r.header.vertices) }

func (r *pajek) matrixLine(line []byte) {
	r.unnamedValue()
	if r.rows == r.matrixRows() {
		r.in.Failf("more rows than the %d of the matrix", r.rows)
	}
	for v := r.firstMode; v < r.header.vertices; v++ {
		var entry []byte
		entry, line = text.Field(line)
		if !number.Is(entry) {
			r.in.Failf("expected an entry of the matrix, found %s", text.Quote(entry))
		}
		if !number.IsZero(entry) {
			r.edge(r.rows, v, entry)
		}
	}
	r.rows++
	scan.Check(r.in.End(line))
}

// endMatrix checks the matrix that has been read, if any. The halves of a symmetric one are the same edges.
func (r *pajek) endMatrix() {
	if r.rows < 0 {
		return
	}
	if r.rows < r.matrixRows() {
		r.in.Failf("the matrix ends after %d of its %d rows", r.rows, r.matrixRows())
	}
	r.dropMirrors(r.matrixStart)
	r.rows = -1
}
