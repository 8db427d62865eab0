package sorts

import (
	"cmp"
	"fmt"
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// declare reads the directives.
func (in *inference) declare() {
	for _, d := range in.program.Domains {
		in.named[d.Name] = in.domain(d)
	}
	for _, name := range in.program.Globals {
		in.globals[name] = in.newVariable(name)
		in.globals[name].Global = true
	}
	for _, t := range in.program.Types {
		for i, c := range in.placesOf(t.Predicate()) {
			sort, name := solver.Term, t.Args[i].Name
			switch d := in.named[name]; {
			case name == "real":
				sort, c.shape.number = solver.Real, true
			case d == nil:
				c.shape.tree = true
			case d.Empty():
				in.report.Errorf(t.Args[i].Span, "The domain `%s` has no value, so it cannot be the sort of an argument.", syntax.Brief(name))
			default:
				sort = d.Sort()
				in.meetAll(c.shape, d)
			}
			c.declared = &declaration{sort, fmt.Sprintf("argument %d of %s", i+1, t.Predicate())}
		}
	}
}

func (in *inference) domain(d *check.Domain) *solver.Domain {
	result := solver.Range(d.Low, d.High)
	if d.Low == nil {
		var at trace.Span
		values := make([]term.Term, len(d.Values))
		for i, n := range d.Values {
			values[i], at = in.pattern(n), d.Values[0].Span
		}
		in.evaluate(at, func() { result = in.solver.Enumerate(values...) })
	}
	result.Name = d.Name
	return result
}

// pattern returns a term with a new variable, which ranges over all trees, for each occurrence of one.
func (in *inference) pattern(n *syntax.Node) term.Term {
	return syntax.Lower(n, check.Symbol, func(*syntax.Node) term.Term { return in.solver.Var("_", solver.Term) })
}

func (in *inference) conflict(v *syntax.Node, place *class) {
	here, there := place.find().declared, in.variables[v].class.find().declared
	in.report.Errorf(v.Span, "`%s` cannot be both a `%s`, like %s, and a `%s`, like %s.", syntax.Brief(v.Name), there.sort, there.place, here.sort, here.place).
		Advise("Use two variables and equate them.")
}

// fit reports a use that no value of its class's declared sort can satisfy.
func (in *inference) fit(u use) {
	declared, n := u.class.find().declared, u.node
	if declared == nil || in.fits(n, declared.sort) {
		return
	}
	switch d := declared.sort.Domain(); {
	case d == nil:
		in.report.Errorf(n.Span, "`%s` is not a number, but %s is declared `real`.", check.Excerpt(n), declared.place)
	case n.Kind == syntax.Variable:
		in.report.Errorf(n.Span, "`%s` is a `%s`, like %s. That domain has no numbers, so it cannot stand in arithmetic.",
			check.Excerpt(n), d.Name, declared.place)
	default:
		in.report.Errorf(n.Span, "`%s` is not in the domain `%s` of %s.", check.Excerpt(n), d.Name, declared.place).
			Advise("Correct it, or add it to the domain.")
	}
}

// fits reports whether some value of the sort can satisfy a use. A variable is one in arithmetic.
func (in *inference) fits(n *syntax.Node, sort solver.Sort) (fits bool) {
	switch d := sort.Domain(); {
	case sort == solver.Term:
		return true
	case d == nil:
		return n.Kind == syntax.Variable || n.Kind == syntax.Number || check.IsArithmetic(n)
	case n.Kind == syntax.Variable:
		in.meter.Work(len(d.Values))
		return d.Low != nil || slices.ContainsFunc(d.Values, isNumber)
	default:
		in.evaluate(n.Span, func() { fits = in.solver.Satisfiable(solver.In(in.pattern(n), d)) })
		return fits
	}
}

func isNumber(t term.Term) bool {
	_, ok := t.(*term.Num)
	return ok
}

// shareDeclared gives a declared sort to the variables that meet it inside trees. It leaves
// out a shape that has other values too, such as the items of an `append` that serves
// lists of two kinds: its variables must range over all of them.
func (in *inference) shareDeclared() {
	if len(in.program.Types) == 0 {
		return
	}
	mixed := map[*shape]bool{}
	for c := range in.classes() {
		if c.declared != nil {
			s := c.shape.find()
			mixed[s] = mixed[s] || s.shared != nil && s.shared.sort != c.declared.sort
			s.shared = cmp.Or(s.shared, c.declared)
		}
	}
	for s := range mixed {
		if mixed[s] {
			s.shared = nil
		}
	}
	undeclared := func(u use) *shape {
		if s := u.shape.find(); s.shared != nil && (u.class == nil || u.class.find().declared == nil) {
			return s
		}
		return nil
	}
	for _, u := range in.uses {
		in.meter.Tick()
		if s := undeclared(u); s != nil && !in.staysIn(u.node, s.shared.sort) {
			s.shared = nil
		}
	}
	for _, u := range in.memberships {
		if s := undeclared(u); s != nil && !in.within(in.domains[u.node], s.shared.sort) {
			s.shared = nil
		}
	}
}

// staysIn is fits, but for arithmetic on variables, whose value may leave a domain.
func (in *inference) staysIn(n *syntax.Node, sort solver.Sort) bool {
	if sort.Domain() != nil && check.IsArithmetic(n) && !term.Ground(in.pattern(n)) {
		return false
	}
	return in.fits(n, sort)
}

// within reports whether all the values of d are of the sort.
func (in *inference) within(d *solver.Domain, sort solver.Sort) bool {
	outer := sort.Domain()
	switch {
	case outer == nil:
		return sort == solver.Term || d.Sort().Numeric()
	case d == outer:
		return true
	}
	v := in.solver.Var("_", solver.Term)
	return in.solver.Entails(solver.In(v, d), solver.In(v, outer))
}
