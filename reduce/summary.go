package reduce

import (
	"context"

	"github.com/twicesat/twicesat/internal/solve/clausegraph"
	"github.com/twicesat/twicesat/internal/solve/kernel"
)

// A Summary describes an instance. If it is not satisfiable, the other fields are 0.
//
// The nine kinds of variable (Oriented to Hidden, Heavy, Equivalent and Defined) add
// up to all the variables of the formula. Beyond Twice-SAT, a hidden variable that
// stays in the instance is of the kind that it would be if it were shown.
type Summary struct {
	Satisfiable bool `json:"satisfiable"`

	Oriented int `json:"oriented"`  // variables that occur twice, with opposite signs
	SameSign int `json:"same_sign"` // that occur twice, with one sign
	Private  int `json:"private"`   // that occur once
	Unused   int `json:"unused"`    // that occur in no clause that is left
	Fixed    int `json:"fixed"`     // that were found to have one value in every solution
	Hidden   int `json:"hidden"`    // that the projection does not show, and that are gone

	Clauses    int `json:"reduced_clauses"` // the clauses of the clause graph
	Components int `json:"components"`      // its connected components

	// The kernel is what is left to count once clauses with fewer than three
	// neighbours are summed out and parallel edges merged.
	KernelClauses int `json:"kernel_clauses"`
	KernelEdges   int `json:"kernel_edges"`

	// The rest is 0 for a Twice-SAT formula.
	Heavy          int `json:"heavy"`           // variables that are vertices, even after simplification
	Unresolved     int `json:"unresolved"`      // of those, the hidden ones that the shown may not define
	Equivalent     int `json:"equivalent"`      // variables replaced by a literal that they always equal
	Defined        int `json:"defined"`         // variables replaced by their gates
	RemovedClauses int `json:"removed_clauses"` // by how many simplification lessened the clauses
}

// Summary describes the instance, in time linear in its size.
func (in *Instance) Summary() Summary {
	r := in.reduction()
	if r.Unsatisfiable {
		return Summary{}
	}
	var states [clausegraph.NumStates]int
	for _, state := range r.States {
		states[state]++
	}
	unresolved := 0
	for _, heavy := range r.Heavy {
		if heavy.Hidden {
			unresolved++
		}
	}
	shape := in.inside().Shape
	if shape == nil {
		k, _ := kernel.New(context.Background(), r) // the only error is the context's
		shape = new(k.Shape(len(k.Components())))
	}
	return Summary{
		Satisfiable:    true,
		Oriented:       r.Edges[clausegraph.Oriented],
		SameSign:       r.Edges[clausegraph.SameSign],
		Private:        r.Edges[clausegraph.Private],
		Unused:         states[clausegraph.Free] + r.Unnumbered,
		Fixed:          states[clausegraph.True] + states[clausegraph.False],
		Hidden:         states[clausegraph.Hidden] + r.NumVars - r.Vars - r.Unnumbered,
		Clauses:        int(r.Clauses()),
		Components:     shape.Components,
		KernelClauses:  shape.Clauses,
		KernelEdges:    shape.Edges,
		Heavy:          len(r.Heavy),
		Unresolved:     unresolved,
		Equivalent:     states[clausegraph.Equal],
		Defined:        states[clausegraph.Defined],
		RemovedClauses: r.RemovedClauses,
	}
}
