package check

import (
	"slices"

	"fixlab/core/internal/lang/syntax"
)

// A construct is something that not every system has.
type construct uint8

const (
	linearConnective construct = iota
	globalVariable
	queryNegation // a conjunct of the query
	innerNegation
	implication
	universal
	existential
	clauseQuantifier
	clauseConjunction
	constraint
	otherEqual // = under another spelling
	hornConnective
	plainRule
	plainFact
)

// constructs is in the order of inference: the first that is in use decides the
// system, which is the first of those that have it.
var constructs = [...]struct {
	what    string
	systems []System
}{
	linearConnective:  {"linear logic", []System{Linear}},
	globalVariable:    {"global variables", []System{GCLP}},
	queryNegation:     {"negation", []System{DB, GCLP}},
	innerNegation:     {"negation", []System{DB}},
	implication:       {"implication", []System{HH, DB}},
	universal:         {"universal goals", []System{HH, DB, Linear}},
	existential:       {"existential goals", []System{HH, DB, GCLP}},
	clauseQuantifier:  {"quantified clauses", []System{HH, DB, Linear}},
	clauseConjunction: {"conjunctions of clauses", []System{HH, DB}},
	constraint:        {"constraints or arithmetic", []System{HH, DB, GCLP}},
	otherEqual:        {"equality", []System{HH, DB, GCLP, Horn}},
	hornConnective:    {"classical connectives", []System{Horn, HH, DB, GCLP}},
	plainRule:         {"classical clauses", []System{Horn, HH, DB, GCLP}},
	plainFact:         {"plain facts", []System{Horn, HH, DB, GCLP}},
}

// A use is a node that is an instance of a construct.
type use struct {
	construct construct
	node      *syntax.Node
}

func (c *checker) use(k construct, n *syntax.Node) { c.uses = append(c.uses, use{k, n}) }

// decisive returns the use that comes first in the order of inference, or nil if there is none.
func decisive(uses []use) *use {
	if len(uses) == 0 {
		return nil
	}
	first := slices.MinFunc(uses, func(a, b use) int { return int(a.construct) - int(b.construct) })
	return &first
}

// inferSystem chooses by the decisive uses of the clauses and of the query. Either may be nil.
func (p *Program) inferSystem(inClauses, inQuery *use) {
	first := inClauses
	if first == nil || inQuery != nil && inQuery.construct < first.construct {
		first = inQuery
	}
	p.System = Horn
	if first != nil && constructs[first.construct].systems[0] != Horn {
		p.System, p.Reason = constructs[first.construct].systems[0], place(first.node)
	}
}

// inSystem makes the checks that depend on the system.
func (c *checker) inSystem() {
	for _, u := range c.uses {
		c.Meter.Tick()
		if !slices.Contains(constructs[u.construct].systems, c.System) {
			c.lacks(u)
		}
	}
	if c.HasArithmetic() {
		c.arithmetic()
	}
}

// lacks reports a construct that the system does not have.
func (c *checker) lacks(u use) {
	k, at, typed := constructs[u.construct], place(u.node), spelling(u.node)
	because := ""
	if c.System == Linear && c.Reason.Line > 0 {
		because = " The program is linear because of " + where(c.Reason) + "."
	}
	switch {
	case u.construct == plainFact:
		c.report.Errorf(at, "A linear clause needs a body.").
			Advise("To say that this is provable, end it with `o- top`.%s", because)
	case u.construct == plainRule:
		c.report.Errorf(at, "A linear clause is written with `o-`, not `%s`.%s", typed, because).
			Advise("If `|` was meant as \"or\", write `;`.")
	case u.construct == innerNegation && c.System == GCLP:
		c.report.Errorf(at, "In gclp a negation can only be a conjunct of the query.").
			Advise("The db system has negation anywhere.")
	default:
		c.report.Errorf(at, "The %s system has no %s (`%s`).", c.System, k.what, typed).
			Advise("The %s system has.%s", k.systems[0], because).
			Offer(string(k.systems[0]))
	}
}
