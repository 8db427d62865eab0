package builtin

import (
	"errors"
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/sld"
)

var operatorPredicates = []entry{
	{"op", 3, declareOperators},
	{"current_op", 3, currentOperator},
}

// priority returns an argument that must be a priority, from the least one up.
func (e *Env) priority(c sld.Cell, least int) int {
	n := e.integerValue(c).Clamp()
	if n < least || n > edinburgh.TopPriority {
		e.DomainError("operator_priority", c)
	}
	return n
}

func (e *Env) operatorType(c sld.Cell) string {
	name := e.mustBeAtom(c)
	if !slices.Contains([]string{"xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"}, name) {
		e.DomainError("operator_specifier", c)
	}
	return name
}

func declareOperators(e *Env, args []sld.Cell) bool {
	opType := e.operatorType(args[1])
	priority := e.priority(args[0], 0)
	given := e.unqualified(args[2])
	names, tail := []sld.Cell{given}, sld.Nil
	if given.Kind() != sld.Atom || given == sld.Nil {
		names, tail = e.Items(given)
	}
	for _, name := range names {
		e.declareOperator(priority, opType, name)
	}
	if tail != sld.Nil {
		e.wrongType("list", tail)
	}
	return true
}

// declareOperator counts no memory: the table has at most one entry for each atom, and that was counted.
func (e *Env) declareOperator(priority int, opType string, name sld.Cell) {
	switch err := e.Syntax.SetOp(priority, opType, e.mustBeAtom(name)); {
	case errors.Is(err, edinburgh.ErrOpModify):
		e.permissionError("modify", "operator", name)
	case err != nil:
		e.permissionError("create", "operator", name)
	}
}

func currentOperator(e *Env, args []sld.Cell) bool {
	name := e.unqualified(args[2])
	if name.Kind() != sld.Variable {
		e.mustBeAtom(name)
	}
	if args[0].Kind() != sld.Variable {
		e.priority(args[0], 1)
	}
	if args[1].Kind() != sld.Variable {
		e.operatorType(args[1])
	}
	var ops []sld.Cell
	for op := range e.Syntax.Ops() {
		e.Meter().Work(budget.CheapPerTick) // they were sorted
		if name.Kind() == sld.Variable || e.Text(name) == op.Name {
			ops = append(ops, e.Compound("op", sld.Small(op.Priority), e.Atom(op.Type), e.Atom(op.Name)))
		}
	}
	slices.Reverse(ops) // so that prefix minus comes before infix minus, as in SWI-Prolog
	// They wait on the heap, where they are counted, and where op/3 does not disturb them.
	e.ReplaceArguments(e.Compound("op", args[0], args[1], name), e.Compound("ops", ops...), sld.Nil)
	return e.each(len(ops), func(args []sld.Cell, i int) bool { return e.Unify(args[0], e.Arg(args[1], i)) })
}
