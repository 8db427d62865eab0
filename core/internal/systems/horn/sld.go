package horn

import (
	"slices"

	"fixlab/core/internal/sld"
	"fixlab/core/internal/term"
)

// A DepthFirstRecorder is told of the steps of [DepthFirst]. A state costs far more than its step,
// so the recorder gets states only for as long as it wants them, and then just a call for each step.
type DepthFirstRecorder interface {
	SearchRecorder
	// WantsStates is asked between steps, until it first reports false.
	WantsStates() bool
	// Stepped stands for a state that is no success.
	Stepped()
	// Solved stands for a success. values builds the values of the query's shown variables, and holds their memory.
	Solved(values func() []term.Term)
}

func (noRecorder) WantsStates() bool         { return false }
func (noRecorder) Stepped()                  {}
func (noRecorder) Solved(func() []term.Term) {}

// DepthFirst searches in Prolog's order of clauses, on the machine of package sld, and returns the verdict.
// keepsUses is as for a [Resolver]. The recorder may be nil.
func DepthFirst(p *Program, rule Selection, keepsUses bool, recorder DepthFirstRecorder) (verdict string) {
	if recorder == nil {
		recorder = noRecorder{}
	}
	d := &depthFirst{program: p, rule: rule, recorder: recorder, keepsUses: keepsUses, makesStates: true, verdict: FiniteFailure}
	d.load()
	root, goals := p.Query.Roots(p.Meter)
	if root.Fork {
		d.reachRoot(root)
	}
	for i, goal := range goals {
		d.reachRoot(goal)
		if root.Fork && i == len(goals)-1 && d.makesStates {
			recorder.Expanded(root)
		}
		if goal.End() == Succeeded {
			d.verdict = Success
		} else {
			d.solve(goal, p.Query.Alternatives[i])
		}
	}
	return d.verdict
}

// A depthFirst runs the machine. It is also the machine's [sld.Recorder], and makes a state of each step.
type depthFirst struct {
	program    *Program
	rule       Selection
	machine    *sld.Machine
	predicates map[*Predicate]*sld.Predicate
	verdict    string

	recorder    DepthFirstRecorder
	keepsUses   bool
	makesStates bool
	branch      []*State // by depth
}

// load gives the program's clauses to a new machine.
func (d *depthFirst) load() {
	d.machine, d.predicates = sld.New(d.program.Meter, d), map[*Predicate]*sld.Predicate{}
	for _, c := range d.program.Clauses {
		d.machine.Add(&sld.Clause{Head: d.call(c.Predicate, c.Head), Body: d.calls(c.Body), Vars: c.Vars, Note: c})
	}
}

func (d *depthFirst) call(p *Predicate, atom *term.Fn) sld.Call {
	if d.predicates[p] == nil {
		d.predicates[p] = d.machine.NewPredicate(p.Name, p.Arity)
	}
	return sld.Call{Predicate: d.predicates[p], Args: atom.Args}
}

func (d *depthFirst) calls(body []*Call) []sld.Call {
	calls := make([]sld.Call, len(body))
	for i, c := range inTurn(d.rule, body) {
		calls[i] = d.call(c.Predicate, c.Atom)
	}
	return calls
}

// stopStatesIfUnwanted lets the machine run on by itself once the recorder has had enough states.
func (d *depthFirst) stopStatesIfUnwanted() {
	if d.makesStates && !d.recorder.WantsStates() {
		d.makesStates, d.branch = false, nil
		d.machine.StopRecording()
	}
}

// reachRoot reports the query, or one of its alternatives.
func (d *depthFirst) reachRoot(s *State) {
	d.stopStatesIfUnwanted()
	switch {
	case d.makesStates:
		d.recorder.Reached(s, nil)
	case s.End() == Succeeded:
		d.recorder.Solved(func() []term.Term { return d.program.Query.Tuple.Args })
	default:
		d.recorder.Stepped()
	}
}

// solve explores all that lies below an alternative of the query, whose state is root.
func (d *depthFirst) solve(root *State, alternative *Clause) {
	d.stopStatesIfUnwanted()
	if d.makesStates {
		d.program.Meter.Hold(stackBytes * len(root.Queue))
		for _, l := range slices.Backward(inTurn(d.rule, root.Queue)) {
			root.stack = &stack{l, root.stack}
		}
		root.Queue = nil
		root.mirrored = d.rule == Rightmost
		d.branch = append(d.branch[:0], root)
	}
	values := func() []term.Term { return d.machine.Values(d.program.Query.Shown) }
	for outcome := range d.machine.Solve(d.calls(alternative.Body), alternative.Vars) {
		if outcome == sld.Succeeded {
			d.verdict = Success
		}
		switch {
		case d.makesStates: // the step has been reported as one
			d.stopStatesIfUnwanted()
		case outcome == sld.Succeeded:
			d.recorder.Solved(values)
		default:
			d.recorder.Stepped()
		}
	}
}

// Resolved implements [sld.Recorder]. The child's goal shares all but the body with its parent's.
func (d *depthFirst) Resolved(depth int, step sld.Step) {
	parent, c := d.branch[depth], step.Clause.Note.(*Clause)
	d.program.Meter.Hold(stateBytes + stackBytes*len(c.Body))
	cells, goal := make([]stack, len(c.Body)), parent.stack.rest
	for i, call := range slices.Backward(inTurn(d.rule, c.Body)) {
		cells[i] = stack{Literal{step.Body[i], call}, goal}
		goal = &cells[i]
	}
	child := &State{
		Parent: parent, Depth: depth + 1, Subst: step.Subst,
		stack: goal, Size: parent.Size - 1 + len(c.Body), Alternative: c.IsAlternative(),
		mirrored: parent.mirrored, Selected: parent.top(),
	}
	if d.keepsUses {
		d.program.Meter.Hold(useBytes + term.Bytes*len(step.Frame) + bindingBytes*len(step.Bindings))
		child.Uses = []Use{{Clause: c, Copy: step.Subst.Copies(), frame: slices.Clone(step.Frame), bound: slices.Clone(step.Bindings)}}
	}
	d.branch = append(d.branch[:depth+1], child)
	d.recorder.Reached(child, nil)
}

// Failed implements [sld.Recorder].
func (d *depthFirst) Failed(depth int) { d.recorder.Reached(d.branch[depth].Failure(), nil) }

// Exhausted implements [sld.Recorder].
func (d *depthFirst) Exhausted(depth int) { d.recorder.Expanded(d.branch[depth]) }

// Pruned implements [sld.Recorder]. Horn clauses have no cut.
func (*depthFirst) Pruned(int, []*sld.Clause) {}

// Raised implements [sld.Recorder]. Horn clauses throw nothing.
func (*depthFirst) Raised(int, term.Term) {}
