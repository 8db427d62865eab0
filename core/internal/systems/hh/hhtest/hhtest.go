// Package hhtest draws random programs of HH(C) for tests, in fixlab's spelling and in Elpi's.
package hhtest

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// A Formula is one term or formula in both spellings. One with a constraint has no meaning in Elpi.
type Formula struct{ Ours, Elpi string }

// A Program is clauses over p0 … p3, and a query.
type Program struct {
	Clauses []Formula
	Query   Formula
}

// Text returns the clauses in fixlab's spelling.
func (p Program) Text() string {
	var b strings.Builder
	for _, clause := range p.Clauses {
		b.WriteString(clause.Ours + ".\n")
	}
	return b.String()
}

// String returns the clauses and the query in fixlab's spelling.
func (p Program) String() string { return p.Text() + "?- " + p.Query.Ours + "." }

const predicates = 4

// Programs draws programs whose query may use the given variables.
// Without constraints, a clause calls only lower predicates, so that Elpi ends.
func Programs(constraints bool, queryVars ...string) *rapid.Generator[Program] {
	return rapid.Custom(func(t *rapid.T) (p Program) {
		d := &drawer{T: t, constraints: constraints}
		for range 5 {
			p.Clauses = append(p.Clauses, d.clause(d.pick(predicates), 3, []string{"X", "Y"}))
		}
		p.Query = d.goal(predicates, 3, queryVars)
		return p
	})
}

type drawer struct {
	*rapid.T
	constraints bool
	bound       int // the quantified variables so far
}

func (d *drawer) pick(n int) int { return rapid.IntRange(0, n-1).Draw(d.T, "pick") }

func (d *drawer) oneOf(texts ...string) string { return texts[d.pick(len(texts))] }

func (d *drawer) term(vars []string) Formula {
	var text string
	switch k := d.pick(4); {
	case k < 2 && len(vars) > 0:
		text = d.oneOf(vars...)
	case d.constraints:
		text = d.oneOf("0", "1")
	case k == 3 && d.pick(2) == 0:
		inner := d.term(vars)
		return Formula{"f(" + inner.Ours + ")", "(f " + inner.Elpi + ")"}
	default:
		text = d.oneOf("a", "b")
	}
	return Formula{text, text}
}

func (d *drawer) atom(p int, vars []string) Formula {
	arg := d.term(vars)
	return Formula{fmt.Sprintf("p%d(%s)", p, arg.Ours), fmt.Sprintf("(p%d %s)", p, arg.Elpi)}
}

func (d *drawer) constraint(vars []string) Formula {
	return Formula{Ours: d.term(vars).Ours + d.oneOf(" < ", " >= ", " = ", ` \= `, " = 1 + ") + d.term(vars).Ours}
}

func joined(a Formula, op string, b Formula) Formula {
	return Formula{"((" + a.Ours + ") " + op + " (" + b.Ours + "))", "((" + a.Elpi + ") " + op + " (" + b.Elpi + "))"}
}

func (d *drawer) clause(p, depth int, vars []string) Formula {
	below := p
	if d.constraints {
		below = predicates
	}
	head := d.atom(p, vars)
	if below == 0 || depth == 0 || d.pick(3) == 0 {
		return head
	}
	return joined(head, ":-", d.goal(below, depth-1, vars))
}

// goal draws one over the predicates numbered less than below.
func (d *drawer) goal(below, depth int, vars []string) Formula {
	kinds := 7
	if d.constraints {
		kinds = 10
	}
	kind := d.pick(kinds)
	if depth == 0 || kind < 2 {
		return d.atom(d.pick(below), vars)
	}
	part := func() Formula { return d.goal(below, depth-1, vars) }
	quantified := func(ours, elpi string) Formula {
		d.bound++
		v := fmt.Sprint("V", d.bound)
		body := d.goal(below, depth-1, append(slices.Clip(vars), v))
		return Formula{ours + "(" + v + ", " + body.Ours + ")", "(" + elpi + " " + v + `\ ` + body.Elpi + ")"}
	}
	switch kind {
	case 2:
		return joined(part(), ",", part())
	case 3:
		return joined(part(), ";", part())
	case 4:
		return joined(d.clause(d.pick(below), depth-1, vars), "=>", part())
	case 5:
		return quantified("forall", "pi")
	case 6:
		return quantified("exists", "sigma")
	case 7:
		return joined(d.constraint(vars), ",", part())
	}
	return joined(d.constraint(vars), "=>", part())
}
