package qe

import (
	"cmp"
	"math"
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

// firstQuota is the work that each method gets in the first round.
const firstQuota = 400_000

// eliminatePolynomial lets virtual substitution and cylindrical decomposition
// take turns with growing quotas, since neither is always the faster.
func (p *Problem) eliminatePolynomial(vars []int, n *Node) (result *Node) {
	if cases := p.finiteCases(vars, n); cases != nil {
		return p.Exists(vars, cases)
	}
	decompose := func() { result = p.decompose(vars, n) }
	x, ok := p.virtualVariable(vars, n)
	if !ok {
		decompose()
		return result
	}
	methods := []func(){decompose, func() {
		cases := p.virtualCases(x, n)
		result = p.tidy(p.collect(Or, len(cases), func(i int) *Node { return p.Exists(vars, p.tidy(cases[i]())) }))
	}}
	// Decomposition gives the shorter answers, but seldom ends in many variables.
	if len(p.variables(n)) > 3 {
		slices.Reverse(methods)
	}
	for quota := int64(firstQuota); ; quota = min(4*quota, math.MaxInt64/4) {
		for _, method := range methods {
			if p.attempt(quota, method) {
				return result
			}
		}
	}
}

// attempt runs f within a quota, and reports whether it finished. A number or a
// degree that grows too large ends only the attempt, and uses up its quota.
func (p *Problem) attempt(quota int64, f func()) bool {
	return p.Meter.Try(quota, func() {
		switch limit := budget.Catch(f); limit {
		case "":
		case budget.Number, budget.Solver:
			p.Meter.Work(int(min(quota+1, math.MaxInt)))
		default:
			budget.Stop(limit)
		}
	})
}

// maxCases bounds a range that is spelt out because it meets a product.
const maxCases = 1 << 16

// spell writes a Whole literal with equations.
func (p *Problem) spell(l *Node) *Node {
	if l.Kind != Whole {
		return l
	}
	width, small := l.High.Sub(l.Low).Int64()
	if !small || width >= maxCases {
		budget.Stop(budget.Solver)
	}
	return p.negatedIf(l.Negated, p.collect(Or, int(width)+1, func(k int) *Node {
		return p.compared(l, cad.Zero, l.Low.Add(rat.Int(int64(k))))
	}))
}

// finiteCases spells out a range or a finite set of values that constrains the variables. It returns nil if there is none.
func (p *Problem) finiteCases(vars []int, n *Node) *Node {
	spell := func(l *Node) *Node {
		if touches(l, vars) {
			return p.spell(l)
		}
		return l
	}
	parts := n.Split(And)
	for i, part := range parts {
		if part.Kind == Whole {
			part = spell(part)
		}
		if part.Kind == Or && !slices.ContainsFunc(part.Parts, func(l *Node) bool { _, _, ok := p.solution(l, vars); return !ok }) {
			rest := p.And(slices.Concat(parts[:i], parts[i+1:])...)
			return p.collect(Or, len(part.Parts), func(k int) *Node { return p.Exists(vars, p.And(part.Parts[k], rest)) })
		}
	}
	if slices.ContainsFunc(p.Literals(n), func(l *Node) bool { return l.Kind == Whole && touches(l, vars) }) {
		return p.rewrite(n, -1, spell)
	}
	return nil
}

// virtualVariable picks the variable for which virtual substitution looks cheapest, if it applies to any.
func (p *Problem) virtualVariable(vars []int, n *Node) (best int, ok bool) {
	literals, least := p.Literals(n), math.MaxInt
	for _, x := range vars {
		cost, degree := 0, 0
		for _, l := range literals {
			if p.Mentions(l, x) {
				degree = max(degree, l.form.poly.Degree(x))
				cost++
			}
		}
		if e := p.lowEquation(x, n); e != nil {
			cost, degree = 0, e.form.poly.Degree(x)
		}
		if cost += degree * len(literals); degree <= 2 && cost < least {
			best, least = x, cost
		}
	}
	return best, least < math.MaxInt
}

// decompose eliminates the variables, which may be none, by cylindrical decomposition.
func (p *Problem) decompose(vars []int, n *Node) *Node {
	literals := p.Literals(n)
	if i := slices.IndexFunc(literals, func(l *Node) bool { return l.Kind != Sign }); i >= 0 {
		// The literal does not depend on the variables, and n is monotone in it.
		with := func(value *Node) *Node {
			return p.Exists(vars, p.rewrite(n, -1, func(l *Node) *Node {
				if l == literals[i] {
					return value
				}
				return l
			}))
		}
		return p.tidy(p.Or(with(p.False), p.And(literals[i], with(p.True))))
	}
	order := p.projectionOrder(vars, n)
	condition, free := p.condition(n, order), len(order)-len(vars)
	if free == 0 {
		return p.Truth(cad.Satisfiable(p.Ring, condition))
	}
	cubes := cad.Project(p.Ring, condition, free)
	return p.collect(Or, len(cubes), func(i int) *Node {
		return p.collect(And, len(cubes[i]), func(j int) *Node {
			return p.Sign(p.Map(cubes[i][j].Poly, func(v int) poly.Poly { return poly.Var(order[v]) }), cubes[i][j].Signs)
		})
	})
}

// projectionOrder lists the free variables and then the bound ones. Among
// either, those of low degree in few terms come last and are projected first.
func (p *Problem) projectionOrder(bound []int, n *Node) []int {
	degree, weight := map[int]int{}, map[int]int{}
	for _, l := range p.Literals(n) {
		l.form.poly.Terms(func(_ rat.Rat, powers []poly.Power) {
			for _, w := range powers {
				degree[w.Var] = max(degree[w.Var], w.Exp)
				weight[w.Var] += w.Exp + len(powers)
			}
		})
	}
	order := p.variables(n)
	slices.SortStableFunc(order, func(x, y int) int { return cmp.Or(degree[y]-degree[x], weight[y]-weight[x]) })
	free := slices.DeleteFunc(slices.Clone(order), func(x int) bool { return among(bound, x) })
	return append(free, slices.DeleteFunc(order, func(x int) bool { return !among(bound, x) })...)
}

// condition hands a formula of Sign literals to package cad, with its variables renumbered by the order.
func (p *Problem) condition(n *Node, order []int) cad.Condition {
	c, index := cad.Condition{Vars: len(order)}, map[*Node]int{}
	for i, l := range p.Literals(n) {
		index[l] = i
		q := p.Map(p.Difference(l), func(v int) poly.Poly { return poly.Var(slices.Index(order, v)) })
		c.Polys = append(c.Polys, p.Scale(q, p.Content(q).Inv()))
	}
	c.Holds = func(sign func(int) cad.Signs) (value, settled bool) {
		return p.threeValued(n, func(l *Node) cad.Signs { return sign(index[l]) })
	}
	return c
}

func (p *Problem) threeValued(n *Node, sign func(*Node) cad.Signs) (value, settled bool) {
	if p.Meter.Tick(); n.Literal() {
		s := sign(n)
		return s&n.Signs != 0, s != cad.Any
	}
	settled = true
	for _, part := range n.Parts {
		value, known := p.threeValued(part, sign)
		if known && value == (n.Kind == Or) {
			return value, true
		}
		settled = settled && known
	}
	return n.Kind == And, settled
}
