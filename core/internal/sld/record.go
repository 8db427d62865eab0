package sld

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Recorder is told of the search tree as it grows. A node is named by its depth on the present
// branch, where the query has depth 0. A step is recorded before [Machine.Solve] yields it.
type Recorder interface {
	// Resolved says that the node at a depth has a new child.
	Resolved(depth int, step Step)
	// Failed says that no clause has a head that unifies with the node's first atom.
	Failed(depth int)
	// Exhausted says that the node will have no more children.
	Exhausted(depth int)
}

// A Step replaces the first atom of a goal by the body of a renamed clause. Its terms and its
// substitution never change, but the next step reuses its slices.
type Step struct {
	// Clause is the number of clauses that were added before this one.
	Clause int
	// Frame gives each of the clause's variables its value: a part of the atom, or else a new variable
	// of the same name, whose Copy is the child's depth. It has nil for a variable that does not occur.
	Frame term.Frame
	// Bindings is the rest of the unifier, in the order in which it was found.
	Bindings []term.Binding
	// Body is the clause's body under the frame.
	Body []*term.Fn
	// Subst holds all the bindings from the query to the child.
	Subst term.Subst
}

// StopRecording lets the search go on with no recorder. Call it within the loop over [Machine.Solve], or between two searches.
func (m *Machine) StopRecording() {
	m.record = nil
	m.setTrailing()
}

// A recording turns what a step did to the heap into a [Step]. It only reads the heap.
type recording struct {
	heap     *heap
	recorder Recorder
	store    *term.Store
	// terms holds, by address, the term for each variable, and for each structure that was copied.
	terms []term.Term
	// substs holds the substitution of each node on the present branch.
	substs []term.Subst
	step   Step
}

// start begins a search whose cells start at one address, and whose variables at another.
func (r *recording) start(first, variables int, vars []*term.Var) {
	r.forget(first)
	for i, v := range vars {
		r.terms[variables+i] = v
	}
	r.substs = append(r.substs[:0], term.Over(len(vars)))
}

// forget makes terms as long as the heap, and empty from an address on: backtracking reuses addresses.
func (r *recording) forget(from int) {
	size := len(r.heap.cells)
	from = min(from, len(r.terms))
	if size > cap(r.terms) {
		more := size + size/4 - cap(r.terms)
		r.heap.meter.Hold(term.Bytes * more)
		r.terms = slices.Grow(r.terms[:cap(r.terms)], more)
	}
	r.terms = r.terms[:size]
	clear(r.terms[from:])
}

// resolved records the use of a clause, which made all that is newer than a mark, and led to the goal next.
func (r *recording) resolved(depth int, c *clause, slots []cell, before mark, next goal, isLast bool) {
	r.forget(int(before.cells))
	r.store.Restore(r.substs[depth])
	r.store.NextCopy()
	r.step.Clause = c.number
	r.rename(c, slots)
	r.bind(r.heap.trail[before.trail:])

	r.step.Body = r.step.Body[:0]
	for g := next; int32(g) >= before.cells; g = r.heap.rest(g) {
		r.step.Body = append(r.step.Body, r.heap.export(tagged(structure, int(g)), r).(*term.Fn))
	}

	r.step.Subst = r.store.Save()
	r.substs = appendCounted(r.heap.meter, r.substs[:depth+1], r.step.Subst)
	r.recorder.Resolved(depth, r.step)
	if isLast {
		r.recorder.Exhausted(depth)
	}
}

// rename names the variables that the step made, and fills the frame. A new variable
// may be in several slots, and belongs to the one that was filled first.
func (r *recording) rename(c *clause, slots []cell) {
	r.heap.work(c.work + len(c.vars)/budget.CheapPerTick)
	r.step.Frame = append(r.step.Frame[:0], make(term.Frame, len(c.vars))...)
	for slot := range c.firstOccurrences {
		if v := slots[slot]; v.tag() == reference && r.terms[v.value()] == nil {
			r.terms[v.value()] = r.store.Fresh(c.vars[slot])
		}
	}
	for slot := range c.firstOccurrences {
		r.step.Frame[slot] = r.heap.export(slots[slot], r)
	}
}

// firstOccurrences yields the slots of a clause's variables, in the order in which they are filled.
func (c *clause) firstOccurrences(yield func(slot int) bool) {
	for _, code := range [][]instruction{c.head, c.body.code} {
		for _, in := range code {
			if in.op == firstOccurrence && !yield(int(in.value)) {
				return
			}
		}
	}
}

// bind extends the store by the bindings of the variables at some addresses.
func (r *recording) bind(addresses []int32) {
	r.step.Bindings = r.step.Bindings[:0]
	for _, at := range addresses {
		r.heap.work(1)
		b := term.Binding{Var: r.terms[at].(*term.Var), Value: r.heap.export(r.heap.cells[at], r)}
		r.store.Bind(b.Var, b.Value)
		r.step.Bindings = append(r.step.Bindings, b)
	}
}

// failed records that a node has no clause left. It is a failure if the node is new.
func (r *recording) failed(depth int, isNew bool) {
	if isNew {
		r.recorder.Failed(depth)
	}
	r.recorder.Exhausted(depth)
}

// A recording is an [exportTable] that applies no binding: a cell that was made as a variable stays that variable.
func (r *recording) read(at int) cell {
	if r.terms[at] != nil {
		return tagged(reference, at)
	}
	return r.heap.cells[at]
}

func (r *recording) find(c cell) term.Term  { return r.terms[c.value()] }
func (r *recording) add(c cell, f *term.Fn) { r.terms[c.value()] = f }
