package cnf

import (
	"bytes"
	"errors"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/scan"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A parser reads DIMACS into a formula.
type parser struct {
	in      *scan.Reader
	form    *form
	lenient bool
	f       *Formula

	header     header
	clauseLine int // where the open clause began, or 0 if none is open
	topLine    int // where the highest variable so far was first named

	warned  map[string]bool // the doubts so far
	namings map[int]naming  // of each variable; nil unless names are wanted
	annotations
	weighing
	arjun
}

// errEnd is how a line ends the input.
var errEnd = errors.New("end of input")

func (p *parser) parse() error {
	for line, ok := p.in.NextPiece(); ok; line, ok = p.in.NextPiece() {
		err := p.line(line)
		if err == errEnd {
			p.doubtRest()
			break
		}
		if err != nil {
			return err
		}
	}
	if err := p.checkBody(); err != nil {
		return err
	}
	f := p.f
	f.vars = max(f.vars, p.header.vars)
	f.lines = append(f.lines, lineRun{clause: len(f.ends)}) // clauses added later have no line
	if p.namings != nil {
		p.finishNames()
	}
	if err := p.annotate(); err != nil {
		return err
	}
	if p.form == disjunctive {
		f.negate()
	}
	return p.multiply()
}

// doubtRest warns if a clause, a projection or a weight could follow the line that ends the input.
func (p *parser) doubtRest() {
	end := p.in.Line()
	for line, ok := p.in.NextPiece(); ok; line, ok = p.in.NextPiece() {
		if likeContent().Match(line) {
			p.warn(p.in.Line(), `skipped %s, since "%%" on line %d ends the input`, text.Quote(line), end)
			return
		}
	}
}

var likeContent = text.Pattern(`^\s*(c\s+(p\s+\w+|ind|weights|MUST MULTIPLY BY)\s+|w\s+|vp\s+)?[-+]?[\d.]*[1-9][-+*\d\s./e]*$`)

var noBreakSpace = []byte("\u00a0")

func (p *parser) line(line []byte) error {
	line = text.TrimLeft(line)
	beginsWithWord := len(line) > 0 && (line[0] >= 'A' || line[0] == '%')
	if !beginsWithWord {
		return p.clauses(line)
	}
	if rest, ok := bytes.CutPrefix(line, []byte("c p weight ")); ok && !isProse(rest) { // a short cut, as there may be many
		return p.weight(rest, complemented)
	}
	// A no-break space would make a projection look like a plain comment.
	if text.BeginsWith(line, "cC") && bytes.Contains(line, noBreakSpace) {
		line = bytes.ReplaceAll(line, noBreakSpace, []byte(" "))
	}
	first, rest := text.Field(line)
	begun := p.header.line != 0 || len(p.f.lines) > 0
	switch {
	case first[0] == '%' && begun:
		return errEnd
	case text.Is(first, "c"):
		if p.namings != nil {
			p.nameComment(rest)
		}
		return p.comment(rest)
	case first[0] == 'c' || first[0] == 'C':
		p.doubtComment(line[1:], likeJoined())
		return nil
	case text.Is(first, "p"):
		return p.parseHeader(rest)
	case text.Is(first, "vp"):
		return p.show(rest)
	case text.Is(first, "w") && p.header.dialect == "wcnf":
		return p.weight(rest, alone)
	case text.Is(first, "w"):
		return p.weight(rest, cachet)
	case text.Is(first, "a"), text.Is(first, "e"):
		return p.unsupported("QDIMACS quantifiers", `to count the values of some variables, list those after "c p show"`)
	case text.Is(first, "h"):
		return p.maxSAT()
	case first[0] == 'x' || first[0] == 'X':
		return p.unsupported("XOR clauses", "encode them as ordinary clauses")
	}
	return p.in.Errorf("expected a %s, a comment or the header, found %s", p.form.unit, text.Quote(first))
}

// warn reports a doubt that could change the count, at the first line that raises it.
func (p *parser) warn(line int, doubt string, args ...any) {
	if !p.warned[doubt] {
		p.warned[doubt] = true
		p.in.Warn(line, fault.Newf(doubt, args...))
	}
}

func (p *parser) unsupported(what, remedy string) error {
	return p.in.Here(fault.Unsupportedf("%s are not supported; %s", what, remedy))
}

func (p *parser) maxSAT() error {
	return p.unsupported("MaxSAT clause weights", "only literals can be weighted")
}

// clauses reads a line of clauses, from its first piece on. It is the reader's hot loop, so
// it parses the common field itself and leaves the others to literal.
func (p *parser) clauses(piece []byte) error {
	f := p.f
	for more := true; more; piece, more = p.in.More() {
		for i := 0; i < len(piece); i++ {
			if piece[i] == ' ' {
				continue
			}
			start := i
			sign := 1
			if piece[i] == '-' {
				sign = -1
				i++
			}
			v := 0
			for ; i < len(piece) && piece[i]-'0' <= 9 && v <= limit.Items; i++ {
				v = 10*v + int(piece[i]-'0')
			}
			l := Lit(sign * v)

			// The field is uncommon if it goes on, is too large, or is a sign without a variable.
			if i < len(piece) && piece[i] != ' ' && piece[i] != '\t' ||
				v > limit.Items ||
				v == 0 && piece[start] != '0' {
				field, rest := text.Field(piece[start:])
				if len(field) == 0 {
					break
				}
				if text.Is(field, "c") {
					return p.trailingComment(rest)
				}
				var err error
				l, err = p.literal(field)
				if err != nil {
					return err
				}
				v = l.Var()
				i = len(piece) - len(rest)
			}

			if p.clauseLine == 0 {
				if err := p.beginClause(); err != nil {
					return err
				}
			}
			if l == 0 {
				if len(f.ends) == cap(f.ends) {
					f.ends = store.Regrown(f.ends, p.roomFor(len(f.ends)))
				}
				f.ends = append(f.ends, int32(len(f.lits)))
				p.clauseLine = 0
				continue
			}
			if len(f.lits) == cap(f.lits) {
				if len(f.lits) == limit.Literals {
					return p.in.Here(checkSize(0, len(f.lits)+1))
				}
				f.lits = store.Regrown(f.lits, min(p.roomFor(len(f.lits)), limit.Literals))
			}
			p.name(v)
			f.lits = append(f.lits, l)
		}
	}
	return nil
}

// roomFor returns the next capacity of a slice that the clauses so far have filled to the given
// length. Memory must follow the body, so the header is believed only within a factor of that length.
func (p *parser) roomFor(length int) int {
	const mostTrust, margin = 4, 1.03
	growth := float64(p.header.clauses) / float64(len(p.f.ends)+1)
	switch {
	case growth < 1 || growth > 2*mostTrust:
		return 2*length + 16
	case growth > mostTrust:
		growth /= mostTrust
	}
	return int(float64(length)*max(margin*growth, 1.25)) + 16
}

// trailingComment reads a comment that follows clauses. On a long line, its first words may
// lie in the next piece.
func (p *parser) trailingComment(rest []byte) error {
	joined := append([]byte(nil), rest...)
	next, _ := p.in.More()
	return p.comment(append(joined, next...))
}

// literal parses a field that must be a literal or 0.
func (p *parser) literal(field []byte) (Lit, error) {
	n, ok := text.Int(field)
	if !ok || n == 0 && field[0] == '-' {
		return 0, p.in.Errorf("expected a literal, found %s", text.Quote(field))
	}
	if Lit(n).Var() > limit.Items {
		const past = "literal %s is past the limit of %d variables"
		return 0, p.in.Here(fault.Limitf(past, text.Quote(field), limit.Items))
	}
	return Lit(n), nil
}

// name records that the current line names variable v.
func (p *parser) name(v int) {
	if v > p.f.vars {
		p.f.vars = v
		p.topLine = p.in.Line()
	}
}

func (p *parser) beginClause() error {
	f := p.f
	here := lineRun{clause: len(f.ends), line: p.in.Line()}
	p.clauseLine = here.line
	if here.clause == limit.Items {
		return p.in.Here(checkSize(here.clause+1, 0))
	}
	if here.clause > 0 {
		run := f.lines[len(f.lines)-1]
		if here.line-run.line != here.clause-run.clause {
			f.lines = append(f.lines, here)
		}
		return nil
	}
	f.lines = append(f.lines, here)
	return nil
}
