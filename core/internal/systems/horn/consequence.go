package horn

import (
	"unsafe"

	"fixlab/core/internal/term"
)

// An Interpretation computes T^n(∅) of Def. 7.3, one n at a time.
//
// It is semi-naive: an atom that is new in T^(n+1) needs a premise that was new
// in T^n. So each body is matched once for each of its atoms, with that atom
// taken from the newest, the atoms before it from the older, and the atoms after
// it from all. The iterates are exactly those of the definition.
type Interpretation struct {
	program   *Program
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

// A Derivation is an atom with the clause that gave it and, for each atom of
// that clause's body, the position of the premise in its relation.
type Derivation struct {
	Clause   *Clause
	Atom     term.Term
	Premises []int
}

// NewInterpretation returns T^0(∅), the empty set.
func NewInterpretation(p *Program) *Interpretation {
	p.Meter.Hold(int(unsafe.Sizeof(relation{})) * len(p.Predicates))
	in := &Interpretation{program: p, store: term.NewStore(p.Meter), relations: make([]relation, len(p.Predicates))}
	for _, c := range p.Clauses {
		if len(c.Body) > 0 {
			in.rules = append(in.rules, in.newJoin(c))
		}
	}
	return in
}

// NewGroundInterpretation returns the empty set, to be iterated by van Emden and Kowalski's T_P.
// That is T with each derived atom replaced by its ground instances over the universe.
func NewGroundInterpretation(p *Program, u *Universe) *Interpretation {
	in := NewInterpretation(p)
	in.instances = u.instances
	return in
}

// UseRows makes an empty interpretation hold its atoms as rows, if the program is Datalog.
func (in *Interpretation) UseRows() {
	if in.program.isDatalog() {
		in.datalog = newDatalog(in.program)
	}
}

// A FixpointRecorder is told of each step of [Interpretation.LeastFixpoint].
// A derivation is valid only during the call.
type FixpointRecorder interface {
	// BeginIterate says that the atoms which follow are new in T^n(∅).
	BeginIterate(n int)
	// Derived tells of a new atom.
	Derived(Derivation)
	// Answered tells of a new answer in the latest iterate. Its atom is an instance of the query's tuple.
	Answered(Derivation)
}

// LeastFixpoint applies T until nothing is new, and reads the query's answers off each iterate. The recorder may be nil.
func (in *Interpretation) LeastFixpoint(recorder FixpointRecorder) {
	if recorder == nil {
		recorder = noRecorder{}
	}
	answers := &reader{}
	if in.program.Query != nil {
		answers = in.newReader(in.program.Query)
	}
	for grew := true; grew; grew = in.iterate(recorder.Derived) {
		answers.read(recorder.Answered)
		recorder.BeginIterate(in.n + 1)
	}
}

// iterate applies T once, calls found for each new atom, and reports whether there was one.
func (in *Interpretation) iterate(found func(Derivation)) (grew bool) {
	keep := func(d Derivation) bool {
		added := true
		if in.datalog == nil {
			_, added = in.relations[d.Clause.Predicate.Index].Add(in.program.Meter, d.Atom)
		}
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
	in.program.Meter.Work(len(in.relations) / 8)
	for i := range in.relations {
		r := &in.relations[i]
		r.old, r.known = r.known, len(r.Terms)
		if in.datalog != nil {
			r.known = int(in.datalog.relations[i].Count)
		}
	}
	return grew
}

// A reader finds a query's answers in an interpretation as that grows: μ of Def. 8.18.
type reader struct {
	joins   []*join
	answers term.Set
}

func (in *Interpretation) newReader(q *Query) *reader {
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
