package check

import (
	"maps"
	"slices"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// claim notes the predicate that a program clause defines, before any goal is
// read: that decides whether a word such as `top` or `in` is the program's own.
func (c *checker) claim(clause *syntax.Node) {
	head := clause.Head()
	quantifies := head.Is("forall", 2) && Bound(head) != nil && head.Args[1].Kind == syntax.Compound
	if _, word := wordForms[head.Predicate()]; word && head.Kind == syntax.Compound && !quantifies {
		c.define(head.Predicate())
	}
}

func (c *checker) define(p syntax.Predicate) {
	if c.defined[p] {
		return
	}
	if c.sharesDefined {
		c.Meter.Work(len(c.defined))
		c.defined, c.sharesDefined = maps.Clone(c.defined), false
	}
	if _, word := wordForms[p]; word {
		c.atoms = &atomIndex{} // the word is an atom from now on
	}
	c.defined[p] = true
	c.Predicates = append(c.Predicates, p)
}

const joinedByBars = "A linear clause joins its atoms with `|`, and is written with `o-`: `a | b o- c`."

func (c *checker) programClause(n *syntax.Node) {
	head := n
	if c.Form(n) == Rule {
		head = n.Args[0]
	}
	if c.Form(head) == And && head.Op == "," && c.System == Linear {
		c.report.Errorf(head.OpSpan, joinedByBars)
		return
	}
	if c.Form(head) == And && head.Op == "," {
		c.report.Errorf(head.OpSpan, "This comma should be a full stop: a clause has one head, and each fact ends with a full stop.")
		return
	}
	if form := c.Form(n); form == Atom || form == Par {
		c.use(plainFact, n)
	}
	c.clause(n, false)
}

// clause checks a program clause or an assumed one. An assumption may be a constraint too.
func (c *checker) clause(n *syntax.Node, assumed bool) {
	c.Meter.Enter()
	defer c.Meter.Leave()
	if assumed && !c.HasAtom(n) {
		c.goal(n, false)
		return
	}
	switch c.Form(n) {
	case Rule:
		c.use(plainRule, n)
		c.head(n.Args[0])
		c.goal(n.Args[1], false)
	case Implies:
		c.use(implication, n)
		c.goal(n.Args[0], false)
		c.head(n.Args[1])
	case LinearRule:
		c.use(linearConnective, n)
		for _, atom := range n.Args[0].Split("|") {
			if c.Form(atom) == And || atom.Is("*", 2) {
				c.report.Errorf(place(atom), joinedByBars)
			} else if c.Form(atom) != Bot {
				c.head(atom)
			}
		}
		c.goal(n.Args[1], false)
	case Par:
		c.use(linearConnective, n)
	case And:
		c.use(clauseConjunction, n)
		for _, part := range n.Split(",") {
			c.clause(part, assumed)
		}
	case Forall:
		if c.quantifier(n) {
			c.use(clauseQuantifier, n)
			c.clause(n.Args[1], assumed)
		}
	default:
		c.head(n)
	}
}

func (c *checker) head(n *syntax.Node) {
	switch form := c.Form(n); {
	case form == Or || form == Exists || form == Not:
		c.report.Errorf(place(n), "`%s` cannot stand in a fact, a head or an assumption: a clause concludes one atom.", spelling(n))
	case form == Par:
		c.report.Errorf(place(n), "A head with several atoms belongs to a linear clause. Write `o-` for `:-`.")
	case form == Implies:
		c.report.Errorf(place(n), "A clause concludes one atom. For `A => (B => C)` as a clause, write `(A, B) => C`.")
	case form == And:
		c.report.Errorf(place(n), "A clause concludes one atom. Write a clause for each of these.")
	case form == False:
		c.report.Errorf(place(n), "A clause concludes one atom, and `%s` is none. Use a predicate of your own, such as `absurd`.", spelling(n))
	case form != Atom:
		c.report.Errorf(place(n), "`%s` is built in, so a clause cannot define it. Choose another name.", spelling(n))
	case n.Is("-->", 2):
		c.report.Errorf(place(n), "Grammar rules (`-->`) are not translated. Write the clause with its two list arguments.")
	case n.Op != "" && (n.Is(":", 2) || n.Is("->", 2)):
		c.report.Errorf(place(n), "`%s` does not make a clause. Write `Head :- Body`, with no space inside `:-`.", n.Op)
	case c.atom(n):
		if n.Op != "" && IsArithmetic(n) && !c.defined[n.Predicate()] {
			c.report.Warnf(place(n), "This defines a predicate named `%s`. For a rule, write `Head :- Body`.", n.Op)
		}
		c.ranges(n)
		c.define(n.Predicate())
	}
}

// ranges warns of an argument like 1..3 in a head, which clingo would read as one clause for each number.
func (c *checker) ranges(head *syntax.Node) {
	for _, arg := range head.Args {
		if !arg.Is("..", 2) || arg.Args[0].Kind != syntax.Number {
			continue
		}
		c.report.Warnf(arg.Span, "`%s` is one tree here, and does not stand for each number. "+
			"Write a fact for each, or a variable with a body such as `X in 1..3`.", Excerpt(arg))
	}
}

// Excerpt returns the start of a term, for use in a message.
func Excerpt(n *syntax.Node) string {
	const width = 40
	return notation.Term(term.Subst{}, new(syntax.Scope).Term(n)).Clip(width).Spell(trace.Plain)
}

// atom reports whether n can be an atom at all.
func (c *checker) atom(n *syntax.Node) bool {
	switch {
	case n.Kind == syntax.Variable:
		c.report.Errorf(n.Span, "`%s` starts with a capital or `_`, so it is a variable and cannot be a predicate. "+
			"If a predicate is meant, write `%s`.", syntax.Brief(n.Name), syntax.Brief(syntax.Uncapitalised(n.Name)))
	case n.Kind == syntax.Number:
		c.report.Errorf(n.Span, "A number cannot be a clause or a goal. Is there a stray full stop before it?")
	case n.Kind == syntax.List || n.Is("[]", 0):
		c.report.Errorf(n.Span, "A list cannot be a clause or a goal. Make it the argument of a predicate.")
	default:
		c.terms = append(c.terms, n.Args...)
		return true
	}
	return false
}

func (c *checker) query(n *syntax.Node) {
	if n.Is(":-", 1) && syntax.IsDirective(n.Args[0]) {
		n = n.Args[0]
		c.Query = n
		if !c.defined[n.Predicate()] && !c.declared[n.Predicate()] {
			c.report.Errorf(n.Span, syntax.DirectiveInQuery, n.Name)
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
		c.use(map[Form]construct{And: hornConnective, Or: hornConnective, Par: linearConnective}[form], n)
		for _, part := range n.Split(n.Name) {
			c.goal(part, false)
		}
	case Top, Bot:
		c.use(linearConnective, n)
	case Not:
		c.use(c.overAtoms(n, map[bool]construct{true: queryNegation, false: innerNegation}[outermost]), n)
		c.goal(n.Args[0], false)
	case Implies:
		if slices.ContainsFunc(n.Args, func(side *syntax.Node) bool { return side.Kind == syntax.Number || IsArithmetic(side) }) {
			c.report.Errorf(place(n), "`%s` is implication. For \"at least\", write `>=`.", spelling(n))
			return
		}
		c.use(c.overAtoms(n, implication), n)
		c.clause(n.Args[0], true)
		c.goal(n.Args[1], false)
	case Forall, Exists:
		if c.quantifier(n) {
			c.use(c.overAtoms(n, map[Form]construct{Forall: universal, Exists: existential}[form]), n)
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
		c.report.Errorf(place(n), "A clause cannot be a goal. Put it in the program, or assume it: `(H :- B) => G`.")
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
		c.terms, c.ranged = append(c.terms, n.Args[0]), append(c.ranged, n.Args[1])
	case Order:
		c.terms = append(c.terms, n)
	default:
		c.terms, c.equations = append(c.terms, n.Args...), append(c.equations, n)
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
		c.report.Errorf(n.Span, "Here `forall` is a quantifier: `forall(X, Goal)`. For Prolog's `forall(Condition, Action)`, "+
			"write `not exists(X, (Condition, not Action))`, with their variables for `X`.")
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
