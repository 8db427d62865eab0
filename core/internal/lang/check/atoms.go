package check

import (
	"slices"
	"sync"

	"fixlab/core/internal/lang/syntax"
)

// An atomIndex remembers which parts of large formulas hold an atom. Callers ask
// that at every level of a formula, which would otherwise take quadratic time.
type atomIndex struct {
	mu    sync.Mutex
	holds map[*syntax.Node]bool
}

// shortLook is how many nodes HasAtom reads before it turns to the index.
const shortLook = 16

// HasAtom reports whether a formula holds a program atom. One that does not is a constraint.
func (p *Program) HasAtom(n *syntax.Node) bool {
	var buffer [shortLook + 2]*syntax.Node
	todo := append(buffer[:0], n)
	for range shortLook {
		part := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		form := p.Form(part)
		if form == Atom {
			return true
		}
		for _, operand := range slices.Backward(operands(form, part)) {
			todo = append(todo, operand)
		}
		if len(todo) == 0 {
			return false
		}
	}
	return p.atoms.look(p, n)
}

// operands returns the formulas directly below one of the given form.
func operands(form Form, n *syntax.Node) []*syntax.Node {
	switch form {
	case And, Or, Par, Implies, Rule, LinearRule, Not, Braces:
		return n.Args
	case Forall, Exists:
		return n.Args[1:]
	}
	return nil
}

func (x *atomIndex) look(p *Program, formula *syntax.Node) bool {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.holds == nil {
		x.holds = map[*syntax.Node]bool{}
	}
	// Parents come before their operands, so the loop below meets the operands first.
	var connectives []*syntax.Node
	for todo := []*syntax.Node{formula}; len(todo) > 0; {
		n := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		below := operands(p.Form(n), n)
		if len(below) == 0 {
			continue
		}
		if _, known := x.holds[n]; !known {
			connectives = append(connectives, n)
			todo = append(todo, below...)
		}
	}
	for _, n := range slices.Backward(connectives) {
		x.holds[n] = slices.ContainsFunc(operands(p.Form(n), n), func(operand *syntax.Node) bool {
			return p.Form(operand) == Atom || x.holds[operand]
		})
	}
	return x.holds[formula]
}
