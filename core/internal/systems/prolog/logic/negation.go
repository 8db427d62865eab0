package logic

import (
	"slices"

	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
)

// A Negation is a `\+`, a not or a `\=` of the text, with how it was called.
//
// Negation as failure asks whether its goal has any solution. That is the logical question only if
// the unbound variables are all local to the negation. With any other, a success is still right,
// since the goal then fails for all values. A failure loses the values for which it should succeed.
type Negation struct {
	Place
	Calls int
	// Early is the first call that had unbound variables, or the first such call that failed if one did. It may be nil.
	Early term.Term
	// Unbound holds those variables.
	Unbound []*term.Var
	// FailedEarly is set if such a call failed.
	FailedEarly bool

	locals []int32
}

// IsDisequation reports whether it is a `\=`, which is worth a word only if it failed early.
func (n *Negation) IsDisequation() bool { return len(n.Goal.Args) == 2 }

func isNegation(f *term.Fn) bool {
	return len(f.Args) == 1 && (f.Name == `\+` || f.Name == "not") || len(f.Args) == 2 && f.Name == `\=`
}

func (w *watcher) lookAtNegation(n *prolog.Node) {
	if !isNegation(n.Goal.Atom) {
		return
	}
	place, written := PlaceOf(w.program, n.Goal)
	if !written {
		return
	}
	negation := w.negations[place.Goal]
	if negation == nil {
		negation = &Negation{Place: place, locals: localsOf(w.meter, place.Goal, occurrencesIn(w.meter, w.program, place.Sentence))}
		w.negations[place.Goal] = negation
		w.Negations = append(w.Negations, negation)
	}
	negation.Calls++
	if negation.FailedEarly {
		return
	}
	unbound := w.unbound(negation, n)
	if unbound == nil {
		return
	}
	noteOf(n).early = negation
	if negation.Early == nil {
		negation.Early, negation.Unbound = w.callAt(n), unbound
	}
}

// failedEarly notes that the call at n has failed.
func (w *watcher) failedEarly(negation *Negation, n *prolog.Node) {
	if !negation.FailedEarly {
		negation.Early, negation.Unbound, negation.FailedEarly = w.callAt(n), w.unbound(negation, n), true
	}
}

// callAt returns a node's first literal as it was called.
func (w *watcher) callAt(n *prolog.Node) term.Term {
	return term.Resolve(w.meter, n.Subst, n.Goal.Atom)
}

// unbound returns the free variables in the values that a call gives to the negation's variables, other than its local ones.
func (w *watcher) unbound(negation *Negation, n *prolog.Node) (free []*term.Var) {
	defer w.meter.ReleaseTo(w.meter.Held())
	seen := map[int32]bool{}
	for todo := [][2]term.Term{{negation.Goal, n.Goal.Atom}}; len(todo) > 0; {
		w.meter.Tick()
		written, value := todo[len(todo)-1][0], todo[len(todo)-1][1]
		todo = todo[:len(todo)-1]
		switch written := written.(type) {
		case *term.Var:
			if _, isLocal := slices.BinarySearch(negation.locals, written.ID); isLocal {
				continue
			}
			// If the whole goal was passed in, as to not(G) :- \+ G, each _ that was written in it is local too.
			isGoal := len(negation.Goal.Args) == 1 && negation.Goal.Args[0] == term.Term(written)
			term.Map(w.meter, n.Subst, value, func(v *term.Var) term.Term {
				if !seen[v.ID] && (!isGoal || v.Name != "_") {
					seen[v.ID] = true
					free = append(free, v)
				}
				return v
			})
		case *term.Fn:
			if f, ok := n.Subst.Follow(w.meter, value).(*term.Fn); ok && !term.Ground(written) && f.SameSymbol(written) {
				for i, arg := range slices.Backward(written.Args) {
					todo = append(todo, [2]term.Term{arg, f.Args[i]})
				}
			}
		}
	}
	return free
}
