package db

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/datalog"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/systems/model"
	"fixlab/core/internal/term"
)

// A Pair is an (A, C) that stands for all its instances, with the clause and the pairs that gave it.
type Pair struct {
	Table    *Table
	Row      int32
	Clause   *harrop.Clause
	Place    int // of the clause in the program, from 0
	Premises []*Pair
}

const pairBytes = int(unsafe.Sizeof(Pair{}))

// An Operator is the T of Def. 8 for all the clauses at once, on interpretations that are given.
//
// A given interpretation takes the place of the outermost world's tables, as if those were finished
// and of a lower stratum. So bodies are forced just as in the fixpoint, and no stratification is needed.
type Operator struct {
	*Database
	// blanks holds an empty table for each predicate, whose variables all its other tables share.
	blanks []*Table
	// clauses holds the program's, by the index of their predicate.
	clauses [][]Instance
}

// Assuming returns the first clause that assumes others, or nil. A given interpretation cannot tell whether such a body holds.
func (g *Graph) Assuming() *harrop.Clause {
	if i := slices.IndexFunc(g.Clauses, func(c *harrop.Clause) bool { return g.assumes(c.Body) }); i >= 0 {
		return g.Clauses[i]
	}
	return nil
}

// NewOperator takes a program that assumes nothing, and whose last clauses, so many, have only a constraint
// for a body. It returns the operator of the other clauses, and the pairs that those last ones state.
func NewOperator(g *Graph, facts int) (*Operator, []*Pair) {
	t := &Operator{Database: New(g, true, nil), clauses: make([][]Instance, len(g.Predicates))}
	for _, p := range g.Predicates {
		t.blanks = append(t.blanks, t.newTable(t.Root, p))
	}
	given := make([][]Instance, len(g.Predicates))
	for i, c := range g.Clauses {
		r, into := t.newRule(c, omega), t.clauses
		r.Place, r.head = i, t.predicate(c.Head)
		if i >= len(g.Clauses)-facts {
			into = given
		}
		into[r.head.Index] = append(into[r.head.Index], Instance{Assumption{rule: r, At: r.Span}, notAssumed})
	}
	return t, t.interpret(nil).derive(given)
}

// emptyTable returns a new table for a predicate, by its index.
func (t *Operator) emptyTable(predicate int) *Table {
	t.Keep(tableBytes)
	b := t.blanks[predicate]
	return &Table{Relation: datalog.Relation{Ledger: t.Ledger, Width: b.Width}, World: t.Root, Predicate: b.Predicate, Atom: b.Atom, vars: b.vars}
}

type givenInterpretation struct {
	*Operator
	tables, skeletons map[*Predicate]*Table
	// pairs holds each predicate's, in the order of its rows.
	pairs map[*Table][]*Pair
}

// Interpret implements [model.Operator].
func (t *Operator) Interpret(pairs []*Pair) model.Interpretation[*Pair] { return t.interpret(pairs) }

func (t *Operator) interpret(pairs []*Pair) *givenInterpretation {
	in := &givenInterpretation{Operator: t, tables: map[*Predicate]*Table{}, skeletons: map[*Predicate]*Table{}, pairs: map[*Table][]*Pair{}}
	for i, p := range t.Predicates {
		t.Meter.Tick()
		in.tables[p], in.skeletons[p] = t.emptyTable(i), t.newTable(t.rootSkeleton, p)
		in.tables[p].finished, in.skeletons[p].finished = true, true
	}
	given := &Reason{}
	for _, pair := range pairs {
		t.Meter.Tick()
		table, skeleton := in.tables[pair.Table.Predicate], in.skeletons[pair.Table.Predicate]
		if open := pair.Table.Constraint(pair.Row); open != nil {
			if table.open == nil {
				table.open = map[int32]*solver.Formula{}
			}
			table.open[table.Count] = open
		}
		table.Add(pair.Table.Row(pair.Row), 1)
		table.Reasons = append(table.Reasons, given)
		in.pairs[table] = append(in.pairs[table], pair)
		if skeleton.Count == 0 {
			skeleton.Add(nil, 1)
			skeleton.Reasons = []*Reason{given}
		}
	}
	return in
}

// cover returns the constraint of all the pairs that may share an instance with the given one.
func (in *givenInterpretation) cover(pair *Pair) *solver.Formula {
	table := in.tables[pair.Table.Predicate]
	var parts []*solver.Formula
	for _, row := range table.Matching(nil, pair.Table.Row(pair.Row), 0, table.Count) {
		in.Meter.Tick()
		parts = append(parts, in.Formula(table, row))
	}
	return solver.Or(parts...)
}

// Holds reports whether the pairs, together, have every instance of the given one.
func (in *givenInterpretation) Holds(pair *Pair) bool {
	from := pair.Table
	return in.covering(in.tables[from.Predicate], from.Row(pair.Row), from.Constraint(pair.Row)) >= 0 ||
		from.Constraint(pair.Row) != nil && in.entails(from.Constraint(pair.Row), in.cover(pair))
}

// Consequences returns T of the interpretation, less each pair that one other covers.
func (in *givenInterpretation) Consequences() []*Pair { return in.derive(in.clauses) }

// fill runs the rules of a table on the interpretation.
func (in *givenInterpretation) fill(t *Table, rules []Instance) {
	in.Root.tables, in.rootSkeleton.tables = in.tables, in.skeletons
	t.Stratum, t.rules = omega, rules
	in.runRules(t)
}

func (in *givenInterpretation) derive(clauses [][]Instance) (all []*Pair) {
	for predicate, rules := range clauses {
		t := in.emptyTable(predicate)
		in.fill(t, rules)
		for row, why := range t.Reasons {
			if t.Replaced(int32(row)) {
				continue
			}
			in.Keep(pairBytes + wordBytes*len(why.uses))
			pair := &Pair{Table: t, Row: int32(row), Clause: why.Clause, Place: why.Place}
			for table, used := range why.Premises() {
				pair.Premises = append(pair.Premises, in.pairs[table][used])
			}
			all = append(all, pair)
		}
	}
	return all
}

// Counterexample takes a consequence that an interpretation does not hold. It returns values for the variables
// of the clause that gave it, at which the body holds and the head does not. It returns none if they must be irrational.
func Counterexample(pair *Pair, of model.Interpretation[*Pair]) []term.Binding {
	in, c, from := of.(*givenInterpretation), pair.Clause, pair.Table
	lacked := solver.And(harrop.Equals(from.Atom, c.Head), in.Formula(from, pair.Row), solver.Not(in.cover(pair)))
	body := &harrop.Goal{Kind: harrop.And, Left: c.Body, Right: &harrop.Goal{Kind: harrop.Constraint, Constraint: solver.Exists(from.vars, lacked)}}
	t := in.goalTable(body, c.Vars, omega)
	in.fill(t, t.rules)
	for row := range t.Count {
		if values, ok := in.Sample(in.Formula(t, row), c.Vars); ok {
			return values
		}
	}
	return nil
}
