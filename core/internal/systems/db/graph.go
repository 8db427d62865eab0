package db

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A predicate is a node of the dependency graph.
type predicate struct {
	syntax.Predicate
	index, stratum int
	out            []*edge
	// clauses holds the places of its clauses in the program, and heads all its heads, assumed ones included.
	clauses []int
	heads   []*term.Fn
	// anyFact has a free variable for each argument.
	anyFact *harrop.Clause
	// callers holds the predicates with a clause whose proof may need it, and reach their closure.
	callers []*predicate
	reach   []bool
}

// An edge says that to depends on from.
type edge struct {
	from, to *predicate
	// negations counts those around from. `not G` is short for an auxiliary
	// predicate, so each of them costs a stratum.
	negations int
	number    int
	// atom is where from is written, and whole the clause or the implication.
	atom, whole      trace.Span
	assumes, inQuery bool
}

// What a predicate and an edge keep, with their places in maps and lists.
const (
	predicateBytes = 2 * int(unsafe.Sizeof(predicate{}))
	edgeBytes      = 2 * int(unsafe.Sizeof(edge{}))
)

// A graph is the dependency graph of a program and its query (Section 3).
type graph struct {
	*harrop.Program
	predicates []*predicate
	edges      []*edge
	// strata is their number. If there is no stratification it is 0, and cycle shows why.
	strata int
	cycle  []*edge

	byName map[syntax.Predicate]*predicate
	byEnds map[ends]*edge
}

type ends struct {
	from, to *predicate
	negative bool
}

// An occurrence is a predicate in a formula, under so many negations.
type occurrence struct {
	*predicate
	negations int
	span      trace.Span
}

func newGraph(p *harrop.Program) *graph {
	g := &graph{Program: p, byName: map[syntax.Predicate]*predicate{}, byEnds: map[ends]*edge{}}
	for i, c := range p.Clauses {
		head := g.predicate(c.Head)
		head.clauses = append(head.clauses, i)
		g.clause(c, nil, false)
	}
	g.goal(p.Query, nil, true)
	g.stratify()
	return g
}

func (g *graph) predicate(atom *term.Fn) *predicate {
	name := harrop.PredicateOf(atom)
	if g.byName[name] == nil {
		g.Meter.Hold(predicateBytes)
		g.byName[name] = &predicate{Predicate: name, index: len(g.predicates)}
		g.predicates = append(g.predicates, g.byName[name])
	}
	return g.byName[name]
}

// clause adds the edges of a clause, and appends its occurrences to found.
func (g *graph) clause(c *harrop.Clause, found []occurrence, inQuery bool) []occurrence {
	head := occurrence{g.predicate(c.Head), 0, c.Span}
	head.heads = append(head.heads, c.Head)
	found = append(found, head)
	body := len(found)
	found = g.goal(c.Body, found, inQuery)
	g.connect(found[body:], []occurrence{head}, edge{whole: c.Span, inQuery: inQuery})
	for _, atom := range g.calls(c.Body, nil) {
		called := g.predicate(atom.Atom)
		called.callers = append(called.callers, head.predicate)
	}
	return found
}

// goal does the same for a goal, which may be nil.
func (g *graph) goal(goal *harrop.Goal, found []occurrence, inQuery bool) []occurrence {
	if goal == nil {
		return found
	}
	g.Meter.Enter()
	defer g.Meter.Leave()
	for ; goal.Kind == harrop.And || goal.Kind == harrop.Or; goal = goal.Right {
		found = g.goal(goal.Left, found, inQuery)
	}
	if goal.Kind == harrop.Atom {
		return append(found, occurrence{g.predicate(goal.Atom), 0, goal.Span})
	}
	left := len(found)
	for _, c := range goal.Clauses {
		found = g.clause(c, found, inQuery)
	}
	right := len(found)
	found = g.goal(goal.Right, found, inQuery)
	g.connect(found[left:right], found[right:], edge{whole: goal.Span, assumes: true, inQuery: inQuery})
	for i := right; i < len(found) && goal.Kind == harrop.Not; i++ {
		g.Meter.Tick()
		found[i].negations++
	}
	return found
}

// connect adds the edges of F1 ⇒ F2: from every predicate of F1 to every predicate of F2.
func (g *graph) connect(left, right []occurrence, like edge) {
	for _, from := range left {
		for _, to := range right {
			g.Meter.Tick()
			key := ends{from.predicate, to.predicate, from.negations > 0}
			if known := g.byEnds[key]; known != nil {
				known.negations = max(known.negations, from.negations)
				continue
			}
			g.Meter.Hold(edgeBytes)
			e := like
			e.from, e.to, e.negations, e.atom, e.number = key.from, key.to, from.negations, from.span, len(g.edges)
			g.byEnds[key], g.edges, from.out = &e, append(g.edges, &e), append(from.out, &e)
		}
	}
}

// calls appends the atoms that a goal may have to prove, those of the clauses that it assumes aside.
func (g *graph) calls(goal *harrop.Goal, atoms []*harrop.Goal) []*harrop.Goal {
	g.Meter.Enter()
	defer g.Meter.Leave()
	for ; goal != nil; goal = goal.Right {
		g.Meter.Tick()
		if goal.Left != nil {
			atoms = g.calls(goal.Left, atoms)
		}
		if goal.Kind == harrop.Atom {
			atoms = append(atoms, goal)
		}
	}
	return atoms
}

// assumes reports whether a goal has an implication that adds clauses.
func (g *graph) assumes(goal *harrop.Goal) bool {
	g.Meter.Enter()
	defer g.Meter.Leave()
	for ; goal != nil; goal = goal.Right {
		if len(goal.Clauses) > 0 || g.assumes(goal.Left) {
			return true
		}
	}
	return false
}

// stratumOf is str(G) of Def. 4. What a goal assumes has edges to the rest of it, and so is never higher.
func (g *graph) stratumOf(goal *harrop.Goal) int {
	g.Meter.Enter()
	defer g.Meter.Leave()
	stratum := 1
	for ; goal != nil; goal = goal.Right {
		switch goal.Kind {
		case harrop.Atom:
			return max(stratum, g.predicate(goal.Atom).stratum)
		case harrop.Not:
			return max(stratum, 1+g.stratumOf(goal.Right))
		default:
			stratum = max(stratum, g.stratumOf(goal.Left))
		}
	}
	return stratum
}

// byStratum returns the predicates of each stratum, from index 1.
func (g *graph) byStratum() [][]*predicate {
	strata := slices.Repeat([][]*predicate{nil}, g.strata+1)
	for _, p := range g.predicates {
		strata[p.stratum] = append(strata[p.stratum], p)
	}
	return strata
}
