package horn

import (
	"unsafe"

	"fixlab/core/internal/term"
)

// An interpretation computes T^n(∅) of Def. 7.3, one n at a time, on atoms that may have variables.
//
// It is semi-naive: an atom that is new in T^(n+1) needs a premise that was new
// in T^n. So each body is matched once for each of its atoms, with that atom
// taken from the newest, the atoms before it from the older, and the atoms after
// it from all. The iterates are exactly those of the definition.
type interpretation struct {
	program   *Program
	store     *term.Store
	relations []relation
	n         int
	rules     []*join
	// universe, if not nil, replaces each derived atom by its ground instances.
	universe *Universe
	// kept counts the atoms and indexes that were stored. While it stays the same, a join makes only garbage.
	kept int
	// cursors has one entry for each atom of the body that is being matched, in the order of matching.
	cursors []cursor
}

// newInterpretation returns T^0(∅), the empty set.
func newInterpretation(p *Program) *interpretation {
	p.Meter.Hold(int(unsafe.Sizeof(relation{})) * len(p.Predicates))
	in := &interpretation{program: p, store: term.NewStore(p.Meter), relations: make([]relation, len(p.Predicates))}
	for _, c := range p.Clauses {
		if len(c.Body) > 0 {
			in.rules = append(in.rules, in.newJoin(c))
		}
	}
	return in
}

// iterateGeneral is [LeastHerbrandModel] for any program.
func iterateGeneral(p *Program, u *Universe, recorder FixpointRecorder) {
	in := newInterpretation(p)
	in.universe = u
	answers := &reader{}
	if p.Query != nil {
		answers = in.newReader(p.Query)
	}
	for grew := true; grew; grew = in.iterate(recorder.Derived) {
		answers.read(recorder.Answered)
		recorder.BeginIterate(in.n + 1)
	}
}

// relationsPerTick is how many relations can be moved on to the next iterate for one unit of work.
const relationsPerTick = 8

// iterate applies T once, calls found for each new atom, and reports whether there was one.
func (in *interpretation) iterate(found func(Derivation)) (grew bool) {
	keep := func(d Derivation) bool {
		_, added := in.relations[d.Clause.Predicate.Index].Add(in.program.Meter, d.Atom)
		if added {
			grew = true
			found(d)
		}
		return added
	}
	in.n++
	if in.n == 1 {
		for _, c := range in.program.Clauses {
			if len(c.Body) == 0 {
				in.newJoin(c).run(keep)
				in.program.Meter.Release(joinBytes + perVarBytes*len(c.Vars))
			}
		}
	}
	for _, j := range in.rules {
		j.run(keep)
	}
	in.program.Meter.Work(len(in.relations) / relationsPerTick)
	for i := range in.relations {
		r := &in.relations[i]
		r.old = r.known
		r.known = len(r.Terms)
	}
	return grew
}

// A reader finds a query's answers in an interpretation as that grows: μ of Def. 8.18.
type reader struct {
	joins   []*join
	answers term.Set
}

func (in *interpretation) newReader(q *Query) *reader {
	r := &reader{}
	for _, c := range q.Alternatives {
		r.joins = append(r.joins, in.newJoin(c))
	}
	return r
}

// read calls found for each answer that the latest iterate has made possible.
func (r *reader) read(found func(Derivation)) {
	for _, j := range r.joins {
		j.run(func(d Derivation) bool {
			_, added := r.answers.Add(j.program.Meter, d.Atom)
			if added {
				found(d)
			}
			return added
		})
	}
}
