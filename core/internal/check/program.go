// Package check turns parsed text into a program of one system, or says why it is none.
//
// It reads the directives, finds what each node of a clause is there for (an
// atom, a connective or a constraint), infers the system from the constructs it
// met, and reports those that the system lacks along with the usual slips.
// An engine may rely on all of that: it never meets a construct it does not have.
package check

import (
	"math/big"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/syntax"
	"fixlab/core/trace"
)

// A System is one of the five logics.
type System string

// The systems.
const (
	Horn   System = "horn"
	HH     System = "hh"
	DB     System = "db"
	GCLP   System = "gclp"
	Linear System = "linear"
)

// Systems lists them in the order in which they are taught.
var Systems = []System{Horn, HH, DB, GCLP, Linear}

// A Program is a checked program with its query. Ask [Program.Form] what a node
// of a clause or goal is.
type Program struct {
	System System
	// Reason is the directive or construct that decided the system, if one did.
	Reason  trace.Span
	Clauses []*syntax.Node
	Query   *syntax.Node // nil if there is none
	// Predicates lists those with a clause, assumed ones included, in order of appearance.
	Predicates []syntax.Predicate

	Tabled  bool
	Domains []*Domain
	Types   []*syntax.Node // each like flight(city, city, real)
	Globals []string

	// Meter counts the work of loading. It is for the static checks alone: a run has its own.
	Meter *budget.Meter

	defined map[syntax.Predicate]bool
}

// A Domain is a finite set: the integers from Low to High, or else Values.
type Domain struct {
	Name      string
	Values    []*syntax.Node // ground
	Low, High *big.Int
}

// Domain returns the declared domain of that name, or nil.
func (p *Program) Domain(name string) *Domain {
	for _, d := range p.Domains {
		if d.Name == name {
			return d
		}
	}
	return nil
}

type checker struct {
	*Program
	report *syntax.Report

	declared  map[syntax.Predicate]bool // by dynamic or type: having no clause is no surprise
	calls     []*syntax.Node            // the atoms of all goals
	terms     []*syntax.Node            // the arguments of all atoms and constraints
	uses      []use
	ranged    []*syntax.Node        // the right sides of `in`
	equations []*syntax.Node        // all = and \=
	braced    map[*syntax.Node]bool // the conjuncts of each {…}
}

// Check checks a file and a query, which may be nil. If system is empty, the
// file's directive decides, or else the constructs in use. The program is fit to
// run only if the report has not failed.
func Check(file *syntax.File, query *syntax.Node, system System, report *syntax.Report) *Program {
	c := &checker{
		Program:  &Program{Clauses: file.Clauses, Query: query, Meter: budget.New(0, 0, nil), defined: map[syntax.Predicate]bool{}},
		report:   report,
		declared: map[syntax.Predicate]bool{},
		braced:   map[*syntax.Node]bool{},
	}
	for _, d := range file.Directives {
		c.directive(d)
	}
	if system != "" {
		c.System, c.Reason = system, trace.Span{}
	}
	named := c.System != ""
	for _, clause := range file.Clauses {
		c.claim(clause)
	}
	for _, clause := range file.Clauses {
		c.programClause(clause)
	}
	if query != nil {
		c.query(query)
	}
	c.settleSystem()
	if c.System != Horn && c.System != Linear {
		c.arithmetic(named)
	}
	c.typeSorts()
	for _, clause := range file.Clauses {
		c.variables(clause)
	}
	// A clause that could not be read may be the one that seems to be missing.
	if !report.Failed() {
		c.undefined()
	}
	return c.Program
}
