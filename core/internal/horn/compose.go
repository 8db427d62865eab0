package horn

import (
	"slices"

	"fixlab/core/internal/term"
)

// A composer does parallel composition (Def. 4.3) on substitutions that are held
// as detached instances of the atoms they are restricted to.
type composer struct{ *term.Store }

// combine composes one instance of each atom of c's body, in every way. It calls
// each with the choices and the body's instance, and reports whether some choice gave δ.
func (p composer) combine(c *clause, options [][]term.Term, each func(picks []int, instance term.Term)) (clashed bool) {
	if slices.ContainsFunc(options, func(o []term.Term) bool { return len(o) == 0 }) {
		return false
	}
	p.Restore(term.Over(len(c.vars)))
	body, picks := term.Tuple(c.atoms()...), make([]int, len(options))
	var from func(i int) (kept bool)
	from = func(i int) (kept bool) {
		if i == len(options) {
			each(picks, p.Detach(body))
			return true
		}
		before := p.Save()
		for pick, instance := range options[i] {
			held := p.Meter.Held()
			p.Restore(before)
			composes := p.Unify(c.body[i].atom, p.Rename(instance))
			if picks[i], clashed = pick, clashed || !composes; composes && from(i+1) {
				kept = true
			} else {
				p.Meter.ReleaseTo(held)
			}
		}
		return kept
	}
	from(0)
	return clashed
}

// throughHead composes an instance of c's body with mgu(atom, head), and returns
// the instance of the atom, or nil for δ. With no atom it returns the head's.
func (p composer) throughHead(atom *term.Fn, c *clause, body term.Term) term.Term {
	held := p.Meter.Held()
	p.Restore(term.Over(len(c.vars)))
	composes := (atom == nil || p.Unify(c.head, p.Rename(atom))) && p.Unify(term.Tuple(c.atoms()...), p.Rename(body))
	if p.Meter.ReleaseTo(held); !composes {
		return nil
	}
	return p.Detach(c.head)
}
