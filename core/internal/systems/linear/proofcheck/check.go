// Package proofcheck checks proofs in the calculus of Bozzano's Figure 1, with ⊥.
//
// No rule has two premises, so a proof is a list of steps from the root up. Each
// step states its sequent in full. The checker works out from it what the rule
// demands of the next one, and compares. It searches for nothing, solves for no
// variable, and shares only terms with the code that finds proofs.
package proofcheck

import (
	"errors"
	"fmt"
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Kind is the outermost connective of a formula.
type Kind uint8

// The kinds.
const (
	Atom Kind = iota
	Par
	Forall
	Top
	Bot
)

// A Formula is a goal. No variable is both bound and free in one proof.
type Formula struct {
	Kind Kind
	// Term is the atom, or the variable of a Forall.
	Term  term.Term
	Parts []Formula
}

// A Clause is ∀Vars (Head ∘− Body).
type Clause struct {
	Vars []*term.Var
	Head []Formula
	Body Formula
}

// A Step is a sequent and the rule that concludes it.
type Step struct {
	Sequent []Formula
	// Clause, counted from 1, makes the rule bc, with Theta for the clause's variables.
	Clause int
	Theta  []term.Term
	// Otherwise it is the right rule of the formula at Principal. Constant is that of ∀r.
	Principal int
	Constant  *term.Var
}

type checker struct {
	meter   *budget.Meter
	program []Clause
	// used holds the variables and constants of all that lies below. A new constant must be none of them.
	used map[int32]bool
}

// Check returns nil if the steps prove the goal from the program, or else the first fault.
func Check(m *budget.Meter, program []Clause, goal Formula, steps []Step) error {
	c := &checker{meter: m, program: program, used: map[int32]bool{}}
	wanted := []Formula{goal}
	c.useAll(goal)
	held := m.Held()
	for i, step := range steps {
		m.ReleaseTo(held) // only one premise is kept at a time
		if rest, ok := c.without(step.Sequent, wanted); !ok || len(rest) > 0 {
			return fmt.Errorf("step %d: the sequent is not the one to be proved", i+1)
		}
		premise, axiom, err := c.premise(step)
		switch {
		case err != nil:
			return fmt.Errorf("step %d: %w", i+1, err)
		case axiom && i < len(steps)-1:
			return fmt.Errorf("step %d: ⊤r has no premise", i+1)
		case axiom:
			return nil
		}
		wanted = premise
	}
	return errors.New("the proof does not end with ⊤r")
}

func (c *checker) premise(s Step) (premise []Formula, axiom bool, err error) {
	if s.Clause != 0 {
		premise, err = c.backchain(s)
		return premise, false, err
	}
	if s.Principal < 0 || s.Principal >= len(s.Sequent) {
		return nil, false, errors.New("there is no such formula")
	}
	f, rest := s.Sequent[s.Principal], slices.Concat(s.Sequent[:s.Principal], s.Sequent[s.Principal+1:])
	switch f.Kind {
	case Top:
		return nil, true, nil
	case Bot:
		return rest, false, nil
	case Par:
		return append(rest, f.Parts...), false, nil
	case Forall:
		if s.Constant == nil || c.used[s.Constant.ID] {
			return nil, false, errors.New("the constant of ∀r is not new")
		}
		c.used[s.Constant.ID] = true
		return append(rest, c.substitute(f.Parts[0], map[int32]term.Term{f.Term.(*term.Var).ID: s.Constant})), false, nil
	default:
		return nil, false, errors.New("an atom has no right rule")
	}
}

func (c *checker) backchain(s Step) ([]Formula, error) {
	if s.Clause < 1 || s.Clause > len(c.program) || len(s.Theta) != len(c.program[s.Clause-1].Vars) {
		return nil, errors.New("there is no such instance of a clause")
	}
	if slices.ContainsFunc(s.Sequent, func(f Formula) bool { return f.Kind != Atom }) {
		return nil, errors.New("bc needs a sequent of atoms")
	}
	clause, theta := c.program[s.Clause-1], map[int32]term.Term{}
	for i, v := range clause.Vars {
		theta[v.ID] = s.Theta[i]
		c.useAll(Formula{Term: s.Theta[i]})
	}
	rest, ok := c.without(s.Sequent, c.substitute(Formula{Kind: Par, Parts: clause.Head}, theta).Parts)
	if !ok {
		return nil, errors.New("the head is not in the sequent")
	}
	return append(rest, c.substitute(clause.Body, theta)), nil
}

func (c *checker) useAll(f Formula) {
	c.meter.Enter()
	defer c.meter.Leave()
	if f.Term != nil {
		term.Map(c.meter, term.Subst{}, f.Term, func(v *term.Var) term.Term {
			c.used[v.ID] = true
			return v
		})
	}
	for _, part := range f.Parts {
		c.useAll(part)
	}
}

func (c *checker) substitute(f Formula, theta map[int32]term.Term) Formula {
	c.meter.Enter()
	defer c.meter.Leave()
	g := Formula{Kind: f.Kind, Term: f.Term}
	if f.Kind == Atom {
		g.Term = term.Map(c.meter, term.Subst{}, f.Term, func(v *term.Var) term.Term {
			if value := theta[v.ID]; value != nil {
				return value
			}
			return v
		})
	}
	for _, part := range f.Parts {
		g.Parts = append(g.Parts, c.substitute(part, theta))
	}
	return g
}

// without returns the multiset all less some, if it holds them.
func (c *checker) without(all, some []Formula) (rest []Formula, ok bool) {
	key := func(f Formula) uint32 {
		if f.Kind == Atom {
			return f.Term.Hash()
		}
		return 0
	}
	c.meter.Work(len(all))
	wanted, left := map[uint32][]Formula{}, len(some)
	for _, f := range some {
		wanted[key(f)] = append(wanted[key(f)], f)
	}
	for _, f := range all {
		like := wanted[key(f)]
		if i := slices.IndexFunc(like, func(g Formula) bool { return c.same(f, g) }); i >= 0 {
			like[i] = like[0]
			wanted[key(f)], left = like[1:], left-1
		} else {
			rest = append(rest, f)
		}
	}
	return rest, left == 0
}

func (c *checker) same(f, g Formula) bool {
	c.meter.Enter()
	defer c.meter.Leave()
	return f.Kind == g.Kind && c.identical(f.Term, g.Term) && slices.EqualFunc(f.Parts, g.Parts, c.same)
}

// identical holds of two terms that unify without binding anything.
func (c *checker) identical(a, b term.Term) bool {
	if a == b || a == nil || b == nil {
		return a == b
	}
	defer c.meter.ReleaseTo(c.meter.Held())
	var bound []term.Binding
	store := term.NewStore(c.meter)
	store.Record(&bound)
	return store.Unify(a, b) && len(bound) == 0
}
