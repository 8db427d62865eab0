package qe

import (
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

// intervals rewrites a nested linear formula in one real variable as intervals from left to right, unless that is longer.
func (p *Problem) intervals(n *Node) *Node {
	nested := n.Kind == And && slices.ContainsFunc(n.Parts, func(part *Node) bool { return !part.isLiteral() })
	if !nested || n.nonlinear || !p.onlySigns(n) || len(p.variables(n)) != 1 {
		return n
	}
	literals := p.literalsOf(n)
	line, x := literals[0].form, literals[0].form.vars[0]
	var ends []rat.Rat
	for _, l := range literals {
		ends = append(ends, l.Bound)
	}
	slices.SortFunc(ends, p.Cmp)
	ends = slices.CompactFunc(ends, func(a, b rat.Rat) bool { return a.Cmp(b) == 0 })
	holds := func(at rat.Rat) bool { return p.Assign(n, x, poly.Const(at)) == p.True }
	var pieces []*Node
	lower := p.True
	inside := holds(ends[0].Sub(rat.Int(1)))
	for i, end := range ends {
		beyond := end.Add(rat.Int(1))
		if i+1 < len(ends) {
			beyond = end.Add(ends[i+1]).Div(rat.Int(2))
		}
		at, after := holds(end), holds(beyond)
		var touching cad.Signs
		if at {
			touching = cad.Zero
		}
		if inside && (!at || !after) {
			pieces = append(pieces, p.And(lower, p.bound(line, cad.Negative|touching, end)))
		}
		if after && (!at || !inside) {
			lower = p.bound(line, cad.Positive|touching, end)
		}
		if at && !inside && !after {
			pieces = append(pieces, p.bound(line, cad.Zero, end))
		}
		inside = after
	}
	if inside {
		pieces = append(pieces, lower)
	}
	return p.shorter(p.Or(pieces...), n)
}
