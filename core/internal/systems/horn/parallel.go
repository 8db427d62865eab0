package horn

import (
	"iter"
	"slices"
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
)

func runParallel(job *engine.Job, emit engine.Emit) {
	s := newSearch(job, emit, parallel)
	s.breadthFirst(newParallel(s.resolver).transitions)
}

// maximal makes the transitions of Def. 4.6. A goal's atoms stay as they were
// written, and each may take any clause whose head it unifies with as written.
// By Lemma 4.4, to compose that unifier in parallel with θ is to unify the atom
// and the head under θ.
type maximal struct {
	*resolver
	matches map[*call][]*clause
}

// matchesBytes is an entry of that map, with its spare room.
const matchesBytes = 2 * (pointerBytes + sliceBytes)

func newParallel(r *resolver) *maximal { return &maximal{r, map[*call][]*clause{}} }

// matching returns the clauses whose heads unify with the call as written.
func (m *maximal) matching(c *call) []*clause {
	clauses, known := m.matches[c]
	if !known {
		for _, candidate := range c.predicate.clauses {
			held := m.Meter.Held()
			m.Restore(term.Subst{})
			if m.resolve(m.Rename(c.atom).(*term.Fn), candidate) {
				clauses = append(clauses, candidate)
			}
			m.Meter.ReleaseTo(held)
		}
		m.Meter.Hold(matchesBytes + pointerBytes*cap(clauses))
		m.matches[c] = clauses
	}
	return clauses
}

// A turn is one atom's part in a parallel step.
type turn struct {
	clauses []*clause // those not yet tried
	subst   term.Subst
	bodies  int // the length of the new goal before this atom's body
}

const turnBytes = int(unsafe.Sizeof(turn{}))

// transitions tries every combination of clauses. Once some atoms clash, the
// choices for the others make no difference, so all of those are one δ.
func (m *maximal) transitions(s *state) iter.Seq[*state] {
	return func(yield func(*state) bool) {
		m.Meter.Work(len(s.queue))
		if slices.ContainsFunc(s.queue, func(l literal) bool { return len(m.matching(l.call)) == 0 }) {
			return
		}
		var (
			goal []literal
			uses []use
			room int // the bytes that are counted for goal and turns
		)
		defer func() { m.Meter.Release(room) }()
		turns := []turn{{clauses: m.matching(s.queue[0].call), subst: s.subst}}
		for len(turns) > 0 {
			i := len(turns) - 1
			t := &turns[i]
			if len(t.clauses) == 0 {
				turns = turns[:i]
				continue
			}
			c := t.clauses[0]
			t.clauses = t.clauses[1:]
			m.Restore(t.subst)
			var composes bool
			goal, composes = m.rewrite(s.queue[i].atom, c, goal[:t.bodies])
			if needed := literalBytes*cap(goal) + turnBytes*cap(turns); needed > room {
				more := needed - room
				room = needed
				m.Meter.Hold(more)
			}
			if m.traced {
				uses = append(uses[:i], m.uses(c)...)
			}
			if composes && i+1 < len(s.queue) {
				turns = append(turns, turn{m.matching(s.queue[i+1].call), m.Save(), len(goal)})
				continue
			}
			next := s.failure()
			if composes {
				next.failed, next.subst, next.queue, next.size = false, m.Save(), slices.Clone(goal), len(goal)
			}
			next.uses = slices.Clone(uses)
			m.Meter.Work((next.size + len(uses)) / cheapPerTick)
			m.Meter.Hold(literalBytes*next.size + useBytes*len(uses))
			if !yield(next) {
				return
			}
		}
	}
}

// rewrite unifies atom with a fresh variant of c, and appends that variant's body, as written, to goal.
func (m *maximal) rewrite(atom *term.Fn, c *clause, goal []literal) ([]literal, bool) {
	if !m.resolve(atom, c) {
		return goal, false
	}
	written := make(term.Frame, len(c.vars))
	for _, call := range c.body {
		goal = append(goal, literal{m.Build(call.atom, written).(*term.Fn), call})
	}
	for i, value := range m.frame {
		if value != nil && written[i] != nil {
			m.Bind(written[i].(*term.Var), value) // fresh, so it cannot occur in the value
		}
	}
	return goal, true
}
