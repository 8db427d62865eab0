package view

import (
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// readPoint reads `X = 1, Y = a` as values for some of the variables. It returns why not if it cannot.
func readPoint(p *harrop.Program, text string) (point []term.Binding, fault string) {
	const form = "Write ν as values for the query's variables, such as X = 1, Y = 2."
	n := syntax.ParseQuery(text, syntax.Limits{Nesting: 100, Bits: 1000}, &syntax.Report{})
	if n == nil {
		return nil, form
	}
	for _, part := range n.Split(",") {
		if !part.Is("=", 2) || part.Args[0].Kind != syntax.Variable {
			return nil, form
		}
		p.Meter.Work(len(p.Asked))
		name := part.Args[0].Name
		i := slices.IndexFunc(p.Asked, func(v *term.Var) bool { return v.Name == name })
		value := syntax.Lower(part.Args[1], check.Symbol, func(*syntax.Node) term.Term { return &term.Var{} })
		ok := term.Ground(value)
		if ok {
			value, ok = p.Evaluate(value)
		}
		switch {
		case i < 0:
			return nil, "The query has no variable " + syntax.Brief(name) + " for ν to give a value to."
		case !ok || !p.Satisfiable(solver.Equal(p.Asked[i], value)):
			return nil, "In ν, " + syntax.Brief(name) + " needs a value of the sort " + p.Sort(p.Asked[i]).String() + ", without variables."
		case slices.ContainsFunc(point, func(b term.Binding) bool { return b.Var == p.Asked[i] }):
			return nil, "In ν, " + syntax.Brief(name) + " has two values."
		}
		point = append(point, term.Binding{Var: p.Asked[i], Value: value})
	}
	if p.Gamma != nil && !p.Holds(p.Gamma, point...) {
		return nil, "ν must be a solution of the starting Γ."
	}
	return point, ""
}
