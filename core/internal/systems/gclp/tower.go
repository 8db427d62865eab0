package gclp

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/trace"
)

const shownBars = 6

// A tower is the derivation of a move by Table 3, from its axiom down. Below the
// axiom, G and G′ stand for the two sides of the line above.
type tower struct {
	bars  []trace.Bar
	links bool
	// waiting holds some of the goal's other parts. The rest of what runs beside the move is written ⋯.
	waiting []*part
}

var (
	premise = engine.Letter("G", "")
	moved   = trace.Join(premise, sign("′"))
)

func (t *tower) bar(rule string, from, to trace.Text) {
	t.bars = append(t.bars, trace.Bar{Rule: trace.Say(rule), Conclusion: trace.Join(from, sign("  ⟶  "), to)})
}

// lift adds a rule that keeps a context around the move.
func (t *tower) lift(rule string, before, after trace.Text) {
	t.bar(rule, trace.Join(before, premise, after), trace.Join(before, moved, after))
}

func (t *tower) parallel(before, after trace.Text) { t.lift("Parallelism", before, after) }

func (t *tower) hide(vars trace.Text) {
	t.lift("Hiding", trace.Join(sign("∃"), vars, sign(" ")), trace.Join())
}

// beside writes the operands on one side of the one that moves.
func (t *tower) beside(operands []*goal, open, closing string) trace.Text {
	text := ellipsis
	switch {
	case len(operands) == 0:
		return trace.Join()
	case len(operands) > 1:
	case operands[0].kind == constraint || slices.ContainsFunc(t.waiting, func(p *part) bool { return p.goal == operands[0] && p.kind == call }):
		text = patternText(t.named(operands[0])).Clip(24)
	}
	return trace.Join(sign(open), text, sign(closing))
}

// named returns g, or its pattern if links are written in full.
func (t *tower) named(g *goal) *goal {
	if t.links {
		return g.pattern
	}
	return g
}

// climb adds the rules that carry a move of g out to the goal that it stands in.
func (t *tower) climb(g *goal, mv *move) {
	switch up := g.up; up.kind {
	case and:
		i := slices.Index(up.parts, g)
		t.parallel(t.beside(up.parts[:i], "", " ∧ "), t.beside(up.parts[i+1:], " ∧ ", ""))
	case exists:
		t.hide(termsText(asTerms(t.named(up).vars)))
	case or:
		// A disjunction that an earlier move resolved is no longer in the goal.
		if slices.ContainsFunc(mv.sides, func(s side) bool { return s.of == up }) {
			t.bar("Disjunction", trace.Join(premise, sign(" ∨ "), ellipsis), moved)
		}
	case link:
		if formals := asTerms(up.callee.formals); t.links && len(formals) > 0 {
			t.parallel(trace.Join(diagonal(alpha, tuple(formals)), sign(" ∧ ")), trace.Join())
			t.hide(termsText(formals))
			t.parallel(trace.Join(diagonal(tuple(up.pattern.args[:len(formals)]), alpha), sign(" ∧ ")), trace.Join())
			t.hide(alpha)
		} else if len(up.vars) > 0 {
			t.parallel(trace.Join(solver.Text(up.formula).Clip(24), sign(" ∧ ")), trace.Join())
			t.hide(termsText(asTerms(up.vars)))
		}
	case constraint, call:
	}
}

// A height counts the uses of Parallelism and Hiding that carry a move of a goal out to the whole, and the links among them.
type height struct{ parallel, hiding, links, tied int32 }

// inside returns the height of g's operands.
func (g *goal) inside() height {
	h := g.height
	switch {
	case g.kind == and:
		h.parallel++
	case g.kind == exists:
		h.hiding++
	case g.kind == link && len(g.callee.formals) > 0:
		h.links++
		if len(g.vars) > 0 {
			h.tied++
		}
	}
	return h
}

// justify fills in the rules of the move that led to c.
func justify(look *trace.Transition, c *config, links bool) {
	mv := &c.move
	t := &tower{links: links, waiting: c.parent.parts[:min(len(c.parent.parts), 4*shownParts)]}
	redex, p, axiom, disjunctions := mv.redex(), &printer{links: links}, "Recursion", len(mv.sides)
	if mv.call != nil {
		p.goal(mv.link, exists, links)
	} else {
		p.goal(mv.sides[len(mv.sides)-1].kept, exists, links)
		axiom, disjunctions = "Choice", disjunctions-1
	}
	t.bar(axiom, patternText(t.named(redex)).Clip(50), p.text().Clip(100))
	for g, fuel := redex, printFuel; g.up != nil && len(t.bars) < shownBars && fuel > 0; g, fuel = g.up, fuel-1 {
		t.climb(g, mv)
	}
	h, perLink := redex.height, int(redex.height.tied)
	if links {
		perLink = 2 * int(h.links)
	}
	counts := []int{disjunctions, int(h.parallel) + perLink, int(h.hiding) + perLink, 0}
	if c.under != nil {
		counts[3] = 1
		if len(t.bars) == 1+counts[0]+counts[1]+counts[2] {
			t.lift("Negation", sign("¬"), trace.Join())
		}
	}
	rules, all := []trace.Text{trace.Say(axiom)}, 1
	for i, name := range []string{"Disjunction", "Parallelism", "Hiding", "Negation"} {
		all += counts[i]
		if counts[i] == 1 {
			rules = append(rules, trace.Say(", @", name))
		} else if counts[i] > 1 {
			rules = append(rules, trace.Say(", @ ×@", name, counts[i]))
		}
	}
	look.Rules, look.Tower = trace.Join(append(rules, trace.Say(" · sat ✓"))...), t.bars[:min(len(t.bars), shownBars)]
	look.Below = all - len(look.Tower)
}
