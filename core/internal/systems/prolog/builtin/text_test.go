package builtin_test

import (
	"strings"
	"testing"

	"fixlab/core/internal/systems/prolog/prologtest"
)

// These tests are of what SWI-Prolog cannot judge: limits, refusals, chance, and where fixlab differs on purpose.

const littleMemory = 2 << 20

const growing = `
double(Make, Text) :- call(Make, Text, Longer), double(Make, Longer).
by_atom(T, L) :- atom_concat(T, T, L).
by_string(T, L) :- string_concat(T, T, L).
by_list(T, L) :- atomic_list_concat([T, T, T], T, L).
by_format(T, L) :- format(string(L), "~w~w", [T, T]).
by_capture(T, L) :- with_output_to(atom(L), (write(T), write(T))).
tower(0, Leaf, Leaf) :- !.
tower(N, Leaf, f(T, T)) :- M is N - 1, tower(M, Leaf, T).
huge(T) :- format(atom(Leaf), "~*c", [2000, 0'x]), tower(60, Leaf, T).
`

func TestHugeTextsStopAtTheLimitOnMemory(t *testing.T) {
	for _, goal := range []string{
		"double(by_atom, a)", "double(by_string, a)", "double(by_list, a)", "double(by_format, a)", "double(by_capture, a)",
		"tab(1000000000)", "tab(10 ** 30)", `format("~*c", [1000000000000, 97])`, `format("~99999999999999999999n")`,
		`format("~t~1000000000|")`, `format("~1000000000f", [1.5])`, `format("~1000000000d", [1])`, "writef('%999999999r', [a])",
		"huge(T), term_to_atom(T, A)", `huge(T), format("~t~w", [T])`, "huge(T), with_output_to(atom(_), print(T))",
		"randseq(1000000000, 2000000000, L)", "catch(tab(1000000000), _, true)",
	} {
		if got := prologtest.RunWithin(prologtest.Case{Program: growing, Goal: goal}, littleMemory); got != "limit memory\n" {
			t.Errorf("%s: %.80q", goal, got)
		}
	}
}

func TestEndlessOutputStopsAtTheLimitOnMemory(t *testing.T) {
	got := prologtest.RunWithin(prologtest.Case{Program: growing, Goal: "huge(T), write(T)"}, littleMemory)
	if !strings.HasPrefix(got, "limit memory\noutput \"f(f(f(") {
		t.Errorf("got %.80q", got)
	}
}

func TestCapturedTextIsReleased(t *testing.T) {
	const goal = `format(atom(_A), "~*c", [5000, 97]), \+ (between(1, 300, _), (
		format(atom(_), "~t~w", [_A]) ; catch(format(atom(_), "~w~t~w~d", [_A, _A, a]), _, true)
		; with_output_to(atom(_), (write(_A), fail)) ; catch(with_output_to(atom(_), (write(_A), throw(x))), x, true)
	), fail), fail`
	if got := prologtest.RunWithin(prologtest.Case{Goal: goal}, littleMemory); got != "" {
		t.Errorf("got %.80q", got)
	}
}

func TestTextAndArithmeticBeyondTheJudge(t *testing.T) {
	for goal, want := range map[string]string{
		"catch(X is 9 ** (9 ** 9), _, true)":                           "limit number",
		"catch(X is cputime, _, true)":                                 "refused cputime/0 clock",
		"X is realtime":                                                "refused realtime/0 clock",
		"X is 1 rdiv 3":                                                "refused rdiv/2 unsupported",
		"X is rationalize(0.25)":                                       "refused rationalize/1 unsupported",
		"set_prolog_flag(prefer_rationals, true)":                      "refused set_prolog_flag/2 unsupported",
		"set_prolog_flag(unknown, fail), read(X)":                      "refused read/1 input",
		"X is log2(8) + log(2, 8) + trunc(1.5)":                        "solution [X] = [7.0]",
		"X is succ(1) + plus(1, 2)":                                    "solution [X] = [5]",
		`text_concat(a, "b", X), text_concat(a, b, Y)`:                 `solution [X,Y] = ["ab",ab]`,
		"atom_codes(X, [0xD800])":                                      "thrown representation_error(character_code)",
		"write(user_error, a), current_output(S)":                      "solution [S] = [user_output]\noutput \"a\"",
		"with_output_to(atom(A), (write(a), writeln(user_output, b)))": "solution [A] = [a]\noutput \"b\\n\"",
		`assertz((portray(s(_)) :- write(x))), print(f(s(1), 'A', [s(2)])), format("~t~p~16|", [s(3)])`: "solution [] = []\noutput \"f(x,'A',[x])   x\"",
		"set_prolog_flag(mine, f(1)), set_prolog_flag(mine, 2), current_prolog_flag(mine, X)":           "solution [X] = [2]",
		"set_prolog_flag(occurs_check, false), current_prolog_flag(occurs_check, X)":                    "solution [X] = [true]",
		"catch(term_to_atom(_, 'f(a'), error(syntax_error(_), _), true)":                                "solution [] = []",
	} {
		if got := prologtest.Run(prologtest.Case{Goal: goal}); got != want+"\n" {
			t.Errorf("%s: got %q, want %q", goal, got, want)
		}
	}
}

func TestChanceReachesEveryOutcomeAndNoOther(t *testing.T) {
	for goal, want := range map[string]string{
		"X is random(3)":                                    "[0,1,2]",
		"X is random(3 << 100) >> 100":                      "[0,1,2]",
		"X is floor(2 * random_float)":                      "[0,1]",
		"random(F), X is floor(2 * F)":                      "[0,1]",
		"random(-1, 2, X)":                                  "[-1,0,1]",
		"random(1.0, 3, F), X is floor(F)":                  "[1,2]",
		"random_between(1, 3, X)":                           "[1,2,3]",
		"random_member(X, [a, b])":                          "[a,b]",
		"random_select(E, [a, b], R), X = E - R":            "[a-[b],b-[a]]",
		"random_select(a, X, [b])":                          "[[a,b],[b,a]]",
		"random_permutation([1, 2, 3], X)":                  "[[1,2,3],[1,3,2],[2,1,3],[2,3,1],[3,1,2],[3,2,1]]",
		"randseq(2, 3, X)":                                  "[[1,2],[1,3],[2,1],[2,3],[3,1],[3,2]]",
		"randset(2, 3, X)":                                  "[[1,2],[1,3],[2,3]]",
		"(maybe, maybe(0.5), maybe(1, 2) -> X = y ; X = n)": "[n,y]",
		"set_random(seed(7)), random(A), set_random(seed(7)), random(B), X is integer(A / B)": "[1]",
	} {
		c := prologtest.Case{
			Program: "draw(X) :- " + goal + ".",
			Goal:    "findall(_X, (between(1, 200, _), draw(_X)), _Xs), sort(_Xs, _Set), print(_Set), fail",
		}
		if got := prologtest.Run(c); got != `output "`+want+"\"\n" {
			t.Errorf("%s: got %s", goal, got)
		}
	}
}

func TestListing(t *testing.T) {
	const program = `
:- dynamic seen/1, none/0.
:- table path/2, best(_, min).
path(From, To) :- edge(From, Via), ( Via = To ; path(Via, To) ).
best(a, 1).
edge(a, 'B c').
edge(b, "s").
`
	for goal, want := range map[string]string{
		"listing(path)":       `:- table path/2 as variant.\n\npath(From, To) :-\n    edge(From, Via),\n    (   Via=To\n    ;   path(Via, To)\n    ).\n\n`,
		"listing(best/2)":     `% tabled using answer subsumption\nbest(a, 1).\n\n`,
		"listing(edge(a, _))": `edge(a, 'B c').\n\n`,
		"listing([none])":     `:- dynamic none/0.\n\n\n`,
		"assertz((seen(f(X, _)) :- X > 1)), listing(seen)": `:- dynamic seen/1.\n\nseen(f(A, _)) :-\n    A>1.\n\n`,
		"listing(append/3)": `append([], Ys, Ys).\nappend([X|Xs], Ys, [X|Zs]) :-\n    append(Xs, Ys, Zs).\n\n`,
	} {
		if got := prologtest.Run(prologtest.Case{Program: program, Goal: goal + ", fail"}); got != `output "`+want+"\"\n" {
			t.Errorf("%s: got %s", goal, got)
		}
	}
}
