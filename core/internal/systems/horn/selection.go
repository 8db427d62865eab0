package horn

import (
	"slices"
	"unsafe"
)

// A Selection is a selection rule that [DepthFirst] can follow.
type Selection uint8

// The selection rules.
const (
	Leftmost Selection = iota
	Rightmost
)

// inTurn returns a body or a goal in the order in which the rule takes its atoms. The machine
// always takes the first, so the rightmost rule is the leftmost one on the mirrored program.
func inTurn[Atom any](rule Selection, atoms []Atom) []Atom {
	if rule == Leftmost {
		return atoms
	}
	mirrored := slices.Clone(atoms)
	slices.Reverse(mirrored)
	return mirrored
}

// A Selector is a selection rule that decides goal by goal. It is told of each state
// of [DepthFirstBy], and returns the place of the atom to rewrite if the goal has any.
type Selector interface {
	Select(*State) int
	// Expanded says that all the children of a state have been reached.
	Expanded(*State)
}

// A choice is a goal on the present branch, with the clauses that its selected atom has yet to try.
type choice struct {
	*State
	selected int
	untried  []*Clause
	rewrote  bool
}

const choiceBytes = int(unsafe.Sizeof(choice{}))

// DepthFirstBy searches the whole SLD tree of a selection rule, trying the clauses in order, and returns the verdict.
func DepthFirstBy(r *Resolver, q *Query, rule Selector) (verdict string) {
	var branch []choice
	verdict = FiniteFailure
	reach := func(s *State) {
		selected := rule.Select(s)
		if s.End() == Succeeded {
			verdict = Success
			return
		}
		r.Meter.Hold(choiceBytes)
		branch = append(branch, choice{State: s, selected: selected, untried: s.Queue[selected].Call.Predicate.Clauses})
	}
	root, goals := q.Roots(r.Meter)
	if root.Fork {
		rule.Select(root)
	}
	for _, goal := range goals {
		reach(goal)
		for len(branch) > 0 {
			at := &branch[len(branch)-1]
			if len(at.untried) > 0 {
				next := r.Rewrite(at.State, at.selected, at.untried[0])
				at.untried = at.untried[1:]
				if next != nil {
					at.rewrote = true
					reach(next)
				}
				continue
			}
			if !at.rewrote {
				failure := at.Failure()
				failure.Selected = at.selected
				rule.Select(failure)
			}
			rule.Expanded(at.State)
			branch = branch[:len(branch)-1]
		}
	}
	if root.Fork {
		rule.Expanded(root)
	}
	return verdict
}
