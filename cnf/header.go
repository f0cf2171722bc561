package cnf

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/twicesat/twicesat/internal/base/limit"
	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/text"
)

// A header is the "p" line.
type header struct {
	line          int    // 0 until it is seen
	dialect       string // one of the form's
	vars, clauses int
	shown         int // the optional fifth field, or -1
}

// parseHeader reads what follows the "p".
func (p *parser) parseHeader(line []byte) error {
	if len(p.f.lines) > 0 && p.header.line == 0 {
		return p.in.Errorf("the header comes after the first %s, on line %d", p.form.unit, p.f.lines[0].line)
	}
	const required = 3 // the dialect and two sizes; a comment may follow
	var fields [required + 2][]byte
	var comment []byte
	for i := range fields {
		field, rest := text.Field(line)
		if i >= required && text.Is(field, "c") {
			comment = rest
			break
		}
		fields[i] = field
		line = rest
	}
	dialect, shown, extra := string(bytes.ToLower(fields[0])), fields[3], fields[4]
	switch {
	case !slices.Contains(p.form.dialects, dialect):
		const expected = "expected %s, found the format %s"
		return p.in.Here(fault.Unsupportedf(expected, p.form.header, text.Quote(fields[0])))
	case dialect == "wcnf" && len(shown) > 0:
		return p.maxSAT()
	case dialect == "wcnf" && p.cachetLine != 0:
		return p.in.Errorf(`the header "p wcnf" comes after the first weight, on line %d`, p.cachetLine)
	case len(extra) > 0:
		return p.in.Errorf("unexpected %s at the end of the header", text.Quote(extra))
	}
	h := header{line: cmp.Or(p.header.line, p.in.Line()), dialect: dialect, shown: -1}
	var badVars, badClauses, badShown error
	h.vars, badVars = p.in.Size(fields[1], "variables", limit.Items)
	h.clauses, badClauses = p.in.Size(fields[2], p.form.unit+"s", limit.Items)
	if len(shown) > 0 {
		h.shown, badShown = p.in.Size(shown, "shown variables", limit.Items)
	}
	if err := cmp.Or(badVars, badClauses, badShown); err != nil {
		return err
	}
	if p.header.line != 0 && (h != p.header || len(p.f.lines) > 0) {
		return p.in.Errorf("a second header; the first is on line %d", p.header.line)
	}
	p.header = h
	return p.comment(comment)
}

// checkBody closes the last clause, and holds the body against the header.
func (p *parser) checkBody() error {
	f, h := p.f, p.header
	switch {
	case p.in.Err() != nil:
		return p.in.Err()
	case h.line == 0 && len(f.lines) == 0:
		return p.in.Errorf("the input is empty: it has no header %s and no %s", p.form.header, p.form.unit)
	case h.dialect == "wcnf" && len(p.given) == 0 && p.kind == "":
		const maxSAT = `"p wcnf" without a "w" line is MaxSAT, which is not supported; only literals can be weighted`
		return p.in.ErrorAt(h.line, fault.Unsupportedf(maxSAT))
	}
	if p.clauseLine != 0 {
		f.ends = append(f.ends, int32(len(f.lits)))
		isRisky := len(f.ends) < h.clauses // it may be several, which all lack their 0
		err := p.tolerate(isRisky, p.clauseLine, "%s %d, the last, is not closed by 0", p.form.unit, len(f.ends))
		if err != nil {
			return err
		}
	}
	if h.line == 0 {
		missing := "no header %s above the first %s"
		isRisky := p.form == conjunctive && f.couldBeMaxSAT()
		if isRisky {
			missing += ", so the number that begins each may be a weight of MaxSAT"
		}
		return p.tolerate(isRisky, f.lines[0].line, missing, p.form.header, p.form.unit)
	}
	if f.vars > h.vars {
		const above = "variable %d is above the %d that the header declares"
		if err := p.in.Tolerate(p.lenient, p.topLine, above, f.vars, h.vars); err != nil {
			return err
		}
	}
	return p.checkClauses()
}

// tolerate is Tolerate, but where lenient reading risks a misread it warns, and is not advised.
func (p *parser) tolerate(isRisky bool, line int, what string, args ...any) error {
	switch {
	case !isRisky:
		return p.in.Tolerate(p.lenient, line, what, args...)
	case !p.lenient:
		return p.in.ErrorAt(line, &fault.Cause{Kind: fault.ErrStrict, Text: fmt.Sprintf(what, args...)})
	}
	p.warn(line, what+"; read as it is", args...)
	return nil
}

// couldBeMaxSAT reports whether there are several clauses, and each could be a weight and literals.
func (f *Formula) couldBeMaxSAT() bool {
	for i := range f.NumClauses() {
		if clause := f.Clause(i); len(clause) < 2 || clause[0] < 0 {
			return false
		}
	}
	return f.NumClauses() > 1
}

// checkClauses accepts more clauses than were declared, since people append evidence to a
// formula. Fewer are the mark of a file that was cut short.
func (p *parser) checkClauses() error {
	const mismatch = "the header declares %s, but the file has %d"
	declared, found := text.Count(p.header.clauses, p.form.unit), len(p.f.ends)
	switch {
	case found == p.header.clauses:
	case found < p.header.clauses || p.lenient:
		return p.in.Tolerate(p.lenient, p.header.line, mismatch, declared, found)
	default:
		p.warn(p.header.line, mismatch+"; all of them count", declared, found)
	}
	return nil
}
