package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/datalog"
	"fixlab/core/internal/term"
)

// rowTables holds an interpretation as rows of numbered terms, and joins without
// unification. It finds the same atoms in the same order as the general join.
// But it builds no term for a fact, so it serves only a reader who keeps none.
type rowTables struct {
	values    term.Set
	relations []datalog.Relation
	found     []int32 // a stack of the rows that look-ups gave
}

// rowBytes is the number of a row, or of a value.
const rowBytes = int(unsafe.Sizeof(int32(0)))

// A flatAtom is an atom whose arguments are variables, by their IDs, or else values, negated.
type flatAtom struct {
	args []int32
	key  []datalog.Value
}

// A flatJoin is the part of a join that works on rows.
type flatJoin struct {
	atoms []flatAtom // of the body, and last the head
	slots []datalog.Value
	head  *term.Fn // room for a derived atom
}

// isDatalog reports whether every argument is ground or a variable, and every variable of a head is in its body.
func (p *Program) isDatalog() bool {
	clauses := p.Clauses
	if p.Query != nil {
		clauses = slices.Concat(clauses, p.Query.Alternatives)
	}
	return !slices.ContainsFunc(clauses, func(c *Clause) bool {
		p.Meter.Work(1 + (len(c.Vars)+len(c.Body))/cheapPerTick)
		inBody := make([]bool, len(c.Vars))
		for i, atom := range append(c.Atoms(), c.Head) {
			for _, arg := range atom.(*term.Fn).Args {
				p.Meter.Tick()
				if v, ok := arg.(*term.Var); ok && i < len(c.Body) {
					inBody[v.ID] = true
				} else if !term.Ground(arg) && (!ok || !inBody[v.ID]) {
					return true
				}
			}
		}
		return false
	})
}

func newDatalog(p *Program) *rowTables {
	d, ledger := &rowTables{}, datalog.NewLedger(p.Meter)
	p.Meter.Hold(int(unsafe.Sizeof(datalog.Relation{})) * len(p.Predicates))
	for _, predicate := range p.Predicates {
		d.relations = append(d.relations, datalog.Relation{Ledger: ledger, Width: predicate.Arity})
	}
	return d
}

func (j *join) flatten() {
	c := j.clause
	j.flat = &flatJoin{slots: make([]datalog.Value, len(c.Vars)), head: term.NewFn(c.Head.Name, slices.Clone(c.Head.Args)...)}
	for _, atom := range append(c.Atoms(), c.Head) {
		var args []int32
		j.program.Meter.Tick()
		for _, arg := range atom.(*term.Fn).Args {
			if v, ok := arg.(*term.Var); ok {
				args = append(args, v.ID)
			} else {
				position, _ := j.datalog.values.Add(j.program.Meter, arg)
				args = append(args, -int32(position+1))
			}
		}
		if len(c.Body) > 0 { // the join of a fact is used once
			j.program.Meter.Hold(int(unsafe.Sizeof(flatAtom{})) + 2*rowBytes*cap(args))
		}
		j.flat.atoms = append(j.flat.atoms, flatAtom{args, make([]datalog.Value, len(args))})
	}
}

// fill puts into an atom's key the values that its arguments have so far.
func (f *flatJoin) fill(a flatAtom) {
	for i, arg := range a.args {
		a.key[i] = -arg
		if arg >= 0 {
			a.key[i] = f.slots[arg]
		}
	}
}

// openRows is open on the rows in [from, to).
func (j *join) openRows(c *cursor, from, to int) {
	d, a := j.datalog, j.flat.atoms[c.atom]
	j.flat.fill(a)
	c.mark = len(d.found)
	room := cap(d.found)
	d.found = d.relations[j.clause.Body[c.atom].Predicate.Index].Matching(d.found, a.key, int32(from), int32(to))
	if cap(d.found) > room {
		j.program.Meter.Hold(rowBytes * (cap(d.found) - room))
	}
	c.left.from, c.left.to = c.mark, len(d.found)
}

// advanceRows is advance on rows.
func (j *join) advanceRows(c *cursor) bool {
	d, f, a := j.datalog, j.flat, &j.flat.atoms[c.atom]
	r := &d.relations[j.clause.Body[c.atom].Predicate.Index]
	for {
		j.program.Meter.Work(1 + len(a.key)/cheapPerTick)
		for k, v := range a.key {
			if v == 0 {
				f.slots[a.args[k]] = 0
			}
		}
		if c.left.from == c.left.to {
			d.found = d.found[:c.mark]
			return false
		}
		fits := true
		for k, v := range r.Row(d.found[c.left.from]) {
			if a.key[k] == 0 { // a variable that stands twice must get the same value
				slot := &f.slots[a.args[k]]
				fits, *slot = fits && (*slot == 0 || *slot == v), v
			}
		}
		c.left.from++
		if fits {
			return true
		}
	}
}

// concludeRow offers the head. A fact is known to be new by then; an answer is a term of its own.
func (j *join) concludeRow() {
	d, head, atom := j.datalog, j.flat.atoms[len(j.clause.Body)], j.flat.head
	j.flat.fill(head)
	j.program.Meter.Work(len(head.key) / cheapPerTick)
	if j.clause.Predicate != nil && !d.add(&d.relations[j.clause.Predicate.Index], head.key) {
		return
	}
	for i, v := range head.key {
		atom.Args[i] = d.values.Terms[v-1]
	}
	if j.clause.Predicate != nil {
		j.offer(atom)
	} else if j.offer(term.Tuple(slices.Clone(atom.Args)...)) {
		j.program.Meter.Hold(term.FnBytes(len(atom.Args)))
	}
}

// add appends a row, unless the relation has it.
func (d *rowTables) add(r *datalog.Relation, row []datalog.Value) (added bool) {
	has, known := r.Has(row)
	if start := len(d.found); !known {
		d.found = r.Matching(d.found, row, 0, r.Count)
		has, d.found = len(d.found) > start, d.found[:start]
	}
	if !has {
		r.Append(row)
	}
	return !has
}
