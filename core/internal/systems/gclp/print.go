package gclp

import (
	"slices"
	"unicode/utf8"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

const (
	// A goal shows the work of its last moves: up to nestedMoves, while that fits in goalWidth.
	// What is older is folded into ⋯, and only its parts that can still move are written.
	nestedMoves   = 5
	goalWidth     = 110
	shownParts    = 6
	shownOperands = 8
	leafClip      = 70
	// printFuel bounds the goals that one text visits.
	printFuel = 160
)

// sentenceBytes is what the meter counts for a sentence or a label: a few texts, each a closure over a few words.
const sentenceBytes = 32 * pointerBytes

var (
	sign     = notation.Symbol
	alpha    = trace.Of(trace.Variable, "α")
	ellipsis = sign("⋯")
)

// A printer writes a goal in the paper's notation.
type printer struct {
	// links is set to write them in full. What stands inside one then has the
	// names of its declaration, since Table 3 renames nothing.
	links bool
	// became holds what has taken the place of each goal that has moved.
	became map[*goal]*goal
	mark   *goal

	texts [3][]trace.Text // before, inside and after the mark
	at    int
	spent int
}

func (p *printer) put(texts ...trace.Text) { p.texts[p.at] = append(p.texts[p.at], texts...) }

func (p *printer) text() trace.Text { return trace.Join(slices.Concat(p.texts[:]...)...) }

func termsText(terms []term.Term) trace.Text {
	return notation.Terms(term.Subst{}, terms).Clip(leafClip)
}

func (p *printer) bracketed(needed bool, body func()) {
	if !needed {
		body()
		return
	}
	p.put(sign("("))
	body()
	p.put(sign(")"))
}

// goal writes g as an operand of a goal of the given kind. linked is set inside a link that is written in full.
func (p *printer) goal(g *goal, within kind, linked bool) {
	if g == p.mark && p.at == 0 {
		p.at = 1
		defer func() { p.at = 2 }()
	}
	if next := p.became[g]; next != nil {
		p.goal(next, within, linked)
		return
	}
	p.spent++
	if p.spent > printFuel {
		p.put(sign("…"))
		return
	}
	named := g
	if linked {
		named = g.pattern
	}
	switch g.kind {
	case constraint:
		p.put(solver.TextAt(named.formula, notation.Side+1).Clip(leafClip))
	case call:
		p.put(notation.Term(term.Subst{}, named.atom()).Clip(leafClip))
	case and, or:
		p.bracketed(within != g.kind && (within == and || within == or), func() { p.operands(g, linked) })
	case exists:
		p.hidden(named.vars, func() { p.goal(g.parts[0], exists, linked) })
	case link:
		p.link(g, named, within)
	}
}

func (p *printer) hidden(vars []*term.Var, body func()) {
	p.put(sign("∃"), termsText(asTerms(vars)), sign(" "))
	p.bracketed(true, body)
}

func (p *printer) operands(g *goal, linked bool) {
	between := sign(map[kind]string{and: " ∧ ", or: " ∨ "}[g.kind])
	skipping := false
	for i, part := range g.parts {
		shown := i < shownOperands && p.spent <= printFuel || part == p.mark || p.became[part] != nil
		if i > 0 && (shown || !skipping) {
			p.put(between)
		}
		if shown {
			p.goal(part, g.kind, linked)
		} else if !skipping {
			p.put(sign("…"))
		}
		skipping = !shown
	}
}

func diagonal(left, right trace.Text) trace.Text {
	return trace.Join(sign("d("), left, sign(", "), right, sign(")"))
}

// tuple writes several arguments as the paper's one.
func tuple(terms []term.Term) trace.Text {
	if len(terms) == 1 {
		return termsText(terms)
	}
	return trace.Join(sign("⟨"), termsText(terms), sign("⟩"))
}

func (p *printer) link(g, named *goal, within kind) {
	formals, body := g.callee.formals, g.parts[0]
	switch {
	case p.links && len(formals) > 0:
		p.put(sign("∃"), alpha, sign(" ("), diagonal(tuple(named.args[:len(formals)]), alpha), sign(" ∧ "))
		p.hidden(formals, func() {
			p.put(diagonal(alpha, tuple(asTerms(formals))), sign(" ∧ "))
			p.goal(body, and, true)
		})
		p.put(sign(")"))
	case len(g.vars) == 0:
		p.goal(body, within, p.links)
	default:
		p.hidden(g.vars, func() {
			p.put(solver.Text(g.formula).Clip(2*leafClip), sign(" ∧ "))
			p.goal(body, and, false)
		})
	}
}

// patternText writes a goal as it stands, with its own variables.
func patternText(g *goal) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		p := &printer{}
		p.goal(g, exists, false)
		return p.text()(n, put)
	}
}

func (d *declaration) text() trace.Text {
	return trace.Join(notation.Term(term.Subst{}, d.head()), sign(" := "), patternText(d.body))
}

func negated(t trace.Text) trace.Text { return trace.Join(sign("¬("), t, sign(")")) }

func (q *query) text() trace.Text {
	var parts []trace.Text
	if q.positive.formula != solver.True || len(q.negated) == 0 {
		parts = append(parts, patternText(q.positive))
	}
	for _, g := range q.negated {
		parts = append(parts, negated(patternText(g)))
	}
	return notation.List(len(parts), " ∧ ", func(i int) trace.Text { return parts[i] })
}

// record notes what a move has put in place of what.
func (mv *move) record(became map[*goal]*goal) {
	for _, side := range mv.sides {
		became[side.of] = side.kept
	}
	if mv.call != nil {
		became[mv.call] = mv.link
	}
}

// goalText writes the goal of c. mark is one of its subgoals, or one that its last moves replaced.
func goalText(c *config, mark *goal, links bool) trace.Marked {
	fits := func(nested int) bool {
		return utf8.RuneCountInString(folded(c, nested, nil, links).After.Clip(goalWidth).Spell(trace.Paper)) <= goalWidth
	}
	if s := c.shown; s.nested == 0 {
		for s.nested = 1; s.nested < nestedMoves && fits(s.nested+1); {
			s.nested++
		}
	}
	return folded(c, c.shown.nested, mark, links)
}

func folded(c *config, nested int, mark *goal, links bool) trace.Marked {
	p := &printer{links: links, became: map[*goal]*goal{}, mark: mark}
	base := c
	for i := 0; base.written == nil && i < nested; i++ {
		base.move.record(p.became)
		base = base.parent
	}
	if c.under != nil {
		if c.under.given != solver.True {
			p.put(solver.TextAt(c.under.given, notation.Argument).Clip(leafClip), sign(" ∧ "))
		}
		p.put(sign("¬"))
	}
	p.bracketed(c.under != nil, func() {
		if base.written != nil {
			p.goal(base.written, exists, false)
			return
		}
		p.put(ellipsis)
		for _, part := range base.parts[:min(len(base.parts), shownParts)] {
			p.put(sign(" ∧ "))
			p.goal(part.goal, and, false)
		}
		if len(base.parts) > shownParts {
			p.put(trace.Say(" ∧ @ more", len(base.parts)-shownParts))
		}
	})
	switch {
	case mark == nil:
		return trace.Marked{After: p.text()}
	case p.at == 0:
		p.put(sign(" … "))
		p.spent = 0
		p.goal(mark, and, false)
	}
	return trace.Marked{Before: trace.Join(p.texts[0]...), Mark: trace.Join(p.texts[1]...), After: trace.Join(p.texts[2]...)}
}

const shownDeclarations = 6

// translationDetail lists the declarations that the clauses have become.
func translationDetail(declarations []*declaration) trace.Detail {
	item := trace.Item{Label: trace.Say("In Γ-clp")}
	for _, d := range declarations[:min(len(declarations), 4*shownDeclarations)] {
		item.Lines = append(item.Lines, d.text())
	}
	if more := len(declarations) - len(item.Lines); more > 0 {
		item.Lines = append(item.Lines, trace.Say("and @ more", more))
	}
	return trace.Detail{Items: []trace.Item{item}}
}
