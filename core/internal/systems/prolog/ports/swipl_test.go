package ports

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fixlab/internal/judge"
)

var programs = flag.Int("programs", 150, "how many random programs of each kind to compare with SWI-Prolog's tracer")

// observer prints each port of SWI-Prolog's tracer as [traceOf] does. Its depth leaves out the frames that the tracer
// hides, which SWI-Prolog's own counts. With optimise_unify, a body's first unification would become part of the head.
// The garbage collector would blank arguments.
const observer = `
:- set_prolog_flag(optimise_unify, false), set_prolog_flag(gc, false).
:- style_check(-singleton), style_check(-no_effect).
:- dynamic solution/0.

user:prolog_trace_interception(Port, Frame, _, continue) :-
	prolog_frame_attribute(Frame, goal, Qualified),
	bare(Qualified, Goal),
	(   depth(Frame, Depth), Depth > 0 -> line(Port, Depth, Goal) ; true ).

depth(Frame, 0) :- prolog_frame_attribute(Frame, predicate_indicator, P), strip_module(P, _, solve/1), !.
depth(Frame, Depth) :-
	prolog_frame_attribute(Frame, parent, Parent),
	depth(Parent, Outer),
	prolog_frame_attribute(Frame, predicate_indicator, P),
	(   ( prolog_frame_attribute(Frame, hidden, true) ; P = _:'<meta-call>'/1 ) -> Depth = Outer ; Depth is Outer + 1 ).

line(call, _, solution) :- !, writeln(solution).
line(fail, _, solution) :- !.
line(Port, Depth, Goal) :-
	functor(Port, Name, _),
	\+ \+ ( term_variables(Goal, Variables), maplist(=('$VAR'('_')), Variables), format("~w ~d ~q~n", [Name, Depth, Goal]) ).

bare(T, T) :- \+ compound(T), !.
bare(M:T, B) :- M == user, !, bare(T, B).
bare(T, B) :- T =.. [F|As], maplist(bare, As, Bs), B =.. [F|Bs].

solve(Goal) :- trace, Goal, solution.
run(Goal) :- ( catch(solve(Goal), _, true) -> true ; true ), notrace, nodebug, writeln('---').
`

// shared is what every random program may call.
const shared = "t(1). t(2). t(3).\nsame(X, X).\n"

// A sample is a program and a query.
type sample struct{ program, query string }

// swiTraces returns the trace of each sample, whose predicates must have names of their own.
func swiTraces(t *testing.T, samples []sample) [][]string {
	t.Helper()
	swipl := judge.Need(t, "swipl")
	var text, queries strings.Builder
	text.WriteString(observer + shared)
	for _, s := range samples {
		text.WriteString(s.program)
		fmt.Fprintf(&queries, "query((%s)).\n", s.query)
	}
	file := filepath.Join(t.TempDir(), "samples.pl")
	if err := os.WriteFile(file, []byte(text.String()+queries.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), swipl, "-q", "-g", "forall(query(Q), run(Q))", "-t", "halt", file).Output()
	parts := strings.Split(string(out), "---\n")
	if err != nil || len(parts) != len(samples)+1 {
		t.Fatalf("swipl traced %d of %d programs: %v", len(parts)-1, len(samples), err)
	}
	traces := make([][]string, len(samples))
	for i := range traces {
		traces[i] = strings.Split(strings.TrimSuffix(parts[i], "\n"), "\n")
	}
	return traces
}

// errorContext is the second argument of error/2, which no standard fixes.
var errorContext = regexp.MustCompile(`context\([^,]*,_\)`)

// compareWithSWI compares the traces of random programs, after normal has rewritten each. They must have every kind of port.
func compareWithSWI(t *testing.T, g generator, normal func([]string) []string) {
	samples, ours := make([]sample, *programs), make([][]string, *programs)
	for i := range samples {
		g.suffix = "_" + strconv.Itoa(i)
		for ours[i] == nil {
			samples[i] = g.sample()
			ours[i] = traceOf(t, shared+samples[i].program, samples[i].query)
		}
	}
	seen := map[string]int{}
	for i, theirs := range swiTraces(t, samples) {
		// Once a catch/3 has caught a ball, SWI-Prolog prints no Fail and no Exception for it. Skip needs them.
		ours[i] = slices.DeleteFunc(ours[i], func(line string) bool { return strings.HasSuffix(line, recovered) })
		got, want := normal(ours[i]), normal(theirs)
		for at := range max(len(got), len(want)) {
			if at == len(got) || at == len(want) || errorContext.ReplaceAllString(got[at], "") != errorContext.ReplaceAllString(want[at], "") {
				around := func(lines []string) string { return strings.Join(lines[max(0, at-6):min(len(lines), at+3)], "\n") }
				t.Fatalf("%s?- %s.\nline %d differs; ours:\n%s\n\nSWI-Prolog's:\n%s", samples[i].program, samples[i].query, at+1, around(got), around(want))
			}
			port, _, _ := strings.Cut(got[at], " ")
			seen[port]++
		}
	}
	t.Log(seen)
	for _, port := range []string{"call", "exit", "redo", "fail", "exception", "solution"} {
		if seen[port] < *programs/4 {
			t.Errorf("only %d lines are of the kind %s", seen[port], port)
		}
	}
}

// If only the outermost symbol of the first argument tells heads apart, no index of SWI-Prolog's can do better than ours.
func TestEveryPortIsSWIPrologs(t *testing.T) {
	compareWithSWI(t, generator{Rand: rand.New(rand.NewPCG(1980, 1))}, slices.Clone)
}

// With any heads, an index decides only whether a choice is kept for clauses of which no head unifies.
func TestPortsAreSWIPrologsButForIdleRedos(t *testing.T) {
	compareWithSWI(t, generator{Rand: rand.New(rand.NewPCG(1980, 2)), anyHeads: true}, withoutIdleRedos)
}

// withoutIdleRedos returns the trace that a perfect index would give. It drops a Redo that the Fail of its box follows at
// once, and the Fail of each box that control had left until that Redo.
func withoutIdleRedos(lines []string) (kept []string) {
	inside := 0 // the depth of the innermost box that control is in, by the lines that are kept
	for i, line := range lines {
		var port string
		var depth int
		_, _ = fmt.Sscan(line, &port, &depth) // a solution has no depth
		idle := port == "redo" && i+1 < len(lines) && strings.HasPrefix(lines[i+1], fmt.Sprint("fail ", depth, " "))
		if idle || port == "fail" && depth > inside {
			continue
		}
		kept = append(kept, line)
		inside = depth
		if port != "call" && port != "redo" {
			inside = max(depth-1, 0)
		}
	}
	return kept
}

// A generator writes random programs that always end, since a predicate calls only later ones. Every clause has X and Y in its
// head, as SWI-Prolog compiles a test of a variable that stands nowhere else to true. No term is cyclic.
type generator struct {
	*rand.Rand
	suffix   string
	anyHeads bool
}

const generatedPredicates = 4

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) sample() sample {
	var text strings.Builder
	for p := range generatedPredicates {
		for range 1 + g.IntN(4) {
			fmt.Fprintf(&text, "p%d%s(%s, X, Y)", p, g.suffix, g.headArguments())
			if g.IntN(4) > 0 {
				text.WriteString(" :- " + g.conjunction(p+1, 2))
			}
			text.WriteString(".\n")
		}
	}
	return sample{text.String(), fmt.Sprintf("p0%s(Z, _, X, Y), %s", g.suffix, g.goal(1, 1))}
}

func (g generator) headArguments() string {
	if g.anyHeads {
		return g.pick("Z", "X", "1", "2", "f(1)", "f(2)") + ", " + g.pick("_", "Y", "1", "2", "f(1)")
	}
	return g.pick("Z", "Z", "X", "1", "2", "f(_)") + ", " + g.pick("_", "_", "Y")
}

// conjunction returns goals that call the predicates from first on, with control constructs nested to a depth.
func (g generator) conjunction(first, depth int) string {
	goals := make([]string, 1+g.IntN(3))
	for i := range goals {
		goals[i] = g.goal(first, depth)
	}
	return strings.Join(goals, ", ")
}

// recovery returns one that cannot fail if there may be idle Redos, as [withoutIdleRedos] must see each box that is left.
func (g generator) recovery(first, depth int) string {
	if g.anyHeads {
		return "ignore((" + g.conjunction(first, depth) + "))"
	}
	return "(" + g.conjunction(first, depth) + ")"
}

// In a shape, § stands for a conjunction, ® for a recovery, $ for X or Y, # for any value and ¢ for a number.
var (
	controlShapes = []string{
		"(§ ; §)", "(§ ; §)", "(§ -> § ; §)", "(§ -> § ; §)", "(§ -> §)", "(§ *-> § ; §)", `\+ (§)`, `\+ (§)`, "not((§))",
		"call((§))", "once((§))", "ignore((§))", "forall((§), (§))", "findall($, (§), _)", "findall($, (§), _)",
		"catch((§), ball(#), ®)", "catch((§), _, ®)", "catch((§, throw(ball(¢))), ball($), ®)",
	}
	simpleShapes = []string{
		"!", "!", "t(#)", "t($)", "t($)", "t(Z)", "call(t, $)", "between(1, 2, _)", "same($, #)", "$ = ¢", `$ \= ¢`,
		"true", "true", "fail", "(t($), $ > 1)", "(same($, 1) -> true ; throw(ball(¢)))", "(t($) ; $ > 2)",
	}
)

func (g generator) goal(first, depth int) string {
	shape := g.pick(simpleShapes...)
	switch n := g.IntN(10); {
	case n < 3 && depth > 0:
		shape = g.pick(controlShapes...)
	case n < 6 && first < generatedPredicates:
		shape = fmt.Sprintf("p%d%s(#, #, $, _)", first+g.IntN(generatedPredicates-first), g.suffix)
	}
	var text strings.Builder
	for _, r := range shape {
		switch r {
		case '§':
			text.WriteString(g.conjunction(first, depth-1))
		case '®':
			text.WriteString(g.recovery(first, depth-1))
		case '$':
			text.WriteString(g.pick("X", "Y"))
		case '#':
			text.WriteString(g.pick("X", "Y", "Z", "_", "1", "2", "f(1)"))
		case '¢':
			text.WriteString(g.pick("1", "2", "3"))
		default:
			text.WriteRune(r)
		}
	}
	return text.String()
}
