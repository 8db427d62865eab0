package harrop

import (
	"slices"
	"strconv"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/notation"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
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
	return notation.Later(func() trace.Text {
		switch g.Kind {
		case Atom:
			return atomText(values, g.Atom)
		case Constraint:
			return solver.TextUnder(values, g.Constraint, place)
		case And:
			return bracketed(conjunction, place, g.Left.textAt(values, conjunction), sign(" ∧ "), g.Right.textAt(values, conjunction))
		case Or:
			return bracketed(disjunction, place, g.Left.textAt(values, tight), sign(" ∨ "), g.Right.textAt(values, map[bool]int{true: disjunction, false: tight}[g.Right.Kind == Or]))
		case Implies:
			return bracketed(implication, place, g.Assumed(values).Clip(44), sign(" ⇒ "), g.Right.textAt(values, implication))
		case Not:
			return trace.Join(sign("¬"), Quantified("∃", g.Vars, g.Right.operand(values)))
		}
		return Quantified(map[Kind]string{Exists: "∃", Forall: "∀"}[g.Kind], g.Vars, g.Right.operand(values))
	})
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

// operand returns the goal as it follows ¬ or a quantifier.
func (g *Goal) operand(values term.Subst) trace.Text {
	if g.Kind == Constraint {
		return bracketed(1, 0, g.Text(values))
	}
	return g.textAt(values, tight)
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
	var parts []trace.Text
	for _, c := range g.Clauses {
		parts = append(parts, c.textAt(values, conjunction))
	}
	if g.Constraint != nil {
		parts = append(parts, solver.TextUnder(values, g.Constraint, conjunction))
	}
	return notation.List(len(parts), " ∧ ", func(i int) trace.Text { return parts[i] })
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
