package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/term"
)

// A join matches the body of one clause against the interpretation.
type join struct {
	*Interpretation
	clause   *Clause
	frame    term.Frame
	vars     [][]int32 // of each atom of the body, and last of the head
	premises []int
	unset    []int32 // a stack of the frame's entries to clear

	newest int   // the atom that is taken from the newest
	order  []int // in which the atoms are matched
	keep   func(Derivation) bool
	flat   *flatJoin
}

// The memory of a join, and what it needs for each atom and for each variable of its clause.
const (
	joinBytes    = int(unsafe.Sizeof(join{}))
	perAtomBytes = sliceBytes + 2*int(unsafe.Sizeof(0))
	perVarBytes  = term.Bytes + 2*int(unsafe.Sizeof(int32(0)))
)

func (in *Interpretation) newJoin(c *Clause) *join {
	m := in.program.Meter
	m.Work(len(c.Vars) / cheapPerTick)
	m.Hold(joinBytes + perAtomBytes*len(c.Body) + perVarBytes*len(c.Vars))
	j := &join{Interpretation: in, clause: c, frame: make(term.Frame, len(c.Vars)), premises: make([]int, len(c.Body))}
	for _, atom := range append(c.Atoms(), c.Head) {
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
func (j *join) run(keep func(Derivation) bool) {
	j.keep = keep
	if j.datalog != nil && j.flat == nil {
		j.flatten()
	}
	j.store.Restore(term.Subst{})
	j.program.Meter.Work(1 + len(j.clause.Body))
	if len(j.clause.Body) == 0 {
		j.conclude()
	}
	if slices.ContainsFunc(j.clause.Body, func(c *Call) bool { return len(c.Predicate.Clauses) == 0 }) {
		return
	}
	for i, call := range j.clause.Body {
		r := &j.relations[call.Predicate.Index]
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
	j.program.Meter.Work(len(j.clause.Body))
	j.newest, j.order = newest, append(j.order[:0], newest)
	for i := range j.clause.Body {
		if i != newest {
			j.order = append(j.order, i)
		}
	}
	for done := 1; done < len(j.order)-1 && len(j.order) <= plannedAtoms; done++ {
		linked := slices.IndexFunc(j.order[done:], func(atom int) bool {
			return slices.ContainsFunc(j.order[:done], func(earlier int) bool {
				j.program.Meter.Work(len(j.vars[atom]) / cheapPerTick)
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
		j.program.Meter.Hold(more * int(unsafe.Sizeof(cursor{})))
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
	call := j.clause.Body[i]
	r := &j.relations[call.Predicate.Index]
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
	held := j.program.Meter.Held()
	c.left = r.candidates(j.store, call.Atom, j.frame, from, to)
	if j.program.Meter.Held() > held {
		j.kept++ // an index has grown
	}
	c.before, c.mark = j.store.Save(), j.noteUnset(i)
	c.held, c.kept = j.program.Meter.Held(), j.kept
}

// advance takes back the cursor's premise and matches the next that fits. It reports whether there was one.
func (j *join) advance(c *cursor) bool {
	if j.flat != nil {
		return j.advanceRows(c)
	}
	call, m := j.clause.Body[c.atom], j.program.Meter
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
		if j.store.Match(call.Atom, j.frame, j.store.Rename(j.relations[call.Predicate.Index].Terms[position])) {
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
	mark := j.noteUnset(len(j.clause.Body))
	atom := j.store.Build(j.clause.Head, j.frame)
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
	kept = j.keep(Derivation{j.clause, atom, j.premises})
	if kept {
		j.kept++
	}
	return kept
}
