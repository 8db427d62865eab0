package horn

import (
	"iter"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// An End says how a branch of a search, or a stream, ends.
type End uint8

// The ends.
const (
	Open      End = iota // it goes on
	Succeeded            // in the empty goal
	Failed               // in δ
)

// A Literal is an atom of a goal: a renamed copy of a call.
type Literal struct {
	Atom *term.Fn
	Call *Call
}

// A stack is a goal of the depth-first search, where bodies go in front.
type stack struct {
	Literal
	rest *stack
}

// A State is a node of a search: a goal and the substitution so far. This is
// the paper's second form of configuration (after Def. 4.2), where a unifier is
// recorded and not applied.
type State struct {
	Parent *State
	Depth  int
	Subst  term.Subst

	// The goal is in Queue or in stack, whichever its search uses.
	Queue []Literal
	stack *stack
	Size  int
	// mirrored is set if the stack has the goal's last atom on top.
	mirrored bool

	// Failed marks the δ that ends a branch, Fork a query with `;`, and Chosen one of its alternatives.
	Failed, Fork, Chosen bool
	// Alternative marks a goal in which one side of a disjunction has taken its place.
	Alternative bool
	// Selected is the place in the parent's goal of the atom that was rewritten, or that failed.
	Selected int
	// Uses tells how the parent's atoms were rewritten. It is filled only if [Resolver.KeepsUses] is set.
	Uses []Use

	landmark *State // see loopCheck
	// Note is for a recorder to keep its own data about the state.
	Note any
}

const (
	literalBytes = int(unsafe.Sizeof(Literal{}))
	stackBytes   = int(unsafe.Sizeof(stack{}))
	useBytes     = int(unsafe.Sizeof(Use{}))
	// stateBytes includes the state's place among those that wait for their turn.
	stateBytes = int(unsafe.Sizeof(State{})) + 3*budget.PointerBytes
)

// Transitions lists the states that s leads to. It yields none if the goal is stuck.
type Transitions func(s *State) iter.Seq[*State]

// End says whether the branch ends at s, and how.
func (s *State) End() End {
	switch {
	case s.Failed:
		return Failed
	case s.Size == 0 && !s.Fork:
		return Succeeded
	}
	return Open
}

// literals returns those of the goal from one place up to another.
func (s *State) literals(from, to int) []Literal {
	if s.stack == nil {
		return s.Queue[from:to]
	}
	if s.mirrored {
		from, to = s.Size-to, s.Size-from
	}
	var literals []Literal
	for g, place := s.stack, 0; place < to; g, place = g.rest, place+1 {
		if place >= from {
			literals = append(literals, g.Literal)
		}
	}
	if s.mirrored {
		slices.Reverse(literals)
	}
	return literals
}

// Literal returns the one at a place in the goal.
func (s *State) Literal(place int) Literal { return s.literals(place, place+1)[0] }

// Atoms returns those of the goal from a place on, no more than n, as a reader sees them.
func (s *State) Atoms(from, n int) []term.Term {
	var atoms []term.Term
	for _, l := range s.literals(from, min(from+n, s.Size)) {
		atoms = append(atoms, l.Call.Shown(l.Atom))
	}
	return atoms
}

// First returns the goal's first atoms, no more than n.
func (s *State) First(n int) []term.Term { return s.Atoms(0, n) }

// top returns the place in the goal of the atom that a search by a fixed rule takes next.
func (s *State) top() int {
	if s.mirrored {
		return s.Size - 1
	}
	return 0
}

// Roots returns the start of a search for q, and its goals. A query with `;`
// has an empty root, and a goal below it for each alternative.
func (q *Query) Roots(m *budget.Meter) (root *State, goals []*State) {
	start := term.Over(len(q.vars))
	for _, c := range q.Alternatives {
		m.Work(1 + len(c.Body)/budget.CheapPerTick)
		m.Hold(stateBytes + literalBytes*len(c.Body))
		s := &State{Subst: start, Queue: make([]Literal, len(c.Body)), Size: len(c.Body)}
		for i, call := range c.Body {
			s.Queue[i] = Literal{call.Atom, call}
		}
		goals = append(goals, s)
	}
	if len(goals) == 1 {
		return goals[0], goals
	}
	root = &State{Subst: start, Fork: true}
	for _, s := range goals {
		s.Parent, s.Chosen = root, true
	}
	return root, goals
}

// Failure returns the δ below s.
func (s *State) Failure() *State {
	return &State{Parent: s, Depth: s.Depth + 1, Subst: s.Subst, Failed: true, Selected: s.top()}
}

// Bindings returns what the step to s bound of its parent's variables.
func (s *State) Bindings() (bindings []term.Binding) {
	if s.Failed {
		return nil
	}
	for _, u := range s.Uses {
		bindings = append(bindings, slices.DeleteFunc(u.visible(), func(b term.Binding) bool {
			return b.Var.Copy > s.Parent.Subst.Copies()
		})...)
	}
	return bindings
}
