package sld

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

// A rule is a clause, or a query with its variables for a head.
type rule struct {
	head *term.Fn
	body []*term.Fn
	vars []*term.Var
}

func parse(t rapid.TB, text string) (rules []rule) {
	var report syntax.Report
	file := syntax.Parse(text, syntax.Limits{}, &report)
	if len(report.Diagnostics()) > 0 {
		t.Fatalf("%v in\n%.500s", report.Diagnostics(), text)
	}
	for _, n := range file.Clauses {
		var scope syntax.Scope
		var r rule
		if n.Is(":-", 2) {
			r.head = scope.Term(n.Args[0]).(*term.Fn)
			for _, atom := range n.Args[1].Split(",") {
				r.body = append(r.body, scope.Term(atom).(*term.Fn))
			}
		} else {
			r.head = scope.Term(n).(*term.Fn)
		}
		r.vars = scope.Vars
		rules = append(rules, r)
	}
	return rules
}

func parseQuery(t rapid.TB, text string) rule { return parse(t, "query :- "+text+".")[0] }

// A testMachine takes rules, and finds predicates by name and arity.
type testMachine struct {
	*Machine
	predicates map[indicator]*Predicate
}

func newTestMachine(recorder Recorder, rules []rule) *testMachine {
	m := &testMachine{New(budget.New(0, 0, nil), recorder), map[indicator]*Predicate{}}
	m.add(rules)
	return m
}

func (m *testMachine) calls(atoms ...*term.Fn) (calls []Call) {
	for _, atom := range atoms {
		name := indicator{atom.Name, len(atom.Args)}
		if m.predicates[name] == nil {
			m.predicates[name] = m.NewPredicate(name.name, name.arity)
		}
		calls = append(calls, Call{m.predicates[name], atom.Args})
	}
	return calls
}

func (m *testMachine) add(rules []rule) {
	for _, r := range rules {
		m.Add(&Clause{Head: m.calls(r.head)[0], Body: m.calls(r.body...), Vars: r.vars, Note: r.head})
	}
}

// outcomes returns a line for each of a query's first steps, and stops recording after so many.
func (m *testMachine) outcomes(query rule, steps, recorded int) (lines []string) {
	for outcome := range m.Solve(m.calls(query.body...), query.vars) {
		lines = append(lines, outcomeLine(outcome, term.Subst{}, query, m.Values(query.vars)))
		if len(lines) == recorded {
			m.StopRecording()
		}
		if len(lines) == steps {
			break
		}
	}
	return lines
}

func outcomeLine(outcome Outcome, s term.Subst, query rule, values []term.Term) string {
	if outcome == Succeeded {
		return notation.Answer(s, query.vars, values).Spell(trace.Plain)
	}
	return fmt.Sprint(outcome)
}

// A transcript is a recorder that writes each step out. It checks that a node has no child once it is exhausted.
type transcript struct {
	deaf
	t     rapid.TB
	lines []string
	open  []bool // by depth
}

func (tr *transcript) Resolved(depth int, step Step) {
	if depth > 0 && !tr.open[depth-1] {
		tr.t.Fatalf("the node at depth %d has a child after it was exhausted", depth)
	}
	tr.open = append(tr.open[:depth], true)
	line := fmt.Sprintf("depth %d, clause %p, frame", depth, step.Clause.Note)
	for _, value := range step.Frame {
		line += " " + spell(term.Subst{}, value)
	}
	for _, b := range step.Bindings {
		line += fmt.Sprintf(", %s#%d/%s", spell(term.Subst{}, b.Var), b.Var.ID, spell(term.Subst{}, b.Value))
	}
	for _, atom := range step.Body {
		line += ", call " + spell(term.Subst{}, atom) + " as " + spell(step.Subst, atom)
	}
	tr.lines = append(tr.lines, line)
}

func (tr *transcript) Failed(depth int) { tr.lines = append(tr.lines, fmt.Sprint("fail at ", depth)) }

func (tr *transcript) Exhausted(depth int) {
	if depth > 0 {
		tr.open[depth-1] = false
	}
}

func spell(s term.Subst, t term.Term) string { return notation.Term(s, t).Clip(200).Spell(trace.Plain) }

// naive is resolution as a textbook has it: it recurses, tries every clause, and keeps a substitution for each node.
type naive struct {
	rules    []rule
	query    rule
	steps    int
	recorder Recorder
	outcomes []string
}

func (n *naive) solve(depth int, subst term.Subst, goal []*term.Fn) {
	store, stuck := term.NewStore(budget.New(0, 0, nil)), true
	for _, r := range n.rules {
		if len(n.outcomes) == n.steps {
			return
		}
		step := Step{Clause: &Clause{Note: r.head}, Frame: make(term.Frame, len(r.vars))}
		store.Restore(subst)
		store.NextCopy()
		store.Record(&step.Bindings)
		if !store.Match(r.head, step.Frame, goal[0]) {
			continue
		}
		for _, atom := range r.body {
			step.Body = append(step.Body, store.Build(atom, step.Frame).(*term.Fn))
		}
		step.Subst, stuck = store.Save(), false
		n.recorder.Resolved(depth, step)
		if next := slices.Concat(step.Body, goal[1:]); len(next) > 0 {
			n.reach(Resolved, step.Subst)
			n.solve(depth+1, step.Subst, next)
		} else {
			n.reach(Succeeded, step.Subst)
		}
	}
	if stuck {
		n.recorder.Failed(depth)
		n.reach(Failed, subst)
	}
}

func (n *naive) reach(outcome Outcome, s term.Subst) {
	var values []term.Term
	for _, v := range n.query.vars {
		values = append(values, v)
	}
	n.outcomes = append(n.outcomes, outcomeLine(outcome, s, n.query, values))
}

// searchNaively returns the outcomes and the transcript of a query's first steps.
func searchNaively(t rapid.TB, rules []rule, query rule, steps int) (outcomes, recorded []string) {
	tr := &transcript{t: t}
	n := &naive{rules: rules, query: query, steps: steps, recorder: tr}
	n.solve(0, term.Over(len(query.vars)), query.body)
	return n.outcomes, tr.lines
}

func mustEqual(t rapid.TB, what string, got, want []string) {
	if !slices.Equal(got, want) {
		t.Fatalf("%s:\n%s\nwant:\n%s", what, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// drawAtom draws an atom whose arguments are nested up to twice, with the given leaves.
func drawAtom(t *rapid.T, name string, arity int, leaves []string) string {
	var draw func(name string, arity, depth int) string
	draw = func(name string, arity, depth int) string {
		if arity == 0 {
			return name
		}
		args := make([]string, arity)
		for i := range args {
			kind := rapid.IntRange(0, len(leaves)+2*depth-1).Draw(t, "kind")
			if kind < len(leaves) {
				args[i] = leaves[kind]
			} else {
				args[i] = draw("f", 1+kind%2, depth-1)
			}
		}
		return name + "(" + strings.Join(args, ", ") + ")"
	}
	return draw(name, arity, 2)
}

func TestStepsAreThoseOfNaiveResolution(t *testing.T) {
	const steps = 30
	leaves := strings.Fields("X Y Z a _ X Y 1")
	seeded.Check(t, func(t *rapid.T) {
		atoms := func(count int) string {
			var all []string
			for range count {
				all = append(all, drawAtom(t, "p", rapid.IntRange(0, 3).Draw(t, "arity"), leaves))
			}
			return strings.Join(all, ", ")
		}
		text := ""
		for i := range 12 {
			text += drawAtom(t, "p", i%4, leaves)
			if count := rapid.IntRange(0, 2).Draw(t, "body"); count > 0 {
				text += " :- " + atoms(count)
			}
			text += ".\n"
		}
		rules := parse(t, text)
		for range 3 {
			goal := atoms(2)
			t.Logf("%s?- %s", text, goal)
			query, tr := parseQuery(t, goal), &transcript{t: t}
			outcomes, recorded := searchNaively(t, rules, query, steps)
			mustEqual(t, "with no recorder", newTestMachine(nil, rules).outcomes(query, steps, 0), outcomes)
			mustEqual(t, "with a recorder", newTestMachine(tr, rules).outcomes(query, steps, 0), outcomes)
			mustEqual(t, "recorded", tr.lines, recorded)

			tr, stop := &transcript{t: t}, rapid.IntRange(1, len(outcomes)).Draw(t, "stop")
			mustEqual(t, "with a recorder at first", newTestMachine(tr, rules).outcomes(query, steps, stop), outcomes)
			mustEqual(t, "recorded at first", tr.lines, recorded[:stop])
		}
	})
}

// Clauses are added between the searches, so the indexes must grow too.
func TestIndexesFindWhatAScanFinds(t *testing.T) {
	const arity, steps = 5, 200
	leaves := strings.Fields("a b a b a b f(a) f(b) f(a) f(b) X")
	deep := 0
	seeded.Check(t, func(t *rapid.T) {
		var rules []rule
		tr := &transcript{t: t}
		m := newTestMachine(tr, nil)
		for range 2 {
			text := ""
			for range 20 {
				text += drawAtom(t, "p", arity, leaves) + ".\n"
			}
			added := parse(t, text)
			rules = append(rules, added...)
			m.add(added)
			for range 4 {
				goal := drawAtom(t, "p", arity, strings.Fields("_ _ a b _ f(a) _ f(b) X"))
				t.Logf("%s?- %s", text, goal)
				query := parseQuery(t, goal)
				outcomes, recorded := searchNaively(t, rules, query, steps)
				tr.lines = nil
				mustEqual(t, "outcomes", m.outcomes(query, steps, 0), outcomes)
				mustEqual(t, "recorded", tr.lines, recorded)
			}
		}
		deep += len(m.predicates[indicator{"p", arity}].clauses.deep)
	})
	if deep < 10 {
		t.Errorf("only %d deep indexes were made", deep)
	}
}
