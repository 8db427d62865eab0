package horn

import (
	"unsafe"

	"fixlab/core/internal/term"
)

// dcs holds the approximants of D_CS (Def. 8.12): for each atom, its computed
// substitutions. Iteration starts from F_0, as Remark 8.24 allows.
type dcs struct {
	composer
	known map[approximant][]term.Term
}

type approximant struct {
	atom *call
	n    int
}

// approximantBytes is an entry of known, with its spare room.
const approximantBytes = 2 * (int(unsafe.Sizeof(approximant{})) + sliceBytes)

func newDCS(p *program) *dcs {
	return &dcs{composer{term.NewStore(p.meter)}, map[approximant][]term.Term{}}
}

// atom returns Ψ_CS^n(F_0) of an atom, as its instances.
func (d *dcs) atom(a *call, n int) []term.Term {
	instances, known := d.known[approximant{a, n}]
	if !known && n > 0 {
		d.Meter.Enter()
		defer d.Meter.Leave()
		d.Meter.Hold(approximantBytes)
		instances = d.heads(a.atom, a.predicate.clauses, n-1)
		d.known[approximant{a, n}] = instances
	}
	return instances
}

// query does the same for a query, as instances of its tuple.
func (d *dcs) query(q *query, n int) []term.Term { return d.heads(nil, q.alternatives, n) }

// heads returns the union, over the clauses, of mgu(atom, head) composed with the n-th approximant of the body.
func (d *dcs) heads(atom *term.Fn, clauses []*clause, n int) []term.Term {
	var set term.Set
	for _, c := range clauses {
		d.Meter.Hold(sliceBytes * len(c.body))
		options := make([][]term.Term, len(c.body))
		for i, a := range c.body {
			options[i] = d.atom(a, n)
		}
		var bodies []term.Term
		d.combine(c, options, func(_ []int, instance term.Term) { bodies = append(bodies, instance) })
		d.Meter.Release(sliceBytes * len(c.body))
		for _, body := range bodies {
			if instance := d.throughHead(atom, c, body); instance != nil {
				set.Add(d.Meter, instance)
			}
		}
	}
	return set.Terms
}

// settled reports whether the n-th approximant is the fixed point, on all the atoms that q depends on.
func (d *dcs) settled(q *query, n int) bool {
	seen := map[*predicate]bool{}
	for todo := append([]*clause(nil), q.alternatives...); len(todo) > 0; todo = todo[1:] {
		for _, a := range todo[0].body {
			d.Meter.Tick()
			if len(d.atom(a, n)) != len(d.atom(a, n+1)) {
				return false
			}
			if !seen[a.predicate] {
				seen[a.predicate], todo = true, append(todo, a.predicate.clauses...)
			}
		}
	}
	return true
}
