package trace

import "strings"

// An Effect is what a step of a Prolog program did that backtracking does not undo.
type Effect struct {
	// Wrote is the text that it added to the output.
	Wrote string
	// Added and Erased are its changes to the database. A clause may be in both.
	Added, Erased []*DynamicClause
}

// A DynamicClause is a clause that a program may erase.
type DynamicClause struct {
	Stamp
	// Predicate names its predicate, as in counter/1.
	Predicate string
	Text      Text
	// First is set if it was put before the other clauses of its predicate.
	First bool
	// Consulted is set if it comes from the text of the program, and was not asserted.
	Consulted bool
	// Gone is the step that erased it, or nil. [Trace.Add] sets it.
	Gone *Stamp
}

// Effects is the output and the database at every step of a trace.
type Effects struct {
	// Output is in order of steps, and Database in order of each predicate's first clause.
	Output   []Writing
	Database []*DynamicPredicate

	newlines   int
	predicates map[string]*DynamicPredicate
}

// A Writing is the text that one step wrote.
type Writing struct {
	Stamp
	Text string
	// Line counts the newlines that were written before it.
	Line int
}

// A DynamicPredicate holds all the clauses that a predicate has had. Front has those that were put
// first, and Back the others. Both are in order of their steps, so Front is tried from its end.
type DynamicPredicate struct {
	Stamp
	Name        string
	Front, Back []*DynamicClause
}

func (e *Effects) record(step int, effect *Effect) {
	if effect.Wrote != "" {
		e.Output = append(e.Output, Writing{Stamp{step}, effect.Wrote, e.newlines})
		e.newlines += strings.Count(effect.Wrote, "\n")
	}
	for _, c := range effect.Added {
		c.Step = step
		p := e.predicate(step, c.Predicate)
		if c.First {
			p.Front = append(p.Front, c)
		} else {
			p.Back = append(p.Back, c)
		}
	}
	for _, c := range effect.Erased {
		c.Gone = &Stamp{step}
	}
}

// predicate finds the predicate of a name, or adds it.
func (e *Effects) predicate(step int, name string) *DynamicPredicate {
	if p := e.predicates[name]; p != nil {
		return p
	}
	if e.predicates == nil {
		e.predicates = map[string]*DynamicPredicate{}
	}
	p := &DynamicPredicate{Stamp: Stamp{step}, Name: name}
	e.predicates[name] = p
	e.Database = append(e.Database, p)
	return p
}
