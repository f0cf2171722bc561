package catalog

import (
	"bytes"
	"strings"

	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/parse"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A signature is a test of the start of an input, which holds only for inputs in one format.

func begins(pattern string) func(*head) bool {
	re := text.Pattern(pattern)
	return func(h *head) bool { return re().Match(h.start) }
}

func beginsAfterComments(pattern string) func(*head) bool {
	re := text.Pattern(pattern)
	return func(h *head) bool { return re().Match(h.content) }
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
	mark, ok = parse.Problems[word]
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

func declaresDNF(h *head) bool { return h.hasSizes() && h.problem[1] == format.DNF }

// declaresCNF holds for an unknown "p" line too, which the reader of formulas then names.
func declaresCNF(h *head) bool {
	if _, isGraph := h.graphProblem(); isGraph || declaresDNF(h) || h.problem == nil || h.problem[0] != "p" {
		return false
	}
	if strings.Contains(h.problem[1], "cnf") {
		return !bytes.HasPrefix(h.start, []byte(format.ListComment+"\n"))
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
		return table.Every(h.rows, isOneGroup)
	}
	return jsonStart().Match(h.content) && !closesEarly(first)
}

// isOneGroup reports whether a line is what one pair of brackets holds, and perhaps a comma.
func isOneGroup(line []byte) bool {
	line = bytes.TrimSuffix(bytes.TrimSpace(line), []byte(","))
	return len(line) > 0 && table.EndOfGroup(line) == len(line)
}

// closesEarly reports whether the first brackets of a line are followed by a name, as in a
// table whose names are lists.
func closesEarly(line []byte) bool {
	line = bytes.TrimSpace(line)
	end := table.EndOfGroup(line)
	return line[0] == '[' && end > 0 && len(bytes.Trim(line[end:], ",; \t")) > 0
}
