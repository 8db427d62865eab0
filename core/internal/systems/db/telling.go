package db

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// fact returns a row as a clause.
func (db *database) fact(t *table, row int32) trace.Text {
	return notation.Later(func() trace.Text {
		if t.constraintOf(row) != nil || len(t.world.parameters) > 0 {
			return pairText(t, db.formula(t, row))
		}
		args := make([]term.Term, t.Width)
		for i, v := range t.Row(row) {
			args[i] = db.Term(v)
		}
		return notation.Fact(term.NewFn(t.atom.Name, args...))
	})
}

// pairText returns a pair as a clause. Values of arguments go into the atom, but those of parameters are conditions.
func pairText(t *table, f *solver.Formula) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		locals, inside := []*term.Var(nil), f
		if f.Op == solver.OpExists {
			locals, inside = f.Vars, f.Parts[0]
		}
		var conditions, rest []*solver.Formula
		arguments := positions(t.vars[:len(t.atom.Args)])
		for _, part := range inside.Split(solver.OpAnd) {
			v, _ := part.Left.(*term.Var)
			w, _ := part.Right.(*term.Var)
			_, ofParameter := t.world.places[v]
			_, toArgument := arguments[w]
			if part.Op == solver.OpEqual && ofParameter && !toArgument {
				conditions = append(conditions, part)
			} else {
				rest = append(rest, part)
			}
		}
		neck := map[trace.Notation]string{trace.Paper: " ← ", trace.Plain: " :- "}[n]
		if !solver.Fact(t.atom, solver.Exists(locals, solver.And(rest...)))(n, func(p trace.Piece) bool {
			if p.Text == neck {
				neck = ", "
			}
			return put(p)
		}) {
			return false
		}
		return len(conditions) == 0 || trace.Join(notation.Symbol(neck),
			notation.List(len(conditions), ", ", func(i int) trace.Text { return solver.Text(conditions[i]) }))(n, put)
	}
}

func (w *world) name() trace.Text { return harropview.Numbered("Δ", w.number) }

func (w *world) text() trace.Text {
	return trace.Join(w.name(), notation.Symbol(" = "), engine.Letter("Δ", ""), notation.Symbol(" ∪ {"),
		notation.List(len(w.assumed), ", ", func(i int) trace.Text { return w.assumed[i].text() }), notation.Symbol("}"))
}

func (w *world) clauses() []trace.Text {
	texts := make([]trace.Text, len(w.assumed))
	for i, a := range w.assumed {
		texts[i] = a.text()
	}
	return texts
}

func (a assumption) text() trace.Text {
	return notation.Later(func() trace.Text {
		values := term.NewStore(budget.New(0, 0, nil))
		for i, image := range a.images {
			values.Bind(a.Free[i], image)
		}
		return harropview.ClauseText(a.Clause, values.Save())
	})
}

// premises returns the entries of the pairs that a derivation used, in the order of its text.
func premises(why *reason) (from []*trace.Entry) {
	uses := slices.Clone(why.uses)
	slices.SortStableFunc(uses, func(a, b use) int {
		return cmp.Or(a.goal.Span.Line-b.goal.Span.Line, a.goal.Span.Column-b.goal.Span.Column)
	})
	for _, u := range uses {
		if u.table != nil && u.table.shown() {
			from = append(from, u.table.shelf.entries[u.row])
		}
	}
	return from
}

// doings tells what a derivation did before it concluded, to stand between its subject and its last verb.
func doings(why *reason, from []*trace.Entry) trace.Text {
	var parts []trace.Text
	if len(from) == 1 {
		parts = append(parts, trace.Say("takes @", from[0].Fact))
	} else if len(from) > 1 {
		parts = append(parts, trace.Say("joins @ with @", from[0].Fact, engine.Facts(from[1:])))
	}
	if i := slices.IndexFunc(why.uses, func(u use) bool { return u.goal.Kind == harrop.Not }); i >= 0 {
		parts = append(parts, trace.Say("rules out every answer to @", harropview.GoalText(why.uses[i].goal.Right, term.Subst{})))
	}
	if slices.ContainsFunc(why.uses, func(u use) bool { return u.vacuous }) {
		parts = append(parts, trace.Say("needs an assumed constraint to be false"))
	}
	if len(parts) == 0 {
		return trace.Say("")
	}
	text := parts[0]
	for _, part := range parts[1:] {
		text = trace.Join(text, trace.Say(", "), part)
	}
	return trace.Join(text, trace.Say(" and "))
}

func (in instance) name() string {
	if in.origin >= 0 {
		return "An assumed clause"
	}
	return "Clause " + strconv.Itoa(in.place+1)
}

// derivation returns the event of an entry. cover, if not nil, is the entry that makes it needless.
func derivation(t *table, why *reason, entry, cover *trace.Entry) trace.Event {
	e := trace.Event{Rule: "db-operator", Sources: []trace.Span{why.span}, Change: entry}
	ending := func() trace.Text { return trace.Say(".") }
	switch {
	case cover != nil:
		e.Rule, ending = "db-subsumption", engine.Saying(", but @ covers that already.", cover.Fact)
	case len(entry.Removes) > 0:
		replaced := "it"
		if len(entry.Removes) > 1 {
			replaced = "them"
		}
		e.Rule = "db-subsumption"
		ending = func() trace.Text {
			return trace.Say(", which covers @ and replaces @.", engine.Facts(entry.Removes), replaced)
		}
	case entry.Inherited:
		ending = engine.Saying(", which holds without the assumption too.")
	case slices.ContainsFunc(why.uses, func(u use) bool { return u.goal.Kind == harrop.Not }):
		e.Rule = "db-negation"
	}
	e.Says = func() trace.Text {
		subject := trace.Say("@ ", why.name())
		if entry.Inner {
			subject = trace.Say("In @, @ ", t.world.name(), strings.ToLower(why.name()))
		}
		return trace.Join(subject, doings(why, entry.From), trace.Say("gives @", entry.Fact), ending())
	}
	e.Detail = func() trace.Detail {
		items := []trace.Item{engine.Item(why.name(), why.text())}
		if entry.Inner {
			items = append(items, engine.Item("Context", t.world.text()))
		}
		return trace.Detail{Inference: engine.Inference(entry.From, trace.Say(why.name()), entry.Fact), Items: items}
	}
	return e
}

// tellAnswer fills in the event of an answer.
func (s *showing) tellAnswer(e *trace.Event, row int32, formula *solver.Formula) {
	s.Keep(640)
	why, answer := s.query.reasons[row], e.Answer
	from := premises(why)
	e.Sources, e.Change, e.Figures = []trace.Span{why.Span}, &trace.Reading{From: from}, harropview.Figures(s.Program, formula, s.Asked, "", nil)
	e.Says = func() trace.Text {
		return trace.Join(trace.Say("The query "), doings(why, from), trace.Say("has the answer @.", answer))
	}
	e.Detail = func() trace.Detail {
		return trace.Detail{
			Inference: engine.Inference(from, trace.Say("the query"), answer),
			Items:     []trace.Item{engine.Item("Query", harropview.GoalText(why.Body, term.Subst{}))},
		}
	}
}
