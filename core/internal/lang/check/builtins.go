package check

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"fixlab/core/internal/lang/syntax"
)

// impure lists Prolog's built-ins that have no logical meaning, by what they do.
var impure = []struct{ why, predicates string }{
	{"it changes the program as it runs. To assume a clause, write `Clause => Goal`",
		"assert/1 asserta/1 assertz/1 retract/1 retractall/1 abolish/1 abolish/2 consult/1 nb_setval/2 nb_getval/2 b_setval/2 b_getval/2"},
	{"it reads or writes. Remove it: the answers are shown anyway",
		"write/1 write/2 writeln/1 writeln/2 writeq/1 print/1 display/1 write_canonical/1 write_term/2 nl/0 nl/1 tab/1 " +
			"format/1 format/2 format/3 read/1 read/2 read_term/2 get_char/1 put_char/1 listing/1 trace/0 halt/0 halt/1"},
	{"it depends on the order of the search. Ask the goal itself to see all its answers",
		"findall/3 findall/4 bagof/3 setof/3 aggregate_all/3 once/1 ignore/1 repeat/0 catch/3 throw/1"},
	{"its result depends on the moment when it is called",
		"var/1 nonvar/1 ground/1 atom/1 atomic/1 number/1 integer/1 float/1 compound/1 callable/1 is_list/1 " +
			"copy_term/2 compare/3 @</2 @>/2 @=</2 @>=/2 random/1 random_between/3"},
	{"it takes terms or names apart",
		"functor/3 arg/3 =../2 clause/2 name/2 atom_codes/2 atom_chars/2 atom_length/2 atom_concat/3 number_codes/2 sub_atom/5"},
	{"it runs a term as a goal. Write the goal itself",
		"call/1 call/2 call/3 call/4 call/5 maplist/2 maplist/3 maplist/4 foldl/4 include/3 exclude/3 phrase/2 phrase/3"},
}

// whyImpure is impure by predicate.
var whyImpure = sync.OnceValue(func() map[syntax.Predicate]string {
	reasons := map[syntax.Predicate]string{}
	for _, group := range impure {
		for indicator := range strings.FieldsSeq(group.predicates) {
			name, digits, _ := strings.Cut(indicator, "/")
			arity, _ := strconv.Atoi(digits)
			reasons[syntax.Predicate{Name: name, Arity: arity}] = group.why
		}
	}
	return reasons
})

// library holds pure predicates that Prolog systems supply and the five systems do not.
var library = strings.Fields("append/3 member/2 length/2 reverse/2 select/3 permutation/2 last/2 nth0/3 nth1/3 between/3 sort/2 msort/2")

func listed(list []string, p syntax.Predicate) bool {
	return slices.Contains(list, p.Name+"/"+strconv.Itoa(p.Arity))
}

// builtIn refuses a call that would quietly fail here but does something in Prolog.
func (c *checker) builtIn(call *syntax.Node) {
	p := call.Predicate()
	_, infix := syntax.Infix[p.Name]
	switch {
	case c.defined[p] || c.declared[p]:
		return
	case call.Is("!", 0):
		c.UsesProlog = true
		c.report.Errorf(call.Span, "The cut (`!`) has no logical meaning, so only the prolog system has it.").
			Advise("Remove it, or make the clauses exclude one another.")
		return
	case call.Is("->", 2) || call.Is("*->", 2):
		c.UsesProlog = true
		c.report.Errorf(place(call), "If-then-else (`->`) hides a cut, so only the prolog system has it.").
			Advise("Write `(If, Then ; not If, Else)`, or `=>` for an implication.")
		return
	case infix && strings.HasPrefix(p.Name, "#"):
		c.report.Errorf(place(call), "Write `%s` without the `#`, and give each variable its range, as in `X in 1..9`.", p.Name)
		return
	case p.Name == "not" && p.Arity > 1:
		c.report.Errorf(call.Span, "`not` takes one goal.").
			Advise("To negate a conjunction, put a space before the bracket: `not (A, B)`.")
		return
	case (p.Name == "forall" || p.Name == "exists") && p.Arity > 2:
		c.report.Errorf(call.Span, "`%s` takes the variables and one goal.", p.Name).
			Advise("Put a conjunction in brackets: `%s([X, Y], (A, B))`.", p.Name)
		return
	}
	if why := whyImpure()[p]; why != "" {
		c.UsesProlog = true
		c.report.Errorf(place(call), "Prolog's `%s/%d` is not pure logic, so only the prolog system has it: %s.", p.Name, p.Arity, why)
		return
	}
	if infix && call.Op != "" {
		c.report.Errorf(place(call), "`%s` builds a term, which cannot be a goal.", call.Op).
			Advise("Is a comparison missing?")
	}
}
