package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/datalog"
	"fixlab/core/internal/term"
)

// A join matches the body of one clause against the interpretation.
type join struct {
	*interpretation
	clause   *Clause
	frame    term.Frame
	vars     [][]int32 // of each atom of the body, and last of the head
	premises []int32
	unset    []int32 // a stack of the frame's entries to clear

	newest int   // the atom that is taken from the newest
	order  []int // in which the atoms are matched
	keep   func(Derivation) bool
}

// The memory of a join, and what it needs for each atom and for each variable of its clause.
const (
	joinBytes    = int(unsafe.Sizeof(join{}))
	perAtomBytes = budget.SliceBytes + 2*int(unsafe.Sizeof(0))
	perVarBytes  = term.Bytes + 2*int(unsafe.Sizeof(int32(0)))
)

func (in *interpretation) newJoin(c *Clause) *join {
	m := in.program.Meter
	m.Work(len(c.Vars) / budget.CheapPerTick)
	m.Hold(joinBytes + perAtomBytes*len(c.Body) + perVarBytes*len(c.Vars))
	j := &join{interpretation: in, clause: c, frame: make(term.Frame, len(c.Vars)), premises: make([]int32, len(c.Body))}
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
			j.newest = i
			j.order = datalog.Plan(j.program.Meter, j.order, j.vars[:len(j.clause.Body)], i)
			j.match()
		}
		if r.old == 0 {
			return
		}
	}
}

// A cursor goes through the premises that one atom of a body may take.
type cursor struct {
	atom int
	left positions
	// mark is where the atom's own variables start in the join's unset.
	mark int

	before term.Subst
	// held and kept count the bytes and the results before the present premise was taken.
	// If it leads to no result, all that was held since is garbage.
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
	c := &j.cursors[depth]
	i := j.order[depth]
	call := j.clause.Body[i]
	r := &j.relations[call.Predicate.Index]
	from, to := 0, r.known
	if i == j.newest {
		from = r.old
	} else if i < j.newest {
		to = r.old
	}
	c.atom = i
	held := j.program.Meter.Held()
	c.left = r.candidates(j.store, call.Atom, j.frame, from, to)
	if j.program.Meter.Held() > held {
		j.kept++ // an index has grown
	}
	c.before = j.store.Save()
	c.mark = j.noteUnset(i)
	c.held, c.kept = j.program.Meter.Held(), j.kept
}

// advance takes back the cursor's premise and matches the next that fits. It reports whether there was one.
func (j *join) advance(c *cursor) bool {
	call := j.clause.Body[c.atom]
	m := j.program.Meter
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
			j.premises[c.atom] = int32(position)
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

// clear takes away the values of the variables that were stacked since the mark.
func (j *join) clear(mark int) {
	for _, id := range j.unset[mark:] {
		j.frame[id] = nil
	}
}

// conclude offers the head, as the premises have instantiated it.
func (j *join) conclude() {
	mark := j.noteUnset(len(j.clause.Body))
	atom := j.store.Build(j.clause.Head, j.frame)
	if !term.Ground(atom) {
		atom = j.store.Detach(atom)
	}
	j.clear(mark)
	j.unset = j.unset[:mark]
	if j.universe == nil {
		j.offer(atom)
	} else {
		j.universe.instances(atom, j.offer)
	}
}

func (j *join) offer(atom term.Term) (kept bool) {
	kept = j.keep(Derivation{Clause: j.clause, Atom: atom, Premises: j.premises})
	if kept {
		j.kept++
	}
	return kept
}
