package harrop

import (
	"slices"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// unfixed returns the free variables of a sequent, its context's included, that have no ground value in the store.
func (p *Prover) unfixed(at *Sequent) []*term.Var {
	vars := Distinct(p.freeIn(at))
	return slices.DeleteFunc(vars, func(v *term.Var) bool { return term.Ground(p.Store.Resolve(v)) })
}

// Counterproofs searches for the answers to the goal under a sequent's ¬ that can
// hold with the store. It reports whether those are all: a search that met the
// bound on its height may have missed some. The store is left as it was.
func (p *Prover) Counterproofs(at *Sequent, height int) (answers []*solver.Formula, all bool) {
	p.Meter.Enter()
	defer p.Meter.Leave()
	entry := p.Store.Mark()
	defer p.Store.Undo(entry)
	if entry.Failed() {
		return nil, true
	}
	visible := p.unfixed(at)
	root := &Sequent{Goal: at.Goal.Right, Delta: at.Delta}
	all = true
	for v := range p.Search(&State{Root: root, Mark: entry, pending: &task{sequent: root}}, height) {
		all = all && v.Failure != TooHigh
		if v.State.Open() == nil {
			answers = append(answers, p.Answer(v.State, visible))
			if answers[len(answers)-1] == solver.True {
				return answers[len(answers)-1:], true
			}
		}
	}
	return answers, all
}
