package harrop

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A Tree is a proof from one sequent up. The choices of its steps are its guide τ (Def. 10).
// Step is nil where the sequent is still open.
type Tree struct {
	*Sequent
	Step     *Step
	Premises []*Tree

	constraint *solver.Formula // nil until it is asked for
}

// treeBytes is one node of a tree, with its constraint.
const treeBytes = int(unsafe.Sizeof(Tree{})) + budget.PointerBytes + 4*formulaBytes

// Tree is [TreeOf], counted on the meter.
func (p *Program) Tree(root *Sequent, last *Step) *Tree {
	p.Meter.Work(4 * last.Count)
	p.Meter.Hold(treeBytes * last.Count)
	return TreeOf(root, last)
}

// TreeOf returns the proof that ends with the given step, which may be nil.
func TreeOf(root *Sequent, last *Step) *Tree {
	// Steps are made from the root up, leftmost premise first. So going back
	// through them, the trees of a step's premises are on top of the stack.
	var stack []*Tree
	pop := func(s *Sequent) *Tree {
		if len(stack) == 0 || stack[len(stack)-1].Sequent != s {
			return &Tree{Sequent: s}
		}
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		return top
	}
	for step := last; step != nil; step = step.Before {
		t := &Tree{Sequent: step.Conclusion, Step: step, Premises: make([]*Tree, len(step.Premises))}
		for i, premise := range step.Premises {
			t.Premises[i] = pop(premise)
		}
		stack = append(stack, t)
	}
	return pop(root)
}

// unknown stands in c for a part that is still to be found.
var unknown = solver.Placeholder("▢")

// Constraint returns c(Δ, τ, G) as Def. 19 builds it, with nothing simplified. That of an unfinished proof is only for printing.
func (t *Tree) Constraint() *solver.Formula {
	nodes := []*Tree{t}
	for i := 0; i < len(nodes); i++ {
		if nodes[i].constraint == nil {
			nodes = append(nodes, nodes[i].Premises...)
		}
	}
	for _, node := range slices.Backward(nodes) {
		if node.constraint == nil {
			node.constraint = node.fromPremises()
		}
	}
	return t.constraint
}

// fromPremises builds the constraint from those of the premises.
func (t *Tree) fromPremises() *solver.Formula {
	if t.Step == nil {
		return unknown
	}
	parts := make([]*solver.Formula, len(t.Premises))
	for i, premise := range t.Premises {
		parts[i] = premise.constraint
	}
	switch s, g := t.Step, t.Goal; g.Kind {
	case Atom:
		return solver.Exists(s.Clause.Vars, solver.And(slices.Insert(parts, 0, s.Match())...))
	case Constraint:
		return g.Constraint
	case Not:
		return solver.Not(solver.Or(s.Excluded...))
	case Implies:
		if g.Constraint != nil {
			return solver.Implies(g.Constraint, parts[0])
		}
	case Exists:
		return solver.Exists(g.Vars, parts[0])
	case Forall:
		return solver.Forall(g.Vars, parts[0])
	case And, Or:
	}
	return solver.And(parts...)
}

// Vars returns the variables that the step brings into its premises.
func (s *Step) Vars() []*term.Var {
	switch g := s.Conclusion.Goal; g.Kind {
	case Atom:
		return s.Clause.Vars
	case Exists, Forall:
		return g.Vars
	default:
		return nil
	}
}
