package hh

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// forcing computes T^n(I⊥) (Def. 5, 6) on the part that a goal reaches.
//
// An interpretation gives infinitely many atoms to each of infinitely many
// contexts. So it is held as calls: an atom in a world, with a constraint on what
// is asked. A call's answers are the weakest Γ under which the atom is in the
// iterate. Each is marked with the least n that has it, so a call that is opened
// late catches up, and the numbers are those of the definition.
type forcing struct {
	*harrop.Program
	root    *world
	worlds  int
	sources map[*harrop.Clause]term.Term
	calls   []*call
	// used holds each pair of a call and one in its uses.
	used map[[2]*call]bool
	// kept counts the worlds, families, calls, uses and answers. Work that adds to none leaves only garbage.
	kept int
	// found is told of each new answer.
	found func(*call, *answer)
}

type call struct {
	*family
	constraint *solver.Formula
	supposed   *supposition // of the frame that first made it

	known   harrop.AnswerSet
	answers []*answer // by level
	// level is the iterate that the answers are complete for.
	level int
	uses  []*call
	// wake is the next level at which a vacuous answer can come, or 0.
	wake int
	// finished is set once no iterate can add to it.
	finished bool
	// general is set if it asks for everything about a predicate, as a run with no query does.
	general bool
}

type answer struct {
	constraint *solver.Formula
	level      int
	clause     harrop.Listed
	support    *support
	shown      *trace.Entry
}

// A support is a persistent list of what a goal was forced by.
type support struct {
	before *support
	// It is an answer that was used, or else a compound goal that was forced in its frame.
	answer *answer
	goal   *harrop.Goal
	frame  frame
	values term.Subst
	level  int
	inside *support
}

// A supposition is an assumed constraint, for the name of a row.
type supposition struct {
	constraint *solver.Formula
	values     term.Subst
}

const (
	pointerBytes = int(unsafe.Sizeof(uintptr(0)))
	callBytes    = int(unsafe.Sizeof(call{})) + 4*pointerBytes
	useBytes     = 8 * pointerBytes // in a map and in a slice, both with room to grow
	answerBytes  = int(unsafe.Sizeof(answer{})) + 2*pointerBytes
	supportBytes = int(unsafe.Sizeof(support{}))
)

// A tally is how much had been held and kept at some moment.
type tally struct {
	held int64
	kept int
}

func (f *forcing) tally() tally { return tally{f.Meter.Held(), f.kept} }

// sweep releases what has been held since a tally, unless something was kept.
func (f *forcing) sweep(before tally) {
	if f.kept == before.kept {
		f.Meter.ReleaseTo(before.held)
	}
}

func newForcing(p *harrop.Program) *forcing {
	return &forcing{
		Program: p, root: &world{Context: p.Outermost()}, sources: map[*harrop.Clause]term.Term{}, used: map[[2]*call]bool{},
		found: func(*call, *answer) {},
	}
}

// ask returns a call that answers the constraint: an earlier one that asks no less, or a new one.
func (f *forcing) ask(in *family, constraint *solver.Formula, supposed *supposition) *call {
	if i := in.asked.Covering(constraint); i >= 0 {
		return in.calls[i]
	}
	f.Meter.Hold(callBytes)
	f.kept++
	c := &call{family: in, constraint: constraint, supposed: supposed}
	c.known = harrop.AnswerSet{Program: f.Program, Vars: in.vars, Thorough: true}
	in.asked.Add(constraint)
	in.calls, f.calls = append(in.calls, c), append(f.calls, c)
	return c
}

// noteUse notes that one call reads the answers of another.
func (f *forcing) noteUse(c, used *call) {
	if pair := [2]*call{c, used}; !f.used[pair] {
		f.Meter.Hold(useBytes)
		f.kept++
		f.used[pair] = true
		c.uses = append(c.uses, used)
	}
}

// latest returns the level of the call's newest answer, or 0.
func (c *call) latest() int {
	if len(c.answers) == 0 {
		return 0
	}
	return c.answers[len(c.answers)-1].level
}

// raise brings a call up to T^n. An iterate can differ from the last only if the one before gave something new.
func (f *forcing) raise(c *call, n int, apply func(*evaluation)) {
	f.Meter.Enter()
	defer f.Meter.Leave()
	for c.level < n && !c.finished {
		f.Meter.Tick()
		below := c.level
		changed := below == 0 || c.wake == below+1
		for _, used := range c.uses {
			f.raise(used, below, nil)
			_, fresh := slices.BinarySearchFunc(used.answers, below, func(a *answer, level int) int { return a.level - level })
			changed = changed || fresh
		}
		if changed {
			c.wake = 0
			before := f.tally()
			e := &evaluation{forcing: f, call: c, below: below, store: f.NewStore()}
			if apply == nil {
				e.clauses()
			} else {
				apply(e)
			}
			f.sweep(before)
		}
		c.level++
		c.finished = c.caughtUp() && !slices.ContainsFunc(c.uses, func(used *call) bool { return !used.finished })
	}
}

// caughtUp reports whether the call has used all the answers that there are so far.
func (c *call) caughtUp() bool {
	return c.level > 0 && c.wake == 0 && !slices.ContainsFunc(c.uses, func(used *call) bool { return used.latest() >= c.level })
}

// settled reports whether the least fixpoint has been reached: no call has anything left to use.
func (f *forcing) settled() bool {
	f.Meter.Work(len(f.calls))
	return !slices.ContainsFunc(f.calls, func(c *call) bool { return !c.finished && !c.caughtUp() })
}

// A question is the query as a call of its own. An answer at its level n+1 is forced by T^n.
type question struct {
	*forcing
	*call
}

func (f *forcing) question() question {
	c := f.ask(&family{world: f.root, vars: f.Asked, asked: harrop.AnswerSet{Program: f.Program}}, solver.True, nil)
	return question{f, c}
}

// force finds the answers that T^n forces.
func (q question) force(n int) {
	q.raise(q.call, n+1, func(e *evaluation) {
		e.force(q.Query, frame{world: q.root}, progress{}, func(p progress) {
			e.keep(p, harrop.Listed{}, func() *solver.Formula { return e.store.Project(q.Asked) })
		})
		e.finish()
	})
}
