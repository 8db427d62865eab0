package whynot

import (
	"slices"

	"fixlab/core/internal/sld"
	"fixlab/core/internal/term"
)

// A Clash is the leftmost place at which two terms do not unify.
type Clash struct {
	// Argument counts from 1.
	Argument int
	// Left and Right are the parts that differ, as they were written. Subst holds the bindings that were made before them.
	Left, Right term.Term
	Subst       term.Subst
}

// compareHeads finds the clash, if there is one, of the goal with each clause that was not entered.
func (x *explainer) compareHeads(attempts []*Attempt) {
	query, store := x.Program.Query, term.NewStore(x.Meter)
	for _, a := range attempts {
		if a.Clause != nil && !a.Entered {
			store.Restore(term.Over(len(query.Vars)))
			store.NextCopy()
			a.Clash = clashOf(store, query.Term.(*term.Fn).Args, renamedHead(store, a.Clause))
		}
	}
}

func renamedHead(store *term.Store, c *sld.Clause) []term.Term {
	return store.Build(term.Tuple(c.Head.Args...), make(term.Frame, len(c.Vars))).(*term.Fn).Args
}

// clashOf unifies two lists of arguments from left to right. It returns nil if they unify.
func clashOf(store *term.Store, left, right []term.Term) *Clash {
	for i := range left {
		for todo := [][2]term.Term{{left[i], right[i]}}; len(todo) > 0; {
			store.Meter.Tick()
			a, b := todo[len(todo)-1][0], todo[len(todo)-1][1]
			todo = todo[:len(todo)-1]
			f, _ := a.(*term.Fn)
			g, _ := b.(*term.Fn)
			if f != nil && g != nil && f.SameSymbol(g) {
				for k, arg := range slices.Backward(f.Args) {
					todo = append(todo, [2]term.Term{arg, g.Args[k]})
				}
				continue
			}
			before := store.Save()
			if !store.Unify(a, b) {
				return &Clash{Argument: i + 1, Left: a, Right: b, Subst: before}
			}
		}
	}
	return nil
}
