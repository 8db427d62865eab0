package horn

import (
	"slices"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// How much of a long goal or a long stream a step shows.
const (
	atomsInNode    = 6
	atomsInDetail  = 40
	entriesInSteps = 12
)

var stepRules = map[order]string{leftmost: "sld", fair: "fair", parallel: "parallel", chosen: "resolution"}

// tell fills in what a traced event says and shows of the step to st.
func (s *search) tell(e *trace.Event, st, repeats *state) {
	st.node = &trace.Node{End: st.end(), Look: func() trace.Look { return s.look(st) }}
	e.Rule, e.Change = stepRules[s.order], st.node
	if st.parent == nil {
		e.Change, e.Sources = trace.NewTree(st.node), s.query.alternatives[0].sources
	} else {
		st.node.Parent = st.parent.node
	}
	switch {
	case repeats != nil:
		e.Rule, st.node.Repeats = "repeat", repeats.node
	case st.failed && len(st.uses) == 0:
		e.Rule = "failure"
	}
	if len(st.uses) == 1 {
		e.Sources = st.uses[0].clause.sources
	} else {
		for _, u := range st.uses[:min(len(st.uses), atomsInDetail)] {
			e.Sources = append(e.Sources, u.clause.sources...)
		}
	}
	isNew, backtracked := e.Answer != nil, s.order == leftmost && st.parent != s.latest
	e.Says = func() trace.Text { return s.sentence(st, isNew, backtracked) }
	e.Detail = func() trace.Detail { return s.detail(st) }
}

func (s *search) look(st *state) trace.Look {
	look := trace.Look{Entry: s.entry(st)}
	for _, atom := range st.first(atomsInNode) {
		look.Goal = append(look.Goal, notation.Term(st.subst, atom))
	}
	look.More, look.Selected = st.size-len(look.Goal), map[order]int{leftmost: 1, fair: 1, parallel: st.size}[s.order]
	if st.fork {
		look.Goal, look.Selected = []trace.Text{s.query.text()}, 0
	}
	if len(st.uses) > 0 {
		look.Rule = st.labels()
	}
	if bindings := st.visible(); len(bindings) > 0 {
		look.Unifier = notation.Bindings(st.subst, bindings)
	}
	return look
}

func (st *state) labels() trace.Text {
	return notation.List(len(st.uses), ", ", func(i int) trace.Text { return notation.Symbol(st.uses[i].clause.label) })
}

// visible returns what the step to st bound of its parent's variables.
func (st *state) visible() (bindings []term.Binding) {
	if st.failed {
		return nil
	}
	for _, u := range st.uses {
		bindings = append(bindings, slices.DeleteFunc(u.visible(), func(b term.Binding) bool {
			return b.Var.Copy > st.parent.subst.Copies()
		})...)
	}
	return bindings
}

func (st *state) goal() trace.Text {
	if st.size == 0 {
		return notation.Symbol("□")
	}
	atoms := st.first(atomsInDetail)
	if len(atoms) < st.size {
		return trace.Join(notation.Terms(st.subst, atoms), trace.Say(" and @ more", st.size-len(atoms)))
	}
	return notation.Terms(st.subst, atoms)
}

func (s *search) sentence(st *state, isNew, backtracked bool) trace.Text {
	said := s.move(st)
	if backtracked {
		said = trace.Join(trace.Say("Back to the last choice. "), said)
	}
	switch {
	case isNew:
		return trace.Join(said, trace.Say(". No atom is left: the answer is @.", s.query.answer(st.subst)))
	case st.end() == trace.Succeeded:
		return trace.Join(said, trace.Say(". No atom is left: the answer @ again.", s.query.answer(st.subst)))
	case st.node.Repeats != nil:
		return trace.Join(said, trace.Say(". This goal repeats one above it, so it waits until some branch succeeds."))
	}
	return trace.Join(said, trace.Say("."))
}

// move tells the transition itself, without a full stop.
func (s *search) move(st *state) trace.Text {
	switch {
	case st.parent == nil:
		return trace.Say("The search starts from the goal @", s.query.text())
	case st.chosen:
		return trace.Say("One alternative of the query is @", st.goal())
	case st.failed && len(st.uses) == 0:
		return s.stuck(st.parent)
	case st.failed:
		return trace.Say("The unifier for clause @ does not compose with the other bindings, so this branch fails",
			st.uses[len(st.uses)-1].clause.label)
	case len(st.uses) > 1:
		return trace.Say("Clauses @ rewrite the @ atoms at once, and their unifiers compose@", st.labels(), len(st.uses), st.with())
	}
	c, atom := st.uses[0].clause, notation.Term(st.parent.subst, st.parent.first(st.selected + 1)[st.selected])
	switch {
	case st.alternative:
		return trace.Say("@ is a choice, and its alternative @ takes its place", atom, strings.TrimPrefix(c.label, ";"))
	case len(c.body) == 0:
		return trace.Say("@ proves @@", c.name(), atom, st.with())
	case s.order == fair && st.parent.size > 1:
		return trace.Say("@ rewrites @@, and its body goes to the end of the goal", c.name(), atom, st.with())
	}
	return trace.Say("@ replaces @ by its body@", c.name(), atom, st.with())
}

func (st *state) with() trace.Text {
	if bindings := st.visible(); len(bindings) > 0 {
		return trace.Say(", with @", notation.Bindings(st.subst, bindings))
	}
	return trace.Say("")
}

func (s *search) stuck(st *state) trace.Text {
	atom := st.first(1)[0]
	if s.order == parallel {
		m := newParallel(s.resolverForDisplay())
		atom = st.queue[slices.IndexFunc(st.queue, func(l literal) bool { return len(m.matching(l.call)) == 0 })].atom
	}
	return trace.Say("No clause has a head that unifies with @, so this branch fails", notation.Term(st.subst, atom))
}

// resolverForDisplay repeats work that the run has already done within its budget.
func (*search) resolverForDisplay() *resolver {
	return &resolver{Store: term.NewStore(budget.New(0, 0, nil)), traced: true}
}

func (s *search) detail(st *state) trace.Detail {
	var items []trace.Item
	if st.parent != nil && !st.chosen {
		items = append(items, engine.Item("From", st.parent.goal()))
	}
	switch {
	case s.order == parallel && len(st.uses) > 0:
		items = append(items, s.composition(st)...)
	case len(st.uses) > 0 && !st.alternative:
		u := st.uses[0]
		items = append(items,
			engine.Item(u.clause.name(), u.clause.renamed(u.copy)), engine.Item("Unifier", notation.Bindings(st.subst, u.mgu())))
	}
	if !st.failed && !st.fork {
		items = append(items, engine.Item("Goal", st.goal()))
	}
	var entries []trace.Text
	for at := st; at != nil; at = at.parent {
		if s.entry(at) == nil {
			continue
		}
		if len(entries) == entriesInSteps {
			entries = append(entries, notation.Symbol("…"))
			break
		}
		entries = append(entries, s.entry(at).Clip(60))
	}
	slices.Reverse(entries)
	if len(entries) > 0 {
		items = append(items, engine.Item("Stream", notation.List(len(entries), "  ·  ", func(i int) trace.Text { return entries[i] })))
	}
	return trace.Detail{Items: items}
}

// composition opens a parallel step: each atom's own unifier, and then all of them composed (Def. 4.3).
func (s *search) composition(st *state) []trace.Item {
	var items []trace.Item
	theta := func(i int) trace.Text { return trace.Join(engine.Letter("θ", ""), trace.Of(trace.Subscript, itoa(i))) }
	r := s.resolverForDisplay()
	for i, u := range st.uses[:min(len(st.uses), atomsInDetail)] {
		atom := st.parent.queue[i].atom
		r.Restore(st.parent.subst.Emptied())
		for r.Copies() < u.copy-1 {
			r.NextCopy()
		}
		r.resolve(atom, u.clause)
		own := r.uses(u.clause)[0].mgu()
		items = append(items, trace.Item{Label: theta(i + 1), Lines: []trace.Text{
			trace.Say("@, from @ and clause @: @",
				notation.Bindings(r.Save(), own), notation.Term(term.Subst{}, atom), u.clause.label, u.clause.renamed(u.copy)),
		}})
	}
	all := notation.List(len(st.uses)+1, composeSign, theta)
	result := notation.Bindings(st.subst, st.visible())
	about := " (on the goal's variables)"
	if st.failed {
		result, about = delta, ""
	}
	before := trace.Item{Label: theta(0), Lines: []trace.Text{
		trace.Say("all the bindings so far, which take @ to @",
			notation.Terms(term.Subst{}, st.parent.first(atomsInDetail)), st.parent.goal()),
	}}
	if st.depth == 1 {
		before.Lines = []trace.Text{trace.Say("@, as there are no bindings so far", notation.Bindings(term.Subst{}, nil))}
	}
	return append(append([]trace.Item{before}, items...), engine.Item("Composed", trace.Say("@ = @@", all, result, about)))
}
