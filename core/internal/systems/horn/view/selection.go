package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// selectionInput is the selection rule of the view sld.
var selectionInput = trace.Input{Name: "selection", Label: "Selection rule", Kind: trace.Menu, Hint: "leftmost|rightmost|reader"}

var selections = map[string]order{"": leftmost, "leftmost": leftmost, "rightmost": rightmost, "reader": readers}

// selectableAtoms is how many atoms of a long goal the reader may select.
const selectableAtoms = 24

// A readersRule is the [horn.Selector] that asks the reader, at each goal that has more than one atom.
type readersRule struct {
	*treeNarrator
	choices *engine.Replay
}

// Select implements [horn.Selector].
func (r readersRule) Select(st *horn.State) int {
	var options []engine.Option[int]
	if st.Size > 1 {
		r.job.Meter.Hold(optionBytes * min(st.Size, selectableAtoms))
		for i, atom := range st.First(selectableAtoms) {
			options = append(options, engine.Option[int]{Label: trace.Say("Select @", notation.Term(st.Subst, atom).Clip(atomLetters)), Next: i})
		}
	}
	e := r.event(st, nil)
	selected, chosen := engine.Offer(r.choices, &e, options, nil)
	waits := options != nil && !chosen
	noteOf(st).selected = selected
	if waits {
		noteOf(st).selected = noSelection
	}
	r.send(e, st)
	if waits {
		r.choices.Await()
	}
	r.endBranchAt(st)
	return selected
}

// noSelection stands for the place of the selected atom while the reader has yet to choose.
const noSelection = -1

// stuckLiteral returns the atom that no head fits, given the failure below its goal.
func (s *treeNarrator) stuckLiteral(failure *horn.State) horn.Literal {
	if s.order == parallel {
		return failure.Parent.StuckLiteral()
	}
	return failure.Parent.Literal(failure.Selected)
}
