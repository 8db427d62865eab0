package notation

import (
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// Multiset is [Fact] for atoms that share their variables, joined by par. It needs at least one.
func Multiset(atoms []term.Term) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		p := printer{notation: n, put: put, names: &names{}}
		par := " | "
		if n == trace.Paper {
			par = " ⅋ "
		}
		parts := p.share(atoms...)
		for i, atom := range atoms {
			if i > 0 && !put(symbol(par)) || !p.print(atom, Argument) {
				return false
			}
		}
		return len(parts) == 0 || put(symbol(" :- ")) && p.equations(parts)
	}
}
