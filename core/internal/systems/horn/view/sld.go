package view

import (
	"math"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A choice is a state that has clauses left to try.
type choice struct {
	*horn.State
	next int
}

// A prolog is the depth-first search. Once nobody watches its states, a [machine] takes over.
type prolog struct {
	*treeNarrator
	steps   int // within the present alternative of the query
	machine *horn.Machine
	spelt   map[string]bool // the answers so far, once the machine runs
}

// speltBytes is an entry of that map, with its spare room.
const speltBytes = 2 * sliceBytes

func runSLD(job *engine.Job, emit engine.Emit) {
	p := &prolog{treeNarrator: newTreeNarrator(job, emit, leftmost)}
	if engine.IsByHand(job) {
		p.runManual()
	}
	root, goals := p.query.Roots(job.Meter)
	if root.Fork {
		p.visit(root, nil)
	}
	for i, st := range goals {
		p.steps = 0
		if p.machine == nil {
			p.visit(st, nil)
		} else {
			p.blindStep(st.Size == 0, func() []term.Term { return p.query.Tuple.Args })
		}
		p.round++
		if i == len(goals)-1 && st != root {
			p.Expanded(root)
		}
		if st.Size > 0 && !p.solve(st) {
			p.solveBlindly(p.query.Alternatives[i])
		}
	}
	p.round--
	if p.verdict == horn.Unknown {
		p.verdict = horn.FiniteFailure
	}
	p.finish(p.verdict)
}

// solve explores all that lies below a goal. It gives up, and reports false, when nobody watches any more.
func (p *prolog) solve(start *horn.State) bool {
	start.StackGoal(p.job.Meter)
	for choices := []choice{{start, 0}}; len(choices) > 0; {
		if !p.watched() {
			return false
		}
		at := choices[len(choices)-1]
		choices = choices[:len(choices)-1]
		child, next := p.resolver.Leftmost(at.State, at.next)
		if child == nil && at.next == 0 {
			child = at.Failure()
		}
		if child != nil {
			p.steps++
			p.visit(child, nil)
		}
		if next >= 0 {
			choices = append(choices, choice{at.State, next})
		} else {
			p.Expanded(at.State)
		}
		if child != nil && child.End() == horn.Open {
			choices = append(choices, choice{child, 0})
		} else if child != nil {
			p.round++
		}
	}
	return true
}

// solveBlindly has the machine explore an alternative from its start. The steps that were made already are not told again.
func (p *prolog) solveBlindly(alternative *horn.Clause) {
	if p.machine == nil {
		p.machine, p.spelt = horn.NewMachine(p.program), map[string]bool{}
		for _, s := range p.answers.All() {
			text, _ := spell(p.job.Meter, p.query, answerIn(p.query, s), math.MaxInt)
			p.job.Meter.Hold(speltBytes + len(text))
			p.spelt[text] = true
		}
	}
	p.machine.Solve(alternative, func(succeeded bool) {
		p.steps--
		switch {
		case p.steps >= 0:
		case succeeded:
			p.blindStep(true, p.machine.Values)
		case !p.job.Skip():
			p.emit(trace.Event{})
		}
	})
}

// blindStep emits a step that nobody sees. Answers are spelt in one way up to renaming, so their texts tell them apart.
func (p *prolog) blindStep(succeeded bool, values func() []term.Term) {
	text := ""
	if succeeded {
		held := p.job.Meter.Held()
		text, _ = spell(p.job.Meter, p.query, notation.Answer(term.Subst{}, p.query.Named, values()), math.MaxInt)
		p.job.Meter.ReleaseTo(held)
	}
	if !succeeded || p.spelt[text] {
		p.emit(trace.Event{})
		return
	}
	p.job.Meter.Hold(speltBytes + len(text))
	p.emit(trace.Event{Answer: notation.Symbol(text)})
	p.spelt[text], p.verdict = true, horn.Success
}
