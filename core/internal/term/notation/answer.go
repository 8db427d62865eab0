package notation

import (
	"strings"

	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// Answer returns what s makes of the values of a query's variables, as
// equations: `X = a, Y = f(_A)`, or `true` if there is nothing to say. A variable
// whose name starts with _ gets no equation. A free variable that is not the query's
// is named _A, _B and so on. vars may be longer than values: the names of the
// extra variables are then only avoided.
func Answer(s term.Subst, vars []*term.Var, values []term.Term) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		p := printer{subst: s, notation: n, put: put, names: &names{anonymous: true}}
		var equations []equation
		for _, v := range vars {
			p.names.reserve(v.Name)
		}
		for i, v := range vars[:len(values)] {
			free, _ := p.value(values[i]).(*term.Var)
			switch {
			case strings.HasPrefix(v.Name, "_"):
			case free != nil && p.names.byID[free.ID] == "":
				p.names.give(free, v.Name)
			default:
				equations = append(equations, equation{v.Name, values[i]})
			}
		}
		if len(equations) == 0 {
			return put(symbol("true"))
		}
		roots := make([]term.Term, len(equations))
		for i, e := range equations {
			roots[i] = e.value
		}
		return p.equations(append(equations, p.share(roots...)...))
	}
}

// Fact returns an atom that stands alone, with a distinct name for each variable.
func Fact(atom term.Term) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		p := printer{notation: n, put: put, names: &names{}}
		parts := p.share(atom)
		return p.print(atom, Argument) && (len(parts) == 0 || put(symbol(" :- ")) && p.equations(parts))
	}
}

type equation struct {
	name  string
	value term.Term
}

func (p *printer) equations(list []equation) bool {
	for i, e := range list {
		if i > 0 && !p.put(symbol(", ")) {
			return false
		}
		if !p.put(trace.Piece{Kind: trace.Variable, Text: e.name}) || !p.put(symbol(" = ")) || !p.print(e.value, Side) {
			return false
		}
	}
	return true
}

// AfterSlash is the priority of the place after the / of a binding.
const AfterSlash = 399

// Bindings returns a substitution as the papers write it, {X/a, Y/f(Z)} or ε,
// with s applied to its values.
func Bindings(s term.Subst, bindings []term.Binding) trace.Text {
	if len(bindings) == 0 {
		return trace.Of(trace.Variable, "ε")
	}
	return trace.Join(Symbol("{"), List(len(bindings), ", ", func(i int) trace.Text {
		return trace.Join(Term(term.Subst{}, bindings[i].Var), Symbol("/"), TermAt(s, bindings[i].Value, AfterSlash))
	}), Symbol("}"))
}

// Clause returns head ← body under s.
func Clause(s term.Subst, head term.Term, body []term.Term) trace.Text {
	if len(body) == 0 {
		return Term(s, head)
	}
	return trace.Join(Term(s, head), Symbol(" ← "), Terms(s, body))
}
