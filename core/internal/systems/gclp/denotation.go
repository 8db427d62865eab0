package gclp

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// An environment gives each predicate a process over its parameters (Definition 7).
// It starts as True everywhere, the least in the order ⊇, and shrinks.
type environment struct {
	*program
	store     *solver.Store
	order     []*declaration
	processes map[*declaration]*upset
	// changed and read hold when, counted in updates, each process last shrank and each body was last evaluated.
	changed, read map[*declaration]int
	updates       int
}

func newEnvironment(p *program, order []*declaration) *environment {
	e := &environment{
		program: p, store: p.solver.NewStore(), order: order,
		processes: map[*declaration]*upset{}, changed: map[*declaration]int{}, read: map[*declaration]int{},
	}
	for _, d := range order {
		p.meter.Work(1 + len(d.formals) + len(d.globals))
		p.meter.Hold(3*entryBytes + pointerBytes*(len(d.formals)+len(d.globals)))
		e.processes[d] = p.upset(d.parameters(), solver.True)
	}
	return e
}

// iterate applies 𝒟⟦P⟧, a declaration at a time, and reports whether anything shrank.
// shrank is called for each process that did, with what it was.
func (e *environment) iterate(shrank func(d *declaration, before *upset)) (changed bool) {
	for _, d := range e.order {
		e.meter.Work(1 + len(d.calls))
		if e.read[d] > 0 && !slices.ContainsFunc(d.calls, func(c *goal) bool { return e.changed[c.callee] >= e.read[d] }) {
			continue
		}
		e.updates++
		e.read[d] = e.updates
		// 𝒟 is monotone, so the new process lies within the old. They are equal if it holds all the old members.
		before, after := e.processes[d], e.denote(d.body, d.parameters())
		if len(before.beyond(after)) > 0 {
			e.processes[d], e.changed[d], changed = after, e.updates, true
			shrank(d, before)
		}
	}
	return changed
}

// A prospect is a point of the search for the members of a process: a conjunction so far, and the goals left to meet it.
type prospect struct {
	store solver.Mark
	left  *agenda
}

// denote returns 𝒢⟦g⟧e, with all but the given variables hidden. By distributivity
// (Corollary 3) its members are the consistent joins of one member from each conjunct.
// A pattern's hidden variables are all distinct, so hiding them can wait until the end.
func (e *environment) denote(g *goal, vars []*term.Var) *upset {
	process, junctions := e.upset(vars), map[*agenda]*junction{}
	todo := []prospect{{e.solver.NewStore().Mark(), &agenda{goal: g}}}
	for len(todo) > 0 {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		e.meter.Tick()
		e.store.Undo(p.store)
		if p.left == nil {
			process.add(e.store.Project(vars))
			continue
		}
		if (p.left.kind == call || p.left.kind == or) && e.redundant(junctions, p.left, vars) {
			continue
		}
		var sides []prospect
		switch g, rest := p.left.goal, p.left.next; g.kind {
		case constraint:
			sides = e.meet(sides, g.formula, rest)
		case call:
			sides = e.pass(g, rest)
		case or:
			for _, side := range g.parts {
				sides = append(sides, prospect{p.store, &agenda{side, rest}})
			}
		default:
			sides = []prospect{{p.store, conjoin(g.parts, rest)}}
		}
		e.meter.Work(len(p.left.parts) / 4)
		slices.Reverse(sides)
		todo = append(todo, sides...)
	}
	e.meter.Release(junctionBytes * len(junctions))
	return process.minimal()
}

// busyJunction is how many prospects pass a junction before it starts to compare them.
const busyJunction = 8

// A junction is a place in a goal that many prospects come to.
type junction struct {
	visits int
	seen   *upset
}

const junctionBytes = int(unsafe.Sizeof(junction{})+unsafe.Sizeof(agenda{})) + entryBytes

// redundant reports whether an earlier prospect came to this place knowing no more of the variables
// that still matter. That hides the others early, without which a chain of n choices has 2ⁿ joins.
func (e *environment) redundant(junctions map[*agenda]*junction, left *agenda, vars []*term.Var) (known bool) {
	if junctions[left] == nil {
		e.meter.Hold(junctionBytes)
		junctions[left] = &junction{}
	}
	j := junctions[left]
	j.visits++
	if j.visits <= busyJunction {
		return false
	}
	if j.seen == nil {
		live := slices.Clone(vars)
		for a := left; a != nil; a = a.next {
			live = e.mentioned(a.goal, live)
		}
		j.seen = e.upset(distinct(e.meter, live, nil))
		e.meter.Hold(pointerBytes * cap(j.seen.vars))
	}
	var f *solver.Formula
	if e.meter.Try(pickWork, func() { f = e.store.Project(j.seen.vars); known = j.seen.holds(f) }) && !known {
		j.seen.put(f)
	}
	return known
}

// mentioned appends the variables of a pattern, among them all that are free in it.
func (p *program) mentioned(g *goal, vars []*term.Var) []*term.Var {
	p.meter.Enter()
	defer p.meter.Leave()
	p.meter.Work(len(g.free) / 4)
	if g.kind == constraint {
		return append(vars, p.solver.Free(g.formula)...)
	}
	vars = append(vars, g.free...)
	for _, part := range g.parts {
		vars = p.mentioned(part, vars)
	}
	return vars
}

// conjoin puts conjuncts on an agenda, the constraints first since they only prune.
func conjoin(parts []*goal, rest *agenda) *agenda {
	for _, constraints := range []bool{false, true} {
		for _, part := range slices.Backward(parts) {
			if (part.kind == constraint) == constraints {
				rest = &agenda{part, rest}
			}
		}
	}
	return rest
}

func (e *environment) meet(sides []prospect, f *solver.Formula, rest *agenda) []prospect {
	held := e.meter.Held()
	if e.store.Add(f) {
		return append(sides, prospect{e.store.Mark(), rest})
	}
	e.meter.ReleaseTo(held)
	return sides
}

// pass is 𝒢⟦p(y)⟧e = ∃α(δ_yα ∩ e(p)), with a new α for each parameter.
func (e *environment) pass(c *goal, rest *agenda) (sides []prospect) {
	process, sub := e.processes[c.callee], e.solver.Substitution()
	for i, formal := range process.vars {
		alpha := e.solver.Var(formal.Name, e.solver.Sort(formal))
		sub.Set(formal, alpha)
		if !e.store.Add(solver.Equal(alpha, c.args[i])) {
			return nil
		}
	}
	linked := e.store.Mark()
	for _, member := range process.members {
		e.store.Undo(linked)
		sides = e.meet(sides, sub.Formula(member), rest)
	}
	return sides
}

// meaning returns 𝒢⟦q⟧e, where 𝒢⟦¬G⟧ = ¬𝒢⟦G⟧ (Section 6.2). Negation turns the
// order round, so with a negative goal this says something only where e is exact.
func (e *environment) meaning(q *query) *upset {
	positive := e.denote(q.positive, q.observed)
	if len(q.negated) == 0 {
		return positive
	}
	denied, answers := e.denote(joined(or, q.negated), q.observed), e.upset(q.asked)
	for _, r := range positive.members {
		answers.add(e.excluding(r, denied.members, q.asked))
	}
	return answers.minimal()
}
