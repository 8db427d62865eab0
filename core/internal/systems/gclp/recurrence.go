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
	// earliest maps each class of signatures to the first config of the computation that was in it.
	// A substitution serves as the map because it is persistent, so branches share it.
	earliest term.Subst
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
	// classes holds a variable for each hash of a signature, to be the key in [history.earliest].
	classes map[uint64]*term.Var
	past    *term.Store
}

// signature returns the constraint of c, projected onto the observed variables and those of its parts.
func (r *recurrence) signature(c *Config) *solver.Formula {
	var ties []*solver.Formula
	for _, p := range c.Parts {
		r.Meter.Work(1 + len(p.values)/4)
		r.Meter.Hold(tieBytes * len(p.values))
		for _, value := range p.values {
			if len(ties) == len(r.places) {
				r.places = append(r.places, r.Solver.Var("#"+strconv.Itoa(len(ties)), solver.Term))
			}
			ties = append(ties, solver.Equal(r.places[len(ties)], value))
		}
	}
	r.store.Undo(c.store)
	r.store.Add(solver.And(ties...))
	return r.store.Project(slices.Concat(r.observed, r.places[:len(ties)]))
}

// class returns a key that configs share if their parts have the same shapes and their signatures the same form.
func (r *recurrence) class(c *Config, signature *solver.Formula) *term.Var {
	h := newHasher(r.Meter)
	for _, p := range c.Parts {
		h.mix(uint64(p.Pattern.shape))
	}
	h.formula(signature)
	if r.classes[h.sum] == nil {
		r.classes[h.sum] = &term.Var{ID: int32(len(r.classes))}
	}
	return r.classes[h.sum]
}

// recurs returns an earlier goal of the computation that c repeats, every part
// having moved since, or nil. The moves between them can then be made for ever,
// fairly, and tell nothing more of the observed variables: the limit is exact.
// Whatever else c can do, the earlier goal can do too.
func (r *recurrence) recurs(c *Config) (earlier *Config) {
	if c.Depth < c.due {
		return nil
	}
	work := int64(stepWork) << c.effort
	if c.Depth <= eagerDepth {
		work = max(work, eagerWork)
	}
	var (
		class     *term.Var
		signature *solver.Formula
		finished  bool
	)
	r.scratch(func() {
		finished = r.Meter.Try(work, func() {
			signature = r.signature(c)
			class = r.class(c, signature)
		})
		if !finished {
			return
		}
		first, _ := c.earliest.Lookup(class).(*Config)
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
	if finished && c.earliest.Lookup(class) == nil {
		r.Meter.Hold(classBytes)
		r.past.Restore(c.earliest)
		r.past.Bind(class, c)
		c.earliest = r.past.Save()
	}
	return earlier
}

func sameShapes(a, b *Config) bool {
	return slices.EqualFunc(a.Parts, b.Parts, func(p, q *Part) bool { return p.Pattern.shape == q.Pattern.shape })
}
