package gclp

import (
	"hash/fnv"
	"slices"
	"strconv"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// Up to eagerDepth, every goal is compared with those before it. Beyond, a goal
// whose signature costs n > 1 times stepWork is followed by pause·n that are not
// looked at, so a stream costs the same at every step. A computation with finitely
// many signatures still shows one twice. A fork shortens the wait by forkHaste,
// since each one before a recurrence is found doubles the tree.
const (
	eagerDepth = 64
	eagerWork  = 1_000_000
	stepWork   = 1_000
	pause      = 8
	forkHaste  = 32
)

// A memory is what a computation knows of its own past.
type memory struct {
	// earliest holds, for each class of signatures, the first config of the computation that was in it.
	earliest term.Subst
	// effort is the logarithm of the work to allow next, in units of stepWork, and due the depth at which to spend it.
	effort, due int32
}

// Hash lets a persistent substitution hold a config.
func (*config) Hash() uint32 { return 0 }

// A recurrence finds the computations that come back to a goal.
type recurrence struct {
	*machine
	observed []*term.Var
	// places stand for the variables of the parts, in order, which takes care of renaming.
	places  []*term.Var
	classes map[uint64]*term.Var
	past    *term.Store
}

// signature returns the constraint of c, projected onto the observed variables and those of its parts.
func (r *recurrence) signature(c *config) *solver.Formula {
	var ties []*solver.Formula
	for _, p := range c.parts {
		r.meter.Work(1 + len(p.values)/4)
		r.meter.Hold((formulaBytes + 2*pointerBytes) * len(p.values))
		for _, value := range p.values {
			if len(ties) == len(r.places) {
				r.places = append(r.places, r.solver.Var("#"+strconv.Itoa(len(ties)), solver.Term))
			}
			ties = append(ties, solver.Equal(r.places[len(ties)], value))
		}
	}
	r.store.Undo(c.store)
	r.store.Add(solver.And(ties...))
	return r.store.Project(slices.Concat(r.observed, r.places[:len(ties)]))
}

// class returns a key that configs with one signature, as the solver writes it, share.
func (r *recurrence) class(c *config, signature *solver.Formula) *term.Var {
	h := fnv.New64a()
	for _, p := range c.parts {
		_, _ = h.Write(strconv.AppendInt([]byte{' '}, int64(p.pattern.shape), 36))
	}
	solver.Answer(signature)(trace.Paper, func(p trace.Piece) bool {
		r.meter.Work(1 + len(p.Text)/64)
		_, _ = h.Write([]byte(p.Text))
		return true
	})
	if r.classes[h.Sum64()] == nil {
		r.classes[h.Sum64()] = &term.Var{ID: int32(len(r.classes))}
	}
	return r.classes[h.Sum64()]
}

// recurs returns an earlier goal of the computation that c repeats, every part
// having moved since, or nil. The moves between them can then be made for ever,
// fairly, and tell nothing more of the observed variables: the limit is exact.
// Whatever else c can do, the earlier goal can do too.
func (r *recurrence) recurs(c *config) (earlier *config) {
	if c.depth < c.due {
		return nil
	}
	work := int64(stepWork) << c.effort
	if c.depth <= eagerDepth {
		work = max(work, eagerWork)
	}
	var (
		class     *term.Var
		signature *solver.Formula
		finished  bool
	)
	r.scratch(func() {
		finished = r.meter.Try(work, func() {
			signature = r.signature(c)
			class = r.class(c, signature)
		})
		if !finished {
			return
		}
		first, _ := c.earliest.Lookup(class).(*config)
		if first != nil && c.parts[0].born > first.depth && sameShapes(first, c) && r.solver.Equivalent(signature, r.signature(first)) {
			earlier = first
		}
	})
	if c.effort > 0 {
		c.due = c.depth + pause<<c.effort
	}
	if finished {
		c.effort = max(0, c.effort-1)
	} else {
		c.effort = min(c.effort+1, 24)
	}
	if finished && c.earliest.Lookup(class) == nil {
		r.meter.Hold(int(unsafe.Sizeof(term.Var{})) + entryBytes)
		r.past.Restore(c.earliest)
		r.past.Bind(class, c)
		c.earliest = r.past.Save()
	}
	return earlier
}

func sameShapes(a, b *config) bool {
	return slices.EqualFunc(a.parts, b.parts, func(p, q *part) bool { return p.pattern.shape == q.pattern.shape })
}
