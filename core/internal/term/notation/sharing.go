package notation

import (
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A term is spelt out unless it has more than speltNodes nodes and is more
// than blowUp times larger than its memory.
const (
	speltNodes = 1 << 16
	blowUp     = 16
)

// MostSpelt returns how many nodes may be spelt out for terms that have so many in memory.
func MostSpelt(inMemory int) int { return max(speltNodes, blowUp*inMemory) }

// share names the repeated subterms of terms that are too large to spell out,
// and returns the equations that define those names. The text then has the size
// of the terms' memory, and still says exactly the same. Pictures clip instead.
func (p *printer) share(roots ...term.Term) []equation {
	if p.notation != trace.Plain || !p.larger(roots, speltNodes) {
		return nil
	}
	var repeated []*term.Fn
	meetings := map[*term.Fn]int{}
	nodes := 0
	p.walk(roots, func(f *term.Fn) (descend bool) {
		nodes++
		meetings[f]++
		if meetings[f] == 2 && len(f.Args) > 0 {
			repeated = append(repeated, f)
		}
		return meetings[f] == 1
	})
	if !p.larger(roots, MostSpelt(nodes)) {
		return nil
	}
	p.shared = map[*term.Fn]string{}
	equations := make([]equation, len(repeated))
	for i, f := range repeated {
		p.shared[f] = p.names.unused("_")
		equations[i] = equation{p.shared[f], f}
	}
	return equations
}

// larger reports whether the terms, spelt out, have more than so many nodes.
func (p *printer) larger(roots []term.Term, nodes int) bool {
	p.walk(roots, func(f *term.Fn) bool {
		nodes -= len(f.Args)
		return nodes >= 0
	})
	return nodes < 0
}

// walk visits the constants and compound terms in roots, and the arguments of those for which visit says so.
func (p *printer) walk(roots []term.Term, visit func(*term.Fn) (descend bool)) {
	var buffer [16]term.Term
	for todo := append(buffer[:0], roots...); len(todo) > 0; {
		f, ok := p.value(todo[len(todo)-1]).(*term.Fn)
		todo = todo[:len(todo)-1]
		if ok && visit(f) {
			todo = append(todo, f.Args...)
		}
	}
}
