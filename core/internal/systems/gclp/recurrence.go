package gclp

import (
	"slices"
	"strconv"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// Comparing a goal with its past costs as much as its constraint is large, and a
// stream's grows with every step. So only the first eagerDepth goals are all compared.
// After those, a goal that takes n > 1 times stepWork is followed by pause·n that are
// skipped, which keeps the average cost of a step constant. A computation with finitely
// many signatures still shows one twice.
const (
	eagerDepth = 64
	eagerWork  = 1_000_000
	stepWork   = 1_000
	pause      = 8
	maxEffort  = 24
	// branchHaste shortens a pause at each branching, since each one before a recurrence is found doubles the tree.
	branchHaste = 32
)

// A history is what a computation knows of its own past.
type history struct {
	// seen maps each class of signatures to the first config of the computation that was in it,
	// and each class of parts to its latest [sighting].
	// A substitution serves as the map because it is persistent, so branches share it.
	seen term.Subst
	// The next comparison is at depth due, and may take 2^effort times stepWork.
	effort, due int32
}

// classBytes is what the meter counts for a class of signatures.
const classBytes = int(unsafe.Sizeof(term.Var{})) + entryBytes

// Hash lets a persistent substitution hold a config.
func (*Config) Hash() uint32 { return 0 }

// A recurrence finds the computations that come back to a goal.
type recurrence struct {
	*Machine
	observed []*term.Var
	// places stand for the variables of the parts, in order, so goals that differ by a renaming have one signature.
	places []*term.Var
	// classes holds a variable for each hash of a signature, to be the key in [history.seen].
	classes map[uint64]*term.Var
	past    *term.Store
}

// signature returns the constraint of c, projected onto the observed variables and those of its parts.
func (r *recurrence) signature(c *Config) *solver.Formula {
	var values []term.Term
	for _, p := range c.Parts {
		r.Meter.Work(1 + len(p.values)/4)
		values = append(values, p.values...)
	}
	return r.projectOnPlaces(c, values, r.observed)
}

// projectOnPlaces returns what c says of some variables, and of some values with the places standing for them.
func (r *recurrence) projectOnPlaces(c *Config, values []term.Term, vars []*term.Var) *solver.Formula {
	r.Meter.Hold(tieBytes * len(values))
	var ties []*solver.Formula
	for i, value := range values {
		if i == len(r.places) {
			r.places = append(r.places, r.Solver.Var("#"+strconv.Itoa(i), solver.Term))
		}
		ties = append(ties, solver.Equal(r.places[i], value))
	}
	r.store.Undo(c.store)
	r.store.Add(solver.And(ties...))
	return r.store.Project(slices.Concat(vars, r.places[:len(ties)]))
}

// class returns a key that configs share if their parts have the same shapes, and h has been given the same.
func (r *recurrence) class(c *Config, h *hasher) *term.Var {
	for _, p := range c.Parts {
		h.mix(uint64(p.Pattern.shape))
	}
	if r.classes[h.sum] == nil {
		r.classes[h.sum] = &term.Var{ID: int32(len(r.classes))}
	}
	return r.classes[h.sum]
}

// remember notes something under a class, for c and the goals after it.
func (r *recurrence) remember(c *Config, class *term.Var, note term.Term) {
	r.past.Restore(c.seen)
	r.past.Bind(class, note)
	c.seen = r.past.Save()
}

// allowance returns the work that comparing c with its past may take, or 0 if it is not to be compared.
func (c *Config) allowance() int64 {
	work := int64(stepWork) << c.effort
	switch {
	case c.Depth < c.due:
		return 0
	case c.Depth <= eagerDepth:
		return max(work, eagerWork)
	}
	return work
}

// recurs returns an earlier goal of the computation that c repeats, every part
// having moved since, or nil. The moves between them can then be made for ever,
// fairly, and tell nothing more of the observed variables: the limit is exact.
// Whatever else c can do, the earlier goal can do too.
func (r *recurrence) recurs(c *Config, work int64) (earlier *Config) {
	var (
		class     *term.Var
		signature *solver.Formula
		finished  bool
	)
	r.scratch(func() {
		finished = r.Meter.Try(work, func() {
			signature = r.signature(c)
			h := newHasher(r.Meter)
			h.formula(signature)
			class = r.class(c, h)
		})
		if !finished {
			return
		}
		first, _ := c.seen.Lookup(class).(*Config)
		if first != nil && c.Parts[0].born > first.Depth && sameShapes(first, c) && r.Solver.Equivalent(signature, r.signature(first)) {
			earlier = first
		}
	})
	if c.effort > 0 {
		c.due = c.Depth + pause<<c.effort
	}
	if finished {
		c.effort = max(0, c.effort-1)
	} else {
		c.effort = min(c.effort+1, maxEffort)
	}
	if finished && c.seen.Lookup(class) == nil {
		r.Meter.Hold(classBytes)
		r.remember(c, class, c)
	}
	return earlier
}

func sameShapes(a, b *Config) bool {
	return slices.EqualFunc(a.Parts, b.Parts, func(p, q *Part) bool { return p.Pattern.shape == q.Pattern.shape })
}
