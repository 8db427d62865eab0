package harrop

import (
	"slices"
	"strconv"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// How loosely the connectives bind.
const (
	tight       = 900
	conjunction = 1000
	disjunction = 1100
	implication = 1150
)

var sign = notation.Symbol

func bracketed(own, place int, parts ...trace.Text) trace.Text {
	if own > place {
		return trace.Join(sign("("), trace.Join(parts...), sign(")"))
	}
	return trace.Join(parts...)
}

// Text returns the goal in the paper's notation, with values put in for its free variables.
func (g *Goal) Text(values term.Subst) trace.Text { return g.textAt(values, notation.Alone) }

func (g *Goal) textAt(values term.Subst, place int) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		brackets := 0
		for at, place := g, place; at != nil; {
			if priority(at.Kind) > place {
				brackets++
				if !sign("(")(n, put) {
					return false
				}
			}
			var start trace.Text
			start, at, place = at.start(values, place)
			if !start(n, put) {
				return false
			}
		}
		return repeated(")", brackets)(n, put)
	}
}

// priority returns how loosely a connective binds. A constraint brings its own brackets.
func priority(k Kind) int {
	switch k {
	case And:
		return conjunction
	case Or:
		return disjunction
	case Implies:
		return implication
	default:
		return 0
	}
}

// start returns the goal's text up to its last operand. If there is one, it returns that too, with its place.
func (g *Goal) start(values term.Subst, place int) (text trace.Text, rest *Goal, restPlace int) {
	switch g.Kind {
	case Atom:
		return atomText(values, g.Atom), nil, 0
	case Constraint:
		return solver.TextUnder(values, g.Constraint, place), nil, 0
	case And:
		return trace.Join(g.Left.textAt(values, conjunction), sign(" ∧ ")), g.Right, conjunction
	case Or:
		restPlace = tight
		if g.Right.Kind == Or {
			restPlace = disjunction
		}
		return trace.Join(g.Left.textAt(values, tight), sign(" ∨ ")), g.Right, restPlace
	case Implies:
		return trace.Join(g.Assumed(values).Clip(44), sign(" ⇒ ")), g.Right, implication
	case Not:
		text = trace.Join(sign("¬"), Quantified("∃", g.Vars, trace.Join()))
	case Exists:
		text = Quantified("∃", g.Vars, trace.Join())
	case Forall:
		text = Quantified("∀", g.Vars, trace.Join())
	}
	if g.Right.Kind == Constraint {
		return trace.Join(text, bracketed(1, 0, g.Right.Text(values))), nil, 0
	}
	return text, g.Right, tight
}

// repeated returns a sign so many times.
func repeated(text string, count int) trace.Text {
	return func(_ trace.Notation, put func(trace.Piece) bool) bool {
		for range count {
			if !put(trace.Piece{Kind: trace.Symbol, Text: text}) {
				return false
			}
		}
		return true
	}
}

// evaluationWork is what showing one atom may spend on its arithmetic.
const evaluationWork = 500

// atomText does the arithmetic whose operands are known: mf(2, F), and not mf(1 + 1, F).
func atomText(values term.Subst, atom *term.Fn) trace.Text {
	if !slices.ContainsFunc(atom.Args, func(arg term.Term) bool { f, _ := arg.(*term.Fn); return f != nil && len(f.Args) > 0 }) {
		return solver.TermUnder(values, atom) // the values hold no arithmetic
	}
	return notation.Later(func() trace.Text {
		m, shown := budget.New(0, 2000, nil), atom
		m.Aside(evaluationWork, func() {
			args := slices.Clone(term.Resolve(m, values, atom).(*term.Fn).Args)
			for i, arg := range args {
				if !term.Ground(arg) {
					continue
				}
				if value, ok := solver.New(m).Evaluate(arg); ok {
					args[i] = value
				}
			}
			shown = term.NewFn(atom.Name, args...)
		})
		return solver.TermUnder(values, shown)
	})
}

// Quantified puts a quantifier, if it has any variables, before a text.
func Quantified(quantifier string, vars []*term.Var, body trace.Text) trace.Text {
	if len(vars) == 0 {
		return body
	}
	return trace.Join(sign(quantifier), Variables(vars), sign(" "), body)
}

// Variables returns their names, with commas between.
func Variables(vars []*term.Var) trace.Text {
	return notation.List(len(vars), ", ", func(i int) trace.Text { return notation.Term(term.Subst{}, vars[i]) })
}

// Assumed returns the left side of an implication.
func (g *Goal) Assumed(values term.Subst) trace.Text {
	count := len(g.Clauses)
	if g.Constraint != nil {
		count++
	}
	return notation.List(count, " ∧ ", func(i int) trace.Text {
		if i < len(g.Clauses) {
			return g.Clauses[i].textAt(values, conjunction)
		}
		return solver.TextUnder(values, g.Constraint, conjunction)
	})
}

// Text returns the clause as ∀x̄ (A ← G).
func (c *Clause) Text(values term.Subst) trace.Text { return c.textAt(values, notation.Alone) }

func (c *Clause) textAt(values term.Subst, place int) trace.Text {
	text := atomText(values, c.Head)
	if len(c.Vars) > 0 {
		place = tight
	}
	if c.Body != nil {
		text = bracketed(notation.Alone, place, text, sign(" ← "), c.Body.textAt(values, disjunction))
	}
	return Quantified("∀", c.Vars, text)
}

// Numbered returns a letter with a number below it, or the letter alone for 0.
func Numbered(letter string, n int) trace.Text {
	if n == 0 {
		return engine.Letter(letter, "")
	}
	return engine.Letter(letter, strconv.Itoa(n))
}
