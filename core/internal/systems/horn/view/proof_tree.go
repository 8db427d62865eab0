package view

import (
	"slices"

	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// proofAtoms bounds the atoms of a proof tree. A larger proof is not shown.
const proofAtoms = 200

// A provedAtom is an atom of a goal on a branch, with the atoms that took its place.
type provedAtom struct {
	line trace.ProofLine
	body []*provedAtom
}

// proofTree returns the proof tree of a success, in preorder, or nil if it is too large.
func (s *treeNarrator) proofTree(success *horn.State) []trace.ProofLine {
	var branch []*horn.State
	start, atoms := success, 0
	for ; start.Parent != nil && !start.Chosen; start = start.Parent {
		branch = append(branch, start)
		atoms += len(start.Uses)
		if atoms > proofAtoms {
			return nil
		}
	}
	roots := unproved(start.Size)
	goal := slices.Clone(roots)
	for _, st := range slices.Backward(branch) {
		goal = s.rewritten(goal, st, success.Subst)
	}
	return preorder(nil, roots, 0)
}

// rewritten follows the step to st: it fills in the atoms that the step rewrote, and returns the next goal.
func (s *treeNarrator) rewritten(goal []*provedAtom, st *horn.State, answer term.Subst) []*provedAtom {
	var bodies []*provedAtom
	for i, use := range st.Uses {
		atom := goal[st.Selected+i]
		atom.body = unproved(len(use.Clause.Body))
		atom.line = trace.ProofLine{
			Goal:   notation.Term(answer, st.Parent.Atoms(st.Selected+i, 1)[0]),
			Reason: trace.Say("by @", lowerClauseName(use.Clause)), Step: noteOf(st).node.Step,
		}
		bodies = append(bodies, atom.body...)
	}
	if s.order == fair {
		return append(goal[1:], bodies...)
	}
	return slices.Replace(goal, st.Selected, st.Selected+len(st.Uses), bodies...)
}

func unproved(n int) []*provedAtom {
	atoms := make([]*provedAtom, n)
	for i := range atoms {
		atoms[i] = &provedAtom{}
	}
	return atoms
}

func preorder(lines []trace.ProofLine, atoms []*provedAtom, depth int) []trace.ProofLine {
	for _, atom := range atoms {
		atom.line.Depth = depth
		lines = preorder(append(lines, atom.line), atom.body, depth+1)
	}
	return lines
}
