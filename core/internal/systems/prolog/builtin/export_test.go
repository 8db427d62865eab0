package builtin

import (
	"maps"
	"slices"

	"fixlab/core/internal/systems/prolog/library"
)

// RefusedNames returns the predicates that names.txt refuses in every run.
func RefusedNames() []Indicator { return slices.Collect(maps.Keys(theCatalogue().refusals)) }

// IsWrittenInGo reports whether a table has the predicate, as a built-in or as a helper.
func IsWrittenInGo(name string, arity int) bool {
	id := Indicator{name, arity}
	return theCatalogue().funcs[id] != nil || theCatalogue().helpers[id] != nil
}

// NamesOfTermsAndClauses returns the library's exports, and the built-ins but for those on numbers, text and output.
func NamesOfTermsAndClauses() []Indicator {
	names := slices.Collect(maps.Keys(byIndicator([][]entry{
		comparisonPredicates, typePredicates, termPredicates, listPredicates, controlPredicates, grammarPredicates,
		solutionPredicates, aggregatePredicates, databasePredicates, reflectionPredicates, globalPredicates,
		checkPredicates, declarationPredicates, loadingPredicates,
	})))
	for p := range library.All() {
		if (p.Exported || p.Importable) && p.Module != "portray" { // print/1 calls that one
			names = append(names, Indicator{p.Name, p.Arity})
		}
	}
	return names
}
