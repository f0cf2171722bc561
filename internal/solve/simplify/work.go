package simplify

import "math"

func (s *simplifier) spend(work int) {
	s.work += int64(work)
	s.watch.Add(work)
}

// spent reports whether the work has passed its limit, or the context has ended.
func (s *simplifier) spent() bool {
	// Places in the lists must stay within 32 bits.
	isFull := len(s.index.items) > math.MaxInt32/2
	return s.watch.Ended() || s.work > s.limit || isFull
}

// within runs a step with at most the given work.
func (s *simplifier) within(allowance int64, step func()) {
	limit := s.limit
	s.limit = min(limit, s.work+allowance)
	step()
	s.limit = limit
}
