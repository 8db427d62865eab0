package builtin

import (
	"fixlab/core/internal/sld"
)

// A Func is a built-in predicate written in Go. See [sld.Builtin] for what it may do.
//
// It must reach the tables through its Env (e.catalogue): Go refuses a table whose entries mention it.
type Func func(e *Env, args []sld.Cell) bool

// An entry is one row of a file's table of predicates.
type entry struct {
	name  string
	arity int
	run   Func
}

// tables lists the table of each file.
var tables = [][]entry{
	comparisonPredicates,
	typePredicates,
	termPredicates,
	listPredicates,
	controlPredicates,
	grammarPredicates,
	solutionPredicates,
	aggregatePredicates,
	databasePredicates,
	reflectionPredicates,
	globalPredicates,
	checkPredicates,
	declarationPredicates,
	tablingPredicates,
	loadingPredicates,
	arithmeticPredicates,
	randomPredicates,
	conversionPredicates,
	concatPredicates,
	subtextPredicates,
	charTypePredicates,
	termTextPredicates,
	streamPredicates,
	writePredicates,
	writefPredicates,
	formatPredicates,
	listingPredicates,
	operatorPredicates,
	flagPredicates,
}

// helperTables lists the predicates that only the library's clauses can call.
var helperTables = [][]entry{
	aggregateHelpers,
	tallyHelpers,
	listHelpers,
}
