package horn

import (
	"iter"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A literal is an atom of a goal: a renamed copy of a call.
type literal struct {
	atom *term.Fn
	call *call
}

// A stack is a goal of the depth-first search, where bodies go in front.
type stack struct {
	literal
	rest *stack
}

// A state is a node of a search: a goal and the substitution so far. This is
// the paper's second form of configuration (after Def. 4.2), where a unifier is
// recorded and not applied.
type state struct {
	parent *state
	depth  int
	subst  term.Subst

	// The goal is in queue or in stack, whichever its search uses.
	queue []literal
	stack *stack
	size  int

	// failed marks the δ that ends a branch, fork a query with `;`, and chosen one of its alternatives.
	failed, fork, chosen bool
	// alternative marks a goal in which one side of a disjunction has taken its place.
	alternative bool
	// selected is the place in the parent's goal of the atom that was rewritten.
	selected int
	// uses tells how the parent's atoms were rewritten. Only a traced run fills it.
	uses []use

	landmark *state // see loopCheck
	node     *trace.Node
	stream   *streamEntry
}

// A use is one atom rewritten by one clause.
type use struct {
	clause *clause
	copy   int32
	frame  term.Frame
	// bound holds the bindings of the goal's variables. Those of the clause's are in frame.
	bound []term.Binding
}

const (
	literalBytes = int(unsafe.Sizeof(literal{}))
	stackBytes   = int(unsafe.Sizeof(stack{}))
	useBytes     = int(unsafe.Sizeof(use{}))
	// stateBytes includes the state's place among those that wait for their turn.
	stateBytes = int(unsafe.Sizeof(state{})) + 3*pointerBytes
)

// A transitions function lists the states that s leads to. It yields none if the goal is stuck.
type transitions func(s *state) iter.Seq[*state]

func (s *state) end() trace.End {
	switch {
	case s.failed:
		return trace.Failed
	case s.size == 0 && !s.fork:
		return trace.Succeeded
	}
	return trace.Open
}

// first returns the goal's first atoms, no more than n.
func (s *state) first(n int) []term.Term {
	var atoms []term.Term
	for _, l := range s.queue[:min(n, len(s.queue))] {
		atoms = append(atoms, l.call.shown(l.atom))
	}
	for g := s.stack; g != nil && len(atoms) < n; g = g.rest {
		atoms = append(atoms, g.call.shown(g.atom))
	}
	return atoms
}

// roots returns the start of a search for q, and its goals. A query with `;`
// has an empty root, and a goal below it for each alternative.
func (q *query) roots(m *budget.Meter) (root *state, goals []*state) {
	start := term.Over(len(q.vars))
	for _, c := range q.alternatives {
		m.Work(1 + len(c.body)/cheapPerTick)
		m.Hold(stateBytes + literalBytes*len(c.body))
		s := &state{subst: start, queue: make([]literal, len(c.body)), size: len(c.body)}
		for i, call := range c.body {
			s.queue[i] = literal{call.atom, call}
		}
		goals = append(goals, s)
	}
	if len(goals) == 1 {
		return goals[0], goals
	}
	root = &state{subst: start, fork: true}
	for _, s := range goals {
		s.parent, s.chosen = root, true
	}
	return root, goals
}

// failure returns the δ below s.
func (s *state) failure() *state {
	return &state{parent: s, depth: s.depth + 1, subst: s.subst, failed: true}
}

// A resolver makes resolution steps on one store.
type resolver struct {
	*term.Store
	traced bool
	frame  term.Frame
	bound  []term.Binding
}

// resolve unifies atom with the head of a fresh variant of c. On success, frame holds that variant.
func (r *resolver) resolve(atom *term.Fn, c *clause) bool {
	r.NextCopy()
	r.Meter.Work(1 + (len(c.vars)+len(c.body))/cheapPerTick)
	r.frame = append(r.frame[:0], make(term.Frame, len(c.vars))...)
	if r.traced {
		r.bound = nil
		r.Record(&r.bound)
		defer r.Record(nil)
	}
	return r.Match(c.head, r.frame, atom)
}

// literal returns an atom of the body of the clause that was just resolved with.
func (r *resolver) literal(c *call) literal { return literal{r.Build(c.atom, r.frame).(*term.Fn), c} }

// uses records the step that was just made, if the run is traced.
func (r *resolver) uses(c *clause) []use {
	if !r.traced {
		return nil
	}
	r.Meter.Hold(useBytes + term.Bytes*len(r.frame) + bindingBytes*cap(r.bound))
	return []use{{clause: c, copy: r.Copies(), frame: append(term.Frame(nil), r.frame...), bound: r.bound}}
}

// mgu returns all the bindings of a use, the goal's variables first.
func (u use) mgu() []term.Binding {
	all := append([]term.Binding(nil), u.bound...)
	for i, value := range u.frame {
		name := u.clause.vars[i].Name
		if v, ok := value.(*term.Var); value != nil && (!ok || v.Copy != u.copy || v.Name != name) {
			all = append(all, term.Binding{Var: &term.Var{Name: name, Copy: u.copy}, Value: value})
		}
	}
	return all
}

// visible returns the bindings of the variables that the goal had before the step.
func (u use) visible() (bindings []term.Binding) {
	for _, b := range u.bound {
		if b.Var.Copy != u.copy {
			bindings = append(bindings, b)
		}
	}
	return bindings
}
