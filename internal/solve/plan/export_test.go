package plan

import (
	"slices"
	"sync"
	"testing"
)

var engineNames = map[*engine]string{
	elimination: "elimination", estimation: "estimation", counting: "counting", refusal: "refusal",
	branching: "branching", gini: "gini", byCounts: "byCounts",
	popping: "popping", weightedPopping: "weightedPopping", junctionTree: "junctionTree",
	bracketing: "bracketing", compiling: "compiling",
	cheapSubtraction: "cheapSubtraction", subtraction: "subtraction", karpLuby: "karpLuby",
}

// Complements is the table of that question.
var Complements = complements

// Engines returns the names of the engines that can answer a question.
func (q *Question) Engines() (names []string) {
	for _, s := range slices.Concat(q.first, q.quick, q.slow, q.whole) {
		if s.engine != refusal {
			names = append(names, engineNames[s.engine])
		}
	}
	return names
}

// Watch tells answered the name of each engine that takes a component, until the test ends. The engines that
// are named take none with heavy variables, so that later ones get a turn. No other test may run meanwhile.
func Watch(t *testing.T, notForHeavy []string, answered func(name string)) {
	var mu sync.Mutex
	for e, name := range engineNames {
		try := e.try
		t.Cleanup(func() { e.try = try })
		e.try = func(p *planner, offered []*Component, allow allowance) error {
			if slices.Contains(notForHeavy, name) {
				offered = slices.DeleteFunc(slices.Clone(offered), func(c *Component) bool { return c.heavy > 0 })
			}
			if len(offered) == 0 {
				return nil
			}
			err := try(p, offered, allow)
			if slices.ContainsFunc(offered, func(c *Component) bool { return c.Engine != "" }) {
				mu.Lock()
				defer mu.Unlock()
				answered(name)
			}
			return err
		}
	}
}
