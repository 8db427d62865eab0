package horn

import (
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// breadthFirst explores the tree level by level, so every answer is found in the end.
//
// A goal that is a variant of one above it can succeed only if that one has a
// shorter success. So it waits until there is an answer; and if only such goals
// remain, there will never be one. That is the evidence for infinite failure.
func (s *search) breadthFirst(next transitions) {
	var (
		frontier levels
		waiting  []*state
		loops    = loopCheck{allowance: 100_000}
	)
	reach := func(st *state) {
		s.job.Meter.Hold(stateBytes)
		var repeats *state
		if st.end() == trace.Open && s.answers.Len() == 0 {
			repeats = loops.repeated(s, st)
		}
		s.round = st.depth
		s.visit(st, repeats)
		switch {
		case repeats != nil:
			waiting = append(waiting, st)
		case st.end() == trace.Open:
			frontier.push(st)
		case st.end() == trace.Succeeded:
			for _, w := range waiting {
				frontier.push(w)
			}
			waiting = nil
		}
	}
	root, goals := s.query.roots(s.job.Meter)
	if root.fork {
		s.visit(root, nil)
	}
	for _, st := range goals {
		reach(st)
	}
	if root.fork {
		s.streams.exhausted(root.stream)
	}
	for st := frontier.pop(); st != nil; st = frontier.pop() {
		stuck := true
		for child := range next(st) {
			stuck = false
			reach(child)
		}
		if stuck {
			reach(st.failure())
		}
		s.streams.exhausted(st.stream)
	}
	s.finish(len(waiting) > 0)
}

// levels is a queue that gives out the shallowest state first.
type levels struct {
	byDepth [][]*state
	lowest  int
}

func (l *levels) push(st *state) {
	for len(l.byDepth) <= st.depth {
		l.byDepth = append(l.byDepth, nil)
	}
	l.byDepth[st.depth], l.lowest = append(l.byDepth[st.depth], st), min(l.lowest, st.depth)
}

func (l *levels) pop() *state {
	for ; l.lowest < len(l.byDepth); l.lowest++ {
		if level := l.byDepth[l.lowest]; len(level) > 0 {
			l.byDepth[l.lowest] = level[1:]
			return level[0]
		}
		l.byDepth[l.lowest] = nil
	}
	return nil
}

// A loopCheck looks for an ancestor with a variant of a state's goal, at a cost
// that is constant on average. It tries the nearest ancestors, and the landmark:
// the last ancestor whose depth is a power of two, which catches a cycle of any
// length (Brent's method). A loop that it misses leaves the verdict unknown.
type loopCheck struct {
	allowance int // comparisons of nodes that it may still make
}

const (
	nearAncestors    = 32
	allowancePerStep = 100
)

func (l *loopCheck) repeated(s *search, st *state) *state {
	l.allowance += allowancePerStep
	if st.parent == nil || st.chosen {
		return nil
	}
	st.landmark = st.parent.landmark
	if st.parent.depth&(st.parent.depth-1) == 0 {
		st.landmark = st.parent
	}
	if st.depth-st.landmark.depth > nearAncestors && l.same(s, st, st.landmark) {
		return st.landmark
	}
	for a := st.parent; a != nil && st.depth-a.depth <= nearAncestors; a = a.parent {
		if l.same(s, st, a) {
			return a
		}
	}
	return nil
}

func (l *loopCheck) same(s *search, a, b *state) bool {
	if a.size != b.size || l.allowance <= 0 {
		return false
	}
	r := term.Renaming{Left: a.subst, Right: b.subst, MaxVisits: l.allowance}
	defer func() { l.allowance -= r.Visits }()
	for i := range a.queue {
		if !r.Extend(s.job.Meter, a.queue[i].atom, b.queue[i].atom) {
			return false
		}
	}
	return true
}
