package view

import (
	"fmt"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/systems/prolog/builtin"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A quoter sets a term within a sentence.
type quoter func(term.Term) trace.Text

// quotedWidth is how much of a term a message shows.
const quotedWidth = 60

func (f formatter) bare(t term.Term) trace.Text { return f.term(term.Subst{}, t) }

func (f formatter) backquoted(t term.Term) trace.Text {
	return trace.Join(notation.Symbol("`"), f.bare(t).Clip(quotedWidth), notation.Symbol("`"))
}

// diagnose turns a fault into a message with advice. Only one that ends the query is an error.
func (f formatter) diagnose(m *budget.Meter, fault *prolog.Fault) trace.Diagnostic {
	d := trace.Diagnostic{Severity: trace.Error, Span: fault.At, Advice: f.advice(m, fault)}
	problem := f.problem(fault, f.backquoted).Spell(trace.Plain)
	switch {
	case !fault.EndsGoal() || fault.Kind == prolog.NoSolution:
		d.Severity = trace.Warning
	case fault.Directive != nil:
		d.Severity = trace.Warning
		problem += " The rest of that directive is skipped."
	}
	d.Message = strings.TrimSpace(problem + " " + d.Advice)
	return d
}

// problem says in one sentence what went wrong, and where.
func (f formatter) problem(fault *prolog.Fault, quote quoter) trace.Text {
	goal := quote(fault.Goal)
	subject := trace.Join(trace.Say("The goal @, ", goal), whereCalled(fault, quote), trace.Say(", "))
	var predicate trace.Text
	switch fault.Kind {
	case prolog.NoSolution:
		return trace.Say("The directive @ failed.", goal)
	case prolog.Skipped:
		predicate = trace.Say("loads nothing: a run has no files")
	case prolog.OccursCheck:
		predicate = trace.Say("would bind a variable to a term that contains it, so the occurs check made that unification fail")
	case prolog.Halted:
		predicate = trace.Say("stops the search")
	case prolog.Refused:
		predicate = refusalMeaning(fault.Refusal)
	case prolog.Thrown:
		if formal := prolog.Formal(fault.Ball); formal != nil {
			predicate = trace.Join(trace.Say("raises "), errorMeaning(formal, quote))
		} else {
			predicate = trace.Say("throws @, and nothing catches it", quote(fault.Ball))
		}
	}
	return trace.Join(subject, predicate, trace.Say("."))
}

// refusals says of each kind of refused predicate what it needs, and what to do instead.
var refusals = map[builtin.Reason]struct{ meaning, advice string }{
	builtin.Files:       {"needs a file or a stream, and a run has none", "Put the data in the program as facts, and write to the output."},
	builtin.Input:       {"reads input, and a run has none", "Pass the value as an argument of the query, or state it as a fact."},
	builtin.Shell:       {"needs the operating system, which a run cannot reach", "Remove the call."},
	builtin.Clock:       {"reads the clock, and a run must be the same every time", "Remove the call: the number of steps measures the work."},
	builtin.Threads:     {"needs threads, and a run has one", "Call the goals one after another."},
	builtin.Coroutines:  {"makes a goal wait, and here only dif/2 can", "Move the goal to where its variables have values."},
	builtin.Assignment:  {"changes a term in place, which fixlab does not do", "Build a new term, or keep the value in a dynamic predicate."},
	builtin.Unsupported: {"is a predicate of SWI-Prolog that fixlab does not have", "Remove the call, or write clauses of your own for it."},
	builtin.TableOption: {
		"is tabled with a mode or an option that fixlab does not have",
		"The modes are `first`, `last`, `min`, `max`, `sum`, `lattice(Name/3)` and `po(Name/2)`, and there is no `as`.",
	},
	builtin.IncompleteTable: {
		"is needed whole while its own table is still being filled",
		"Keep its recursive calls out of negations, conditions, `catch/3` and `findall/3`.",
	},
}

func refusalMeaning(r builtin.Refusal) trace.Text {
	name := syntax.Predicate{Name: r.Name, Arity: r.Arity}.String()
	if r.Why == builtin.MissingLibrary {
		return trace.Say("is refused: @ belongs to library(@), which fixlab does not have", name, r.Library)
	}
	return trace.Say("is refused: @ @", name, refusals[r.Why].meaning)
}

// whereCalled names the clause in which the faulty goal stands, or from which it was reached.
func whereCalled(fault *prolog.Fault, quote quoter) trace.Text {
	written := "the query"
	switch {
	case fault.Clause != nil:
		written = fmt.Sprintf("clause %d (%s)", fault.Clause.Number, syntax.Brief(fault.Clause.Predicate().String()))
	case fault.Directive != nil:
		written = "a directive"
	}
	if fault.Via == nil {
		return trace.Say("in @", written)
	}
	return trace.Say("reached from @ in @", quote(fault.Via), written)
}

// An errorTerm is the formal part of error/2, taken apart. kind is its first argument if that is
// an atom, as in type_error(integer, a), and culprit is its last.
type errorTerm struct {
	name, kind string
	culprit    term.Term
	args       []term.Term
}

func errorTermOf(formal term.Term) errorTerm {
	f, ok := formal.(*term.Fn)
	if !ok {
		return errorTerm{}
	}
	e := errorTerm{name: fmt.Sprintf("%s/%d", f.Name, len(f.Args)), args: f.Args}
	if len(f.Args) > 0 {
		e.culprit = f.Args[len(f.Args)-1]
		if kind, ok := f.Args[0].(*term.Fn); ok && len(kind.Args) == 0 {
			e.kind = kind.Name
		}
	}
	return e
}

// errorMeaning names an error and says what it means: "a type error: …".
func errorMeaning(formal term.Term, quote quoter) trace.Text {
	switch e := errorTermOf(formal); e.name {
	case "instantiation_error/0":
		return trace.Say("an instantiation error: a variable has no value yet where one is needed")
	case "uninstantiation_error/1":
		return trace.Say("an error: it needs an unbound variable where it has @", quote(e.culprit))
	case "type_error/2":
		if e.kind == "evaluable" {
			return trace.Say("a type error: @ is neither a number nor an arithmetic function", quote(evaluated(e.culprit)))
		}
		return trace.Say("a type error: it needs @ where it has @", expected(e, quote), quote(e.culprit))
	case "domain_error/2":
		return trace.Say("a domain error: it needs @ where it has @", expected(e, quote), quote(e.culprit))
	case "evaluation_error/1":
		if meaning := evaluationErrors[e.kind]; meaning != "" {
			return trace.Say("an evaluation error: @", meaning)
		}
	case "existence_error/2":
		if e.kind == "procedure" {
			return trace.Say("an existence error: there is no predicate @", quote(e.culprit))
		}
		if e.kind == "matching_rule" {
			return trace.Say("an existence error: @ needs a whole list, and cannot make one up", quote(e.culprit))
		}
		return trace.Say("an existence error: there is no @ @", quote(e.args[0]), quote(e.culprit))
	case "permission_error/3":
		switch e.kind {
		case "modify":
			return trace.Say("a permission error: @ cannot be changed", quote(e.culprit))
		case "access":
			return trace.Say("a permission error: the clauses of @ cannot be read or changed", quote(e.culprit))
		}
	case "syntax_error/1":
		return trace.Say("a syntax error: the text that it was given cannot be read")
	case "format/1", "format/2":
		if e.kind != "" {
			return trace.Say("a format error: @", trace.Of(trace.Prose, e.kind))
		}
	}
	return trace.Say("the error @", quote(formal))
}

var evaluationErrors = map[string]string{
	"zero_divisor":   "it divides by zero",
	"undefined":      "the function has no value there",
	"float_overflow": "the result is too large for a float",
}

// expectations puts the commonest types and domains into words.
var expectations = map[string]string{
	"integer": "an integer", "number": "a number", "float": "a float", "atom": "an atom", "atomic": "an atom or a number",
	term.Nil: "a number", "list": "a list",
	"callable": "a goal", "compound": "a compound term", "pair": "a pair Key-Value", "character": "one character",
	"predicate_indicator": "Name/Arity", "not_less_than_zero": "an integer that is not negative", "nonneg": "an integer that is not negative",
	"positive_integer": "a positive integer", "non_empty_list": "a list that is not empty", "order": "one of <, = and >",
}

func expected(e errorTerm, quote quoter) trace.Text {
	if words := expectations[e.kind]; words != "" {
		return trace.Of(trace.Prose, words)
	}
	return trace.Say("a value of the kind @", quote(e.args[0]))
}

// evaluated returns foo for the indicator foo/0, and any other term as it is.
func evaluated(culprit term.Term) term.Term {
	if p, ok := prolog.Indicated(culprit); ok && p.Arity == 0 {
		return term.NewFn(p.Name)
	}
	return culprit
}
