package ports

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// mostSteps bounds a run, since the trace of a random program may be exponentially long.
const mostSteps = 600

// recovered ends the line of a Fail or an Exception of a catch/3 that has caught a ball.
const recovered = " in its recovery"

// A watcher is a tracer that also notes which calls of catch/3 have caught a ball.
type watcher struct {
	*Tracer
	caught map[*prolog.Node]bool
}

func (w watcher) Reached(n *prolog.Node) {
	if n.Kind == sld.Caught {
		w.caught[n.Parent] = true
	}
	w.Tracer.Reached(n)
}

// traceOf returns a line for each port, such as "call 2 p(_)", and the line "solution" for each solution.
// It returns nil if the run is too long.
func traceOf(t *testing.T, text, query string) (lines []string) {
	t.Helper()
	m := budget.New(64<<20, 0, nil)
	report := &syntax.Report{}
	program := prolog.Load(m, text, syntax.Limits{}, report).WithQuery(m, query, 0, syntax.Limits{}, report)
	if report.Failed() {
		t.Fatalf("%s?- %s\n%v", text, query, report)
	}
	anonymous := func(*term.Var) trace.Text { return trace.Of(trace.Symbol, "_") }
	caught := map[*prolog.Node]bool{}
	tracer := NewTracer(program, m, func(p Passage) {
		goal := edinburgh.Write(p.Box.Goal().Atom, edinburgh.Options{
			Syntax: program.Syntax, Quoted: true, Priority: edinburgh.TopPriority, Subst: p.Subst, Var: anonymous,
		})
		line := fmt.Sprint(strings.ToLower(string(p.Port)), " ", p.Box.Depth, " ", goal.Spell(trace.Plain))
		if (p.Port == trace.FailPort || p.Port == trace.ExceptionPort) && caught[p.Box.Call] {
			line += recovered
		}
		lines = append(lines, line)
	})
	run := prolog.NewRun(program, m, prolog.Options{Recorder: watcher{tracer, caught}})
	for left := mostSteps; left > 0; {
		steps, outcome := run.Next(left)
		left -= steps
		switch outcome {
		case sld.Succeeded:
			lines = append(lines, "solution")
			tracer.Backtrack()
		case sld.Exhausted, sld.Uncaught, sld.Aborted:
			tracer.End()
			return lines
		}
	}
	return nil
}

func TestWhatIsInsideABox(t *testing.T) {
	const program = `
		p(1). p(2).
		append(mine, mine, mine).
		:- table path/1.
		path(X) :- path(X).
		path(a).
		name --> [world].
		:- dynamic seen/1.`
	for _, c := range []struct{ about, query, want string }{
		{"a library predicate is one box", "reverse([a,b],X)",
			"call 1 reverse([a,b],_); exit 1 reverse([a,b],[b,a]); solution"},
		{"a choice inside it is its Redo", "member(X,[a,b,c]), X == b, !",
			"call 1 member(_,[a,b,c]); exit 1 member(a,[a,b,c]); call 1 a==b; fail 1 a==b; " +
				"redo 1 member(_,[a,b,c]); exit 1 member(b,[a,b,c]); call 1 b==b; exit 1 b==b; solution"},
		{"the program's predicates are inside it", "maplist(p,[X])",
			"call 1 maplist(p,[_]); call 2 p(_); exit 2 p(1); exit 1 maplist(p,[1]); solution; " +
				"redo 2 p(_); exit 2 p(2); exit 1 maplist(p,[2]); solution"},
		{"the library's append is not the program's", "append([[a],[b]],X), append(A,_,_)",
			"call 1 append([[a],[b]],_); exit 1 append([[a],[b]],[a,b]); call 1 append(_,_,_); exit 1 append(mine,mine,mine); solution"},
		{"a grammar is traced as translated", "phrase(name,[world])",
			"call 1 phrase(name,[world]); call 2 name([world],[]); exit 2 name([world],[]); exit 1 phrase(name,[world]); solution"},
		{"an asserted clause is the program's", "assertz((seen(X) :- X = 1)), once(seen(_))",
			"call 1 assertz((seen(_):-_=1)); exit 1 assertz((seen(_):-_=1)); call 1 once(seen(_)); call 2 seen(_); " +
				"call 3 _=1; exit 3 1=1; exit 2 seen(1); exit 1 once(seen(1)); solution"},
		{"an unknown predicate has a box", "catch(nowhere,b,true)",
			"call 1 catch(nowhere,b,true); call 2 nowhere; exception 2 nowhere; exception 1 catch(nowhere,b,true)"},
		{"every box that is entered is left", "catch(throw(a),a,fail)",
			"call 1 catch(throw(a),a,fail); fail 1 catch(throw(a),a,fail)" + recovered},
		{"halt leaves no box", "once((p(1),halt))",
			"call 1 once((p(1),halt)); call 2 p(1); exit 2 p(1); call 2 halt"},
		{"a table is filled inside the first call", "path(X)",
			"call 1 path(_); call 2 path(_); call 3 path(_); fail 3 path(_); redo 2 path(_); exit 2 path(a); exit 1 path(a); solution"},
	} {
		if got := strings.Join(traceOf(t, program, c.query), "; "); got != c.want {
			t.Errorf("%s: %s gives\n%s\nwant\n%s", c.about, c.query, got, c.want)
		}
	}
}

func TestTablingShowsOnlyTheProgramsGoals(t *testing.T) {
	const program = `
		:- table cost(_, min).
		cost(a, 0).
		cost(Y, C) :- cost(X, B), edge(X, Y, W), C is B + W.
		edge(a, b, 5). edge(a, c, 1). edge(c, b, 1).`
	lines := traceOf(t, program, "cost(b, C)")
	own := regexp.MustCompile(`^\w+ \d+ (cost|edge|\S+ ?is)|^solution`)
	for _, line := range lines {
		if !own.MatchString(line) {
			t.Errorf("the trace has %q", line)
		}
	}
	if !slices.Contains(lines, "exit 1 cost(b,2)") {
		t.Error(lines)
	}
}
