package hh

import (
	"math/big"
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// fewPoints is the most assignments that are tried one by one.
const fewPoints = 64

// everyPoint returns all the assignments to the variables, or nil unless there are few.
func everyPoint(p *harrop.Program, vars []*term.Var) [][]term.Binding {
	points := [][]term.Binding{nil}
	for _, v := range vars {
		values := fewValues(p.Sort(v).Domain())
		if len(values) == 0 || len(points)*len(values) > fewPoints {
			return nil
		}
		var longer [][]term.Binding
		for _, point := range points {
			for _, value := range values {
				p.Meter.Work(1 + len(point))
				longer = append(longer, append(slices.Clip(point), term.Binding{Var: v, Value: value}))
			}
		}
		points = longer
	}
	return points
}

// fewValues returns the values of a domain, or nil if there is none or it is a long range.
func fewValues(d *solver.Domain) (values []term.Term) {
	switch {
	case d == nil:
		return nil
	case d.Low == nil:
		return d.Values
	case new(big.Int).Sub(d.High, d.Low).Cmp(big.NewInt(fewPoints)) >= 0:
		return nil
	}
	for n := d.Low; n.Cmp(d.High) <= 0; n = new(big.Int).Add(n, big.NewInt(1)) {
		values = append(values, term.NewNum(new(big.Rat).SetInt(n)))
	}
	return values
}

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
		value, ok := syntax.Lower(part.Args[1], check.Symbol, func(*syntax.Node) term.Term { return &term.Var{} }), false
		if term.Ground(value) {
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
	return point, ""
}
