package builtin

import (
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog/tabling"
)

var tablingPredicates = []entry{
	{"table", 1, declareTabled},
	{"abolish_all_tables", 0, abolishAllTables},
}

var obstacles = [...]Reason{tabling.UnknownOption: TableOption, tabling.Incomplete: IncompleteTable}

func declareTabled(e *Env, args []sld.Cell) bool {
	if e.tables == nil {
		e.tables = tabling.New(e.Machine, func(p *sld.Predicate, why tabling.Obstacle) {
			e.Abort(Refusal{Name: p.Name, Arity: p.Arity, Why: obstacles[why]})
		})
	}
	e.tables.Declare(args[0], func(name string, arity int) *sld.Predicate {
		if arity > mostArguments {
			e.representationError("max_procedure_arity")
		}
		e.mustNotBeProtected(Indicator{name, arity})
		return e.Own(name, arity)
	})
	return true
}

func abolishAllTables(e *Env, _ []sld.Cell) bool {
	if e.tables != nil {
		e.tables.Clear()
	}
	return true
}
