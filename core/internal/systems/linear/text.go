package linear

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// spelledCopies is how many copies of an atom a picture writes out. More are written as a power.
const spelledCopies = 3

// What the meter counts for a text, which is a closure over a term or a multiset, and for a sentence made of a few.
const (
	textBytes     = int(unsafe.Sizeof(bag{})+unsafe.Sizeof(term.Subst{})) + 4*pointerBytes
	sentenceBytes = 4 * textBytes
)

var (
	sign    = notation.Symbol
	par     = either(" ⅋ ", " | ")
	topSign = either("⊤", "top")
	botSign = either("⊥", "bot")
	epsilon = engine.Letter("ε", "")
	yes     = sign("true")
)

func either(paper, plain string) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		if n == trace.Plain {
			return sign(plain)(n, put)
		}
		return sign(paper)(n, put)
	}
}

// listed returns every atom of a multiset, as often as it occurs.
func (p *program) listed(b bag) (atoms []term.Term) {
	for _, c := range b.counts {
		for range c.n {
			atoms = append(atoms, p.places[c.key])
		}
	}
	return append(atoms, b.atoms...)
}

// joined writes formulas and then a multiset under s, with between between them.
func (p *program) joined(s term.Subst, formulas []*formula, b bag, between, empty trace.Text) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		first := true
		write := func(t trace.Text) bool {
			ok := (first || between(n, put)) && t(n, put)
			first = false
			return ok
		}
		for _, f := range formulas {
			if !write(formulaText(s, f)) {
				return false
			}
		}
		for _, c := range b.counts {
			atom := notation.Term(s, p.places[c.key])
			if n == trace.Paper && c.n > spelledCopies {
				atom, c.n = engine.Power(atom, int(c.n)), 1
			}
			for range c.n {
				if !write(atom) {
					return false
				}
			}
		}
		for _, atom := range b.atoms {
			if !write(notation.Term(s, atom)) {
				return false
			}
		}
		return !first || empty(n, put)
	}
}

// bagText writes a multiset as a formula.
func (p *program) bagText(s term.Subst, b bag) trace.Text { return p.joined(s, nil, b, par, botSign) }

// factText is bagText for a multiset that stands alone, and may have to be spelt in full however large its terms.
func (p *program) factText(b bag) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		if n != trace.Plain || len(b.atoms) == 0 {
			return p.bagText(term.Subst{}, b)(n, put)
		}
		text := notation.Multiset(b.atoms)
		if len(b.counts) > 0 {
			text = trace.Join(p.bagText(term.Subst{}, bag{counts: b.counts}), par, text)
		}
		return text(n, put)
	}
}

// stateText writes a sequent as the state of a run.
func (p *program) stateText(s term.Subst, n *node) trace.Text {
	if n.closed {
		return topSign
	}
	return p.joined(s, n.pending, n.bag, par, botSign)
}

// formulaText writes a formula under s. One list of variables can nest quantifiers very deep, so it keeps its own stack.
func formulaText(s term.Subst, whole *formula) trace.Text {
	// A task is to write a text, and then some formulas with ⅋ between them.
	type task struct {
		text  trace.Text
		parts []*formula
	}
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		for todo := []task{{parts: []*formula{whole}}}; len(todo) > 0; {
			t := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			if t.text != nil && !t.text(n, put) {
				return false
			}
			if len(t.parts) == 0 {
				continue
			}
			if len(t.parts) > 1 {
				todo = append(todo, task{sign(" ⅋ "), t.parts[1:]})
			}
			switch f := t.parts[0]; f.form {
			case check.Top:
				todo = append(todo, task{text: topSign})
			case check.Bot:
				todo = append(todo, task{text: botSign})
			case check.Par:
				todo = append(todo, task{parts: f.parts})
			case check.Forall:
				opening := trace.Join(sign("∀"), variableText(f.bound), sign(" "))
				if f.parts[0].form == check.Par {
					opening = trace.Join(opening, sign("("))
					todo = append(todo, task{text: sign(")")})
				}
				todo = append(todo, task{opening, f.parts})
			default:
				todo = append(todo, task{text: notation.Term(s, f.atom)})
			}
		}
		return true
	}
}

func variableText(v *term.Var) trace.Text { return notation.Term(term.Subst{}, v) }

func (c *clause) name() string { return "Clause " + strconv.Itoa(c.number) }

func (p *program) clauseText(c *clause) trace.Text {
	return trace.Join(p.bagText(term.Subst{}, c.head), sign(" ∘− "), formulaText(term.Subst{}, c.formula))
}

// iterateText is S_P↑n.
func iterateText(n int) trace.Text {
	return trace.Join(engine.Letter("S", "P"), sign("↑"+strconv.Itoa(n)))
}

// signed writes a turnstile with its signature: Σ and the latest of the new constants.
func signed(turnstile string, s *signature) trace.Text {
	var names []string
	for ; s != nil && len(names) < 3; s = s.before {
		names = append(names, ","+variableText(s.constant).Spell(trace.Paper))
	}
	if s != nil {
		names = append(names, ",…")
	}
	slices.Reverse(names)
	return trace.Join(sign(turnstile), trace.Of(trace.Subscript, "Σ"+strings.Join(names, "")))
}
