package cnf

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/text"
)

// annotations are the lines that say what to count. They may stand anywhere in the file,
// so they take effect at its end.
type annotations struct {
	kind     string // from "c t"
	kindLine int
	showLine int // the first that gives shown variables

	chooseShown func(*Formula) ([]int, error) // see ReadOptions.Show
}

// comment reads what follows a "c", in case it is not just a comment.
func (p *parser) comment(line []byte) error {
	first, afterFirst := text.Field(line)
	second, afterSecond := text.Field(afterFirst)
	_, afterThird := text.Field(afterSecond)
	isDirective := text.Is(first, "p") && !isProse(afterSecond)
	switch {
	case isDirective && text.Is(second, "weight"):
		return p.weight(afterSecond, complemented)
	case isDirective && text.Is(second, "show"):
		return p.show(afterSecond)
	case isDirective && text.Is(second, "optshow"):
		p.optLine = p.in.Line()
		return p.variables(afterSecond, &p.optShown)
	case isDirective && text.Is(second, "exist") && p.showLine != 0: // the variables that are not shown
	case text.Is(first, "p") && !likeRemark().Match(afterFirst):
		p.warn(p.in.Line(), `%s is read as a comment, as is any "c p" line that is not known`, text.Quote("c"+string(line)))
	case text.Is(first, "ind") && (len(second) == 0 || beginsNumbers(afterFirst)):
		return p.show(afterFirst)
	case text.Is(first, "t") && !likeSentence().Match(afterSecond):
		return p.parseKind(second, afterSecond)
	case text.Is(first, "weights") && beginsNumbers(afterFirst):
		return p.weightList(afterFirst)
	case text.Is(first, "must") && text.Is(second, "multiply") && beginsNumbers(afterThird):
		return p.parseMultiplier(afterSecond)
	case text.Is(first, "max") && isVariableList(afterFirst):
		return p.unsupported(`Max#SAT variables ("c max")`, "remove the line to count")
	default:
		p.doubtComment(line, likeAnnotation())
	}
	return nil
}

// isProse reports whether what follows a keyword is a sentence, or has a word and no closing 0.
func isProse(rest []byte) bool {
	if !bytes.ContainsFunc(rest, unicode.IsLetter) { // as on most lines, of which there may be many
		return false
	}
	return likeSentence().Match(rest) || !endsInZero(rest) && likeWord().Match(rest)
}

// beginsNumbers reports whether what follows a keyword is meant as its numbers.
func beginsNumbers(rest []byte) bool { return likeNumber().Match(rest) && !isProse(rest) }

// Other programs spell projections, weights and factors in ways that are comments here.
const (
	listOfVariables = `:?\s+[1-9][\d\s]*\s0\s*$`
	literalWeight   = `w(eights?)?:?\s+-?\d+\s+[-\d.][-+\d./e]*(\s+0)?\s*$`
	projection      = `(p|r|vp|(show|ind|proj|sampl)[a-z _-]*)` + listOfVariables + `|(p.?)?(show|projection):?\s+\d[\d\s]*$`
	numberAndProse  = `(ind|weights|must\s+multiply(\s+by)?)\s+[-+.]*\d`
	noNumber        = `ind\s.*\s0\s*$|must\s+multiply\s+by\s*\S*(\s+0)?\s*$`
	sentence        = `^\D*\s(the|is|are|of|for|that)\s`
)

var (
	likeAnnotation = text.Pattern(`(?i)^\s*(` + projection + `|` + literalWeight + `|` + numberAndProse + `|` + noNumber + `)`)
	// likeJoined is for what follows a "c" with no space between, as in "cr 1 2 0".
	likeJoined = text.Pattern(`(?i)^((p\s+)?[abd-z]+` + listOfVariables + `|(p\s+)?` + literalWeight + `)`)
	// likeRemark is for what follows "c p": no keyword, a header that was put aside, or a sentence.
	likeRemark = text.Pattern(`(?i)^\s*($|[^a-z\s]|(\w*[cd]nf|edge|col)\s)|` + sentence)
	// likeWord skips numbers other than 0, and then finds neither a number nor the "c" of a comment.
	likeWord     = text.Pattern(`(?i)^\s*(([-+.1-9]|0\S)\S*\s+)*([^-+.\d\sc]|c\S)`)
	likeSentence = text.Pattern(`(?i)` + sentence)
	likeNumber   = text.Pattern(`^\s*[-+.]*\d`)
)

// doubtComment warns of a comment that could be meant to change the count.
func (p *parser) doubtComment(afterC []byte, doubtful *regexp.Regexp) {
	if doubtful.Match(afterC) {
		const doubt = `%s is read as a comment; a projection is written "c p show", and a weight "c p weight"`
		p.warn(p.in.Line(), doubt, text.Quote("c"+string(afterC)))
	}
}

func isVariableList(line []byte) bool {
	return len(bytes.Trim(line, "0123456789 \t")) == 0 && endsInZero(line)
}

func endsInZero(line []byte) bool { return bytes.HasSuffix(bytes.TrimSpace(line), []byte(" 0")) }

func (p *parser) parseKind(field, rest []byte) error {
	kind := strings.Replace(string(bytes.ToLower(field)), "wpmc", "pwmc", 1) // as Ganak spells it
	if !slices.Contains([]string{"mc", "pmc", "wmc", "pwmc"}, kind) {
		if !text.IsBlank(rest) || !strings.Contains(kind, "mc") {
			return nil // prose, such as "c t = 5"
		}
		const unknown = "the count type %s is not supported; expected mc, pmc, wmc or pwmc"
		return p.in.Here(fault.Unsupportedf(unknown, text.Quote(field)))
	}
	if p.kind != "" && p.kind != kind {
		return p.in.Errorf(`"c t %s" contradicts "c t %s" on line %d`, kind, p.kind, p.kindLine)
	}
	p.kind = kind
	p.kindLine = p.in.Line()
	return nil
}

func (p *parser) show(piece []byte) error {
	p.showLine = cmp.Or(p.showLine, p.in.Line())
	return p.variables(piece, &p.f.shown)
}

// variables adds a list of variables to a set, from the list's first piece on.
func (p *parser) variables(piece []byte, set *[]int) error {
	for more := true; more; piece, more = p.in.More() {
		for field, rest := text.Field(piece); len(field) > 0; field, rest = text.Field(rest) {
			l, err := p.literal(field)
			switch {
			case err != nil:
				return err
			case l < 0:
				return p.in.Errorf("expected a variable to show, found the negative literal %d", l)
			case l == 0:
				return p.end(rest)
			}
			p.name(l.Var())
			*set = addVariable(*set, l.Var())
		}
	}
	return nil
}

// addVariable drops the repeats whenever the slice is full, so they take no memory.
func addVariable(set []int, v int) []int {
	if len(set) == cap(set) {
		const leastRoom = 256
		slices.Sort(set)
		set = slices.Compact(set)
		set = slices.Grow(set, max(len(set), leastRoom))
	}
	return append(set, v)
}

// end checks that the rest of a line is no more than a closing 0 and a comment.
func (p *parser) end(rest []byte) error {
	if field, after := text.Field(rest); string(field) == "0" {
		rest = after
	}
	if text.IsBlank(rest) {
		rest, _ = p.in.More()
	}
	if field, _ := text.Field(rest); text.Is(field, "c") {
		return nil
	}
	return p.in.End(rest)
}

// annotate gives the formula its projection and weights.
func (p *parser) annotate() error {
	f := p.f
	f.projected = p.showLine != 0 || p.header.dialect == "pcnf"
	f.weights().Apply = len(p.given) > 0
	if p.kind != "" {
		f.projected = strings.Contains(p.kind, "p")
		f.weights().Apply = strings.Contains(p.kind, "w")
	}
	shown := len(f.Shown())
	const overruled = `the %s do not apply, because of "c t %s" on line %d`
	switch {
	case p.chooseShown != nil:
		if err := p.replaceProjection(); err != nil {
			return err
		}
	case p.showLine != 0 && p.optLine != 0 && p.factor != nil: // Arjun always writes all three
		p.projectAsArjun()
	case f.projected && p.showLine == 0:
		p.warn(max(p.kindLine, p.header.line), "a projected count with no shown variable is 0 or 1")
	case !f.projected && p.showLine != 0 && shown < f.vars:
		p.warn(p.showLine, overruled+"; Ganak would project on them", "shown variables", p.kind, p.kindLine)
	case p.header.shown >= 0 && p.header.shown != shown:
		p.warn(p.header.line, "the header's fifth field is %d, but the file shows %s",
			p.header.shown, text.Count(shown, "variable"))
	case p.optLine != 0 && p.showLine == 0:
		p.warn(p.optLine, `"c p optshow" gives no projection without "c p show"`)
	}
	if !f.projected {
		f.shown = nil
	}
	if len(p.given) == 0 {
		return nil
	}
	if !f.Weighted() {
		p.warn(p.given[0].line, overruled, "weights", p.kind, p.kindLine)
		*f.weights() = store.Weights[Lit]{}
		return nil
	}
	return p.finishWeights()
}
