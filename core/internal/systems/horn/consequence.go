package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/term"
)

// An interpretation computes T^n(∅) of Def. 7.3, one n at a time.
//
// It is semi-naive: an atom that is new in T^(n+1) needs a premise that was new
// in T^n. So each body is matched once for each of its atoms, with that atom
// taken from the newest, the atoms before it from the older, and the atoms after
// it from all. The iterates are exactly those of the definition.
type interpretation struct {
	program   *program
	store     *term.Store
	relations []relation
	n         int
	rules     []*join
	// instances, if not nil, replaces a derived atom by others: the ground view's.
	instances func(atom term.Term, offer func(term.Term) (kept bool))
	// kept counts the results that someone holds on to. The rest is garbage.
	kept int
	// datalog, if not nil, holds the atoms in place of the relations' sets.
	datalog *rowTables
	// cursors has one entry for each atom of the body that is being matched, in the order of matching.
	cursors []cursor
}

// A derivation is an atom with the clause that gave it and, for each atom of
// that clause's body, the position of the premise in its relation.
type derivation struct {
	clause   *clause
	atom     term.Term
	premises []int
}

func newInterpretation(p *program) *interpretation {
	p.meter.Hold(int(unsafe.Sizeof(relation{})) * len(p.predicates))
	in := &interpretation{program: p, store: term.NewStore(p.meter), relations: make([]relation, len(p.predicates))}
	for _, c := range p.clauses {
		if len(c.body) > 0 {
			in.rules = append(in.rules, in.newJoin(c))
		}
	}
	return in
}

// iterate applies T once, calls found for each new atom, and reports whether there was one.
func (in *interpretation) iterate(found func(derivation)) (grew bool) {
	keep := func(d derivation) bool {
		added := true
		if in.datalog == nil {
			_, added = in.relations[d.clause.predicate.index].Add(in.program.meter, d.atom)
		}
		if added {
			grew = true
			found(d)
		}
		return added
	}
	in.n++
	if in.n == 1 {
		for _, c := range in.program.clauses {
			if len(c.body) == 0 {
				in.newJoin(c).run(keep)
				in.program.meter.Release(joinBytes + perVarBytes*len(c.vars))
			}
		}
	}
	for _, j := range in.rules {
		j.run(keep)
	}
	in.program.meter.Work(len(in.relations) / 8)
	for i := range in.relations {
		r := &in.relations[i]
		r.old, r.known = r.known, len(r.Terms)
		if in.datalog != nil {
			r.known = int(in.datalog.relations[i].Count)
		}
	}
	return grew
}

// A join matches the body of one clause against the interpretation.
type join struct {
	*interpretation
	clause   *clause
	frame    term.Frame
	vars     [][]int32 // of each atom of the body, and last of the head
	premises []int
	unset    []int32 // a stack of the frame's entries to clear

	newest int   // the atom that is taken from the newest
	order  []int // in which the atoms are matched
	keep   func(derivation) bool
	flat   *flatJoin
}

// The memory of a join, and what it needs for each atom and for each variable of its clause.
const (
	joinBytes    = int(unsafe.Sizeof(join{}))
	perAtomBytes = sliceBytes + 2*int(unsafe.Sizeof(0))
	perVarBytes  = term.Bytes + 2*int(unsafe.Sizeof(int32(0)))
)

func (in *interpretation) newJoin(c *clause) *join {
	m := in.program.meter
	m.Work(len(c.vars) / cheapPerTick)
	m.Hold(joinBytes + perAtomBytes*len(c.body) + perVarBytes*len(c.vars))
	j := &join{interpretation: in, clause: c, frame: make(term.Frame, len(c.vars)), premises: make([]int, len(c.body))}
	for _, atom := range append(c.atoms(), c.head) {
		var ids []int32
		walk(m, []term.Term{atom}, func(t term.Term, _ int) (descend bool) {
			if v, ok := t.(*term.Var); ok {
				ids = append(ids, v.ID)
			}
			return !term.Ground(t)
		})
		slices.Sort(ids)
		j.vars = append(j.vars, slices.Compact(ids))
	}
	return j
}

// run finds the derivations that use one of the newest atoms, or the one derivation
// of a fact. keep reports whether it holds on to the one it is given.
func (j *join) run(keep func(derivation) bool) {
	j.keep = keep
	if j.datalog != nil && j.flat == nil {
		j.flatten()
	}
	j.store.Restore(term.Subst{})
	j.program.meter.Work(1 + len(j.clause.body))
	if len(j.clause.body) == 0 {
		j.conclude()
	}
	if slices.ContainsFunc(j.clause.body, func(c *call) bool { return len(c.predicate.clauses) == 0 }) {
		return
	}
	for i, call := range j.clause.body {
		r := &j.relations[call.predicate.index]
		if r.old < r.known {
			j.plan(i)
			j.match()
		}
		if r.old == 0 {
			return
		}
	}
}

// plannedAtoms is the longest body that is worth reordering.
const plannedAtoms = 16

// plan starts with the given atom, and goes on by shared variables where it can.
func (j *join) plan(newest int) {
	j.program.meter.Work(len(j.clause.body))
	j.newest, j.order = newest, append(j.order[:0], newest)
	for i := range j.clause.body {
		if i != newest {
			j.order = append(j.order, i)
		}
	}
	for done := 1; done < len(j.order)-1 && len(j.order) <= plannedAtoms; done++ {
		linked := slices.IndexFunc(j.order[done:], func(atom int) bool {
			return slices.ContainsFunc(j.order[:done], func(earlier int) bool {
				j.program.meter.Work(len(j.vars[atom]) / cheapPerTick)
				return overlap(j.vars[atom], j.vars[earlier])
			})
		})
		for ; linked > 0; linked-- {
			j.order[done+linked], j.order[done+linked-1] = j.order[done+linked-1], j.order[done+linked]
		}
	}
}

func overlap(a, sorted []int32) bool {
	return slices.ContainsFunc(a, func(id int32) bool {
		_, found := slices.BinarySearch(sorted, id)
		return found
	})
}

// A cursor goes through the premises that one atom of a body may take.
type cursor struct {
	atom int
	left positions // on rows, these are places in the datalog's found
	// mark is where the atom's own part of a stack starts: of unset or, on rows, of found.
	mark int

	before term.Subst
	// held and kept are the counts of bytes and of results from before the present premise.
	held int64
	kept int
}

// match concludes from each way to give premises to all the atoms of the body.
func (j *join) match() {
	if more := len(j.order) - len(j.cursors); more > 0 {
		j.program.meter.Hold(more * int(unsafe.Sizeof(cursor{})))
		j.cursors = append(j.cursors, make([]cursor, more)...)
	}
	j.open(0)
	for depth := 0; depth >= 0; {
		switch {
		case !j.advance(&j.cursors[depth]):
			depth--
		case depth == len(j.order)-1:
			j.conclude()
		default:
			depth++
			j.open(depth)
		}
	}
}

// open sets a cursor before the first premise for its atom.
func (j *join) open(depth int) {
	c, i := &j.cursors[depth], j.order[depth]
	call := j.clause.body[i]
	r := &j.relations[call.predicate.index]
	from, to := 0, r.known
	if i == j.newest {
		from = r.old
	} else if i < j.newest {
		to = r.old
	}
	c.atom = i
	if j.flat != nil {
		j.openRows(c, from, to)
		return
	}
	held := j.program.meter.Held()
	c.left = r.candidates(j.store, call.atom, j.frame, from, to)
	if j.program.meter.Held() > held {
		j.kept++ // an index has grown
	}
	c.before, c.mark = j.store.Save(), j.noteUnset(i)
	c.held, c.kept = j.program.meter.Held(), j.kept
}

// advance takes back the cursor's premise and matches the next that fits. It reports whether there was one.
func (j *join) advance(c *cursor) bool {
	if j.flat != nil {
		return j.advanceRows(c)
	}
	call, m := j.clause.body[c.atom], j.program.meter
	for {
		j.store.Restore(c.before)
		j.clear(c.mark)
		if j.kept == c.kept {
			m.ReleaseTo(c.held)
		}
		position := c.left.take()
		if position < 0 {
			j.unset = j.unset[:c.mark]
			return false
		}
		m.Tick()
		c.held, c.kept = m.Held(), j.kept
		if j.store.Match(call.atom, j.frame, j.store.Rename(j.relations[call.predicate.index].Terms[position])) {
			j.premises[c.atom] = position
			return true
		}
	}
}

// noteUnset stacks those variables of an atom that have no value yet, and returns where they start.
func (j *join) noteUnset(atom int) (mark int) {
	mark = len(j.unset)
	for _, id := range j.vars[atom] {
		if j.frame[id] == nil {
			j.unset = append(j.unset, id)
		}
	}
	return mark
}

func (j *join) clear(mark int) {
	for _, id := range j.unset[mark:] {
		j.frame[id] = nil
	}
}

func (j *join) conclude() {
	if j.flat != nil {
		j.concludeRow()
		return
	}
	mark := j.noteUnset(len(j.clause.body))
	atom := j.store.Build(j.clause.head, j.frame)
	if !term.Ground(atom) {
		atom = j.store.Detach(atom)
	}
	j.clear(mark)
	j.unset = j.unset[:mark]
	if j.instances == nil {
		j.offer(atom)
	} else {
		j.instances(atom, j.offer)
	}
}

func (j *join) offer(atom term.Term) (kept bool) {
	kept = j.keep(derivation{j.clause, atom, j.premises})
	if kept {
		j.kept++
	}
	return kept
}

// A reader finds a query's answers in an interpretation as that grows: μ of Def. 8.18.
type reader struct {
	joins   []*join
	answers term.Set
}

func (in *interpretation) newReader(q *query) *reader {
	r := &reader{}
	for _, c := range q.alternatives {
		r.joins = append(r.joins, in.newJoin(c))
	}
	return r
}

// read calls found for each answer that the latest iterate has made possible.
func (r *reader) read(found func(derivation)) {
	for _, j := range r.joins {
		j.run(func(d derivation) bool {
			_, added := r.answers.Add(j.program.meter, d.atom)
			if added {
				found(d)
			}
			return added
		})
	}
}
