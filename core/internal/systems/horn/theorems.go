package horn

import (
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Comparison holds the goals on which the theorems are checked, for one program.
type Comparison struct {
	// Atoms holds each predicate's most general atom. Goals holds the query or, without one, the same as Atoms.
	Goals, Atoms []*Query

	program *Program
}

// The memory of a most general atom as a query, and of each of its arguments.
const (
	generalBytes     = int(unsafe.Sizeof(Query{})+2*unsafe.Sizeof(term.Fn{})) + clauseBytes + callBytes
	perArgumentBytes = term.VarBytes + 2*term.Bytes + 4*budget.PointerBytes
)

// NewComparison chooses the goals for a program.
func NewComparison(p *Program) *Comparison {
	c := &Comparison{program: p}
	for _, predicate := range p.Predicates {
		p.Meter.Work(1 + predicate.Arity)
		p.Meter.Hold(generalBytes + predicate.Arity*perArgumentBytes)
		c.Atoms = append(c.Atoms, predicate.general())
	}
	c.Goals = c.Atoms
	if p.Query != nil {
		c.Goals = []*Query{p.Query}
	}
	return c
}

// A Theorem says that two sides, computed independently, have the same members up to renaming.
type Theorem struct{ Left, Right Side }

// A Side gives its members at depth n, and reports whether a greater depth could change them.
//
// At depth n every model has made n rounds of steps: n parallel steps, n words of
// a vector, n applications of T, and for O_FI n sweeps through its goal.
type Side func(n int, members Members) (open bool)

// Members takes in the members of a side, each with the goal that it is about. One may come more than once.
type Members interface {
	Stream(q *Query, s Stream)
	Vector(q *Query, v Vector)
	// Answer takes an instance of the goal's tuple.
	Answer(q *Query, instance term.Term)
	// Atom takes an instance of a most general atom's tuple, which stands for that atom: ν of Def. 8.18.
	Atom(q *Query, instance term.Term)
	// NoSuccess takes a goal with no answer so far, and whether its search goes on.
	NoSuccess(q *Query, open bool)
}

// Theorems returns the theorems by their numbers.
func (c *Comparison) Theorems() map[string]Theorem {
	return map[string]Theorem{
		"8.2":  {c.streams(oFI), c.streams(betaOfDFI)},
		"8.3":  {c.streams(oMP), c.streams(dMP)},
		"8.6":  {c.vectors(Intermediate), c.vectors(UnconnectedDFI)},
		"8.8":  {c.streams(dMP), c.streams(alphaMPOfI)},
		"8.13": {c.computedAnswers, c.lastEntries},
		"8.26": {c.consequences(c.Goals), c.computedAtoms},
		"9.1":  {c.successSet, c.consequences(nil)},
		"9.2":  {c.verdicts(oFI), c.verdicts(oMP)},
	}
}

// ParallelAnswers gives the answers of O_MP for the query at depth n, and reports whether some stream goes on.
func (c *Comparison) ParallelAnswers(n int, add func(q *Query, instance term.Term)) (open bool) {
	_, open = c.successes(oMP, c.program.Query, n, add)
	return open
}

func (c *Comparison) streams(model streamModel) Side {
	return func(n int, members Members) (open bool) {
		for _, q := range c.Goals {
			model(c.program.Meter, q, n, func(s Stream) {
				open = open || s.End == Open
				members.Stream(q, s)
			})
		}
		return open
	}
}

func (c *Comparison) vectors(model VectorModel) Side {
	return func(n int, members Members) (open bool) {
		for _, q := range c.Goals {
			model(term.NewStore(c.program.Meter), q, n, func(v Vector) bool {
				open = open || v.Open
				members.Vector(q, v)
				return true
			})
		}
		return open
	}
}

// successes adds the results of a model's streams for q. It reports whether there was one, and whether some stream goes on.
func (c *Comparison) successes(model streamModel, q *Query, n int, add func(*Query, term.Term)) (some, open bool) {
	model(c.program.Meter, q, n, func(s Stream) {
		open = open || s.End == Open
		if s.End == Succeeded {
			some = true
			add(q, s.result(q))
		}
	})
	return some, open
}

// lastEntries is α_CS ∘ D_MP.
func (c *Comparison) lastEntries(n int, members Members) (open bool) {
	for _, q := range c.Goals {
		_, goesOn := c.successes(dMP, q, n, members.Answer)
		open = open || goesOn
	}
	return open
}

// successSet is O_SS.
func (c *Comparison) successSet(n int, members Members) (open bool) {
	for _, q := range c.Atoms {
		_, goesOn := c.successes(oFI, q, n, members.Atom)
		open = open || goesOn
	}
	return open
}

// verdicts has each goal's answers or, if it has none, whether it has failed or is still running.
func (c *Comparison) verdicts(model streamModel) Side {
	return func(n int, members Members) (open bool) {
		for _, q := range c.Goals {
			succeeded, goesOn := c.successes(model, q, n, members.Answer)
			if !succeeded {
				members.NoSuccess(q, goesOn)
			}
			open = open || goesOn
		}
		return open
	}
}

// computed adds D_CS of some goals. If the side is known to be open, it saves the work of finding out.
func (c *Comparison) computed(goals []*Query, n int, add func(*Query, term.Term), open bool) bool {
	d := NewDCS(c.program)
	for _, q := range goals {
		for _, instance := range d.Query(q, n) {
			add(q, instance)
		}
		open = open || !d.settled(q, n)
	}
	return open
}

// computedAnswers is D_CS.
func (c *Comparison) computedAnswers(n int, members Members) (open bool) {
	return c.computed(c.Goals, n, members.Answer, false)
}

// computedAtoms is ν(D_CS), and D_CS of the goals.
func (c *Comparison) computedAtoms(n int, members Members) (open bool) {
	open = c.computed(c.Atoms, n, members.Atom, false)
	return c.computed(c.Goals, n, members.Answer, open)
}

// consequences is Dec, and μ(Dec) of the given goals.
func (c *Comparison) consequences(goals []*Query) Side {
	return func(n int, members Members) (open bool) {
		in := newInterpretation(c.program)
		var readers []*reader
		for _, q := range goals {
			readers = append(readers, in.newReader(q))
		}
		read := func() {
			for i, r := range readers {
				r.read(func(d Derivation) { members.Answer(goals[i], d.Atom) })
			}
		}
		read()
		for range n {
			in.iterate(func(d Derivation) { members.Atom(c.Atoms[d.Clause.Predicate.Index], d.Atom) })
			read()
		}
		return in.iterate(func(Derivation) {})
	}
}
