package logic

import (
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
)

// A Loop is where a search that did not end was caught.
type Loop struct {
	// Place is the nearest written goal that leads to the call. Its Goal is nil if there is none.
	Place
	Call term.Term
	// Ancestor, if not nil, is a variant of the call that the call helps to prove.
	Ancestor term.Term
	// Depth counts the calls that wait for this one.
	Depth int
	// Endless is set if the search is known never to get past the call, and so never to give a new answer.
	Endless bool
}

// A call is compared with so many of its nearest callers, and with one far one, at a bounded cost for each.
const (
	nearCallers   = 8
	variantVisits = 500
)

// An ancestry places a literal among the calls that wait for it. Control constructs do not count as calls.
type ancestry struct {
	caller *prolog.Node
	// landmark is the nearest caller whose depth is a power of two. A cycle of any length comes to span one (Brent's method).
	landmark *prolog.Node
	depth    int
}

func isControl(f *term.Fn) bool { return sld.IsControl(f.Name, len(f.Args)) }

func ancestryOf(n *prolog.Node) ancestry {
	owner := n.Goal.Owner
	if owner == nil {
		return ancestry{}
	}
	a := noteOf(owner).ancestry
	if isControl(owner.Goal.Atom) {
		return a
	}
	a.caller = owner
	a.depth++
	if a.depth&(a.depth-1) == 0 {
		a.landmark = owner
	}
	return a
}

func (w *Watch) isEndless() bool { return w.Loop != nil && w.Loop.Endless }

// lookForLoop compares a call with its callers. The first variant is kept, unless a later one is endless.
func (w *watcher) lookForLoop(n *prolog.Node) {
	a := ancestryOf(n)
	noteOf(n).ancestry = a
	if isControl(n.Goal.Atom) {
		return
	}
	if w.deepest == nil || a.depth > noteOf(w.deepest).depth {
		w.deepest = n
	}
	w.latest = n
	caller := a.caller
	for i := 0; i < nearCallers && caller != nil; i++ {
		w.compare(n, caller)
		caller = noteOf(caller).caller
	}
	if caller != nil && noteOf(a.landmark).depth <= noteOf(caller).depth {
		w.compare(n, a.landmark)
	}
}

// compare notes a loop if a call is a variant of one of its callers. Where nothing is stateful, the search
// from the call then repeats that from the caller. So it is endless if the caller has had no solution, for the call will
// have none. It is endless too if all else is a variant as well, the rest of the goal and the query: then the same answers return.
func (w *watcher) compare(n, caller *prolog.Node) {
	if w.isEndless() || !n.Goal.Atom.SameSymbol(caller.Goal.Atom) {
		return
	}
	renaming := &term.Renaming{Left: caller.Subst, Right: n.Subst, MaxVisits: variantVisits}
	if !renaming.Extend(w.meter, caller.Goal.Atom, n.Goal.Atom) {
		return
	}
	endless := w.Stateful == "" && (!noteOf(caller).exited || caller.Goal.Next == n.Goal.Next && w.extendsToRest(renaming, n.Goal.Next))
	if w.Loop == nil || endless {
		w.Loop = w.loopAt(n)
		w.Loop.Ancestor, w.Loop.Endless = w.callAt(caller), endless
	}
}

// extendsToRest reports whether a renaming takes the query's variables, and the rest of a goal, to themselves.
func (w *watcher) extendsToRest(renaming *term.Renaming, rest *prolog.Literal) bool {
	for _, v := range w.program.Query.Vars {
		if !renaming.Extend(w.meter, v, v) {
			return false
		}
	}
	for l := range rest.All() {
		atom := l.Atom
		if l.IsEnd() { // a then-branch or a template may come after it, and those are in the goal that opened it
			atom = l.Owner.Goal.Atom
		}
		if !renaming.Extend(w.meter, atom, atom) {
			return false
		}
	}
	return true
}

func (w *watcher) loopAt(n *prolog.Node) *Loop {
	loop := &Loop{Call: w.callAt(n), Depth: noteOf(n).depth}
	for at := n; at != nil; at = at.Goal.Owner {
		w.meter.Tick()
		if place, written := PlaceOf(w.program, at.Goal); written {
			loop.Place = place
			break
		}
	}
	return loop
}

// runawayDepth is how deep a recursion must be to be blamed for a search that did not end.
const runawayDepth = 100

// conclude settles the loop: none if the search ended, and with no variant a call of the deepest recursion, or else the latest.
func (w *watcher) conclude() {
	switch {
	case w.Finished:
		w.Loop = nil
	case w.Loop != nil || w.deepest == nil:
	case noteOf(w.deepest).depth >= runawayDepth:
		w.Loop = w.loopAt(noteOf(w.deepest).caller)
	default:
		w.Loop = w.loopAt(w.latest)
	}
}
