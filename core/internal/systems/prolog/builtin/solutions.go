package builtin

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
)

// solutionPredicates collect all the solutions of a goal.
var solutionPredicates = []entry{
	{"findall", 3, findAll},
	{"findall", 4, findAll},
	{"bagof", 3, func(e *Env, args []sld.Cell) bool { return e.groupSolutions(args, false) }},
	{"setof", 3, func(e *Env, args []sld.Cell) bool { return e.groupSolutions(args, true) }},
}

// A bag keeps copies of terms while a search backtracks, and counts their memory.
type bag struct {
	env   *Env
	items []*sld.Stored
	bytes int
}

func (b *bag) add(c sld.Cell) {
	s := b.env.Store(c)
	bytes := s.Bytes() + 2*budget.PointerBytes // the slice may be half empty
	b.bytes += bytes
	b.env.Meter().Hold(bytes)
	b.items = append(b.items, s)
}

// take empties the bag onto the heap.
func (b *bag) take() []sld.Cell {
	cells := make([]sld.Cell, len(b.items))
	for i, s := range b.items {
		cells[i] = b.env.Fetch(s)
	}
	b.Abandon()
	return cells
}

// Abandon empties the bag.
func (b *bag) Abandon() {
	b.env.Meter().Release(b.bytes)
	b.items, b.bytes = nil, 0
}

// A listCollector is the [sld.Collector] of findall.
type listCollector struct{ bag }

func findAll(e *Env, args []sld.Cell) bool { return e.Subsidiary(args[1], &listCollector{bag{env: e}}) }

// Solution keeps a copy of the template.
func (c *listCollector) Solution(args []sld.Cell) bool {
	c.add(args[0])
	return true
}

// Finish gives the list, which for findall/4 ends in its last argument.
func (c *listCollector) Finish(args []sld.Cell) bool {
	tail := sld.Nil
	if len(args) == 4 {
		tail = args[3]
	}
	return c.env.Unify(args[2], c.env.List(c.take(), tail))
}

// groupSolutions is bagof/3, or setof/3 if sorted. The goal's free variables are those that stand neither in the
// template nor before a ^. Their values are a solution's witness, and there is one list for each witness.
func (e *Env) groupSolutions(args []sld.Cell, sorted bool) bool {
	goal, quantified := e.unquantified(args[1])
	bound := e.List(quantified, args[0])
	// Variables come in the order of their first occurrence, so the free ones follow the bound ones.
	free := e.Variables(e.New(sld.Cons, bound, goal))[len(e.Variables(bound)):]
	collector := &groupCollector{bag: bag{env: e}, sorted: sorted}
	e.ReplaceArguments(args[0], e.List(free, sld.Nil), args[2])
	return e.Subsidiary(goal, collector)
}

// unquantified splits X^Y^Goal into Goal and the terms before the carets.
func (e *Env) unquantified(goal sld.Cell) (inner sld.Cell, quantified []sld.Cell) {
	for e.Is(e.unqualified(goal), "^", 2) {
		e.Meter().Tick()
		goal = e.unqualified(goal)
		quantified = append(quantified, e.Arg(goal, 0))
		goal = e.Arg(goal, 1)
	}
	return goal, quantified
}

// A groupCollector is the [sld.Collector] of bagof and setof. Its arguments are the template, the witness and the result.
type groupCollector struct {
	bag
	sorted bool
}

// Solution keeps a copy of Witness-Template, or of the template if there are no free variables.
func (c *groupCollector) Solution(args []sld.Cell) bool {
	if args[1] == sld.Nil {
		c.add(args[0])
	} else {
		c.add(c.env.Compound("-", args[1], args[0]))
	}
	return true
}

// Finish gives each group in turn, in the order of their witnesses.
func (c *groupCollector) Finish(args []sld.Cell) bool {
	e, found := c.env, c.take()
	if len(found) == 0 {
		return false
	}
	if args[1] == sld.Nil {
		return e.Unify(args[2], c.list(found))
	}
	e.shareWitnessVariables(found)
	groups := c.groups(e.sortItems(found, ordering{key: e.pairKey}))
	e.ReplaceArguments(e.Compound("groups", groups...), args[1], args[2])
	return e.each(len(groups), func(args []sld.Cell, i int) bool {
		group := e.Arg(args[0], i)
		return e.Unify(args[1], e.Arg(group, 0)) && e.Unify(args[2], e.Arg(group, 1))
	})
}

// shareWitnessVariables makes witnesses that are variants identical: the nth variable of each becomes the same.
func (e *Env) shareWitnessVariables(pairs []sld.Cell) {
	var shared []sld.Cell
	for _, pair := range pairs {
		for i, v := range e.Variables(e.Arg(pair, 0)) {
			if i < len(shared) {
				e.Unify(shared[i], v)
			} else {
				shared = append(shared, v)
			}
		}
	}
}

// groups turns sorted pairs Witness-Template into one Witness-List for each witness.
func (c *groupCollector) groups(pairs []sld.Cell) []sld.Cell {
	e := c.env
	var groups, items []sld.Cell
	for i, pair := range pairs {
		witness := e.Arg(pair, 0)
		items = append(items, e.Arg(pair, 1))
		if i+1 == len(pairs) || e.Compare(witness, e.Arg(pairs[i+1], 0)) != 0 {
			groups = append(groups, e.Compound("-", witness, c.list(items)))
			items = items[:0]
		}
	}
	return groups
}

func (c *groupCollector) list(items []sld.Cell) sld.Cell {
	if c.sorted {
		items = c.env.sortItems(items, ordering{distinct: true})
	}
	return c.env.List(items, sld.Nil)
}
