package explain

import (
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A symbol is a number, a constant or a function symbol.
type symbol struct {
	name  string
	arity int
}

// stranger returns a symbol of the atom that the Herbrand universe lacks, if the table keeps to that.
func (x Explainer) stranger(atom *syntax.Node) trace.Text {
	if !x.Herbrand {
		return nil
	}
	known, constants := map[symbol]bool{}, false
	for _, s := range x.symbols(append(slices.Clip(x.Program.Clauses), x.Program.Query)...) {
		known[s], constants = true, constants || s.arity == 0
	}
	if !constants {
		known[symbol{name: "a"}] = true // a universe is never empty
	}
	for _, s := range x.symbols(atom) {
		if !known[s] {
			return notation.Symbol(s.name)
		}
	}
	return nil
}

// symbols returns those in the arguments of some Horn formulas.
func (x Explainer) symbols(formulas ...*syntax.Node) (found []symbol) {
	var terms []term.Term
	for len(formulas) > 0 {
		x.Meter.Tick()
		n := formulas[0]
		formulas = formulas[1:]
		switch {
		case n == nil:
		case x.Program.Form(n) == check.Atom || x.Program.Form(n) == check.Equal:
			for _, arg := range n.Args {
				terms = append(terms, lowered(arg))
			}
		default:
			formulas = append(formulas, n.Args...)
		}
	}
	for ; len(terms) > 0; terms = terms[1:] {
		x.Meter.Tick()
		if f, ok := terms[0].(*term.Fn); ok && len(f.Args) > 0 {
			found, terms = append(found, symbol{f.Name, len(f.Args)}), append(terms, f.Args...)
		} else if term.Ground(terms[0]) {
			found = append(found, symbol{name: notation.Term(empty, terms[0]).Spell(trace.Plain)})
		}
	}
	return found
}
