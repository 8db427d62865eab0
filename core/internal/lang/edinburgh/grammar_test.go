package edinburgh

import (
	"testing"

	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

func TestATranslationNamesItsVariablesAndKeepsItsPlaces(t *testing.T) {
	clause, err := TranslateRule(unlimited(), mustRead("s(S, S1) --> [a], np(S), vp(S1)"))
	got := Write(clause.Term, Options{Spaced: true, Var: named}).Spell(trace.Plain)
	if want := "s(S, S1, [a|S2], S0) :- np(S, S2, S3), vp(S1, S3, S0)"; err != nil || got != want {
		t.Fatalf("got %s and %v, want %s", got, err, want)
	}
	for i, v := range clause.Vars {
		if int(v.ID) != i {
			t.Errorf("variable %d has the ID %d", i, v.ID)
		}
	}
	vp := arguments(arguments(clause.Term)[1])[1].(*term.Fn)
	if span := clause.Place(vp); span.Column != 26 || span.EndColumn != 32 {
		t.Errorf("vp is at %v", span)
	}
}

func TestTranslateBody(t *testing.T) {
	fresh := func() *term.Var { return &term.Var{Name: "M"} }
	goal, err := TranslateBody(unlimited(), mustRead("[a], !").Term, term.NewFn("in"), term.NewFn("out"), fresh)
	if got, want := Write(goal, Options{Var: named}).Spell(trace.Plain), "in=[a|M],!,out=M"; err != nil || got != want {
		t.Errorf("got %s and %v, want %s", got, err, want)
	}
	_, err = TranslateBody(unlimited(), mustRead("a, 1").Term, fresh(), fresh(), fresh)
	if want := "`1` cannot be a nonterminal. Terminals go in a list, in the body."; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
