package horn

import (
	"iter"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// maximal makes the transitions of Def. 4.6. A goal's atoms stay as they were
// written, and each may take any clause whose head it unifies with as written.
// By Lemma 4.4, to compose that unifier in parallel with θ is to unify the atom
// and the head under θ.
type maximal struct {
	*Resolver
	matches map[*Call][]*Clause
}

// matchesBytes is an entry of that map, with its spare room.
const matchesBytes = 2 * (budget.PointerBytes + budget.SliceBytes)

// MaximalParallelism is Def. 4.6: all the atoms of a goal are rewritten at once.
func MaximalParallelism(r *Resolver) Transitions {
	return (&maximal{r, map[*Call][]*Clause{}}).transitions
}

// matching returns the clauses whose heads unify with the call as written.
func (m *maximal) matching(c *Call) []*Clause {
	clauses, known := m.matches[c]
	if !known {
		for _, candidate := range c.Predicate.Clauses {
			held := m.Meter.Held()
			m.Restore(term.Subst{})
			if m.resolve(m.Rename(c.Atom).(*term.Fn), candidate) {
				clauses = append(clauses, candidate)
			}
			m.Meter.ReleaseTo(held)
		}
		m.Meter.Hold(matchesBytes + budget.PointerBytes*cap(clauses))
		m.matches[c] = clauses
	}
	return clauses
}

// An attempt is one atom's part in a parallel step.
type attempt struct {
	clauses []*Clause // those not yet tried
	subst   term.Subst
	bodies  int // the length of the new goal before this atom's body
}

const attemptBytes = int(unsafe.Sizeof(attempt{}))

// transitions tries every combination of clauses. Once some atoms clash, the
// choices for the others make no difference, so all of those are one δ.
func (m *maximal) transitions(s *State) iter.Seq[*State] {
	return func(yield func(*State) bool) {
		m.Meter.Work(len(s.Queue))
		if slices.ContainsFunc(s.Queue, m.isStuck) {
			return
		}
		var (
			goal []Literal
			uses []Use
			room int // the bytes that are counted for goal and attempts
		)
		defer func() { m.Meter.Release(room) }()
		attempts := []attempt{{clauses: m.matching(s.Queue[0].Call), subst: s.Subst}}
		for len(attempts) > 0 {
			i := len(attempts) - 1
			t := &attempts[i]
			if len(t.clauses) == 0 {
				attempts = attempts[:i]
				continue
			}
			c := t.clauses[0]
			t.clauses = t.clauses[1:]
			m.Restore(t.subst)
			var composes bool
			goal, composes = m.rewrite(s.Queue[i].Atom, c, goal[:t.bodies])
			if needed := literalBytes*cap(goal) + attemptBytes*cap(attempts); needed > room {
				more := needed - room
				room = needed
				m.Meter.Hold(more)
			}
			if m.KeepsUses {
				uses = append(uses[:i], m.uses(c)...)
			}
			if composes && i+1 < len(s.Queue) {
				attempts = append(attempts, attempt{m.matching(s.Queue[i+1].Call), m.Save(), len(goal)})
				continue
			}
			next := s.Failure()
			if composes {
				next.Failed = false
				next.Subst = m.Save()
				next.Queue = slices.Clone(goal)
				next.Size = len(goal)
			}
			next.Uses = slices.Clone(uses)
			m.Meter.Work((next.Size + len(uses)) / budget.CheapPerTick)
			m.Meter.Hold(literalBytes*next.Size + useBytes*len(uses))
			if !yield(next) {
				return
			}
		}
	}
}

// rewrite unifies atom with a fresh variant of c, and appends that variant's body, as written, to goal.
func (m *maximal) rewrite(atom *term.Fn, c *Clause, goal []Literal) ([]Literal, bool) {
	if !m.resolve(atom, c) {
		return goal, false
	}
	written := make(term.Frame, len(c.Vars))
	for _, call := range c.Body {
		goal = append(goal, Literal{m.Build(call.Atom, written).(*term.Fn), call})
	}
	for i, value := range m.frame {
		if value != nil && written[i] != nil {
			m.Bind(written[i].(*term.Var), value) // fresh, so it cannot occur in the value
		}
	}
	return goal, true
}

// StuckLiteral returns the first atom of a goal that, as written, unifies with no head.
// It repeats work that the search has done within its limits, and counts none.
func (s *State) StuckLiteral() Literal {
	m := &maximal{&Resolver{Store: term.NewStore(budget.New(0, 0, nil))}, map[*Call][]*Clause{}}
	return s.Queue[slices.IndexFunc(s.Queue, m.isStuck)]
}

func (m *maximal) isStuck(l Literal) bool { return len(m.matching(l.Call)) == 0 }

// OwnUnifier returns the unifier of the i-th atom in the parallel step to s, before it was
// composed with the others. Its values are to be read under subst. It counts no work either.
func (s *State) OwnUnifier(i int) (subst term.Subst, mgu []term.Binding) {
	use := s.Uses[i]
	r := &Resolver{Store: term.NewStore(budget.New(0, 0, nil)), KeepsUses: true}
	r.Restore(s.Parent.Subst.Emptied())
	for r.Copies() < use.Copy-1 {
		r.NextCopy()
	}
	r.resolve(s.Parent.Queue[i].Atom, use.Clause)
	return r.Save(), r.uses(use.Clause)[0].MGU()
}
