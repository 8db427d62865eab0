package db

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A World is a context Δ: the program with a set of assumed clauses. There is
// one for each such set, up to the names of its parameters.
type World struct {
	Assumed []Assumption
	// Parameters are the variables of assumed clauses that had no value when they were assumed.
	Parameters []*term.Var
	// Number counts the worlds in the order in which they were opened. The outermost has 0.
	Number int

	// places holds the position of each parameter.
	places map[*term.Var]int
	// A skeleton is a world with its terms and constraints erased. Its tables say only whether
	// a predicate has a derivation, satisfiable or not, which C ⇒ G needs for its answer ¬C.
	skeleton bool
	tables   map[*Predicate]*Table
}

// HasParameter reports whether a variable is one of the world's parameters.
func (w *World) HasParameter(v *term.Var) bool {
	_, ok := w.places[v]
	return ok
}

// An Assumption is a clause of the source, with a value or a parameter for each of its free variables.
type Assumption struct {
	*rule
	// Bindings has a term for each of the clause's Free.
	Bindings []term.Term
	// At is where it is written.
	At trace.Span
}

// What a world keeps, with its maps and its name; and what each of its assumptions, their bindings and its parameters add.
const (
	worldBytes      = 10 * int(unsafe.Sizeof(World{}))
	assumptionBytes = int(unsafe.Sizeof(Assumption{})) + bindingBytes
	bindingBytes    = int(unsafe.Sizeof(term.Term(nil))) + binary.MaxVarintLen32
	parameterBytes  = 6 * wordBytes
)

// assumption turns a clause into an assumption. Plain facts of a predicate all become the
// same rule, so that a fact is the same wherever in the source it is assumed.
func (db *Database) assumption(c *harrop.Clause) Assumption {
	compound := func(arg term.Term) bool {
		if !term.Ground(arg) {
			_, isVar := arg.(*term.Var)
			return !isVar
		}
		_, defined := db.Evaluate(arg)
		return !defined
	}
	if c.Body != nil || len(c.Vars) > 0 || slices.ContainsFunc(c.Head.Args, compound) {
		return Assumption{db.rule(c.Source), c.Images, c.Span}
	}
	p := db.predicate(c.Head)
	if p.anyFact == nil {
		fact := &harrop.Clause{}
		for _, sort := range db.Sorts.Places(p.Predicate) {
			v := db.Var("X", sort)
			fact.Free = append(fact.Free, v)
			fact.Images = append(fact.Images, v)
		}
		fact.Head = term.NewFn(p.Name, fact.Images...)
		p.anyFact = fact
	}
	return Assumption{db.rule(p.anyFact), c.Head.Args, c.Span}
}

// A frame is a world together with the variable of the store that stands for each of its parameters.
type frame struct {
	*World
	args []*term.Var
}

// Table returns the table that has a predicate's pairs in a world. Where no
// assumption reaches the predicate, that is the outermost world's.
func (db *Database) Table(w *World, p *Predicate) *Table {
	if w.tables[p] == nil {
		db.Keep(mapEntryBytes)
		db.Meter.Work(len(w.Assumed))
		if len(w.Assumed) == 0 || slices.ContainsFunc(w.Assumed, func(a Assumption) bool { return db.reachOf(a.head)[p.Index] }) {
			w.tables[p] = db.newTable(w, p)
		} else {
			w.tables[p] = db.Table(db.outermost(w.skeleton), p)
		}
	}
	return w.tables[p]
}

// reachOf marks the predicates whose meaning a clause for p can change.
func (db *Database) reachOf(p *Predicate) []bool {
	if p.reach == nil {
		db.Keep(len(db.Predicates))
		db.Meter.Work(len(db.Predicates) / 64)
		reach := make([]bool, len(db.Predicates))
		for todo := []*Predicate{p}; len(todo) > 0; {
			db.Meter.Tick()
			q := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			if !reach[q.Index] {
				reach[q.Index] = true
				todo = append(todo, q.callers...)
			}
		}
		p.reach = reach
	}
	return p.reach
}

func (db *Database) outermost(skeleton bool) *World {
	if skeleton {
		return db.rootSkeleton
	}
	return db.Root
}

// positions returns the position of each of some distinct variables.
func positions(vars []*term.Var) map[*term.Var]int {
	if len(vars) == 0 {
		return nil
	}
	places := make(map[*term.Var]int, len(vars))
	for i, v := range vars {
		places[v] = i
	}
	return places
}
