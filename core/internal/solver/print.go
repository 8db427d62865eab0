package solver

import (
	"strings"

	"fixlab/core/internal/notation"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// How loosely the connectives bind, as in the language.
const (
	negationPriority    = 900
	conjunctionPriority = 1000
	disjunctionPriority = 1100
	implicationPriority = 1150
)

var relationSigns = [...]string{OpEqual: "=", OpUnequal: `\=`, OpLess: "<", OpAtMost: "=<", OpGreater: ">", OpAtLeast: ">="}

// Text returns f as it was built. Variables keep their names, with a subscript for their renaming.
func Text(f *Formula) trace.Text { return TextAt(f, notation.Alone) }

// TextAt is [Text] for a place of the given priority.
func TextAt(f *Formula, priority int) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		return printer{notation: n, put: put}.formula(f, priority)
	}
}

type printer struct {
	notation trace.Notation
	put      func(trace.Piece) bool
	names    term.Subst
}

// say writes the sign for the printer's notation.
func (p printer) say(paper, plain string) bool {
	if p.notation == trace.Paper {
		plain = paper
	}
	return plain == "" || p.put(trace.Piece{Kind: trace.Symbol, Text: plain})
}

func (p printer) sign(text string) bool { return p.say(text, text) }

func (p printer) formula(f *Formula, priority int) bool {
	bracket := func(own int, body func() bool) bool {
		if own > priority {
			return p.sign("(") && body() && p.sign(")")
		}
		return body()
	}
	switch f.Op {
	case OpAnd:
		if len(f.Parts) == 0 {
			return p.sign("true")
		}
		return bracket(conjunctionPriority, func() bool { return p.list(f.Parts, " ∧ ", ", ", conjunctionPriority) })
	case OpOr:
		if len(f.Parts) == 0 {
			return p.sign("false")
		}
		return bracket(disjunctionPriority, func() bool { return p.disjuncts(f.Parts) })
	case OpImplies:
		return bracket(implicationPriority, func() bool { return p.list(f.Parts, " ⇒ ", " => ", disjunctionPriority) })
	case OpNot:
		return p.negation(f.Parts[0])
	case OpExists:
		return p.quantifier("∃", "exists(", f)
	case OpForall:
		return p.quantifier("∀", "forall(", f)
	case opPlaceholder:
		return p.sign(f.Left.(*term.Fn).Name)
	case OpIn, OpNumber:
		return p.membership(f, " ∈ ")
	}
	return p.term(f.Left) && p.sign(" "+notation.Sign(relationSigns[f.Op], p.notation)+" ") && p.term(f.Right)
}

func (p printer) list(parts []*Formula, paper, plain string, priority int) bool {
	for i, part := range parts {
		if i > 0 && !p.say(paper, plain) || !p.formula(part, priority) {
			return false
		}
	}
	return true
}

// disjuncts brackets conjunctions on paper, where ∧ and ∨ look alike.
func (p printer) disjuncts(parts []*Formula) bool {
	if p.notation == trace.Paper {
		return p.list(parts, " ∨ ", "", negationPriority)
	}
	return p.list(parts, "", " ; ", disjunctionPriority)
}

func (p printer) negation(f *Formula) bool {
	if p.notation == trace.Plain {
		return p.sign("not ") && p.formula(f, negationPriority)
	}
	if f.Op == OpIn || f.Op == OpNumber {
		return p.membership(f, " ∉ ")
	}
	return p.sign("¬") && p.operand(f)
}

// operand writes what follows ¬ or a quantifier on paper.
func (p printer) operand(f *Formula) bool {
	if f.Op == OpNot || len(f.Vars) > 0 {
		return p.formula(f, negationPriority)
	}
	return p.sign("(") && p.formula(f, notation.Alone) && p.sign(")")
}

func (p printer) quantifier(paper, plain string, f *Formula) bool {
	vars := make([]term.Term, len(f.Vars))
	for i, v := range f.Vars {
		vars[i] = v
	}
	switch {
	case p.notation == trace.Paper:
		return p.sign(paper) && p.terms(vars) && p.sign(" ") && p.operand(f.Parts[0])
	case len(vars) == 1:
		return p.sign(plain) && p.terms(vars) && p.sign(", ") && p.formula(f.Parts[0], notation.Argument) && p.sign(")")
	}
	return p.sign(plain+"[") && p.terms(vars) && p.sign("], ") && p.formula(f.Parts[0], notation.Argument) && p.sign(")")
}

// membership spells a domain out. The language has no word for "is a number", but only a number is at most itself.
func (p printer) membership(f *Formula, paper string) bool {
	switch d := f.Domain; {
	case !p.term(f.Left):
		return false
	case d == nil:
		return p.say(paper+"ℝ", " =< ") && (p.notation == trace.Paper || p.term(f.Left))
	case d.Low != nil:
		return p.say(paper, " in ") && p.sign(p.integers(d))
	default:
		return p.say(paper+"{", " in [") && p.terms(d.Values) && p.say("}", "]")
	}
}

func (p printer) integers(d *Domain) string {
	high := d.High.String()
	if d.High.Sign() < 0 {
		high = "(" + high + ")"
	}
	return strings.ReplaceAll(d.Low.String()+".."+high, "-", notation.Sign("-", p.notation))
}

func (p printer) terms(terms []term.Term) bool {
	return notation.Terms(p.names, terms)(p.notation, p.put)
}

// term raises whole powers and sets products with a dot on paper.
func (p printer) term(t term.Term) bool {
	text := notation.TermAt(p.names, t, notation.Side)
	if p.notation == trace.Plain {
		return text(p.notation, p.put)
	}
	power := false
	return text(p.notation, func(piece trace.Piece) bool {
		afterPower := power
		switch power = piece.Text == "**"; {
		case power:
			return true
		case afterPower && strings.Trim(piece.Text, "0123456789") == "":
			piece.Kind = trace.Superscript
		case afterPower && !p.sign("^"):
			return false
		case piece.Text == " * ":
			piece.Text = "·"
		}
		return p.put(piece)
	})
}
