package hh

import (
	"slices"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/harrop"
)

// A Misfit is the place where a guide and its goal part, so that c(Δ, τ, G) is undefined (Def. 19).
type Misfit struct {
	// At is the part of the guide, and Sequent the part of the goal.
	At      *syntax.Node
	Sequent *harrop.Sequent
	// Wanted is the constructor that would fit there. If At has it already, the clause that it names does not fit.
	Wanted string
	// Clause is set if the guide parts from the premise ∃x̄ (A ≈ A′ ∧ G) of this clause.
	Clause *harrop.Listed
}

// Follow builds the proof that a well-formed guide describes, and calls step with each state. Unlike
// a search, it goes on where the constraint has become unsatisfiable. It returns nil if the guide fits.
func Follow(p *harrop.Prover, start *harrop.State, guide *syntax.Node, step func(s *harrop.State, satisfiable bool)) *Misfit {
	s, satisfiable := start, true
	// There is one part for each open sequent, the next last.
	for parts := []*syntax.Node{guide}; len(parts) > 0; {
		p.Meter.Tick()
		m := &matcher{Prover: p, sequent: s.Open(), rest: parts[len(parts)-1]}
		choice, premises := m.match()
		if m.misfit != nil {
			return m.misfit
		}
		slices.Reverse(premises)
		parts = append(parts[:len(parts)-1], premises...)
		var next *harrop.State
		if satisfiable {
			next = p.Apply(s, choice)
		}
		if next == nil {
			satisfiable = false
			next = p.ApplyUnchecked(s, choice)
		}
		s = next
		step(s, satisfiable)
	}
	return nil
}

// A matcher matches the start of a guide with the rule for one sequent.
type matcher struct {
	*harrop.Prover
	sequent *harrop.Sequent
	// rest is the part of the guide that is still to be matched.
	rest   *syntax.Node
	clause *harrop.Listed
	misfit *Misfit
}

// take takes a constructor off the guide and returns its arguments. After a misfit it returns nil.
func (m *matcher) take(constructor string) []*syntax.Node {
	if m.misfit != nil {
		return nil
	}
	if name := m.rest.Name; name != constructor && (name != "ex" || constructor != "exists") {
		m.misfit = &Misfit{At: m.rest, Sequent: m.sequent, Wanted: constructor, Clause: m.clause}
		return nil
	}
	args := m.rest.Args
	if len(args) > 0 {
		m.rest = args[len(args)-1]
	}
	return args
}

// match returns the choice that the guide makes, and the guides of the rule's premises.
func (m *matcher) match() (choice harrop.Choice, premises []*syntax.Node) {
	switch g := m.sequent.Goal; g.Kind {
	case harrop.Atom:
		return m.matchClause()
	case harrop.And:
		return choice, slices.Clone(m.take("and"))
	case harrop.Or:
		if args := m.take("or"); args != nil {
			choice.Number = int(args[0].Value.Num().Int64()) - 1
		}
	case harrop.Implies:
		if len(g.Clauses) > 0 {
			m.take("imp")
		}
		if g.Constraint != nil {
			m.take("impc")
		}
	case harrop.Exists:
		for range g.Vars {
			m.take("exists")
		}
	case harrop.Forall:
		for range g.Vars {
			m.take("forall")
		}
	default:
		m.take("cst")
		return choice, nil
	}
	return choice, []*syntax.Node{m.rest}
}

func (m *matcher) matchClause() (choice harrop.Choice, premises []*syntax.Node) {
	whole := m.rest
	args := m.take("cl")
	if args == nil {
		return choice, nil
	}
	clauses := m.ClausesFor(m.sequent.Delta, m.sequent.Goal.Atom)
	number := args[0].Value.Num()
	i := slices.IndexFunc(clauses, func(c harrop.Listed) bool { return number.IsInt64() && number.Int64() == int64(c.Number)+1 })
	if i < 0 {
		m.misfit = &Misfit{At: whole, Sequent: m.sequent, Wanted: "cl"}
		return choice, nil
	}
	choice = clauses[i]
	m.clause = &clauses[i]
	m.take("exists")
	switch body := choice.Body; {
	case body == nil:
		m.take("cst")
		return choice, nil
	case body.Kind == harrop.Constraint:
		m.take("cst") // which stands for the equations and the body at once
	default:
		if parts := m.take("and"); parts != nil {
			m.rest = parts[0]
			m.take("cst")
			m.rest = parts[1]
		}
	}
	return choice, []*syntax.Node{m.rest}
}
