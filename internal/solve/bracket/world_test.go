package bracket

import (
	"testing"

	"github.com/twicesat/twicesat/cnf"
	"github.com/twicesat/twicesat/internal/arith/chance"
	"github.com/twicesat/twicesat/internal/arith/xfloat"
	"github.com/twicesat/twicesat/internal/solve/kernel"
	"github.com/twicesat/twicesat/internal/testkit/oracle"
	"github.com/twicesat/twicesat/internal/testkit/specimen"
)

// A subject is a kernel with its layout. Brute force on it knows nothing of trees.
type subject struct {
	*kernel.Kernel
	values kernel.Values[xfloat.Float]
	layout *Layout
	places []Place
	worlds []world
}

// A world is a state for every matrix. No clause need be satisfied.
type world struct {
	weight xfloat.Float
	arcs   uint64 // those that hit their near vertex
	own    uint64 // the clauses that their own matrix hits, and the heavy variables that are true
}

func newSubject(t testing.TB, f *cnf.Formula) *subject {
	r, _ := specimen.Link(f)
	s := &subject{Kernel: oracle.Must(kernel.New(t.Context(), r))}
	s.values = oracle.Must(s.Approximate(t.Context()))
	var err error
	s.layout, s.places, err = NewLayout(t.Context(), s.Kernel, s.values, specimen.Upto(s.Vertices()), 1)
	oracle.Check(err)
	return s
}

// smallSubject is that of a small specimen, with its worlds.
func smallSubject(t testing.TB, seed int) *subject {
	s := newSubject(t, specimen.Small(seed))
	s.worlds = []world{{weight: xfloat.New(1)}}
	for v := range s.Vertices() {
		s.branch(s.Own[v], func(w *world, near, _ uint64) bool {
			w.own |= near << v
			return true
		})
	}
	for v := range s.Clauses() {
		for i := s.Start[v]; i < s.Start[v+1]; i++ {
			if a := s.Arcs[i]; a.To > v {
				s.branch(a.Expr, func(w *world, near, far uint64) bool {
					w.arcs |= near<<i | far<<a.Back
					return !s.IsHeavy(a.To) || w.own>>a.To&1 == far
				})
			}
		}
	}
	return s
}

// branch splits each world by the states of a matrix that set accepts.
func (s *subject) branch(t kernel.Expr, set func(w *world, near, far uint64) bool) {
	var worlds []world
	weights := s.values.Of(t)
	for _, old := range s.worlds {
		for state := range uint64(4) {
			w := old
			w.weight = w.weight.Mul(weights[state>>1][state&1])
			if !w.weight.IsZero() && set(&w, state>>1, state&1) {
				worlds = append(worlds, w)
			}
		}
	}
	s.worlds = worlds
}

func (s *subject) arcsOf(v int32) uint64 { return 1<<s.Start[v+1] - 1<<s.Start[v] }

// A condition picks some worlds.
type condition struct {
	inForce     uint64 // clauses
	missed      uint64 // arcs
	fixed, true uint64 // heavy variables
}

// chance returns that of clause v to be satisfied without the given arcs, or of variable v to be true.
func (s *subject) chance(v int32, without uint64, given condition) (c chance.Chance, possible bool) {
	return s.chanceOf(func(w world) bool { return w.own>>v&1 == 1 || w.arcs&s.arcsOf(v)&^without != 0 }, given)
}

// chanceOfArc returns that of an arc to hit its near clause.
func (s *subject) chanceOfArc(i int32, given condition) (c chance.Chance, possible bool) {
	return s.chanceOf(func(w world) bool { return w.arcs>>i&1 == 1 }, given)
}

func (s *subject) chanceOf(event func(world) bool, given condition) (c chance.Chance, possible bool) {
	var yes, all xfloat.Float
	for _, w := range s.worlds {
		holds := w.arcs&given.missed == 0 && w.own&given.fixed == given.true
		for c := int32(0); holds && c < s.Clauses(); c++ {
			holds = given.inForce>>c&1 == 0 || w.own>>c&1 == 1 || w.arcs&s.arcsOf(c) != 0
		}
		if !holds {
			continue
		}
		all = all.Add(w.weight)
		if event(w) {
			yes = yes.Add(w.weight)
		}
	}
	return chance.Of(yes, all), !all.IsZero()
}

// A solvedQuestion is a question with its true answer.
type solvedQuestion struct {
	Question
	answer chance.Chance
}

// solvedQuestions returns the questions about v of counting and, if wanted, those of marginals.
func (s *subject) solvedQuestions(v int32, withOmissions bool) (list []solvedQuestion) {
	add := func(q Question, without uint64, given condition) {
		if answer, possible := s.chance(v, without, given); possible {
			list = append(list, solvedQuestion{q, answer})
		}
	}
	p, others := s.places[v], (uint64(1)<<s.Clauses()-1)&^(1<<v)
	add(GivenAll(p), 0, condition{inForce: others})
	if s.IsHeavy(v) {
		return list
	}
	var earlier uint64
	for c := range s.Clauses() {
		if s.places[c] < p {
			earlier |= 1 << c
		}
	}
	add(GivenEarlier(p), 0, condition{inForce: earlier})
	for i := s.Start[v]; i < s.Start[v+1] && withOmissions; i++ {
		if to := s.Arcs[i].To; !s.IsHeavy(to) {
			add(GivenMiss(p, s.places[to]), 0, condition{inForce: others, missed: 1 << i})
			add(Without(p, s.places[to]), 1<<i, condition{inForce: others &^ (1 << to)})
		}
	}
	return list
}
