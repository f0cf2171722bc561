package format

import (
	"bytes"
	"strings"

	"github.com/twicesat/twicesat/internal/input/text"
)

// Problems are the words after "p" that declare a graph, each with the word that begins its
// edges. Those of the PACE challenges have none.
var Problems = map[string]string{
	"edge": "e", "edges": "e", "col": "e", "clq": "e",
	"sp": "a", "max": "a", "min": "a", "asn": "a",
	"tw": "", "td": "", "tdp": "", "vc": "", "cep": "", "tww": "", "ocr": "", "ds": "",
}

// hasSizes reports whether the first line is like "p WORD 7 9".
func (h *head) hasSizes() bool {
	return h.problem != nil && h.problem[0] == "p" && text.IsInt([]byte(h.problem[2])) && h.problem[3] != ""
}

// graphProblem returns the word that begins the edges, if a "p" line declares a graph.
func (h *head) graphProblem() (mark string, ok bool) {
	if h.problem == nil || h.problem[0] != "p" {
		return "", false
	}
	word := h.problem[1]
	mark, ok = Problems[word]
	unmistakable := mark == "e" && word != "clq" || word == "tw"
	return mark, ok && (unmistakable || h.hasSizes())
}

func declaresDIMACS(h *head) bool {
	mark, ok := h.graphProblem()
	return ok && mark != ""
}

func declaresPACE(h *head) bool {
	mark, ok := h.graphProblem()
	return ok && mark == ""
}

// declaresCNF holds for an unknown "p" line too, which the reader of formulas then names.
func declaresCNF(h *head) bool {
	if _, isGraph := h.graphProblem(); isGraph || h.problem == nil || h.problem[0] != "p" {
		return false
	}
	if strings.Contains(h.problem[1], "cnf") {
		return !bytes.HasPrefix(h.start, []byte(ListComment+"\n"))
	}
	isWord := len(h.problem[1]) > 1 && 'a' <= h.problem[1][0] && h.problem[1][0] <= 'z'
	return isWord && h.hasSizes() && !isHypergraph(h)
}

func isHypergraph(h *head) bool {
	return h.hasSizes() && (h.problem[1] == "hs" || h.problem[1] == "htd")
}

// xmlPreamble is an instruction, a comment or a declaration of type.
const xmlPreamble = `<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>`

var xmlRoot = text.Pattern(`(?s)^\s*(?:(?:` + xmlPreamble + `)\s*)*<(?:\w+:)?([\w.-]+)[\s>/]`)

// root returns the name of the first element, if the input is XML.
func (h *head) root() string {
	if match := xmlRoot().FindSubmatch(h.start); match != nil {
		return strings.ToLower(string(match[1]))
	}
	return ""
}

func hasRoot(name string) func(*head) bool {
	return func(h *head) bool { return h.root() == name }
}

var (
	// jsonStart is the start of a list of lists or objects, or of an object or a set of pairs.
	jsonStart = text.Pattern(`^\s*(\w+(\.\w+)*\(|\w+\s*=\s*)?` +
		`(\[\s*[\[({\]]|\{\s*(\(|("[^"]*"|'[^']*'|-?\d+)\s*:))`)
	// pairLine is a line that holds one bracketed pair, perhaps of tuples or with attributes.
	pairLine = text.Pattern(`^\s*[\[(].*,.*[\])],?\s*$`)
	// tupleList begins with more tuples on a line than an edge between two has.
	tupleList = text.Pattern(`^\s*\(?\s*(\([^()]*,[^()]*\),\s*){2}\([^()]*,[^()]*\)(,|\s*\)?\s*$)`)
)

// looksLikeJSON holds for JSON and for the lists that Python prints.
func looksLikeJSON(h *head) bool {
	if len(h.rows) == 0 || isGraph6(h.rows[0]) && len(h.rows[0]) > 1 {
		return false
	}
	first := h.rows[0]
	if len(h.rows) == 1 && tupleList().Match(first) {
		return true
	}
	if isOneGroup(first) && pairLine().Match(first) {
		// It might be a tuple that is a vertex without neighbours.
		return every(h.rows, isOneGroup)
	}
	return jsonStart().Match(h.content) && !closesEarly(first)
}

// InRecords reports whether JSON that begins with these two lines is a series of values, each
// of them an edge, and not one value that holds them all.
func InRecords(first, second []byte) bool {
	first = bytes.TrimSpace(first)
	end := endOfGroup(first)
	return end > 0 && (len(bytes.Trim(first[end:], ",; \t")) > 0 || !text.IsBlank(second))
}

// isOneGroup reports whether a line is what one pair of brackets holds, and perhaps a comma.
func isOneGroup(line []byte) bool {
	line = bytes.TrimSuffix(bytes.TrimSpace(line), []byte(","))
	return len(line) > 0 && endOfGroup(line) == len(line)
}

// closesEarly reports whether the first brackets of a line are followed by a name, as in a
// table whose names are lists.
func closesEarly(line []byte) bool {
	line = bytes.TrimSpace(line)
	end := endOfGroup(line)
	return line[0] == '[' && end > 0 && len(bytes.Trim(line[end:], ",; \t")) > 0
}

// endOfGroup returns where the bracket that a line begins with is closed, or 0.
func endOfGroup(line []byte) int {
	if !text.BeginsWith(line, "([{") {
		return 0
	}
	var nesting text.Nesting
	for i, c := range line {
		nesting.Pass(c)
		if nesting.Outside() {
			return i + 1
		}
	}
	return 0
}
