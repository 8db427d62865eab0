package horn

import (
	"math"
	"slices"
	"strconv"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A Reading is a way to read a `;` that stands beside other atoms. Both give the same answers.
type Reading uint8

const (
	// AsClauses multiplies a body out, since the paper has only definite clauses.
	AsClauses Reading = iota
	// AsChoice keeps Prolog's order: the disjunction is an atom of a predicate of
	// its own, with its variables as arguments and a clause for each alternative.
	AsChoice
)

// A disjunction is the text that such a predicate stands for.
type disjunction struct {
	node *syntax.Node
	vars []*syntax.Node // the first occurrence of each named variable
}

// alternatives returns a body for each side of a goal's outermost `;`, multiplied
// out if the program is read so. `false` is an atom with no clauses.
func (p *Program) alternatives(goal *syntax.Node, scope *syntax.Scope) [][]*Call {
	p.Meter.Enter()
	defer p.Meter.Leave()
	switch p.source.Form(goal) {
	case check.True:
		return [][]*Call{nil}
	case check.Or:
		var all [][]*Call
		for _, part := range goal.Split(";") {
			all = append(all, p.alternatives(part, scope)...)
		}
		p.Meter.Work(len(all) / budget.CheapPerTick)
		return all
	case check.And:
		return p.conjunction(goal, scope)
	default:
		p.Meter.Hold(callBytes)
		atom := p.term(goal, scope)
		return [][]*Call{{{Atom: atom, Predicate: p.predicate(atom)}}}
	}
}

// conjunction returns the bodies of goals that are joined by commas: only one, if `;` is read as a choice.
func (p *Program) conjunction(goal *syntax.Node, scope *syntax.Scope) [][]*Call {
	all := [][]*Call{nil}
	for _, part := range goal.Split(",") {
		if p.reading == AsChoice && p.source.Form(part) == check.Or {
			all[0] = append(all[0], p.choice(part, scope))
		} else {
			all = p.product(all, p.alternatives(part, scope))
		}
	}
	return all
}

// product returns each left body followed by each right one.
func (p *Program) product(lefts, rights [][]*Call) (all [][]*Call) {
	for _, left := range lefts {
		for _, right := range rights {
			copied := len(right)
			if len(rights) > 1 {
				left = slices.Clip(left)
				copied += len(left)
				p.Meter.Hold(2 * budget.SliceBytes)
			}
			p.Meter.Work(1 + copied/budget.CheapPerTick)
			p.Meter.Hold(2 * budget.PointerBytes * copied) // append may double the room
			all = append(all, append(left, right...))
		}
	}
	return all
}

// choice defines the predicate of a disjunction, and returns the call to it.
func (p *Program) choice(goal *syntax.Node, scope *syntax.Scope) *Call {
	p.Meter.Enter()
	defer p.Meter.Leave()
	d := &disjunction{node: goal}
	seen := map[string]bool{"_": true}
	for n := range goal.All() {
		p.Meter.Tick()
		if n.Kind == syntax.Variable && !seen[n.Name] {
			seen[n.Name] = true
			d.vars = append(d.vars, n)
		}
	}
	p.Meter.Hold(callBytes + predicateBytes + budget.PointerBytes*len(d.vars))
	own := &Predicate{Predicate: d.atom().Predicate(), disjunction: d}
	for i, part := range goal.Split(";") {
		var inner syntax.Scope
		head := p.term(d.atom(), &inner)
		body := p.alternatives(part, &inner)[0]
		p.define(own, &Clause{Label: ";" + strconv.Itoa(i+1), Sources: []trace.Span{part.Span}, Head: head, Body: body, Vars: inner.Vars})
	}
	return &Call{Atom: p.term(d.atom(), scope), Predicate: own}
}

func (d *disjunction) atom() *syntax.Node { return &syntax.Node{Name: ";", Args: d.vars} }

// Unnamed is each `_` of a disjunction that is written out. No substitution can bind its ID.
var Unnamed = &term.Var{ID: math.MaxInt32, Name: "_"}

// Shown returns an instance of the call's atom as a reader sees it: a disjunction is written out.
func (c *Call) Shown(atom *term.Fn) term.Term {
	d := c.Predicate.disjunction
	if d == nil {
		return atom
	}
	var scope syntax.Scope
	scope.Term(d.atom()) // gives each named variable the number of its argument
	return term.Map(budget.New(0, 0, nil), term.Subst{}, scope.Term(d.node), func(v *term.Var) term.Term {
		if int(v.ID) < len(atom.Args) {
			return atom.Args[v.ID]
		}
		return Unnamed
	})
}

// IsAlternative reports whether the clause is one side of a disjunction that is read as a choice.
func (c *Clause) IsAlternative() bool { return c.Predicate.disjunction != nil }
