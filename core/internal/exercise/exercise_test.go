package exercise

import (
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
)

func newJudge(system check.System, program string) Judge {
	m, report := budget.New(0, 0, nil), &syntax.Report{}
	file := check.Prepare(m, syntax.Parse(program, syntax.Limits{}, report), nil, system, report)
	return Judge{File: file, System: system, Meter: m}
}

// verdict is "" for the same meaning, or an example with + if only the attempt has it and - if the attempt lacks it.
func verdict(d *Difference, err error) string {
	switch {
	case err != nil:
		return err.Error()
	case d == nil:
		return ""
	case d.Extra:
		return "+ " + d.Example
	}
	return "- " + d.Example
}

func TestAnswersAreComparedByMeaning(t *testing.T) {
	for _, c := range []struct {
		system               check.System
		right, attempt, want string
	}{
		{check.Horn, "X = [a|Y]", "[a|Y] = X", ""},
		{check.Horn, "X = f(_A), Y = _A", "X = f(Y) ; X = f(a), Y = a", ""},
		{check.Horn, "X = a ; X = b", "X = a", "- X = b"},
		{check.Horn, "X = f(Y)", "X = f(_)", "+ X = f(_A)"},
		{check.Horn, "X = (a is b)", "X = (a = b)", "+ X = (a = b)"},
		{check.Horn, "X = a", "Z = a", "The query has no variable `Z`"},
		{check.HH, "X >= 1, Y = 2", "not X < 1, 2 * Y = 4", ""},
		{check.HH, "X >= 1, Y = 2", "X > 1, Y = 2", "- X = 1, Y = 2"},
		{check.DB, "X = 1, Y = 1", "X = Y, Y in 1..2", "+ X = 2, Y = 2"},
		{check.GCLP, "X = [1|Y], Y = [0|X] ; X = a", "X = a ; Y=[0|X], X=[1|Y]", ""},
		{check.GCLP, "X = [1|X]", "false", "- X = [1|X]"},
		{check.GCLP, "X = [1|X]", "X = [2|X]", "An infinite tree"},
		{check.GCLP, "X = 0", "X = 2 * X", ""},
		{check.DB, "X = 1", "p(X, Y)", "Write constraints only"},
	} {
		got := verdict(newJudge(c.system, "p(1, 2).").Answers("p(X, Y)", []string{c.right}, []string{c.attempt}))
		if !strings.HasPrefix(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s against %s: got %q, want %q", c.attempt, c.right, got, c.want)
		}
	}
}

func TestFactsAreComparedByMeaning(t *testing.T) {
	for _, c := range []struct {
		system               check.System
		right, attempt, want string
	}{
		{check.Horn, "p(X, X).\nq(a).", "{q(a), p(Y, Y)}", ""},
		{check.Horn, "p(X, X)", "p(X, Y)", "+ p(X, Y)"},
		{check.Horn, "q(a)", "none", "- q(a)"},
		{check.Linear, "a(X) | b(X) | b(Y)", "b(U) | b(V) | a(V)", ""},
		{check.Linear, "a | a | b", "a | b | b", "+ a | b | b"},
		{check.DB, "q(X) :- X in 1..2", "q(1). q(2).", ""},
		{check.DB, "q(X) :- X >= 1", "q(X) :- X > 1", "- q(1)"},
	} {
		j := newJudge(c.system, "")
		right, _ := j.ReadFacts(c.right)
		attempt, err := j.ReadFacts(c.attempt)
		if err != nil {
			t.Fatal(err)
		}
		if got := verdict(j.Facts(right, attempt)); got != c.want {
			t.Errorf("%s against %s: got %q, want %q", c.attempt, c.right, got, c.want)
		}
	}
}
