package sld

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

// A smallProlog is a machine with the control constructs, and one built-in for each way to extend it.
type smallProlog struct {
	*Machine
	t rapid.TB
}

func newSmallProlog(t rapid.TB, memory int64, text string) smallProlog {
	m := smallProlog{New(budget.New(memory, 0, nil), nil), t}
	m.InstallControl()
	define := func(name string, arity int, run Builtin) {
		p := m.Predicate(name, arity)
		p.Builtin, p.Defined = run, true
	}
	define("=", 2, func(args []Cell) bool { return m.Unify(args[0], args[1]) })
	define("dif", 2, func(args []Cell) bool { return m.Dif(args[0], args[1]) })
	define("copy", 2, func(args []Cell) bool { return m.Unify(m.Copy(args[0]), args[1]) })
	define("down", 2, func(args []Cell) bool { return args[0] != Small(0) && m.Unify(Small(int(args[0].Int())-1), args[1]) })
	define("all", 3, func(args []Cell) bool { return m.Subsidiary(args[1], &allSolutions{m: m.Machine}) })
	define("retract", 1, func(args []Cell) bool {
		return m.MatchClauses(m.PredicateOf(m.FunctorOf(args[0])), args[0], m.Atom("true"), true)
	})
	define("assert", 1, func(args []Cell) bool {
		m.add(m.Pattern(args[0]))
		return true
	})
	var report syntax.Report
	reader := edinburgh.NewReader(text, edinburgh.NewSyntax(), syntax.Limits{Meter: budget.New(0, 0, nil)}, &report)
	for s, ok := reader.Next(); ok; s, ok = reader.Next() {
		m.add(s.Term, s.Vars)
	}
	if report.Failed() {
		t.Fatalf("%v in\n%s", report.Diagnostics(), text)
	}
	return m
}

func (m smallProlog) add(t term.Term, vars []*term.Var) {
	head, c := t.(*term.Fn), &Clause{Vars: vars}
	if head.Name == ":-" {
		c.Body, _ = m.Calls(head.Args[1], nil)
		head = head.Args[0].(*term.Fn)
	}
	c.Head = Call{m.Predicate(head.Name, len(head.Args)), head.Args}
	m.Add(c)
}

type allSolutions struct {
	m     *Machine
	found []*Stored
}

func (a *allSolutions) Solution(args []Cell) bool {
	a.found = append(a.found, a.m.Store(args[0]))
	return true
}

func (a *allSolutions) Finish(args []Cell) bool {
	var items []Cell
	for _, s := range a.found {
		items = append(items, a.m.Fetch(s))
	}
	return a.m.Unify(args[2], a.m.List(items, Nil))
}

func (*allSolutions) Abandon() {}

func (m smallProlog) start(query string) []*term.Var {
	var report syntax.Report
	s, ok := edinburgh.ReadQuery(query, edinburgh.NewSyntax(), syntax.Limits{Meter: budget.New(0, 0, nil)}, &report)
	if !ok {
		m.t.Fatalf("%v in %s", report.Diagnostics(), query)
	}
	calls, _ := m.Calls(s.Term, nil)
	m.Start(calls, s.Vars)
	return s.Vars
}

// succeeds reports whether a query has a solution within so much work.
func (m smallProlog) succeeds(query string, work int64) bool {
	var outcome Outcome
	m.start(query)
	return m.meter.Try(work, func() { _, outcome = m.Run(math.MaxInt) }) && outcome == Succeeded
}

// canonical spells a term with its variables numbered in order.
func canonical(s term.Subst, t term.Term) string {
	numbers := map[int32]int{}
	name := func(v *term.Var) trace.Text {
		if numbers[v.ID] == 0 {
			numbers[v.ID] = len(numbers) + 1
		}
		return trace.Of(trace.Variable, fmt.Sprint("_", numbers[v.ID]))
	}
	return edinburgh.Write(t, edinburgh.Options{Quoted: true, Subst: s, Var: name}).Clip(500).Spell(trace.Plain)
}

// steps returns a line for each of a query's first steps. It calls before ahead of each, and shown for the values at a solution.
func (m smallProlog) steps(query string, before func(), shown func(vars []*term.Var) string) (lines []string) {
	vars := m.start(query)
	for range 150 {
		before()
		_, outcome := m.Run(1)
		lines = append(lines, fmt.Sprint(outcome))
		switch outcome {
		case Succeeded:
			lines = append(lines, shown(vars))
		case Uncaught:
			return append(lines, canonical(term.Subst{}, m.Export(m.Exception())))
		case Exhausted:
			return lines
		}
	}
	return lines
}

func (m smallProlog) values(vars []*term.Var) string {
	return canonical(term.Subst{}, term.NewFn("v", m.Values(vars)...))
}

func drawGoal(t *rapid.T, depth int) string {
	value := func() string {
		return rapid.SampledFrom(strings.Fields(`X Y Z X Y _ a 1.5 "text" 123456789012345678901234567890 f(X) f(a) [X|Y] g(Z,2.5)`)).Draw(t, "term")
	}
	shapes := []string{"p(T, T)", "q(T, T)", "r(T, T)", "r(T, T)", "T = T", "dif(T, T)", "copy(T, T)", "assert(r(T, T))", "retract(r(T, T))", "!"}
	if depth > 0 {
		shapes = append(shapes, "G, G", "G, G", "G, G", "(G ; G)", "(G ; G)", "(G -> G ; G)", "(G *-> G ; G)", `\+ (G)`,
			"all(T, (G), T)", "catch((G, throw(T)), T, (G))", "catch((G), _, true)", "call((G))")
	}
	var goal strings.Builder
	for _, r := range rapid.SampledFrom(shapes).Draw(t, "goal") {
		switch r {
		case 'T':
			goal.WriteString(value())
		case 'G':
			goal.WriteString(drawGoal(t, depth-1))
		default:
			goal.WriteRune(r)
		}
	}
	return goal.String()
}

// A substKeeper remembers the substitution of the latest step.
type substKeeper struct {
	deaf
	subst term.Subst
}

func (k *substKeeper) Resolved(_ int, step Step) { k.subst = step.Subst }

func TestNeitherTheCollectorNorARecorderChangesTheSearch(t *testing.T) {
	solutions := 0
	seeded.Check(t, func(t *rapid.T) {
		text := `r(a, 1.5). r(f(X), X). r(_, "text"). r(X, [X|_]).` + "\n"
		for _, head := range []string{"p(X, Y)", "p(f(X), Y)", "q(X, [Y|Z])", "q(X, Y)"} {
			text += head + " :- " + drawGoal(t, 2) + ".\n"
		}
		for range 5 {
			query := drawGoal(t, 3)
			t.Logf("%s?- %s", text, query)
			plain := newSmallProlog(t, 0, text)
			want := plain.steps(query, func() {}, plain.values)
			solutions += strings.Count(strings.Join(want, " "), "v(")

			collected := newSmallProlog(t, 0, text)
			mustEqual(t, "collected at every step", collected.steps(query, func() { collected.collectAt = 0 }, collected.values), want)

			recorded, keeper := newSmallProlog(t, 0, text), &substKeeper{}
			recorded.SetRecorder(keeper)
			fromSubst := func(vars []*term.Var) string {
				var terms []term.Term
				for _, v := range vars {
					terms = append(terms, v)
				}
				return canonical(keeper.subst, term.NewFn("v", terms...))
			}
			mustEqual(t, "read from the recorder's substitutions", recorded.steps(query, func() {}, fromSubst), want)
		}
	})
	if solutions < 300 {
		t.Errorf("only %d solutions were compared", solutions)
	}
}

func TestDeterminateLoopsRunInConstantMemory(t *testing.T) {
	for name, body := range map[string]string{
		"garbage":             "X = f(N, 1.5, [N]), copy(g(X, _), _)",
		"a condition":         "(N = 0 -> true ; true)",
		"a cut":               "once((X = a ; X = b))",
		"an exception":        "catch(throw(N), _, true)",
		"a catch that ends":   "catch(true, _, true)",
		"a dif that is over":  "dif(X, a), X = b",
		"a counter":           "retract(count(_)), assert(count(N))",
		"a rule that is used": "assert((rule :- count(_))), rule, retract(count(_)), assert(count(N)), wipe",
	} {
		t.Run(name, func(t *testing.T) {
			m := newSmallProlog(t, 4<<20, "count(0).  loop(0) :- !.  loop(N) :- "+body+", down(N, M), loop(M).")
			wipe := m.Predicate("wipe", 0)
			wipe.Defined = true
			wipe.Builtin = func([]Cell) bool {
				for c := range m.Predicate("rule", 0).Clauses() {
					m.Erase(c)
				}
				return true
			}
			ok := false
			limit := budget.Catch(func() { ok = m.succeeds("(true ; true), loop(50000)", 1<<30) })
			if !ok {
				t.Errorf("no solution; the limit is %q", limit)
			}
		})
	}
}

func TestWorkIsLinear(t *testing.T) {
	const size = 5000
	text := `
		list(0, []) :- !.  list(N, [N|T]) :- down(N, M), list(M, T).
		same(X, X).
		pass([], _).  pass([_|T], L) :- same(L, K), pass(T, K).
		fill(0) :- !.  fill(N) :- assert(item(N, x)), down(N, M), fill(M).
		turn(0) :- !.  turn(N) :- once(retract(item(X, Y))), assert(item(X, Y)), down(N, M), turn(M).
		touch(0) :- !.  touch(N) :- retract(item(hot, _)), !, assert(item(hot, N)), down(N, M), touch(M).`
	for name, query := range map[string]string{
		"the occurs check on a list that is passed on": "list(N, L), pass(L, L)",
		"a queue of clauses":                           "fill(N), turn(N), turn(N)",
		"one changing clause among many":               "fill(N), assert(item(hot, 0)), touch(N)",
	} {
		if !newSmallProlog(t, 0, text).succeeds(strings.ReplaceAll(query, "N", fmt.Sprint(size)), 200*size) {
			t.Errorf("%s: no solution within the work", name)
		}
	}
}

// An erased clause lives for as long as a call that started before may read it.
func TestErasedClausesThatACallStillReadsAreCounted(t *testing.T) {
	m := newSmallProlog(t, 4<<20, `
		fill(0) :- !.  fill(N) :- assert(item(N)), down(N, M), fill(M).
		hoard(0) :- !.  hoard(N) :- fill(100), item(_), \+ (retract(item(_)), fail), down(N, M), hoard(M).`)
	if limit := budget.Catch(func() { m.succeeds("hoard(500)", 1<<30) }); limit != budget.Memory {
		t.Errorf("stopped at %q", limit)
	}
}

func TestGroundnessIsUndoneWithTheBindingThatMadeIt(t *testing.T) {
	m := newSmallProlog(t, 0, "")
	if m.succeeds("T = f(g(X)), (X = a, _ = T, copy(T, _), fail ; X = T)", 1000) {
		t.Error("a variable was bound to a term that holds it")
	}
}
