package linear

import (
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A reader lowers one clause or query, and gives each quantifier a variable of its own.
type reader struct {
	*Program
	scope       syntax.Scope
	meaning     map[int32]*term.Var // what each name means here, by its ID in the scope
	free        []*term.Var
	quantifiers int32
}

func (p *Program) newReader() *reader { return &reader{Program: p, meaning: map[int32]*term.Var{}} }

func (r *reader) goal(n *syntax.Node, at trace.Span) Goal {
	f := r.formula(n)
	return Goal{Formula: f, Vars: r.free, Sources: []trace.Span{at}}
}

func (r *reader) formula(n *syntax.Node) *Formula {
	r.Meter.Enter()
	defer r.Meter.Leave()
	r.Meter.Hold(formulaBytes)
	f := &Formula{Form: r.Source.Form(n)}
	switch f.Form {
	case check.Par:
		for _, part := range n.Split("|") {
			f.Parts = append(f.Parts, r.formula(part))
		}
	case check.Forall:
		return r.quantified(check.Bound(n), n.Args[1])
	case check.Atom:
		for part := range n.All() {
			r.Meter.Tick()
			r.Meter.Hold(writtenBytes(part))
		}
		f.Atom = term.Map(r.Meter, term.Subst{}, r.scope.Term(n), r.variable).(*term.Fn)
		if len(f.Atom.Args) == 0 {
			f.place = r.place(f.Atom)
		}
	default:
	}
	return f
}

// writtenBytes is about the memory of the term that a node becomes, without that of its arguments.
func writtenBytes(n *syntax.Node) int {
	switch n.Kind {
	case syntax.Variable:
		return 0
	case syntax.List:
		return fnBytes + (fnBytes+2*termBytes)*len(n.Args)
	default:
		return fnBytes + termBytes*len(n.Args)
	}
}

// quantified returns one Forall for each variable, the first outermost.
func (r *reader) quantified(vars []*syntax.Node, body *syntax.Node) *Formula {
	type binder struct {
		id           int32
		outer, bound *term.Var
	}
	binders := make([]binder, len(vars))
	for i, n := range vars {
		r.Meter.Tick()
		r.Meter.Hold(formulaBytes)
		v := r.scope.Term(n).(*term.Var)
		binders[i] = binder{v.ID, r.meaning[v.ID], r.newVar(firstBound+r.quantifiers, v.Name)}
		r.quantifiers++
		r.meaning[v.ID] = binders[i].bound
	}
	f := r.formula(body)
	for _, b := range slices.Backward(binders) {
		r.meaning[b.id] = b.outer
		f = &Formula{Form: check.Forall, Bound: b.bound, Parts: []*Formula{f}}
	}
	return f
}

func (r *reader) variable(v *term.Var) term.Term {
	if r.meaning[v.ID] == nil {
		r.meaning[v.ID] = r.newVar(int32(len(r.free)), v.Name)
		r.free = append(r.free, r.meaning[v.ID])
	}
	return r.meaning[v.ID]
}

func (p *Program) newVar(id int32, name string) *term.Var {
	p.Meter.Work(len(name) / elementsPerTick)
	p.Meter.Hold(varBytes + len(name))
	return &term.Var{ID: id, Name: name}
}

func (p *Program) place(atom *term.Fn) int32 {
	place, known := p.placeOf[atom.Name]
	if !known {
		place = int32(len(p.Places))
		p.placeOf[atom.Name] = place
		p.Places = append(p.Places, atom)
	}
	return place
}
