package view

import (
	"fmt"
	"slices"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/systems/prolog/builtin"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// advice says what a beginner should try after a fault.
func (f formatter) advice(m *budget.Meter, fault *prolog.Fault) string {
	switch fault.Kind {
	case prolog.NoSolution:
		return "Ask it as a query to see where it fails."
	case prolog.Skipped:
		return "Paste the file's clauses into this text."
	case prolog.OccursCheck:
		return "SWI-Prolog does not check by default: it would build a cyclic term, so its answers may differ."
	case prolog.Refused:
		return refusalAdvice(fault.Refusal)
	}
	formal := prolog.Formal(fault.Ball)
	if formal == nil {
		return "To handle it, call the goal inside `catch(Goal, Ball, Recovery)`, with a `Ball` that unifies with this one."
	}
	switch e := errorTermOf(formal); e.name {
	case "instantiation_error/0":
		return f.instantiationAdvice(m, fault.Goal)
	case "type_error/2":
		if e.kind == "evaluable" && f.evaluatesPredicate(m, fault.Goal) {
			return callFirst
		}
		return typeAdvice(e)
	case "domain_error/2":
		return "Check where that value comes from, or test it before this goal."
	case "evaluation_error/1":
		if e.kind == "zero_divisor" {
			return "Rule the case out first, with a test such as `Divisor =\\= 0`."
		}
		return "Test the argument before evaluating it."
	case "existence_error/2":
		if p, ok := prolog.Indicated(e.culprit); ok && e.kind == "procedure" {
			return f.program.AdviseUnknown(m, p)
		}
		if e.kind == "matching_rule" {
			return "Put this goal after those that build the list."
		}
		return "It must be made before it is used."
	case "permission_error/3":
		return f.permissionAdvice(e)
	case "format/1", "format/2":
		return "Give a list with one argument for each `~w`, `~a` or `~d`."
	}
	return "Check the goal's arguments, or handle the error with `catch/3`."
}

func refusalAdvice(r builtin.Refusal) string {
	switch {
	case r.Why != builtin.MissingLibrary:
		return refusals[r.Why].advice
	case strings.HasPrefix(r.Library, "clp"):
		return "Generate values with `between/3` and then test them, or use the system hh, which solves constraints."
	}
	return "Write clauses of your own for it."
}

var arithmeticGoals = []string{"is", "<", ">", "=<", ">=", "=:=", `=\=`}

func (f formatter) instantiationAdvice(m *budget.Meter, goal term.Term) string {
	atom, ok := goal.(*term.Fn)
	switch {
	case ok && atom.Name == "call":
		return "A variable can be called only once it is bound to a goal. If a predicate is meant, start its name with a small letter."
	case !ok || len(atom.Args) != 2 || !slices.Contains(arithmeticGoals, atom.Name):
		return "Put this goal after those that give its arguments their values."
	}
	var expression term.Term = atom
	if atom.Name == "is" {
		expression = atom.Args[1]
	}
	unbound := "each variable"
	if v := firstVariable(m, expression); v != nil {
		unbound = f.backquoted(v).Spell(trace.Plain)
	}
	return fmt.Sprintf("Arithmetic does not solve for unknowns. Give %s a value before this goal: "+
		"move the goal later, or generate values with `between/3`.", unbound)
}

func firstVariable(m *budget.Meter, t term.Term) *term.Var {
	for {
		m.Tick()
		switch u := t.(type) {
		case *term.Var:
			return u
		case *term.Fn:
			i := slices.IndexFunc(u.Args, func(arg term.Term) bool { return !term.Ground(arg) })
			if i < 0 {
				return nil
			}
			t = u.Args[i]
		default:
			return nil
		}
	}
}

const callFirst = "A predicate returns no value. Call it first, with an argument for its result, and then use that variable."

// evaluatesPredicate reports whether an arithmetic goal uses one of the program's predicates as a function, as in `N is len(T) + 1`.
func (f formatter) evaluatesPredicate(m *budget.Meter, goal term.Term) bool {
	const mostVisits = 50
	todo := []term.Term{goal}
	for i := 0; i < len(todo) && i < mostVisits; i++ {
		part, ok := todo[i].(*term.Fn)
		if !ok || len(part.Args) == 0 {
			continue
		}
		m.Work(len(f.program.Predicates) + len(part.Args))
		if slices.Contains(f.program.Predicates, syntax.Predicate{Name: part.Name, Arity: len(part.Args) + 1}) {
			return true
		}
		todo = append(todo, part.Args...)
	}
	return false
}

func typeAdvice(e errorTerm) string {
	p, isIndicator := prolog.Indicated(e.culprit)
	switch {
	case e.kind == "evaluable" && (p.Name == term.Cons || p.Name == term.Nil), e.kind == term.Nil:
		return "A list or a string is not a number. To bind or compare one, use `=`."
	case e.kind == "evaluable" && isIndicator && p.Arity > 0:
		return callFirst
	case e.kind == "evaluable":
		return "A variable starts with a capital. To bind or compare terms that are not numbers, use `=`, `==` or `@<`."
	case e.kind == "integer":
		return integerAdvice(e.culprit)
	case e.kind == "callable":
		return "Only an atom or a compound term can be a goal or a head."
	case e.kind == "list":
		return "A list is written `[a, b]` or `[Head|Tail]`, where `Tail` is a list too."
	}
	return "Check the order of the arguments, and where that value comes from."
}

func integerAdvice(culprit term.Term) string {
	switch culprit := culprit.(type) {
	case *term.Float:
		return "`/` may give a float. Divide with `//`, or round with `truncate` or `round`."
	case *term.Fn:
		if len(culprit.Args) == 2 && slices.Contains([]string{"+", "-", "*", "/", "//", "mod"}, culprit.Name) {
			return "An argument is not evaluated. Work it out first, as in `M is N - 1`."
		}
	}
	return "Check the order of the arguments, and where that value comes from."
}

func (f formatter) permissionAdvice(e errorTerm) string {
	p, ok := prolog.Indicated(e.culprit)
	switch {
	case !ok:
		return "Prolog reserves it. Choose another name."
	case slices.Contains(f.program.Predicates, p):
		return fmt.Sprintf("To assert or retract its clauses, put `:- dynamic %s.` before the first of them.", syntax.Brief(p.String()))
	case e.kind == "access":
		return "It is built in. A meta-interpreter needs a clause that calls such a goal, before the one that uses `clause/2`."
	}
	return "It is built in. Choose another name."
}
