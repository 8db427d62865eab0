package reading

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/prolog"
)

// A Text is a program and its query as the five systems read them, with or without errors.
type Text struct {
	*check.Program
	Directives []*syntax.Node
}

// sentences returns the clauses, and the query if there is one.
func (t Text) sentences() []*syntax.Node {
	if t.Query == nil {
		return t.Clauses
	}
	return append(slices.Clip(t.Clauses), t.Query)
}

// has reports whether some formula of the text passes a test.
func (t Text) has(m *budget.Meter, test func(sentence, n *syntax.Node, form check.Form) bool) bool {
	for _, sentence := range t.sentences() {
		for n, form := range t.Formulas(sentence) {
			m.Tick()
			if test(sentence, n, form) {
				return true
			}
		}
	}
	return false
}

// HasOwn reports whether the text has something of fixlab's own: a declaration, `=>`, a quantifier or a linear
// connective. asProlog is Prolog's reading, which may have clauses that the five systems could not parse.
func (t Text) HasOwn(m *budget.Meter, asProlog *prolog.Program) bool {
	declaresArrow := false
	for _, d := range t.Directives {
		m.Tick()
		if d.Is("system", 1) || d.Is("domain", 2) || d.Is("type", 1) || d.Name == "global" && len(d.Args) > 0 {
			return true
		}
		declaresArrow = declaresArrow || d.Is("op", 3) && d.Args[2].Is("=>", 0)
	}
	defines := func(n *syntax.Node) bool {
		m.Work(len(asProlog.Predicates))
		return slices.Contains(asProlog.Predicates, n.Predicate())
	}
	return t.has(m, func(sentence, n *syntax.Node, form check.Form) bool {
		switch form {
		case check.LinearRule:
			return true
		case check.Implies:
			return !declaresArrow
		case check.Forall, check.Exists:
			return check.Bound(n) != nil && !defines(n)
		case check.Top, check.Bot:
			return !defines(n)
		case check.Par: // in the body of a rule it is Prolog's old spelling of `;`
			return t.Form(sentence) != check.Rule || n == sentence.Head()
		}
		return false
	})
}

// NamesSolver reports whether the text asks for a constraint solver in so many words, by braces or `in`.
func (t Text) NamesSolver(m *budget.Meter) bool {
	return t.has(m, func(_, _ *syntax.Node, form check.Form) bool { return form == check.Braces || form == check.Member })
}

// Builds reports whether some clause builds a tree or a number. If none does, the least model is finite.
func (t Text) Builds(m *budget.Meter) bool {
	return slices.ContainsFunc(t.Clauses, func(clause *syntax.Node) bool { return t.builds(m, clause) })
}

// builds reports whether a clause can conclude a value that its body has not found.
func (t Text) builds(m *budget.Meter, clause *syntax.Node) bool {
	negated := map[*syntax.Node]bool{}
	for n, form := range t.Formulas(clause) {
		m.Tick()
		if form == check.Not {
			negated[n.Args[0]] = true
		}
		if negated[n] || form != check.Atom && form != check.Equal {
			continue
		}
		for _, arg := range n.Args {
			// A tree in an atom of the body takes a value apart, but a sum there can be solved for a new one.
			concluded := n == clause.Head() || form == check.Equal || check.IsArithmetic(arg)
			if concluded && arg.Kind != syntax.Variable && len(variables(m, arg)) > 0 {
				return true
			}
		}
	}
	return false
}

// variables returns each occurrence of a variable in a node.
func variables(m *budget.Meter, n *syntax.Node) (found []*syntax.Node) {
	for part := range n.All() {
		m.Tick()
		if part.Kind == syntax.Variable {
			found = append(found, part)
		}
	}
	return found
}
