// Package uc checks proofs in UC, the sequent calculus of HH(C), and in UC¬.
//
// It shares nothing with the search but terms and the solver. It reads the
// program from its syntax tree, and is told only the choices that a proof made:
// rules, clauses, new variables and witnesses. From those it works out every
// premise for itself, and asks the solver each side condition.
package uc

import (
	"errors"
	"maps"
	"slices"

	"fixlab/core/internal/check"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/sorts"
	"fixlab/core/internal/syntax"
	"fixlab/core/internal/term"
)

// A Rule is a rule of the calculus.
type Rule uint8

// The rules. Implies is ⇒R, ⇒C_R or both, by what is assumed.
const (
	Constraint Rule = iota
	Clause
	And
	Or
	Implies
	Exists
	Forall
	Not
)

// A Proof is a tree of rules.
type Proof struct {
	Rule Rule
	// Choice counts from 0: the side of ∨, or the clause of Δ, where assumed clauses come last.
	Choice int
	// Vars stand for those of the quantifier, or of the clause from its outermost quantifier inward.
	Vars []*term.Var
	// Witness is the C of ∃R. Clause has one too, for the ∃ of its premise.
	Witness *solver.Formula
	// Excluded holds, for ¬R, all the answers to the negated goal. That there are
	// no others is not something that a finite proof can show.
	Excluded []*solver.Formula
	Premises []*Proof
}

// A scope says which variable of the proof each variable of the source stands for.
type scope map[*term.Var]*term.Var

type clause struct {
	vars       []*term.Var
	head, body *syntax.Node // body is nil in a fact
	scope      scope
}

type checker struct {
	*solver.Solver
	program *check.Program
	lower   *sorts.Lowering
	delta   []clause
	gamma   *solver.Store
	used    map[*term.Var]bool // all variables so far: a new one is none of these
}

// Check returns nil if proof proves Δ; Γ ⊢ G for the program Δ and its query G.
func Check(s *solver.Solver, p *check.Program, lower *sorts.Lowering, gamma *solver.Formula, proof *Proof) error {
	c := &checker{Solver: s, program: p, lower: lower, gamma: s.NewStore(), used: map[*term.Var]bool{}}
	for _, n := range p.Clauses {
		c.elaborate(n, lower.Free(n), nil)
	}
	free := scope{}
	for _, v := range lower.Free(p.Query) {
		free[v], c.used[v] = v, true
	}
	c.assume(gamma)
	return c.goal(p.Query, free, proof)
}

// elaborate adds elab(n) to Δ (Def. 2), and any constraints among its conjuncts to Γ.
func (c *checker) elaborate(n *syntax.Node, vars []*term.Var, in scope) {
	switch form := c.program.Form(n); {
	case !c.program.HasAtom(n):
		c.assume(c.under(in).Formula(solver.Forall(vars, c.lower.Constraint(n))))
	case form == check.And:
		for _, part := range n.Split(",") {
			c.elaborate(part, vars, in)
		}
	case form == check.Forall:
		c.elaborate(n.Args[1], slices.Concat(vars, c.lower.Locals(n)), in)
	case form == check.Rule:
		c.delta = append(c.delta, clause{vars, n.Args[0], n.Args[1], in})
	case form == check.Implies:
		c.delta = append(c.delta, clause{vars, n.Args[1], n.Args[0], in})
	default:
		c.delta = append(c.delta, clause{vars, n, nil, in})
	}
}

func (c *checker) assume(f *solver.Formula) {
	for _, v := range c.Free(f) {
		c.used[v] = true
	}
	c.gamma.Add(f)
}

func (c *checker) under(in scope) *solver.Substitution {
	sub := c.Substitution()
	for source, v := range in {
		sub.Set(source, v)
	}
	return sub
}

func (c *checker) entailed(f *solver.Formula, otherwise string) error {
	if !c.gamma.Entails(f) {
		return errors.New(otherwise)
	}
	return nil
}

// rule returns the one rule that can conclude a goal.
func (c *checker) rule(n *syntax.Node) Rule {
	if !c.program.HasAtom(n) {
		return Constraint
	}
	return map[check.Form]Rule{
		check.Atom: Clause, check.And: And, check.Or: Or, check.Implies: Implies,
		check.Exists: Exists, check.Forall: Forall, check.Not: Not,
	}[c.program.Form(n)]
}

func (c *checker) goal(n *syntax.Node, in scope, p *Proof) error {
	for c.program.Form(n) == check.Braces {
		n = n.Args[0]
	}
	premises := map[Rule]int{And: 2, Or: 1, Implies: 1, Exists: 1, Forall: 1}[p.Rule]
	if p.Rule != c.rule(n) || p.Rule != Clause && len(p.Premises) != premises {
		return errors.New("the rule does not fit the goal")
	}
	clauses := len(c.delta)
	defer func(gamma solver.Mark) {
		c.delta = c.delta[:clauses]
		c.gamma.Undo(gamma)
	}(c.gamma.Mark())
	switch p.Rule {
	case Constraint:
		return c.entailed(c.under(in).Formula(c.lower.Constraint(n)), "Γ does not entail the constraint")
	case Clause:
		return c.backchain(c.under(in).Term(c.lower.Term(n)), p)
	case And:
		if err := c.goal(n.Args[0], in, p.Premises[0]); err != nil {
			return err
		}
		return c.goal(n.Args[1], in, p.Premises[1])
	case Or:
		if p.Choice != 0 && p.Choice != 1 {
			return errors.New("∨ has no such side")
		}
		return c.goal(n.Args[p.Choice], in, p.Premises[0])
	case Implies:
		c.elaborate(n.Args[0], nil, in)
	case Not:
		return c.entailed(solver.Not(solver.Or(p.Excluded...)), "Γ does not exclude every answer to the negated goal")
	default:
		var err error
		if in, err = c.introduce(c.lower.Locals(n), in, p); err != nil {
			return err
		}
	}
	return c.goal(n.Args[1], in, p.Premises[0])
}

// introduce gives the proof's new variables to those of the source and, but under ∀R, assumes its witness.
func (c *checker) introduce(source []*term.Var, outer scope, p *Proof) (scope, error) {
	if len(p.Vars) != len(source) || p.Rule != Forall && p.Witness == nil {
		return nil, errors.New("a variable or a witness is missing")
	}
	in := scope{}
	maps.Copy(in, outer)
	for i, v := range p.Vars {
		if c.used[v] || c.Sort(v) != c.Sort(source[i]) {
			return nil, errors.New("a variable is not new, or has the wrong sort")
		}
		in[source[i]], c.used[v] = v, true
	}
	if p.Rule == Forall {
		return in, nil
	}
	err := c.entailed(solver.Exists(p.Vars, p.Witness), "Γ does not entail that the witness has a solution")
	c.assume(p.Witness)
	return in, err
}

// backchain checks Clause, with the ∃R, ∧R and C_R that take its premise ∃x̄(A ≈ A′ ∧ G) apart.
func (c *checker) backchain(atom term.Term, p *Proof) error {
	if p.Choice < 0 || p.Choice >= len(c.delta) {
		return errors.New("no such clause is in Δ")
	}
	d := c.delta[p.Choice]
	in, err := c.introduce(d.vars, d.scope, p)
	if err != nil {
		return err
	}
	head, goal := c.under(in).Term(c.lower.Term(d.head)).(*term.Fn), atom.(*term.Fn)
	if !head.SameSymbol(goal) || (d.body == nil) != (len(p.Premises) == 0) || len(p.Premises) > 1 {
		return errors.New("the clause does not fit the goal")
	}
	if err := c.entailed(solver.Equal(term.Tuple(goal.Args...), term.Tuple(head.Args...)), "Γ does not entail that the atom equals the head"); err != nil || d.body == nil {
		return err
	}
	return c.goal(d.body, in, p.Premises[0])
}
