package builtin_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/prolog/builtin"
	"fixlab/core/internal/systems/prolog/library"
	"fixlab/core/internal/systems/prolog/prologtest"
	"fixlab/core/internal/term"
)

func quoted(name string) string { return "'" + strings.ReplaceAll(name, `\`, `\\`) + "'" }

// swiplSays returns for each predicate whether a goal holds of it in SWI-Prolog. The goal finds its head in H.
func swiplSays(t *testing.T, goal string, ids []builtin.Indicator) []bool {
	t.Helper()
	var list []string
	for _, id := range ids {
		list = append(list, fmt.Sprintf("(%s)/%d", quoted(id.Name), id.Arity))
	}
	each := fmt.Sprintf("forall((member(N/A, [%s]), functor(H, N, A)), ((%s) -> write(y) ; write(n)))", strings.Join(list, ", "), goal)
	transcript := prologtest.Swipl(t, []prologtest.Case{{Goal: each}})[0]
	_, letters, _ := strings.Cut(strings.TrimSuffix(transcript, "\"\n"), "output \"")
	if len(letters) != len(ids) {
		t.Fatalf("%d answers for %d predicates: %s", len(letters), len(ids), transcript)
	}
	says := make([]bool, len(ids))
	for i := range ids {
		says[i] = letters[i] == 'y'
	}
	return says
}

func TestAProgramMayDefineWhatSwiplLetsItDefine(t *testing.T) {
	ids := slices.DeleteFunc(slices.Concat(builtin.Names(), builtin.RefusedNames()), func(id builtin.Indicator) bool {
		return id.Name == ":" || id.Name == "[|]" // a clause for these is read as something else
	})
	refused := swiplSays(t, "catch((assertz(scratch:H), fail), error(permission_error(_, _, _), _), true)", ids)
	for i, id := range ids {
		if builtin.Protected(id.Name, id.Arity) != refused[i] {
			t.Errorf("%v: swipl refuses a clause: %t", id, refused[i])
		}
	}
}

func TestAllThatSwiplProtectsIsKnown(t *testing.T) {
	listing := "forall((predicate_property(system:H, iso), functor(H, N, A)), format('~w ~w ', [N, A]))"
	transcript := prologtest.Swipl(t, []prologtest.Case{{Goal: listing}})[0]
	_, written, _ := strings.Cut(strings.TrimSuffix(transcript, "\"\n"), "output \"")
	words := strings.Fields(strings.ReplaceAll(written, `\\`, `\`))
	if len(words) < 200 {
		t.Fatal(transcript)
	}
	for pair := range slices.Chunk(words, 2) {
		name, arity := pair[0], int(pair[1][0]-'0')
		if !builtin.Protected(name, arity) || builtin.Classify(name, arity) == builtin.Unknown {
			t.Errorf("%s/%d is not protected, or is unknown", name, arity)
		}
	}
}

func TestBuiltInsAreThoseOfSwipl(t *testing.T) {
	ids := slices.DeleteFunc(builtin.Names(), func(id builtin.Indicator) bool { return slices.Contains([]string{":", "|", "$append"}, id.Name) })
	inSystem := swiplSays(t, "current_predicate(system:N/A), predicate_property(system:H, built_in)", ids)
	for i, id := range ids {
		goal := fmt.Sprintf("functor(H, %s, %d), predicate_property(H, built_in)", quoted(id.Name), id.Arity)
		if got := prologtest.Run(prologtest.Case{Goal: goal}); strings.HasPrefix(got, "solution") != inSystem[i] {
			t.Errorf("%v: built in for swipl: %t", id, inSystem[i])
		}
	}
}

// mentioned adds the name and arity of each atom and compound in a term.
func mentioned(t term.Term, found map[builtin.Indicator]bool) {
	if f, ok := t.(*term.Fn); ok {
		found[builtin.Indicator{Name: f.Name, Arity: len(f.Args)}] = true
		for _, arg := range f.Args {
			mentioned(arg, found)
		}
	}
}

func TestEachPredicateHasACase(t *testing.T) {
	found := map[builtin.Indicator]bool{}
	goals := slices.Concat(slices.Collect(maps.Keys(unjudged)), slices.Collect(maps.Keys(refusals)))
	for _, shape := range shapes {
		goals = append(goals, strings.ReplaceAll(shape, "#", ""))
	}
	for _, path := range judgedFiles(t) {
		for _, c := range prologtest.ReadCases(t, path) {
			goals = append(goals, c.Goal)
		}
	}
	for _, goal := range goals {
		sentence, _ := edinburgh.ReadQuery(goal, edinburgh.NewSyntax(), syntax.Limits{Nesting: 100, Bits: 1000}, new(syntax.Report))
		mentioned(sentence.Term, found)
	}
	for _, id := range builtin.NamesOfTermsAndClauses() {
		// A case may give the name alone, for call/N to complete.
		if !found[id] && (id.Arity > 2 || !found[builtin.Indicator{Name: id.Name}]) && id.Name != ">>" && id.Name != "/" {
			t.Errorf("no case has %s/%d", id.Name, id.Arity)
		}
	}
}

// unjudged has the transcripts of goals that SWI-Prolog cannot be given in a batch, or where fixlab has a limit.
var unjudged = map[string]string{
	"halt":                    "halted",
	"catch(halt(1), _, true)": "halted",
	"halt(a)":                 "thrown type_error(integer,a)",
	"trace, debug, spy(p/1), nospy(p/1), leash(-all), visible(+all), debug(topic)":   "solution [] = []",
	"consult(a), [a, b], reconsult(a), include(a), load_files(a), load_files(a, [])": "solution [] = []",
	"module(m, []), meta_predicate(p(0)), public(p/1), mode(p(+))":                   "solution [] = []",
	"discontiguous(p/1), multifile(q/1), (p(_) ; q(_))":                              "",
	"length(L, 1000000000)":              "limit " + string(budget.Memory),
	"length(L, 10000000000000000000000)": "limit " + string(budget.Memory),
	"functor(T, f, 1000000000)":          "limit " + string(budget.Memory),
	"findall(f(X), repeat, L)":           "limit " + string(budget.Memory),
	"repeat, assertz(p(1)), fail":        "limit " + string(budget.Memory),
}

var refusals = map[string]string{
	"catch(open(f, read, _), _, true)":      "refused open/3 files",
	`\+ read(_)`:                            "refused read/1 input",
	"shell(ls)":                             "refused shell/1 shell",
	"get_time(_)":                           "refused get_time/1 clock",
	"thread_create(true, _, [])":            "refused thread_create/3 threads",
	"freeze(_, true)":                       "refused freeze/2 coroutines",
	"setarg(1, f(a), b)":                    "refused setarg/3 assignment",
	"all_different([])":                     "refused all_different/1 library",
	"compound_name_arity(_, f, 0)":          "refused compound_name_arity/3 unsupported",
	"predicate_property(p, tabled)":         "refused predicate_property/2 unsupported",
	"digits(_, [], _)":                      "thrown existence_error(procedure,digits/3)",
	"use_module(library(clpfd)), label([])": "refused label/1 library",
}

const smallLimit = 4 << 20

func TestWhatARunCannotDo(t *testing.T) {
	for _, table := range []map[string]string{unjudged, refusals} {
		for goal, want := range table {
			if got := strings.TrimSpace(prologtest.RunWithin(prologtest.Case{Goal: goal}, smallLimit)); got != want {
				t.Errorf("%s: got %q, want %q", goal, got, want)
			}
		}
	}
}

// Each loop would pass the limit on memory if a turn kept what it had used.
func TestCollectingGivesItsMemoryBack(t *testing.T) {
	for _, turn := range []string{
		"findall(L, true, _)",
		"once(bagof(L, member(_, [a, b]), _))",
		"aggregate_all(r(bag(L), max(1, L)), true, _)",
		"catch(findall(L, (true ; throw(a)), _), a, true)",
		"nb_setval(key, L)",
		"assertz(p(L)), retractall(p(_))",
	} {
		goal := `\+ \+ (length(L, 200), forall(between(1, 1500, _), (` + turn + ")))"
		if got := prologtest.RunWithin(prologtest.Case{Goal: goal}, smallLimit); !strings.HasPrefix(got, "solution") {
			t.Errorf("%s: %s", turn, got)
		}
	}
}

// The library's scope holds for a goal that stands in a body, but not for one that is given to a meta-predicate.
// So such a goal must be one that no program can redefine.
func TestTheLibraryCallsOnlyItsOwn(t *testing.T) {
	for p := range library.All() {
		if len(p.Clauses) == 0 || builtin.IsWrittenInGo(p.Name, p.Arity) {
			t.Errorf("%s/%d has no clauses, or is defined twice", p.Name, p.Arity)
		}
		for _, c := range p.Clauses {
			checkCalls(t, c.Body, true)
		}
	}
}

func checkCalls(t *testing.T, body term.Term, scoped bool) {
	t.Helper()
	goal, ok := body.(*term.Fn)
	if !ok {
		return
	}
	name, arity := goal.Name, len(goal.Args)
	switch name {
	case ",", ";", "->", `\+`:
		for _, arg := range goal.Args {
			checkCalls(t, arg, scoped)
		}
	case "once", "call", "catch":
		checkCalls(t, goal.Args[0], false)
	case "findall", "bagof", "setof":
		checkCalls(t, goal.Args[1], false)
	default:
		known := builtin.IsWrittenInGo(name, arity) || library.Lookup(name, arity) != nil
		if !builtin.Protected(name, arity) && (!scoped || !known) {
			t.Errorf("the library calls %s/%d, which is not its own", name, arity)
		}
	}
}
