package explain_test

import (
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/explain"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// iterations bounds a query. The tests have no limit on time.
const iterations = 20

// A reader takes a query's first answers from the least fixpoint. It implements [horn.FixpointRecorder].
type reader struct {
	query *horn.Query
	most  int
	reply explain.Reply
}

func (*reader) BeginIterate(n int) {
	if n > iterations {
		budget.Stop(budget.Iterations)
	}
}

func (*reader) Derived(horn.Derivation) {}

func (r *reader) Answered(d horn.Derivation) {
	if len(r.reply.Answers) == r.most {
		budget.Stop(budget.Answers)
	}
	answer := notation.Answer(term.Subst{}, r.query.Named, d.Atom.(*term.Fn).Args)
	r.reply.Answers = append(r.reply.Answers, answer.Spell(trace.Plain))
}

// explainer returns one for a Horn program, and that program's Herbrand universe.
func explainer(t *testing.T, program string) (explain.Explainer, *horn.Universe) {
	t.Helper()
	report := &syntax.Report{}
	source := syntax.Parse(program, syntax.Limits{}, report)
	checked := check.Check(source, nil, check.Horn, report)
	if report.Failed() {
		t.Fatal(report.Diagnostics())
	}
	compile := func(p *check.Program) *horn.Program { return horn.Compile(p, budget.New(0, 0, nil), horn.AsClauses) }
	ask := func(query *syntax.Node, answers int) explain.Reply {
		report := &syntax.Report{}
		asked := check.Check(source, query, check.Horn, report)
		if report.Failed() {
			return explain.Reply{Fault: syntax.FirstError(report.Diagnostics())}
		}
		p := compile(asked)
		r := &reader{query: p.Query, most: answers}
		limit := budget.Catch(func() { horn.LeastFixpoint(p, r) })
		r.reply.Complete = limit == ""
		return r.reply
	}
	return explain.Explainer{Program: checked, Meter: budget.New(32<<20, 0, nil), Ask: ask}, horn.NewUniverse(compile(checked), 0)
}

func explanation(t *testing.T, program, atom string) string {
	x, _ := explainer(t, program)
	return spell(x.Explain(atom))
}

func spell(d trace.Detail) string {
	var lines []string
	for _, item := range d.Items {
		line := item.Label.Spell(trace.Paper) + ": " + item.Lines[0].Spell(trace.Paper)
		if item.Ask != "" {
			line += " → " + item.Ask
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func TestExplain(t *testing.T) {
	const (
		ancestors = "anc(X, Y) :- par(X, Y).\nanc(X, Y) :- anc(X, Z), par(Z, Y).\nanc(eve, X) :- par(X, _).\npar(a, b). par(b, c)."
		growing   = "p(X) :- p(f(X)).\nn(0). n(s(X)) :- n(X)."
	)
	for _, c := range []struct{ program, atom, want string }{
		{ancestors, "anc(a, d)", `No: anc(a, d) is not in the least fixpoint.
Clause 1: needs par(a, d), which does not follow. → par(a, d)
Clause 2: needs par(b, d), which does not follow. → par(b, d)
or it: needs par(c, d), which does not follow. → par(c, d)
Clause 3: Its head anc(eve, X) does not match.`},
		{ancestors, "par(a, d)", "No: par(a, d) is not in the least fixpoint.\nFacts: par/2 has 2 facts, and none that matches."},
		{ancestors, "anc(X, c)", "It does follow: anc(X, c) is in the least fixpoint, where X = b.\nClause 1: gives it from par(b, c) → par(b, c)"},
		{ancestors, "par(a, b)", "It does follow: par(a, b) is in the least fixpoint.\nFacts: The program states it."},
		{ancestors, "pra(a, b)", "No: pra(a, b) is not in the least fixpoint.\nClauses: The program has no clause for pra/2. Did you mean par/2?"},
		{ancestors, "nope", "No: nope is not in the least fixpoint.\nClauses: The program has no clause for nope/0."},
		{ancestors, "anc(a,", "Not yet an atom: Type one predicate with its arguments, such as p(a, X)."},
		{growing, "p(a)", `Not so far: A short search did not find p(a), but it stopped at a limit, so that is not a no.
Clause 1: needs p(f(a)), which a short search did not find. → p(f(a))`},
	} {
		if got := explanation(t, c.program, c.atom); got != c.want {
			t.Errorf("%s:\n%s\nwant:\n%s", c.atom, got, c.want)
		}
	}
}

func TestAnExplanationKeepsToTheHerbrandBase(t *testing.T) {
	const fame = "famous(ann).\nknows(_, Y) :- famous(Y)."
	for _, c := range []struct{ program, atom, want string }{
		{fame, "knows(bob, ann)", "Not in the Herbrand base: Neither the program nor the query has bob"},
		{fame, "knows(famous(ann), ann)", "Not in the Herbrand base: Neither the program nor the query has famous"},
		{fame, "knows(ann, ann)", "It does follow"},
		{"p(f(1)).", "p(f(f(2)))", "Not in the Herbrand base: Neither the program nor the query has 2"},
		{"p(f(1)).", "p(f(_))", "It does follow"},
		{"p(_).", "p(a)", "It does follow"},
		{"p(_).", "p(1)", "Not in the Herbrand base"},
	} {
		x, universe := explainer(t, c.program)
		x.InUniverse = universe.HasSymbol
		if got := spell(x.Explain(c.atom)); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: %s", c.atom, got)
		}
	}
}

func TestAnExplanationThatIsTooLargeSaysSoAndKeepsItsVerdict(t *testing.T) {
	const tooLarge = "Too large: The explanation stops here, at a limit on its size."
	deep := strings.Repeat("s(", 300) + "0" + strings.Repeat(")", 300)
	list := "[0" + strings.Repeat(",0", 2_000) + "]"
	for _, c := range []struct{ name, program, atom, starts, ends string }{
		{"a deep answer", "p(" + deep + ").", "p(X)", "It does follow: p(X) is in the least fixpoint, where X = s(s(", "The program states it."},
		{"a long atom", "p(a).", "p(1" + strings.Repeat("+1", 50_000) + ")", tooLarge, tooLarge},
		{"a value in many places", "v(" + list + ").  p :- v(X), q(X" + strings.Repeat(",X", 2_000) + ").", "p", "No: p is not", tooLarge},
		{"many alternatives", "p :- q" + strings.Repeat(" ; q", 300) + ".", "p", "No: p is not", tooLarge},
	} {
		got := explanation(t, c.program, c.atom)
		if !strings.HasPrefix(got, c.starts) || !strings.HasSuffix(got, c.ends) {
			t.Errorf("%s: %.200s … %s", c.name, got, got[max(0, len(got)-100):])
		}
	}
}

func TestAQueryThatCannotBeAskedSaysWhy(t *testing.T) {
	x, _ := explainer(t, "p(a).")
	x.Ask = func(*syntax.Node, int) explain.Reply { return explain.Reply{Fault: "`p` takes a number."} }
	if got := spell(x.Explain("p(a)")); got != "It cannot be asked: p takes a number." {
		t.Error(got)
	}
}
