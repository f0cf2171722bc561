package parse

import (
	"cmp"
	"slices"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/store"
	"github.com/twicesat/twicesat/internal/input/text"
)

// labelsOrIDs returns a different name for each vertex: its label, unless it has none, or that
// is the label of another vertex too, or the id of one that goes by its id.
func (p *Parser) labelsOrIDs(labels []string) []string {
	names := make([]string, len(labels))
	owners := make(map[string][]int)
	for v, label := range labels {
		names[v] = label
		owners[label] = append(owners[label], v)
	}

	var unfit []string // labels whose owners must go by their ids
	repeated := ""
	for _, label := range labels {
		if label == "" || len(owners[label]) > 1 {
			unfit = append(unfit, label)
			repeated = cmp.Or(repeated, label)
		}
	}
	if repeated != "" {
		p.in.Notef(0, "nodes with the same label, such as %s, go by their ids", text.Quote(repeated))
	}
	for len(unfit) > 0 {
		label := unfit[0]
		unfit = unfit[1:]
		for _, v := range owners[label] {
			names[v] = p.g.Name(v)
			unfit = append(unfit, names[v])
		}
		delete(owners, label)
	}
	return names
}

// rename calls the vertices by the labels, if each has one of its own. With the option Names,
// it does so for those that have.
func (p *Parser) rename(labels []string) {
	p.declared = true
	switch {
	case len(labels) != p.g.Vertices:
	case p.opts.Names && slices.ContainsFunc(labels, func(label string) bool { return label != "" }):
		p.heed(fault.Names)
		p.setNames(p.labelsOrIDs(labels))
	case !slices.Contains(labels, ""):
		p.setNames(labels)
	}
}

// setNames gives each vertex a new name, unless two would have the same.
func (p *Parser) setNames(names []string) {
	var renamed store.Names
	for _, name := range names {
		if _, taken := renamed.Find([]byte(name)); taken {
			return
		}
		renamed.Add([]byte(name))
	}
	p.g.Names = renamed
}
