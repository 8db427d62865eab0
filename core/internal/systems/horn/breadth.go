package horn

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// The verdicts on a query (Section 4.2).
const (
	Success         = "success"
	FiniteFailure   = "finite-failure"
	InfiniteFailure = "infinite-failure"
	Unknown         = "unknown"
)

// A SearchRecorder is told of each step of a search.
type SearchRecorder interface {
	// Reached tells of a new state. repeats is an ancestor with a variant of its goal, or nil.
	Reached(s, repeats *State)
	// Expanded says that all the children of s have been reached.
	Expanded(s *State)
}

// A BreadthFirstRecorder is told of each step of [BreadthFirst].
type BreadthFirstRecorder interface {
	SearchRecorder
	// Refuted says, at most once, that the query fails infinitely. The search goes on all the same.
	Refuted(e *Evidence)
}

// BreadthFirst explores the tree of a query level by level, so every answer is found
// in the end. It returns the verdict. The recorder may be nil.
//
// A goal that is a variant of one above it can succeed only if that one has a
// shorter success. So it waits until there is an answer; and if only such goals
// remain, there will never be one. That is the evidence for infinite failure.
// For goals that grow or multiply it looks for [Evidence] now and then.
func BreadthFirst(m *budget.Meter, q *Query, next Transitions, recorder BreadthFirstRecorder) (verdict string) {
	if recorder == nil {
		recorder = noRecorder{}
	}
	b := &breadthFirst{meter: m, recorder: recorder, loops: loopCheck{meter: m, allowance: firstAllowance}}
	root, goals := q.Roots(m)
	if root.Fork {
		recorder.Reached(root, nil)
	}
	for _, s := range goals {
		b.reach(s)
	}
	if root.Fork {
		recorder.Expanded(root)
	}
	evidence, expanded := evidenceSearch{query: q}, 0
	for s := b.frontier.pop(); s != nil; s = b.frontier.pop() {
		stuck := true
		for child := range next(s) {
			stuck = false
			b.reach(child)
		}
		if stuck {
			b.reach(s.Failure())
		}
		recorder.Expanded(s)
		expanded++
		if !b.succeeded && evidence.found == nil && isCheck(expanded) {
			evidence.check(expanded, slices.Concat(b.frontier.byDepth...), len(b.waiting) > 0)
			if evidence.found != nil {
				recorder.Refuted(evidence.found)
			}
		}
	}
	switch {
	case b.succeeded:
		return Success
	case len(b.waiting) > 0:
		return InfiniteFailure
	}
	return FiniteFailure
}

type breadthFirst struct {
	meter     *budget.Meter
	recorder  SearchRecorder
	frontier  levels
	waiting   []*State // those that repeat a goal, until there is an answer
	loops     loopCheck
	succeeded bool
}

func (b *breadthFirst) reach(s *State) {
	b.meter.Hold(stateBytes)
	var repeats *State
	if s.End() == Open && !b.succeeded {
		repeats = b.loops.repeated(s)
	}
	b.recorder.Reached(s, repeats)
	switch {
	case repeats != nil:
		b.waiting = append(b.waiting, s)
	case s.End() == Open:
		b.frontier.push(s)
	case s.End() == Succeeded:
		b.succeeded = true
		for _, w := range b.waiting {
			b.frontier.push(w)
		}
		b.waiting = nil
	}
}

// levels is a queue that gives out the shallowest state first.
type levels struct {
	byDepth [][]*State
	lowest  int
}

func (l *levels) push(st *State) {
	for len(l.byDepth) <= st.Depth {
		l.byDepth = append(l.byDepth, nil)
	}
	l.byDepth[st.Depth] = append(l.byDepth[st.Depth], st)
	l.lowest = min(l.lowest, st.Depth)
}

func (l *levels) pop() *State {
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
	meter     *budget.Meter
	allowance int // comparisons of nodes that it may still make
}

const (
	nearAncestors    = 32
	firstAllowance   = 100_000
	allowancePerStep = 100
)

func (l *loopCheck) repeated(st *State) *State {
	l.allowance += allowancePerStep
	if st.Parent == nil || st.Chosen {
		return nil
	}
	st.landmark = st.Parent.landmark
	if st.Parent.Depth&(st.Parent.Depth-1) == 0 {
		st.landmark = st.Parent
	}
	if st.Depth-st.landmark.Depth > nearAncestors && l.same(st, st.landmark) {
		return st.landmark
	}
	for a := st.Parent; a != nil && st.Depth-a.Depth <= nearAncestors; a = a.Parent {
		if l.same(st, a) {
			return a
		}
	}
	return nil
}

func (l *loopCheck) same(a, b *State) bool {
	if a.Size != b.Size || l.allowance <= 0 {
		return false
	}
	r := term.Renaming{Left: a.Subst, Right: b.Subst, MaxVisits: l.allowance}
	defer func() { l.allowance -= r.Visits }()
	for i := range a.Queue {
		if !r.Extend(l.meter, a.Queue[i].Atom, b.Queue[i].Atom) {
			return false
		}
	}
	return true
}
