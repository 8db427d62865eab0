package view

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/gclp"
	"fixlab/core/trace"
)

const shownBars = 6

// A derivation is the proof of a move by Table 3, from its axiom down. Below the
// axiom, G and G′ stand for the two sides of the line above.
type derivation struct {
	bars  []trace.Bar
	links bool
	// waiting holds some of the goal's other parts. Any other operand that is not a constraint is written ⋯.
	waiting []*gclp.Part
}

var (
	premise = engine.Letter("G", "")
	moved   = trace.Join(premise, sign("′"))
)

func (d *derivation) bar(rule string, from, to trace.Text) {
	d.bars = append(d.bars, trace.Bar{Rule: trace.Say(rule), Conclusion: trace.Join(from, sign("  ⟶  "), to)})
}

// lift adds a rule that keeps a context around the move.
func (d *derivation) lift(rule string, before, after trace.Text) {
	d.bar(rule, trace.Join(before, premise, after), trace.Join(before, moved, after))
}

func (d *derivation) parallel(before, after trace.Text) { d.lift("Parallelism", before, after) }

func (d *derivation) hide(vars trace.Text) {
	d.lift("Hiding", trace.Join(sign("∃"), vars, sign(" ")), trace.Join())
}

// siblings writes the operands on one side of the one that moves.
func (d *derivation) siblings(operands []*gclp.Goal, open, closing string) trace.Text {
	text := ellipsis
	switch {
	case len(operands) == 0:
		return trace.Join()
	case len(operands) > 1:
	case operands[0].Kind == gclp.Constraint || d.isWaitingCall(operands[0]):
		text = patternText(d.named(operands[0])).Clip(24)
	}
	return trace.Join(sign(open), text, sign(closing))
}

func (d *derivation) isWaitingCall(g *gclp.Goal) bool {
	return g.Kind == gclp.Call && slices.ContainsFunc(d.waiting, func(p *gclp.Part) bool { return p.Goal == g })
}

// named returns g, or its pattern if links are written in full.
func (d *derivation) named(g *gclp.Goal) *gclp.Goal {
	if d.links {
		return g.Pattern
	}
	return g
}

// liftOut adds the rules that carry a move of g out to the goal that it stands in.
func (d *derivation) liftOut(g *gclp.Goal, mv *gclp.Move) {
	switch up := g.Outer; up.Kind {
	case gclp.And:
		i := slices.Index(up.Parts, g)
		d.parallel(d.siblings(up.Parts[:i], "", " ∧ "), d.siblings(up.Parts[i+1:], " ∧ ", ""))
	case gclp.Exists:
		d.hide(termsText(gclp.AsTerms(d.named(up).Vars)))
	case gclp.Or:
		// A disjunction that an earlier move resolved is no longer in the goal.
		if slices.ContainsFunc(mv.Sides, func(s gclp.Side) bool { return s.Of == up }) {
			d.bar("Disjunction", trace.Join(premise, sign(" ∨ "), ellipsis), moved)
		}
	case gclp.Link:
		if formals := gclp.AsTerms(up.Callee.Formals); d.links && len(formals) > 0 {
			d.parallel(trace.Join(diagonal(alpha, tuple(formals)), sign(" ∧ ")), trace.Join())
			d.hide(termsText(formals))
			d.parallel(trace.Join(diagonal(tuple(up.Pattern.Args[:len(formals)]), alpha), sign(" ∧ ")), trace.Join())
			d.hide(alpha)
		} else if len(up.Vars) > 0 {
			d.parallel(trace.Join(solver.Text(up.Formula).Clip(24), sign(" ∧ ")), trace.Join())
			d.hide(termsText(gclp.AsTerms(up.Vars)))
		}
	case gclp.Constraint, gclp.Call:
	}
}

// justify fills in the rules of the move that led to c. It draws the first few, and counts all.
func justify(look *trace.Transition, c *gclp.Config, links bool) {
	mv := &c.Move
	d := &derivation{links: links, waiting: c.Parent.Parts[:min(len(c.Parent.Parts), 4*shownParts)]}
	redex, p := mv.Redex(), &printer{links: links}
	axiom, disjunctions := "Recursion", len(mv.Sides)
	if mv.Call != nil {
		p.goal(mv.Link, gclp.Exists, links)
	} else {
		p.goal(mv.Kept(), gclp.Exists, links)
		axiom = "Choice"
		disjunctions--
	}
	d.bar(axiom, patternText(d.named(redex)).Clip(50), p.text().Clip(100))
	for g, fuel := redex, printFuel; g.Outer != nil && len(d.bars) < shownBars && fuel > 0; g, fuel = g.Outer, fuel-1 {
		d.liftOut(g, mv)
	}
	// A link takes Parallelism and Hiding twice each in full. Simplified, it takes each once if it has ties.
	inLinks := int(redex.Nesting.Tied)
	if links {
		inLinks = 2 * int(redex.Nesting.Links)
	}
	parallels, hidings, negations := int(redex.Nesting.Parallel)+inLinks, int(redex.Nesting.Hiding)+inLinks, 0
	all := 1 + disjunctions + parallels + hidings
	if c.Negation != nil {
		if len(d.bars) == all {
			d.lift("Negation", sign("¬"), trace.Join())
		}
		negations = 1
		all++
	}
	look.Rules = trace.Join(trace.Say(axiom), uses("Disjunction", disjunctions), uses("Parallelism", parallels),
		uses("Hiding", hidings), uses("Negation", negations), trace.Say(" · sat ✓"))
	look.Tower = d.bars[:min(len(d.bars), shownBars)]
	look.Below = all - len(look.Tower)
}

// uses writes how often a rule is used, as an element of a list.
func uses(rule string, n int) trace.Text {
	switch n {
	case 0:
		return trace.Join()
	case 1:
		return trace.Say(", @", rule)
	}
	return trace.Say(", @ ×@", rule, n)
}
