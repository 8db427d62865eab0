package builtin_test

import (
	"strings"
	"testing"

	"fixlab/core/internal/systems/prolog/prologtest"
)

func BenchmarkLibrary(b *testing.B) {
	for _, bench := range []struct{ name, goal string }{
		{"findall", "findall(f(X), between(1, 500000, X), L), length(L, _)"},
		{"count", "aggregate_all(count, between(1, 2000000, _), _)"},
		{"setof", "forall(setof(X, (between(1, 200000, X), K is X mod 1000), _), nonvar(K))"},
		{"msort", "findall(Y, (between(1, 300000, X), Y is X * 7919 mod 100003), L), msort(L, _)"},
		{"predsort", "findall(Y, (between(1, 30000, X), Y is X * 7919 mod 100003), L), predsort(compare, L, _)"},
		{"database", "forall(between(1, 100000, X), assertz(p(X))), forall(between(1, 100000, X), retractall(p(X)))"},
		{"counter", "assertz(c(0)), forall(between(1, 200000, _), (retract(c(N)), M is N + 1, assertz(c(M))))"},
		{"lambda", "numlist(1, 200000, L), maplist([X, Y]>>(Y is X * 2), L, _)"},
		{"foldl", "numlist(1, 500000, L), foldl(plus, L, 0, _), reverse(L, R), sum_list(R, _), last(R, _)"},
		{"permutation", "numlist(1, 9, L), forall(permutation(L, _), true)"},
		{"nth1", "numlist(1, 81, L), forall((between(1, 500, _), between(1, 81, I)), nth1(I, L, _))"},
		{"memberchk", "numlist(1, 3000, L), subtract(L, L, _)"},
		{"assoc", "numlist(1, 30000, L), foldl([K, A, B]>>put_assoc(K, A, K, B), L, t, _)"},
		{"phrase", "forall(between(1, 200000, _), phrase([a], [a]))"},
	} {
		b.Run(bench.name, func(b *testing.B) {
			for b.Loop() {
				got := prologtest.RunWithin(prologtest.Case{Goal: `\+ \+ (` + bench.goal + ")"}, 1<<30)
				if !strings.HasPrefix(got, "solution") {
					b.Fatal(got)
				}
			}
		})
	}
}
