package horn

import (
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// DCS holds the approximants of D_CS (Def. 8.12): for each atom, its computed
// substitutions. Iteration starts from F_0, as Remark 8.24 allows.
type DCS struct {
	composer
	known map[approximant][]term.Term
}

type approximant struct {
	atom *Call
	n    int
}

// approximantBytes is an entry of known, with its spare room.
const approximantBytes = 2 * (int(unsafe.Sizeof(approximant{})) + budget.SliceBytes)

// NewDCS returns D_CS of a program. Approximants are computed when they are asked for, and then kept.
func NewDCS(p *Program) *DCS {
	return &DCS{composer{term.NewStore(p.Meter)}, map[approximant][]term.Term{}}
}

// atom returns Ψ_CS^n(F_0) of an atom, as its instances.
func (d *DCS) atom(a *Call, n int) []term.Term {
	instances, known := d.known[approximant{a, n}]
	if !known && n > 0 {
		d.Meter.Enter()
		defer d.Meter.Leave()
		d.Meter.Hold(approximantBytes)
		instances = d.heads(a.Atom, a.Predicate.Clauses, n-1)
		d.known[approximant{a, n}] = instances
	}
	return instances
}

// Query returns Ψ_CS^n(F_0) of a query, as instances of its tuple.
func (d *DCS) Query(q *Query, n int) []term.Term { return d.heads(nil, q.Alternatives, n) }

// heads returns the union, over the clauses, of mgu(atom, head) composed with the n-th approximant of the body.
func (d *DCS) heads(atom *term.Fn, clauses []*Clause, n int) []term.Term {
	var set term.Set
	for _, c := range clauses {
		d.Meter.Hold(budget.SliceBytes * len(c.Body))
		options := make([][]term.Term, len(c.Body))
		for i, a := range c.Body {
			options[i] = d.atom(a, n)
		}
		var bodies []term.Term
		d.combine(c, options, func(_ []int, instance term.Term) { bodies = append(bodies, instance) })
		d.Meter.Release(budget.SliceBytes * len(c.Body))
		for _, body := range bodies {
			if instance := d.throughHead(atom, c, body); instance != nil {
				set.Add(d.Meter, instance)
			}
		}
	}
	return set.Terms
}

// settled reports whether the n-th approximant is the fixed point, on all the atoms that q depends on.
func (d *DCS) settled(q *Query, n int) bool {
	seen := map[*Predicate]bool{}
	for todo := append([]*Clause(nil), q.Alternatives...); len(todo) > 0; todo = todo[1:] {
		for _, a := range todo[0].Body {
			d.Meter.Tick()
			if len(d.atom(a, n)) != len(d.atom(a, n+1)) {
				return false
			}
			if !seen[a.Predicate] {
				seen[a.Predicate] = true
				todo = append(todo, a.Predicate.Clauses...)
			}
		}
	}
	return true
}
