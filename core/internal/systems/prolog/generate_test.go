package prolog_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A generator writes random programs that always end: p0 may call p1, p2 and p3, but no predicate
// an earlier one. Values are flat or wrap a constant, so the occurs check never matters.
type generator struct{ *rand.Rand }

const generatedPredicates = 4

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) variable() string { return g.pick("X", "X", "Y", "Y", "Z") }

func (g generator) value() string {
	if g.IntN(5) < 3 {
		return g.variable()
	}
	return g.pick("1", "2", "3", "a", "f(1)", "f(_)")
}

func (g generator) program() string {
	var text strings.Builder
	text.WriteString(":- dynamic d/1.\nd(1).\nd(2).\nt(1).\nt(2).\nt(3).\n")
	for p := range generatedPredicates {
		for range 1 + g.IntN(3) {
			fmt.Fprintf(&text, "p%d(%s, %s)", p, g.value(), g.value())
			if g.IntN(5) > 0 {
				text.WriteString(" :- " + g.conjunction(p+1, 2))
			}
			text.WriteString(".\n")
		}
	}
	return text.String()
}

// query shows the dynamic clauses at the end, too.
func (g generator) query() string {
	first := g.pick("p0(X, Y)", "p0(X, Y), p1(Y, Z)", g.conjunction(0, 2))
	return "(" + first + " ; findall(_D, d(_D), X))"
}

// conjunction returns goals that call the predicates from first on, with control constructs nested to a depth.
func (g generator) conjunction(first, depth int) string {
	goals := make([]string, 1+g.IntN(3))
	for i := range goals {
		goals[i] = g.goal(first, depth)
	}
	return strings.Join(goals, ", ")
}

func (g generator) goal(first, depth int) string {
	switch n := g.IntN(10); {
	case n < 4 && depth > 0:
		return g.fill(controlShapes[g.IntN(len(controlShapes))], first, depth-1)
	case n < 6 && first < generatedPredicates:
		return fmt.Sprintf("p%d(%s, %s)", first+g.IntN(generatedPredicates-first), g.value(), g.value())
	}
	return g.fill(simpleShapes[g.IntN(len(simpleShapes))], first, 0)
}

// In a shape, § stands for a conjunction, $ for a variable, # for a value and ¢ for a constant.
var (
	controlShapes = []string{
		"(§ ; §)", "(§ ; §)", "(§ -> § ; §)", "(§ -> § ; §)", "(§ -> §)", "(§ *-> § ; §)", "(§ *-> §)", `\+ (§)`, `\+ \+ (§)`,
		"call((§))", "once((§))", "ignore((§))", "forall((§), (§))", "(§ -> § ; § -> § ; §)",
		"catch((§), ball(#), (§))", "catch((§), _, (§))", "catch((§), error(_, _), (§))", "catch((§, throw(ball(¢))), ball($), (§))",
		"(findall($, (§), _L) -> length(_L, $) ; true)", "(findall(¢, (§), _M), write(_M))",
	}
	simpleShapes = []string{
		"!", "!", "!", "t($)", "t($)", "t($)", "t($)", "d($)", "d($)", "call(t, $)", "member($, [a, 2])", "between(1, 2, $)",
		"$ = #", "$ = #", `$ \= #`, "$ == #", "var($)", "nonvar($)", "dif($, #)", "true", "fail",
		"write(¢)", "write(¢)", "write(¢)", "(t($), $ > 1)", "assertz(d(¢))", "asserta(d(¢))", "retract(d($))", "retractall(d(¢))",
		"(t($) -> true ; throw(ball(¢)))",
	}
)

func (g generator) fill(shape string, first, depth int) string {
	var text strings.Builder
	for _, r := range shape {
		switch r {
		case '§':
			text.WriteString(g.conjunction(first, depth))
		case '$':
			text.WriteString(g.variable())
		case '#':
			text.WriteString(g.value())
		case '¢':
			text.WriteString(g.pick("1", "2", "3", "4"))
		default:
			text.WriteRune(r)
		}
	}
	return text.String()
}
