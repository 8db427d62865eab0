package whynot

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/systems/prolog/logic"
	"fixlab/core/internal/term"
)

const (
	// keptCalls bounds the different calls that are kept of one goal, and variantVisits the cost of comparing two.
	keptCalls     = 3
	variantVisits = 500

	attemptBytes = int(unsafe.Sizeof(Attempt{})) + budget.PointerBytes
	stopBytes    = int(unsafe.Sizeof(Stop{}))
	// entryBytes is one entry of a map from a pointer to a pointer, with its spare room.
	entryBytes = 4 * budget.PointerBytes
)

// A Stop is one goal of a body, over all the times that it is called. The branches of a
// disjunction and of a conditional are goals of the body too, and a condition is not.
type Stop struct {
	// Calls holds the first few that differ. Count counts them all.
	Calls []*Call
	Count int
	// Within is the disjunction or conditional that the goal was first called in, or nil. Branch is the step that led from there to it.
	Within *prolog.Node
	Branch sld.StepKind

	solved   bool
	branches map[sld.StepKind][]*Stop
}

// A Call is a node whose first literal is a goal of the body.
type Call struct {
	*prolog.Node
	// Witness, if not nil, is the solution that made a negation or forall/2 fail.
	Witness *prolog.Node
}

// A follower is the [prolog.Recorder] that fills in the attempts.
type follower struct {
	meter   *budget.Meter
	program *prolog.Program

	result   Result
	attempts []*Attempt
	tabled   bool
	changed  bool
	// cuts holds the first written ones that pruned something.
	cuts []logic.Place

	byClause map[*sld.Clause]*Attempt
	current  *Attempt
	// stops gives the goal that each literal of a body stands for.
	stops map[*prolog.Literal]*Stop
	// latest is the node that took the last step, or is to take the next.
	latest *prolog.Node
}

// follow runs a program's query as far as its first solution.
func (x *explainer) follow(p *prolog.Program) *follower {
	f := &follower{meter: x.Meter, program: p, byClause: map[*sld.Clause]*Attempt{}, stops: map[*prolog.Literal]*Stop{}}
	x.Experiment(runWork, func() {
		run := prolog.NewRun(p, x.Meter, prolog.Options{Seed: x.Seed, Recorder: f})
		if load(run) {
			f.listClauses(run.Env().Machine)
			f.changed = false
			f.result = firstSolution(run, followedSteps)
		}
	})
	f.conclude()
	return f
}

// listClauses makes an attempt for each clause that the goal's predicate has after loading.
func (f *follower) listClauses(m *sld.Machine) {
	goal, isCall := f.program.Query.Term.(*term.Fn)
	if !isCall {
		return
	}
	predicate := m.Predicate(goal.Name, len(goal.Args))
	if predicate.Builtin != nil {
		f.tabled = slices.ContainsFunc(f.program.Clauses, func(c *prolog.Clause) bool { return c.Head.SameSymbol(goal) })
		return
	}
	for c := range predicate.Clauses() {
		f.meter.Tick()
		f.meter.Hold(attemptBytes + entryBytes)
		if !prolog.InLibrary(c) {
			f.byClause[c] = &Attempt{Clause: c}
			f.attempts = append(f.attempts, f.byClause[c])
		}
	}
}

// Reached implements [prolog.Recorder].
func (f *follower) Reached(n *prolog.Node) {
	switch {
	case n.Parent == nil && len(f.attempts) == 0:
		f.attempts = []*Attempt{{}}
		f.enter(f.attempts[0], n)
	case n.Parent == nil:
	case n.Parent.Parent == nil && f.byClause[n.Clause] != nil:
		f.enter(f.byClause[n.Clause], n)
	default:
		f.enterBranch(n)
		f.markSolved(n)
	}
	f.latest = n
	if n.Goal.IsEnd() {
		f.noteWitness(n)
	} else if stop := f.stops[n.Goal]; stop != nil {
		f.noteCall(stop, n)
	}
}

// enter starts on a body, which is the whole goal of a node.
func (f *follower) enter(a *Attempt, n *prolog.Node) {
	f.current, a.Entered = a, true
	for l := range n.Goal.All() {
		f.meter.Hold(stopBytes + entryBytes)
		f.stops[l] = &Stop{}
	}
}

// isBranching reports whether a goal is a disjunction or a conditional.
func isBranching(atom *term.Fn) bool { return prolog.IsConnective(atom) && len(atom.Args) == 2 }

// enterBranch finds the goals for the literals that a step has brought in, if they are a branch of the body.
func (f *follower) enterBranch(n *prolog.Node) {
	within := n.Parent
	if n.Kind == sld.Closed {
		within = within.Goal.Owner
	}
	outer := f.stops[within.Goal]
	if outer == nil || !isBranching(within.Goal.Atom) || n.Kind == sld.Opened {
		return
	}
	if outer.branches == nil {
		outer.branches = map[sld.StepKind][]*Stop{}
	}
	for i, l := 0, n.Goal; l != within.Goal.Next; i, l = i+1, l.Next {
		f.meter.Hold(stopBytes + entryBytes)
		if i == len(outer.branches[n.Kind]) {
			outer.branches[n.Kind] = append(outer.branches[n.Kind], &Stop{Within: within, Branch: n.Kind})
		}
		f.stops[l] = outer.branches[n.Kind][i]
	}
}

// markSolved marks the goals that the step to n has solved: those that had just its goal after them.
// The Note of a node is set once it is solved, and then so are those of the calls that it completes.
func (f *follower) markSolved(n *prolog.Node) {
	for at := n.Parent; at != nil && at.Goal.Next == n.Goal && at.Note == nil; at = at.Goal.Owner {
		f.meter.Tick()
		at.Note = true
		if stop := f.stops[at.Goal]; stop != nil {
			stop.solved = true
		}
	}
}

func (f *follower) noteCall(stop *Stop, n *prolog.Node) {
	if stop.Count == 0 {
		f.current.Stops = append(f.current.Stops, stop)
	}
	stop.Count++
	isVariant := func(c *Call) bool {
		renaming := &term.Renaming{Left: c.Subst, Right: n.Subst, MaxVisits: variantVisits}
		return renaming.Extend(f.meter, c.Goal.Atom, n.Goal.Atom)
	}
	if len(stop.Calls) < keptCalls && !slices.ContainsFunc(stop.Calls, isVariant) {
		stop.Calls = append(stop.Calls, &Call{Node: n})
	}
}

// noteWitness takes a solution of a subsidiary tree. forall/2 opens its tree a step after it is called.
func (f *follower) noteWitness(n *prolog.Node) {
	opener := n.Goal.Owner
	if opener.Kind == sld.ByCall && opener.Parent.Goal.Atom.Name == "forall" {
		opener = opener.Parent
	}
	if stop := f.stops[opener.Goal]; stop != nil {
		for _, c := range stop.Calls {
			if c.Node == opener {
				c.Witness = n
			}
		}
	}
}

// Pruned implements [prolog.Recorder].
func (f *follower) Pruned(n *prolog.Node, untried []*sld.Clause, by *prolog.Node) {
	if by.Goal.Atom.Name != "!" {
		return
	}
	if n.Parent == nil && len(untried) > 0 && f.current.Clause != nil {
		for _, a := range f.attempts[slices.Index(f.attempts, f.current)+1:] {
			a.PrunedBy = f.current.Clause
		}
	}
	cut, isWritten := logic.PlaceOf(f.program, by.Goal)
	if isWritten && len(f.cuts) < mostTrials && !slices.Contains(f.cuts, cut) {
		f.cuts = append(f.cuts, cut)
	}
}

// Raised implements [prolog.Recorder].
func (f *follower) Raised(n *prolog.Node, _ term.Term) { f.latest = n }

// Changed implements [prolog.Recorder].
func (f *follower) Changed(*sld.Clause, bool) { f.changed = true }

// Failed implements [prolog.Recorder].
func (*follower) Failed(*prolog.Node) {}

// Exhausted implements [prolog.Recorder].
func (*follower) Exhausted(*prolog.Node) {}

// Wrote implements [prolog.Recorder].
func (*follower) Wrote(string) {}

// conclude says where the last attempt stood, and keeps of each attempt's goals only those that stop it.
// Its loops are no longer than the run was, and do not tick, since the meter may be spent.
func (f *follower) conclude() {
	switch {
	case f.current == nil || f.result.Outcome == Fails:
	case f.result.Outcome == Succeeds:
		f.listProved()
	default:
		f.findActive()
	}
	for _, a := range f.attempts {
		a.Stops = slices.DeleteFunc(a.Stops, func(s *Stop) bool { return s.solved || len(s.Calls) == 0 || s.branches != nil })
	}
}

func (f *follower) listProved() {
	a := f.current
	a.Solution = f.latest
	for n := f.latest.Parent; n != nil; n = n.Parent {
		if f.stops[n.Goal] != nil && !isBranching(n.Goal.Atom) {
			a.Proved = append(a.Proved, n)
		}
	}
	slices.Reverse(a.Proved)
}

// findActive finds the call of the body that the latest node helps to prove. That call has not failed.
func (f *follower) findActive() {
	for n := f.latest; n != nil && n.Goal != nil; n = n.Goal.Owner {
		if stop := f.stops[n.Goal]; stop != nil {
			f.current.Active = n
			stop.Count--
			stop.Calls = slices.DeleteFunc(stop.Calls, func(c *Call) bool { return c.Node == n })
			return
		}
	}
}
