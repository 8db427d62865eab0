package sorts

import (
	"fmt"
	"slices"

	"fixlab/core/internal/check"
	"fixlab/core/internal/notation"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/syntax"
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
				sort = solver.Real
			case d == nil:
				c.shape.tree = true
			case d.Empty():
				in.report.Errorf(t.Args[i].Span, "The domain `%s` has no value, so it cannot be the sort of an argument.", syntax.Brief(name))
			default:
				sort = d.Sort()
				for _, value := range d.Values {
					meet(c.shape, value)
				}
			}
			c.declared = &declaration{sort, fmt.Sprintf("argument %d of %s", i+1, t.Predicate())}
		}
	}
}

func (in *inference) domain(d *check.Domain) *solver.Domain {
	result := solver.Range(d.Low, d.High)
	if d.Low == nil {
		values := make([]term.Term, len(d.Values))
		for i, n := range d.Values {
			values[i], in.evaluating = new(syntax.Scope).Term(n), d.Values[0].Span
		}
		result = in.solver.Enumerate(values...)
	}
	result.Name = d.Name
	return result
}

func (in *inference) conflict(v *syntax.Node, place *class) {
	here, there := place.find().declared, in.variables[v].class.find().declared
	in.report.Errorf(v.Span, "`%s` cannot be both a `%s`, like %s, and a `%s`, like %s. Use two variables and equate them.",
		syntax.Brief(v.Name), there.sort, there.place, here.sort, here.place)
}

// fit reports a use that no value of a declared sort can satisfy.
func (in *inference) fit(u use) {
	declared, n := u.class.find().declared, u.node
	if declared == nil || declared.sort == solver.Term {
		return
	}
	d, t := declared.sort.Domain(), new(syntax.Scope).Term(n)
	shown := func() string {
		return notation.Term(term.Subst{}, t).Clip(40).Spell(trace.Plain)
	}
	numeric := n.Kind == syntax.Variable || n.Kind == syntax.Number || check.IsArithmetic(n)
	switch {
	case d == nil && !numeric:
		in.report.Errorf(n.Span, "`%s` is not a number, but %s is declared `real`.", shown(), declared.place)
	case d == nil:
	case n.Kind == syntax.Variable:
		if d.Low == nil && !slices.ContainsFunc(d.Values, func(t term.Term) bool { _, ok := t.(*term.Num); return ok }) {
			in.report.Errorf(n.Span, "`%s` is a `%s`, like %s. That domain has no numbers, so it cannot stand in arithmetic.",
				shown(), d.Name, declared.place)
		}
	case !in.solver.Satisfiable(solver.In(in.withWildcards(t), d)):
		in.report.Errorf(n.Span, "`%s` is not in the domain `%s` of %s. Correct it, or add it to the domain.", shown(), d.Name, declared.place)
	}
}

// withWildcards gives t variables of the solver's own, which range over all trees.
func (in *inference) withWildcards(t term.Term) term.Term {
	f, ok := t.(*term.Fn)
	switch {
	case term.Ground(t):
		return t
	case !ok:
		return in.solver.Var("_", solver.Term)
	}
	args := make([]term.Term, len(f.Args))
	for i, arg := range f.Args {
		args[i] = in.withWildcards(arg)
	}
	return term.NewFn(f.Name, args...)
}

// CheckValues is the check of the systems without constraints. They refuse a value outside a declared
// sort too, but cannot keep a variable to one, so a clause that leaves one free draws a warning.
func CheckValues(p *check.Program, report *syntax.Report) any {
	if len(p.Types) == 0 {
		return nil
	}
	table := Check(p, report).(*Table)
	for _, clause := range p.Clauses {
		if report.Failed() || p.Form(clause.Head()) != check.Atom {
			continue
		}
		bound := map[string]bool{}
		if clause != clause.Head() {
			for n := range clause.Args[1].All() {
				bound[n.Name] = n.Kind == syntax.Variable && n.Name != "_" || bound[n.Name]
			}
		}
		for _, arg := range clause.Head().Args {
			if arg.Kind == syntax.Variable && !bound[arg.Name] && table.Variable(arg).class.find().declared != nil && table.Variable(arg).Sort != solver.Term {
				report.Warnf(arg.Span, "In %s `%s` ranges over all terms. The hh and db systems keep it to its declared sort.", p.System, syntax.Brief(arg.Name))
			}
		}
	}
	return nil
}
