package cnf

import "github.com/twicesat/twicesat/internal/input/fault"

// replaceProjection projects as [ReadOptions.Show] says. That must come before the weights, the negation of
// a DNF and the multiplier, which all depend on what is shown.
func (p *parser) replaceProjection() error {
	f := p.f
	vars, err := p.chooseShown(f)
	if err != nil {
		return p.in.ErrorAt(0, err)
	}
	for _, v := range vars {
		if v < 1 || v > f.vars {
			return p.in.ErrorAt(0, fault.Newf("there is no variable %d to show; the formula has %d", v, f.vars))
		}
	}
	if p.showLine != 0 {
		p.in.Notef(p.showLine, "the file's projection is replaced")
	}
	if p.factor != nil {
		p.warn(p.factorLine, "the multiplier still applies, though it was made for the file's own projection")
	}
	f.shown = nil
	return f.Project(vars...)
}
