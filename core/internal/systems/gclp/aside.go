package gclp

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

const (
	shownRefusals     = 3
	shownApproximants = 5
	// starving is how many moves in a row must pass a part over before it is pointed out.
	starving = 3
	// forkUses is how many questions a fork answers before its garbage is dropped with it.
	// A long run allows more, since its fork costs more.
	forkUses = 500
	// forkBytes is the garbage at which a fork is dropped sooner. No run's limit counts it.
	forkBytes = 32 << 20
	// What one question may spend.
	asideWork, numberBits = 400_000, 100_000
)

var tooLarge = trace.Say("too large to show")

// shown is what a traced run keeps of a config for its picture.
type shown struct {
	node  *trace.Configuration
	step  int
	forks bool // the tree branches here
	// refused holds the first moves of the scheduled part that the check refused, of so many.
	refused  []move
	refusals int
	// These are kept once they have been asked for: con(G), and how many moves its goal shows.
	con    trace.Text
	nested int
}

// What the meter counts for a config that is shown, with the closures of its step, and for a refused move.
const (
	shownBytes = int(unsafe.Sizeof(shown{})+unsafe.Sizeof(trace.Configuration{})) + sentenceBytes
	moveBytes  = int(unsafe.Sizeof(move{}))
)

// An aside answers a picture's questions when they are asked, which may be never,
// or while the run is suspended within a step. So it has a fork of the solver and a meter of its own.
type aside struct {
	of    *program
	links bool

	fork *machine
	// steps counts the run's events, and known those that the fork has the variables of.
	steps, known, uses int
}

// ask runs a bounded question about a config, and reports whether it came to its end.
func (a *aside) ask(c *config, question func(m *machine)) bool {
	a.uses++
	if a.fork == nil || c.shown.step >= a.known || a.uses > forkUses+a.steps/8 || a.fork.meter.Held() > forkBytes {
		meter := budget.New(0, numberBits, nil)
		a.fork = newMachine(&program{solver: a.of.solver.Fork(meter), meter: meter})
		a.fork.borrowed, a.known, a.uses = true, a.steps, 0
	}
	return a.fork.meter.Aside(asideWork, func() { question(a.fork) })
}

// con writes what con(G) says of the query's variables.
func (a *aside) con(c *config) trace.Text {
	if c.shown.con == nil {
		c.shown.con = tooLarge
		a.ask(c, func(m *machine) { c.shown.con = solver.Answer(m.approximant(c, a.of.query.observed)) })
	}
	return c.shown.con
}

// label names a move by what it keeps and what it unfolds.
func (mv *move) label() trace.Text {
	if len(mv.sides) == 0 {
		return trace.Say("unfold @", patternText(mv.call).Clip(40))
	}
	kept := mv.sides[len(mv.sides)-1].kept
	if mv.call == nil {
		return trace.Say("choose @", patternText(kept).Clip(40))
	}
	if kept == mv.call {
		return trace.Say("choose and unfold @", patternText(kept).Clip(40))
	}
	return trace.Say("choose @ and unfold @", patternText(kept).Clip(32), patternText(mv.call).Clip(24))
}

// reason says why the check refuses a move that has been tried.
func (m *machine) reason(c *config, mv *move) trace.Text {
	var vars []*term.Var
	for _, value := range c.parts[mv.index].values {
		vars = append(vars, value.(*term.Var))
	}
	vars = distinct(m.meter, vars, nil)
	s := m.brings(mv)
	needs := m.solver.Project(solver.And(append(s.constraints, m.con(&goal{kind: and, parts: s.parts}))...), vars)
	if needs == solver.False {
		return trace.Say("what it brings is inconsistent by itself")
	}
	unneeded := distinct(m.meter, vars, m.solver.Free(needs))
	has := m.approximant(c, distinct(m.meter, vars, unneeded))
	if has == solver.False {
		return trace.Say("con(G) is False already")
	}
	return trace.Say("it needs @, but the goal has @", solver.Answer(needs).Clip(50), solver.Answer(has).Clip(50))
}

func (a *aside) refusals(c *config) (texts []trace.Text) {
	for _, mv := range c.shown.refused {
		reason := trace.Say("con(G′) would be False")
		a.ask(c, func(m *machine) { reason = m.reason(c, &mv) })
		texts = append(texts, trace.Join(trace.Say("Cannot @: ", mv.label()), reason, trace.Say(".")))
	}
	if more := c.shown.refusals - len(texts); more > 0 {
		texts = append(texts, trace.Say("The check refuses @ more.", more))
	}
	return texts
}

func starved(c *config) trace.Text {
	if c.passed < starving {
		return nil
	}
	return trace.Say("@ is being starved: the last @ moves passed it over. A computation that never lets it move is unfair, and has no result.",
		patternText(c.parts[0].goal).Clip(50), int(c.passed))
}

func (a *aside) look(c *config) trace.Transition {
	look := trace.Transition{Refused: a.refusals(c), Warning: starved(c)}
	if c.written == nil {
		look.From, look.To = goalText(c.parent, c.move.redex(), a.links), goalText(c, c.parent.parts[c.move.index].goal, a.links)
		justify(&look, c, a.links)
		return look
	}
	look.To = goalText(c, nil, a.links)
	if c.parent != nil {
		look.From, look.Rules = goalText(c.parent, nil, a.links), trace.Say("the negative goal, under that result")
	}
	return look
}

// detail shows con(G) before and after a move, the check, and the approximants up to there.
func (a *aside) detail(c *config) (d trace.Detail) {
	if c.written != nil {
		d = translationDetail(a.of.declarations)
		d.Items = append(d.Items, engine.Item("con(G)", a.con(c)))
		return d
	}
	witness := tooLarge
	a.ask(c, func(m *machine) {
		m.store.Undo(c.witness)
		witness = solver.Answer(m.store.Project(a.of.query.observed))
	})
	d.Items = []trace.Item{
		engine.Item("con before", a.con(c.parent)), engine.Item("con after", a.con(c)),
		engine.Item("The check", trace.Say("Table 2 takes one side of each ∨. The member ↑(@) is consistent, so sat(con(G′)).", witness)),
	}
	if c.move.call != nil {
		d.Items = append(d.Items, engine.Item("Declaration", c.move.call.callee.text()))
	}
	if refused := a.refusals(c); len(refused) > 0 {
		d.Items = append(d.Items, engine.Item("Refused from here", refused...))
	}
	var approximants []trace.Text
	for at := c; len(approximants) < shownApproximants && at != nil && at.under == c.under; at = at.parent {
		approximants = append(approximants, trace.Join(trace.Say("after @: ", engine.Count(int(at.depth), "move")), a.con(at).Clip(120)))
	}
	slices.Reverse(approximants)
	d.Items = append(d.Items, engine.Item("Approximants", approximants...))
	return d
}
