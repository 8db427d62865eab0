package core_test

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

// This file judges hh and db on programs with declared domains. The judge tries every value, and uses none of fixlab.

// A finiteDomain lists its values as the language spells them.
type finiteDomain struct {
	name, written string
	values        []string
}

var finiteDomains = []finiteDomain{
	{"low", "0..2", []string{"0", "1", "2"}},
	{"wide", "-1..3", []string{"-1", "0", "1", "2", "3"}},
	{"names", "[a, b, c]", []string{"a", "b", "c"}},
	{"mixed", "[0, 1, a]", []string{"0", "1", "a"}},
	{"trees", "[f(a), f(b), f(1)]", []string{"f(a)", "f(b)", "f(1)"}},
	{"all", "[1, 2, b, f(0), f(a)]", []string{"1", "2", "b", "f(0)", "f(a)"}},
}

// hasNumbers reports whether a variable of the domain may stand in arithmetic.
func (d finiteDomain) hasNumbers() bool { return d.name != "names" && d.name != "trees" }

type finiteVar struct {
	name   string
	domain finiteDomain
}

// A finitePoint gives values to variables. "" is the value of a term that has none.
type finitePoint map[string]string

type finiteTerm struct {
	text  string
	value func(finitePoint) string
}

func arithmeticOn(t finiteTerm, format string, f func(int) int) finiteTerm {
	return finiteTerm{fmt.Sprintf(format, t.text), func(at finitePoint) string {
		n, err := strconv.Atoi(t.value(at))
		if err != nil {
			return ""
		}
		return strconv.Itoa(f(n))
	}}
}

func treeOn(t finiteTerm) finiteTerm {
	return finiteTerm{"f(" + t.text + ")", func(at finitePoint) string {
		if t.value(at) == "" {
			return ""
		}
		return "f(" + t.value(at) + ")"
	}}
}

func variableTerm(v finiteVar) finiteTerm {
	return finiteTerm{v.name, func(at finitePoint) string { return at[v.name] }}
}

// A finiteCase is one point at which a goal is asked. Its stack holds the points of the callers, whose assumed clauses may need them.
type finiteCase []finitePoint

func (c finiteCase) top() finitePoint { return c[len(c)-1] }

// A finiteGoal is a goal with its meaning. guides returns, for each guide, which of the cases it forces: a string of 0 and 1.
// A guide that forces none still counts, since it proves C => G where C is false.
type finiteGoal struct {
	text   string
	guides func(delta []finiteClause, cases []finiteCase, height int) []string
}

type finiteClause struct {
	text      string
	predicate int
	vars      []finiteVar
	arg       finiteTerm
	body      *finiteGoal
	// home is the place in the stack of the point that an assumed clause shares, or -1.
	home int
}

func distinctGuides(guides []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(guides)))
}

func bitsOf(count int, bit func(i int) bool) string {
	bits := []byte(strings.Repeat("0", count))
	for i := range bits {
		if bit(i) {
			bits[i] = '1'
		}
	}
	return string(bits)
}

// extendedPoints returns the point with each choice of values for the variables.
func extendedPoints(point finitePoint, vars []finiteVar) []finitePoint {
	if len(vars) == 0 {
		return []finitePoint{point}
	}
	var all []finitePoint
	for _, value := range vars[0].domain.values {
		longer := finitePoint{}
		maps.Copy(longer, point)
		longer[vars[0].name] = value
		all = append(all, extendedPoints(longer, vars[1:])...)
	}
	return all
}

// A finiteDrawer draws programs over p0 … p3, in which a clause calls only lower predicates.
type finiteDrawer struct {
	*rapid.T
	places   [4]finiteDomain
	negation bool
	named    int
}

func (d *finiteDrawer) pick(n int) int { return rapid.IntRange(0, n-1).Draw(d.T, "pick") }

func (d *finiteDrawer) variable() finiteVar {
	d.named++
	return finiteVar{fmt.Sprint("V", d.named), finiteDomains[d.pick(len(finiteDomains))]}
}

// guard gives a variable its sort. It is an atom that always holds.
func (v finiteVar) guard() string { return fmt.Sprintf("is_%s(%s)", v.domain.name, v.name) }

// term draws one that the static checks allow in a place of the domain, though its value may lie outside.
func (d *finiteDrawer) term(place finiteDomain, vars []finiteVar) finiteTerm {
	var terms []finiteTerm
	for _, v := range vars {
		plain := variableTerm(v)
		if v.domain.name == place.name {
			terms = append(terms, plain)
		}
		if v.domain.hasNumbers() && place.hasNumbers() {
			terms = append(terms, arithmeticOn(plain, "%s + 1", func(n int) int { return n + 1 }),
				arithmeticOn(plain, "1 - %s", func(n int) int { return 1 - n }),
				arithmeticOn(plain, "%s**2", func(n int) int { return n * n }))
		}
		if place.name == "trees" || place.name == "all" {
			terms = append(terms, treeOn(plain))
			if v.domain.hasNumbers() {
				terms = append(terms, treeOn(arithmeticOn(plain, "%s - 1", func(n int) int { return n - 1 })))
			}
		}
	}
	if len(terms) > 0 && d.pick(5) < 4 {
		return terms[d.pick(len(terms))]
	}
	constant := place.values[d.pick(len(place.values))]
	return finiteTerm{constant, func(finitePoint) string { return constant }}
}

// constraint returns its text, and whether it holds at a point.
func (d *finiteDrawer) constraint(vars []finiteVar) (string, func(finitePoint) bool) {
	v := vars[d.pick(len(vars))]
	other := d.term(v.domain, vars)
	switch kind := d.pick(3); {
	case kind == 0 && v.domain.hasNumbers():
		return v.name + " > 0", func(at finitePoint) bool {
			n, err := strconv.Atoi(at[v.name])
			return err == nil && n > 0
		}
	case kind == 1:
		return v.name + " = " + other.text, func(at finitePoint) bool { return at[v.name] == other.value(at) }
	}
	return v.name + ` \= ` + other.text, func(at finitePoint) bool { return at[v.name] != other.value(at) }
}

func (d *finiteDrawer) atom(p int, vars []finiteVar) finiteGoal {
	place := d.places[p]
	arg := d.term(place, vars)
	return finiteGoal{fmt.Sprintf("p%d(%s)", p, arg.text), func(delta []finiteClause, cases []finiteCase, height int) (guides []string) {
		for _, c := range delta {
			if c.predicate != p {
				continue
			}
			var (
				inner   []finiteCase
				parents []int
			)
			for i, outer := range cases {
				value := arg.value(outer.top())
				shared := finitePoint{}
				if c.home >= 0 {
					shared = outer[c.home]
				}
				for _, point := range extendedPoints(shared, c.vars) {
					if slices.Contains(place.values, value) && c.arg.value(point) == value {
						inner = append(inner, append(slices.Clip(outer), point))
						parents = append(parents, i)
					}
				}
			}
			bodies := []string{strings.Repeat("1", len(inner))}
			if c.body != nil {
				bodies = c.body.guides(delta, inner, height+1)
			}
			for _, body := range bodies {
				forced := make([]bool, len(cases))
				for j, parent := range parents {
					forced[parent] = forced[parent] || body[j] == '1'
				}
				guides = append(guides, bitsOf(len(cases), func(i int) bool { return forced[i] }))
			}
		}
		return distinctGuides(guides)
	}}
}

func (d *finiteDrawer) clause(p, depth int, shared []finiteVar) finiteClause {
	c := finiteClause{predicate: p, home: -1}
	var body []string
	if shared == nil || d.pick(2) == 0 {
		c.vars = []finiteVar{d.variable()}
		body = append(body, c.vars[0].guard())
	}
	vars := slices.Concat(shared, c.vars)
	c.arg = d.term(d.places[p], vars)
	if p > 0 && depth > 0 && d.pick(2) == 0 {
		goal := d.goal(p, depth-1, vars)
		c.body = &goal
		body = append(body, goal.text)
	}
	c.text = fmt.Sprintf("p%d(%s)", p, c.arg.text)
	if len(body) > 0 {
		c.text += " :- " + strings.Join(body, ", ")
	}
	if shared != nil && c.vars != nil {
		c.text = fmt.Sprintf("forall(%s, (%s))", c.vars[0].name, c.text)
	}
	return c
}

func (d *finiteDrawer) quantified(universal bool, below, depth int, vars []finiteVar) finiteGoal {
	v := d.variable()
	body := d.goal(below, depth, append(slices.Clip(vars), v))
	name := "exists"
	if universal {
		name = "forall"
	}
	text := fmt.Sprintf("%s(%s, (%s, %s))", name, v.name, v.guard(), body.text)
	return finiteGoal{text, func(delta []finiteClause, cases []finiteCase, height int) (guides []string) {
		var inner []finiteCase
		for _, c := range cases {
			for _, point := range extendedPoints(c.top(), []finiteVar{v}) {
				inner = append(inner, append(slices.Clone(c[:len(c)-1]), point))
			}
		}
		width := len(v.domain.values)
		for _, g := range body.guides(delta, inner, height) {
			guides = append(guides, bitsOf(len(cases), func(i int) bool {
				count := strings.Count(g[i*width:][:width], "1")
				return count == width || !universal && count > 0
			}))
		}
		return distinctGuides(guides)
	}}
}

// guidewise returns a goal with one guide for each of another's, and the given verdict at each point.
func guidewise(text string, g finiteGoal, verdict func(at finitePoint, forced bool) bool) finiteGoal {
	return finiteGoal{text, func(delta []finiteClause, cases []finiteCase, height int) (guides []string) {
		for _, guide := range g.guides(delta, cases, height) {
			guides = append(guides, bitsOf(len(cases), func(i int) bool { return verdict(cases[i].top(), guide[i] == '1') }))
		}
		return distinctGuides(guides)
	}}
}

func (d *finiteDrawer) goal(below, depth int, vars []finiteVar) finiteGoal {
	kind := d.pick(10)
	if depth == 0 || kind == 0 || kind == 8 && !d.negation {
		return d.atom(d.pick(below), vars)
	}
	if kind == 4 || kind == 5 {
		return d.quantified(kind == 4, below, depth-1, vars)
	}
	g := d.goal(below, depth-1, vars)
	switch kind {
	case 1:
		h := d.goal(below, depth-1, vars)
		return finiteGoal{"(" + g.text + ", " + h.text + ")", func(delta []finiteClause, cases []finiteCase, height int) (guides []string) {
			rights := h.guides(delta, cases, height)
			for _, left := range g.guides(delta, cases, height) {
				for _, right := range rights {
					guides = append(guides, bitsOf(len(cases), func(i int) bool { return left[i] == '1' && right[i] == '1' }))
				}
			}
			return distinctGuides(guides)
		}}
	case 2:
		h := d.goal(below, depth-1, vars)
		return finiteGoal{"(" + g.text + " ; " + h.text + ")", func(delta []finiteClause, cases []finiteCase, height int) []string {
			return distinctGuides(slices.Concat(g.guides(delta, cases, height), h.guides(delta, cases, height)))
		}}
	case 3, 9:
		c := d.clause(d.pick(below), depth-1, vars)
		return finiteGoal{"((" + c.text + ") => " + g.text + ")", func(delta []finiteClause, cases []finiteCase, height int) []string {
			assumed := c
			assumed.home = height
			return g.guides(append(slices.Clip(delta), assumed), cases, height)
		}}
	case 8:
		return finiteGoal{`(\+ ` + g.text + ")", func(delta []finiteClause, cases []finiteCase, height int) []string {
			guides := g.guides(delta, cases, height)
			return []string{bitsOf(len(cases), func(i int) bool {
				return !slices.ContainsFunc(guides, func(guide string) bool { return guide[i] == '1' })
			})}
		}}
	}
	text, holds := d.constraint(vars)
	if kind == 6 {
		return guidewise("("+text+", "+g.text+")", g, func(at finitePoint, forced bool) bool { return holds(at) && forced })
	}
	return guidewise("("+text+" => "+g.text+")", g, func(at finitePoint, forced bool) bool { return !holds(at) || forced })
}

// A finiteProblem is a program and a query on one variable, with the values that each of the query's guides allows.
type finiteProblem struct {
	program, query string
	asked          finiteVar
	guides         []string
}

func drawFiniteProblem(t *rapid.T, negation bool) finiteProblem {
	d := &finiteDrawer{T: t, negation: negation}
	var program strings.Builder
	for _, domain := range finiteDomains {
		fmt.Fprintf(&program, ":- domain(%[1]s, %[2]s).  :- type(is_%[1]s(%[1]s)).  is_%[1]s(_).\n", domain.name, domain.written)
	}
	for p := range d.places {
		d.places[p] = finiteDomains[d.pick(len(finiteDomains))]
		fmt.Fprintf(&program, ":- type(p%d(%s)).\n", p, d.places[p].name)
	}
	var delta []finiteClause
	for _, p := range []int{0, 1, 2, 3, d.pick(4), d.pick(4)} {
		delta = append(delta, d.clause(p, 2, nil))
		program.WriteString(delta[len(delta)-1].text + ".\n")
	}
	asked := d.variable()
	goal := d.goal(4, d.pick(4), []finiteVar{asked})
	var cases []finiteCase
	for _, point := range extendedPoints(nil, []finiteVar{asked}) {
		cases = append(cases, finiteCase{point})
	}
	return finiteProblem{program.String(), asked.guard() + ", " + goal.text, asked, goal.guides(delta, cases, 0)}
}

// solutions reads an answer back, and returns which of the asked variable's values it allows. known remembers the readings.
func (p finiteProblem) solutions(t *testing.T, answer string, known map[string]string) string {
	domain := p.asked.domain
	query := "(" + strings.ReplaceAll(answer, p.asked.name, "X") + ")"
	key := domain.name + query
	if known[key] == "" {
		var program strings.Builder
		for _, d := range finiteDomains {
			fmt.Fprintf(&program, ":- domain(%s, %s).\n", d.name, d.written)
		}
		for i, value := range domain.values {
			fmt.Fprintf(&program, "at(%d) :- X = %s, %s.\n", i, value, query)
		}
		r := core.Load(core.Request{System: "hh", Program: program.String(), Query: "at(I)"}).Evaluate(t.Context())
		if r.Status != trace.Complete {
			t.Fatalf("the answer %s does not read back: %v", answer, r.Diagnostics)
		}
		known[key] = bitsOf(len(domain.values), func(i int) bool { return slices.Contains(r.Answers, fmt.Sprint("I = ", i)) })
	}
	return known[key]
}

// uncoveredGuide returns one of the sets that is not empty and lies within no single one of the others, or "".
func uncoveredGuide(sets, others []string) string {
	for _, set := range sets {
		within := func(other string) bool {
			return set == bitsOf(len(set), func(i int) bool { return set[i] == '1' && other[i] == '1' })
		}
		if strings.Contains(set, "1") && !slices.ContainsFunc(others, within) {
			return set
		}
	}
	return ""
}

func unionOfGuides(sets []string, width int) []string {
	return []string{bitsOf(width, func(i int) bool { return slices.ContainsFunc(sets, func(set string) bool { return set[i] == '1' }) })}
}

func TestDeclaredDomainsAgreeWithBruteForce(t *testing.T) {
	readings := map[string]string{}
	judged := map[string]int{}
	answered := 0
	seeded.Check(t, func(rt *rapid.T) {
		negation := rapid.IntRange(0, 3).Draw(rt, "negation") == 3
		p := drawFiniteProblem(rt, negation)
		runs := []string{"hh proof", "hh fixpoint", "hh guided", "db proof", "db fixpoint"}
		// These two cost as much as all the others, so they get only some of the programs.
		if rapid.Bool().Draw(rt, "compare") {
			runs = append(runs, "hh compare", "db compare")
		}
		for _, run := range runs {
			system, view, _ := strings.Cut(run, " ")
			if system == "hh" && negation {
				continue
			}
			program := core.Load(core.Request{System: system, View: view, Program: p.program, Query: p.query, Depth: 12})
			// db refuses some of these, for their strata.
			if program.Failed() && system == "db" {
				continue
			}
			r := program.Evaluate(t.Context())
			if r.Status != trace.Complete || slices.ContainsFunc(r.Theorems, func(c core.Theorem) bool { return c.Standing == trace.Differs }) {
				rt.Fatalf("%s: %v %v %v on\n%s?- %s", run, r.Outcome, r.Theorems, r.Diagnostics, p.program, p.query)
			}
			var got []string
			for _, answer := range r.Answers {
				got = append(got, p.solutions(t, answer, readings))
			}
			want := p.guides
			if slices.Contains(got, strings.Repeat("0", len(p.asked.domain.values))) {
				rt.Fatalf("%s: one of %q has no solution in the domain, on\n%s?- %s", run, r.Answers, p.program, p.query)
			}
			if system == "db" {
				got, want = unionOfGuides(got, len(p.asked.domain.values)), unionOfGuides(want, len(p.asked.domain.values))
			}
			if uncoveredGuide(got, want)+uncoveredGuide(want, got) != "" {
				rt.Fatalf("%s answers %q, which is %v and not %v of %v, on\n%s?- %s", run, r.Answers, got, want, p.asked.domain.values, p.program, p.query)
			}
			judged[system]++
			answered += min(1, len(r.Answers))
		}
	})
	if judged["hh"] < 200 || judged["db"] < 200 || answered < 200 {
		t.Errorf("too few runs were judged: %v, and %d with an answer", judged, answered)
	}
}
