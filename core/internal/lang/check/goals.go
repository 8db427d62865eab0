package check

import (
	"slices"

	"fixlab/core/internal/lang/syntax"
)

func (c *checker) query(n *syntax.Node) {
	if n.Is(":-", 1) && syntax.IsDirective(n.Args[0]) {
		n = n.Args[0]
		c.Query = n
		if !c.defined[n.Predicate()] && !c.declared[n.Predicate()] {
			c.report.DirectiveInQuery(n.Span, n.Name)
		}
	}
	c.queryVariables(n)
	for _, conjunct := range n.Split(",") {
		c.goal(conjunct, true)
	}
	if c.Form(n) == And {
		c.use(hornConnective, n)
	}
}

// constructOf holds the construct that each connective or quantifier of a goal counts as.
var constructOf = map[Form]construct{
	And: hornConnective, Or: hornConnective, Par: linearConnective, Forall: universal, Exists: existential,
}

// goal checks a goal; outermost is set for a conjunct of the query.
func (c *checker) goal(n *syntax.Node, outermost bool) {
	c.Meter.Enter()
	defer c.Meter.Leave()
	switch form := c.Form(n); form {
	case Atom:
		if c.atom(n) {
			c.calls = append(c.calls, n)
		}
	case True, False:
		c.use(hornConnective, n)
	case And, Or, Par:
		c.use(constructOf[form], n)
		for _, part := range n.Split(n.Name) {
			c.goal(part, false)
		}
	case Top, Bot:
		c.use(linearConnective, n)
	case Not:
		negation := innerNegation
		if outermost {
			negation = queryNegation
		}
		c.use(c.overAtoms(n, negation), n)
		c.goal(n.Args[0], false)
	case Implies:
		if slices.ContainsFunc(n.Args, func(side *syntax.Node) bool { return side.Kind == syntax.Number || IsArithmetic(side) }) {
			c.report.Errorf(place(n), "`%s` is implication.", spelling(n)).
				Advise("For \"at least\", write `>=`.")
			return
		}
		c.use(c.overAtoms(n, implication), n)
		c.clause(n.Args[0], true)
		c.goal(n.Args[1], false)
	case Forall, Exists:
		if c.quantifier(n) {
			c.use(c.overAtoms(n, constructOf[form]), n)
			c.goal(n.Args[1], false)
		}
	case Braces:
		c.use(constraint, n)
		for _, conjunct := range n.Args[0].Split(",") {
			c.braced[conjunct] = true
		}
		c.goal(n.Args[0], false)
	case Equal, Unequal, Order, Member:
		c.relation(n, form)
	case Rule, LinearRule:
		c.report.Errorf(place(n), "A clause cannot be a goal.").
			Advise("Put it in the program, or assume it: `(H :- B) => G`.")
	}
}

// overAtoms returns the construct, unless n has no atom and so is one constraint.
func (c *checker) overAtoms(n *syntax.Node, k construct) construct {
	if c.HasAtom(n) || k == universal && c.linearBody(n) {
		return k
	}
	return constraint
}

func (c *checker) linearBody(n *syntax.Node) bool {
	for c.Form(n) == Forall {
		c.Meter.Tick()
		n = n.Args[1]
	}
	form := c.Form(n)
	return form == Top || form == Bot || form == Par
}

func (c *checker) relation(n *syntax.Node, form Form) {
	switch spelling(n) {
	case "=":
		c.use(hornConnective, n)
	case "≈":
		c.use(otherEqual, n)
	case "==":
		c.use(otherEqual, n)
		c.report.Warnf(n.OpSpan, "Here `==` means `=`: it makes its sides equal. It is not Prolog's test of the moment.")
	case `\==`:
		c.use(constraint, n)
		c.report.Warnf(n.OpSpan, "Here `\\==` means `\\=`: its sides must stay different. It is not Prolog's test of the moment.")
	default:
		c.use(constraint, n)
	}
	switch form {
	case Member:
		c.terms = append(c.terms, n.Args[0])
		c.ranged = append(c.ranged, n.Args[1])
	case Order:
		c.terms = append(c.terms, n)
	default:
		c.terms = append(c.terms, n.Args...)
		c.equations = append(c.equations, n)
	}
}

// quantifier reports whether n binds variables, as it must.
func (c *checker) quantifier(n *syntax.Node) bool {
	switch {
	case Bound(n) != nil:
		return true
	case isSymbol(n.Args[0]) && mentions(n.Args[1], n.Args[0].Name):
		c.report.Errorf(n.Args[0].Span, "`%s` takes a variable first, and a variable starts with a capital.", n.Name)
	case n.Args[0].Is("in", 2):
		c.report.Errorf(n.Args[0].Span, "The range goes into the goal: `forall(X, (X in d => Goal))`, or `exists(X, (X in d, Goal))`.")
	case n.Name == "forall":
		c.UsesProlog = true
		c.report.Errorf(n.Span, "Here `forall` is a quantifier: `forall(X, Goal)`.").
			Advise("For Prolog's `forall(Condition, Action)`, write `not exists(X, (Condition, not Action))`, with their variables for `X`.")
	default:
		c.report.Errorf(n.Args[0].Span, "`exists` takes a variable or a list of variables first: `exists([X, Y], Goal)`.")
	}
	return false
}

// mentions reports whether the symbol stands inside a formula.
func mentions(formula *syntax.Node, symbol string) bool {
	for n := range formula.All() {
		if n != formula && n.Is(symbol, 0) {
			return true
		}
	}
	return false
}
