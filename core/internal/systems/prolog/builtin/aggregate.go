package builtin

import (
	"slices"

	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog/arith"
)

var aggregatePredicates = []entry{
	{"aggregate_all", 3, aggregateAll},
}

var aggregateHelpers = []entry{
	{"aggregate_rows", 4, aggregateRows},
}

// An accumulator works out one operation, such as count or max(X). Only bag and set keep more than one solution.
type accumulator struct {
	operation Indicator
	value     arith.Number // the count, the sum, or the best so far
	seen      bool
	kept      bag // the items, or the witness of the best
}

var (
	countOperation = Indicator{"count", 0}
	operations     = []Indicator{countOperation, {"sum", 1}, {"bag", 1}, {"set", 1}, {"max", 1}, {"min", 1}, {"max", 2}, {"min", 2}}
)

// An aggregator is the [sld.Collector] of aggregate_all. The first argument is the specification, and the last the result.
type aggregator struct {
	env          *Env
	accumulators []accumulator
	several      bool // the specification is a compound of operations, such as r(count, sum(X))
	numbersOnly  bool // max(X, Witness) does not evaluate X
}

func aggregateAll(e *Env, args []sld.Cell) bool {
	a, goal := e.newAggregator(args[0]), args[1]
	if e.Is(args[0], "bag", 1) || e.Is(args[0], "set", 1) {
		goal, _ = e.unquantified(goal)
	}
	a.numbersOnly = !a.several
	return e.Subsidiary(goal, a)
}

// aggregateRows is aggregate_rows(+Spec, +Row, +Rows, -Result): it aggregates over member(Row, Rows).
func aggregateRows(e *Env, args []sld.Cell) bool {
	return e.Subsidiary(e.libraryGoal("member", args[1], args[2]), e.newAggregator(args[0]))
}

func (e *Env) newAggregator(spec sld.Cell) *aggregator {
	e.mustBeBound(spec)
	a := &aggregator{env: e, several: !e.isOperation(spec)}
	if a.several && spec.Kind() != sld.Compound {
		e.DomainError("aggregate_template", spec)
	}
	for _, part := range a.parts(spec) {
		e.mustBeBound(part)
		if !e.isOperation(part) {
			e.TypeError("aggregate_template", part)
		}
		a.accumulators = append(a.accumulators, accumulator{operation: e.indicatorOf(part), kept: bag{env: e}})
	}
	return a
}

func (e *Env) isOperation(c sld.Cell) bool {
	return c.IsCallable() && slices.Contains(operations, e.indicatorOf(c))
}

func (a *aggregator) parts(spec sld.Cell) []sld.Cell {
	if a.several {
		return a.env.Args(spec)
	}
	return []sld.Cell{spec}
}

// Solution gives each accumulator its part of the specification, as the solution has bound it.
func (a *aggregator) Solution(args []sld.Cell) bool {
	for i := range a.accumulators {
		part := args[0]
		if a.several {
			part = a.env.Arg(part, i)
		}
		a.add(&a.accumulators[i], part)
	}
	return true
}

func (a *aggregator) add(acc *accumulator, part sld.Cell) {
	e, ev := a.env, a.env.evaluator
	switch name := acc.operation.Name; {
	case acc.operation == countOperation:
		acc.value = ev.Add(acc.value, arith.Int(1))
	case name == "sum":
		acc.value = ev.Add(acc.value, ev.Evaluate(e.Arg(part, 0)))
	case name == "bag" || name == "set":
		acc.kept.add(e.Arg(part, 0))
	case acc.operation.Arity == 2:
		a.addWitnessed(acc, e.Arg(part, 0), e.Arg(part, 1))
	case acc.seen:
		acc.value = ev.Evaluate(e.Compound(name, acc.value.Cell(e.Machine), e.Arg(part, 0)))
	default:
		acc.value = ev.Evaluate(e.Arg(part, 0))
	}
	acc.seen = true
}

// addWitnessed keeps the first solution that has the best value.
func (a *aggregator) addWitnessed(acc *accumulator, x, witness sld.Cell) {
	e := a.env
	if a.numbersOnly && !x.IsNumber() {
		e.mustBeBound(x)
		e.TypeError("number", x)
	}
	value := e.evaluator.Evaluate(x)
	order, _ := arith.Compare(value, acc.value)
	if acc.operation.Name == "min" {
		order = -order
	}
	if !acc.seen || order > 0 {
		acc.value = value
		acc.kept.Abandon()
		acc.kept.add(witness)
	}
}

// Finish gives the result. It fails if a maximum or a minimum has had no solution.
func (a *aggregator) Finish(args []sld.Cell) bool {
	defer a.Abandon()
	e := a.env
	results := make([]sld.Cell, len(a.accumulators))
	for i := range a.accumulators {
		acc := &a.accumulators[i]
		if name := acc.operation.Name; !acc.seen && (name == "max" || name == "min") {
			return false
		}
		results[i] = acc.result(e)
	}
	if a.several {
		return e.Unify(args[len(args)-1], e.New(e.FunctorOf(args[0]), results...))
	}
	return e.Unify(args[len(args)-1], results[0])
}

func (acc *accumulator) result(e *Env) sld.Cell {
	switch name := acc.operation.Name; {
	case name == "bag":
		return e.List(acc.kept.take(), sld.Nil)
	case name == "set":
		return e.List(e.sortItems(acc.kept.take(), ordering{distinct: true}), sld.Nil)
	case acc.operation.Arity == 2:
		return e.Compound(name, acc.value.Cell(e.Machine), acc.kept.take()[0])
	}
	return acc.value.Cell(e.Machine)
}

// Abandon drops what the accumulators keep.
func (a *aggregator) Abandon() {
	for i := range a.accumulators {
		a.accumulators[i].kept.Abandon()
	}
}
