package hh

import (
	"math/big"
	"slices"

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
