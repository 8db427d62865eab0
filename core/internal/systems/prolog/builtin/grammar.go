package builtin

import (
	"errors"

	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/term"
)

// grammarPredicates run and translate the rules of definite clause grammars.
var grammarPredicates = []entry{
	{"phrase", 2, func(e *Env, args []sld.Cell) bool { return e.phrase(args[0], args[1], sld.Nil) }},
	{"phrase", 3, func(e *Env, args []sld.Cell) bool { return e.phrase(args[0], args[1], args[2]) }},
	{"expand_term", 2, expandTerm},
	{"dcg_translate_rule", 2, func(e *Env, args []sld.Cell) bool { return e.Is(args[0], "-->", 2) && expandTerm(e, args) }},
}

func (e *Env) phrase(body, list, rest sld.Cell) bool {
	e.mustBeginAsList(list)
	e.mustBeginAsList(rest)
	body = e.unqualified(body)
	e.mustBeBound(body)

	// Only the body leaves the heap to be translated, since the list may be long.
	cells := e.Variables(body)
	pattern, vars := e.Pattern(e.Compound("body", append(cells, body)...))
	parts := pattern.(*term.Fn).Args
	values := map[int32]sld.Cell{}
	for i, cell := range cells {
		values[parts[i].(*term.Var).ID] = cell
	}
	count := int32(len(vars))
	fresh := func() *term.Var {
		count++
		return &term.Var{Name: "_", ID: count - 1}
	}
	before, after := fresh(), fresh()
	values[before.ID], values[after.ID] = list, rest

	held := e.Meter().Held()
	goal, err := edinburgh.TranslateBody(e.Meter(), parts[len(cells)], before, after, fresh)
	e.Meter().ReleaseTo(held)
	e.raiseGrammarError(err)
	return e.Call(e.ImportWith(goal, values))
}

func (e *Env) raiseGrammarError(err error) {
	if fault, ok := errors.AsType[*edinburgh.GrammarError](err); ok {
		e.Raise(e.Import(fault.Formal))
	}
}

// expandTerm translates a grammar rule as loading does, and leaves any other term as it is.
func expandTerm(e *Env, args []sld.Cell) bool {
	if !e.Is(args[0], "-->", 2) {
		return e.Unify(args[1], args[0])
	}
	rule, vars := e.Pattern(args[0])
	held := e.Meter().Held()
	clause, err := edinburgh.TranslateRule(e.Meter(), edinburgh.Sentence{Term: rule, Vars: vars})
	e.Meter().ReleaseTo(held)
	e.raiseGrammarError(err)
	// Importing the rule too ties the clause's variables to those of the argument.
	both := e.Import(term.NewFn("-", rule, clause.Term))
	return e.Unify(e.Arg(both, 0), args[0]) && e.Unify(args[1], e.Arg(both, 1))
}
