package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/text"
)

var (
	// usualMarks are tried first. Where two split equally many rows, the earlier wins.
	usualMarks = []string{"\t", ";", ",", Spaces}
	// rareMarks must split every row.
	rareMarks = slices.Concat([]string{"|"}, arrows, []string{"::"})
	// weakMarks are common within names, so they must also make names recur.
	weakMarks = []string{":", ">", "-"}
)

// A splitting is a syntax with what it makes of the excerpt.
type splitting struct {
	Syntax
	rows     []row // from the first that it splits
	top      []row // the first few that lie below any titles
	splits   int   // of the top rows, those that it splits cleanly in two or more
	from, to column
}

func (s splitting) splitsAll() bool { return s.splits == len(s.top) }
func (s splitting) recurs() bool    { return s.from.meets(s.to) }

// isDashedMatrix reports whether dashes stand among the entries of a matrix, and are no separator.
func (s splitting) isDashedMatrix() bool {
	isDashed := func(r row) bool { return slices.Contains(r.cells, "-") && Every(r.cells[1:], isEntry) }
	return breadth(s.top) > 2 && Every(s.top, isDashed) && !s.to.constant()
}

// isTitled reports whether the first row that s splits names the two ends.
func (s splitting) isTitled() bool {
	_, _, ok := EndTitles(s.rows[0].cells)
	return ok
}

// explainsMore reports whether s makes a header or an edge, like the rows below it, of a row
// that the other must pass over as a title.
func (s splitting) explainsMore(other splitting) bool {
	if len(s.rows) <= len(other.rows) {
		return false
	}
	isWider := s.Mark != Spaces && breadth(s.rows) > breadth(other.rows)
	_, _, usual := usualColumns(s.rows[0].cells)
	fits := breadth(s.rows) > 0 || usual && s.Mark != Spaces
	return fits && !other.isTitled() && (s.isTitled() || !other.recurs() && (s.recurs() || isWider))
}

// hides reports whether, in most rows, the other's mark lies within one of the two ends.
func (s splitting) hides(other splitting) bool {
	within := func(r row) bool {
		return strings.Contains(r.cell(0), other.Mark) || strings.Contains(r.cell(1), other.Mark)
	}
	return 2*howMany(s.rows, within) > len(s.rows)
}

func newSplitting(syntax Syntax, lines []line) splitting {
	const longest = 16 << 10 // of a line, which is enough to see its marks
	lines = slices.Clone(lines)
	for i, l := range lines {
		lines[i].text = l.text[:min(len(l.text), longest)]
	}
	s := splitting{Syntax: syntax, rows: syntax.rows(lines)}
	top := min(len(lines), topLines)
	titles := min(top/2, mostTitles)
	s.top = s.rows[titles:top]
	s.splits = howMany(s.top, splitsCleanly)
	for ; titles > 0 && len(s.rows[0].filled()) < 2; titles-- {
		s.rows = s.rows[1:]
	}
	s.from = columnOf(s.rows, 0)
	s.to = columnOf(s.rows, 1)
	return s
}

var tuple = text.Pattern(`\([^()]*,[^()]*\)|\[[^][]*,[^][]*\]`)

// split finds the best syntax with the given mark.
func (a *analysis) split(mark string) splitting {
	syntax := a.Syntax
	syntax.Mark = mark
	s := newSplitting(syntax, a.lines)

	// Keep tuples whole if most rows have some, or if only that gives all rows as many fields.
	mostlyTuples := 2*howMany(s.top, func(r row) bool { return tuple().Match(r.text) }) > len(s.top)
	if mostlyTuples || breadth(s.rows) == 0 {
		syntax.Brackets = true
		if whole := newSplitting(syntax, a.lines); mostlyTuples || breadth(whole.rows) >= 2 {
			s = whole
		}
	}
	if s.isArrow() && s.splitsAll() {
		syntax = s.Syntax
		syntax.Tail = true
		tailed := newSplitting(syntax, a.lines)
		isValue := func(r row) bool { return isNumber(r.cell(2)) || strings.HasPrefix(r.cell(2), "[") }
		if Every(tailed.top, isValue) && tailed.from.common(tailed.to) > s.from.common(s.to) {
			return tailed
		}
	}
	return s
}

var quoteAfterMark = text.Pattern(`[,;\t|] ?"`)

// splitsCleanly reports whether a row has two ends, and no sign of a cut in the wrong place.
func splitsCleanly(r row) bool {
	if len(r.filled()) < 2 {
		return false
	}
	from, to := r.cells[0], r.cells[1]
	endsInMark := strings.HasSuffix(from, ",") || strings.HasSuffix(from, ";") || strings.HasSuffix(from, ":")
	isMark := slices.ContainsFunc(slices.Concat(usualMarks, rareMarks, weakMarks), func(mark string) bool {
		return to != "" && to == strings.TrimSpace(mark)
	})
	withinQuotes := HasOddQuotes([]byte(from)) && quoteAfterMark().MatchString(from)
	withinDictionary := strings.Count(from, "{") > strings.Count(from, "}") && strings.Contains(from, ":")
	return !isMark && (r.beginsQuoted() || !endsInMark && !withinQuotes && !withinDictionary)
}

// chooseSyntax settles how lines fall into fields. If every row is wrapped, as in "{1, 2},", and
// the two columns have names in common only without the wrapping, that is stripped.
func (a *analysis) chooseSyntax() {
	bare := *a
	chosen := a.chooseMark()
	isWrapped := func(l line) bool { return len(bytes.Trim(l.text, wrapping)) < len(bytes.TrimSpace(l.text)) }
	if chosen.from.common(chosen.to) == 0 && Every(a.lines, isWrapped) {
		bare.Syntax.Wrapped = true
		if unwrapped := bare.chooseMark(); unwrapped.recurs() && breadth(unwrapped.rows) > 0 {
			chosen = unwrapped
			a.Doubts = bare.Doubts
		}
	}
	a.Syntax = chosen.Syntax
}

func (a *analysis) chooseMark() splitting {
	if a.opts.Delimiter != "" {
		return a.split(a.opts.Delimiter)
	}
	var all []splitting
	for _, mark := range usualMarks {
		s := a.split(mark)
		if Every(s.top, row.numbered) || s.isDashedMatrix() { // whatever the further columns hold
			return s
		}
		all = append(all, s)
	}
	best := all[len(all)-1]
	for _, s := range slices.Backward(all) {
		if s.splits > 0 && s.splits >= best.splits {
			best = s
		}
	}
	if best.splits == 0 { // the file is damaged, so go by its first row
		if i := slices.IndexFunc(all, func(s splitting) bool { return splitsCleanly(s.rows[0]) }); i >= 0 {
			best = all[i]
		}
	}
	for _, mark := range slices.Concat(rareMarks, weakMarks) {
		if !strings.Contains(string(a.lines[len(a.lines)-1].text), mark) {
			continue
		}
		if s := a.split(mark); !slices.Contains(weakMarks, mark) || s.recurs() {
			all = append(all, s)
		}
	}
	rivals := slices.DeleteFunc(all, func(s splitting) bool { return s.Mark == best.Mark || !s.splitsAll() })
	return a.weigh(best, rivals)
}

// weigh chooses between best, the usual mark that splits the most rows, and its rivals, which
// split every row. If best does too, a rival wins if it explains the first row as well, or if best
// gives two columns with no name in common, and the rival's mark lies within those names.
// A close call draws a warning.
func (a *analysis) weigh(best splitting, rivals []splitting) splitting {
	if len(rivals) == 0 {
		return best
	}
	if !best.splitsAll() {
		return rivals[0]
	}
	if i := slices.IndexFunc(rivals, func(s splitting) bool { return s.explainsMore(best) }); i >= 0 {
		return rivals[i]
	}
	rivals = slices.DeleteFunc(rivals, func(s splitting) bool { return best.isTitled() && best.explainsMore(s) })
	disjoint := best.from.common(best.to) == 0
	for _, rival := range rivals {
		evensRows := breadth(best.rows) == 0 && breadth(rival.rows) > 0 && slices.Contains(rareMarks, rival.Mark)
		mendsNames := rival.recurs() && best.Mark != "\t" && !slices.Contains(weakMarks, rival.Mark)
		if disjoint && best.hides(rival) && (evensRows || mendsNames) {
			a.doubtMark(rival, best)
			return rival
		}
	}
	for _, rival := range rivals {
		onlyRivalNumbers := rival.from.kind() == integers && best.from.kind() != integers
		isPlausible := rival.recurs() || onlyRivalNumbers || slices.Contains(rareMarks, rival.Mark)
		if disjoint && best.hides(rival) && isPlausible {
			a.doubtMark(best, rival)
			break
		}
	}
	return best
}

// doubtMark warns that the chosen syntax is not the only one.
func (a *analysis) doubtMark(chosen, other splitting) {
	example := chosen.rows[0]
	what := fmt.Sprintf("split at %s, not at %s: this row begins with %s and %s",
		chosen.Syntax, other.Syntax, text.Quote(example.cell(0)), text.Quote(example.cell(1)))
	a.doubt(example.number, what, fault.Choice{If: "that is wrong", Option: fault.Delimiter, Value: other.Mark})
}
