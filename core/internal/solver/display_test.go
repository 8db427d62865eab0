package solver_test

import (
	"testing"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

func TestFormulasPrintAsTheyWereBuilt(t *testing.T) {
	for plain, paper := range map[string]string{
		`forall(X, (X > 1 => exists([Y, Z], (Y \= Z, 2 * X**2 =< Y ; Y < 0))))`: "∀X (X > 1 ⇒ ∃Y, Z ((Y ≠ Z ∧ 2·X² ≤ Y) ∨ Y < 0))",
		"not (X = a, Y = b), not X in [a, b], Z in -2..2":                       "¬(X = a ∧ Y = b) ∧ X ∉ {a, b} ∧ Z ∈ −2..2",
		"(X > 0 => Y > 0) => (X + 1)**(-1) < 0":                                 "(X > 0 ⇒ Y > 0) ⇒ (X + 1)^−1 < 0",
	} {
		text := solver.Text(read(t, "", plain).formula)
		if got := text.Spell(trace.Paper); got != paper {
			t.Errorf("got %s, want %s", got, paper)
		}
		if again := solver.Text(read(t, "", text.Spell(trace.Plain)).formula).Spell(trace.Paper); again != paper {
			t.Errorf("%s reads back as %s", plain, again)
		}
	}
}

func TestFacts(t *testing.T) {
	for query, want := range map[string]string{
		"X = mad, Y = par, T >= 1.5":                 "p(mad, par, T) :- T >= 1.5",
		"X = [1|_], Y = Z":                           "p([1|_A], Y, Y)",
		"X > 0, Y = X + 1, Z = a":                    "p(X, Y, a) :- Y = X + 1, X > 0",
		"exists(T, (X = f(T), T > 1)), Y = Y, T = T": "p(f(T1), Y, T) :- T1 > 1",
		"not X = f(_), Y = 1, Z = Z":                 `p(X, 1, Z) :- forall(_A, X \= f(_A))`,
	} {
		q := read(t, "", query)
		if got := solver.Fact(term.NewFn("p", q.vars[0], q.vars[1], q.vars[2]), q.Project(q.formula, q.vars)).Spell(trace.Plain); got != want {
			t.Errorf("%s: got %s, want %s", query, got, want)
		}
	}
}

func TestDecimals(t *testing.T) {
	for query, want := range map[string]string{
		"X > 0.5, X**2 =< 24/25":     "0.5 < X ≤ 0.979796…",
		"X * X = 2, Y**3 > 2, Z > 0": "X = −1.41421… ∨ X = 1.41421…, Y > 1.25992…",
		"X > 0, 10**20 * X**2 < 2":   "0 < X < 1.41421e−10…",
		"X * X < 4":                  "",
		"X * X + Y * Y < 2":          "",
	} {
		q := read(t, "", query)
		got := ""
		if text := q.Decimals(q.Simplify(q.formula)); text != nil {
			got = text.Spell(trace.Paper)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", query, got, want)
		}
	}
}

func TestCutAlongAVerticalLine(t *testing.T) {
	q := read(t, "", "X**2 + Y**2 =< 25, not X**2 + Y**2 =< 10 ; Y = 2 * X + 1")
	end := func(e *solver.End, open, closed string) string {
		if e.Closed {
			return closed
		}
		return open
	}
	got := ""
	for _, i := range q.Cut(solver.At(q.formula, term.Binding{Var: q.vars[0], Value: num(3, 1)}), q.vars[1]) {
		got += end(i.Low, "(", "[") + i.Low.Value.RatString() + " " + i.High.Value.RatString() + end(i.High, ")", "]")
	}
	if want := "[-4 -1)(1 4][7 7]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSamples(t *testing.T) {
	for query, want := range map[string]bool{
		"0 < X, X < Y, Y < 0.001":                            true,
		"X**2 + Y**2 = 25, X > 0, Y > X, X in 1..5":          true,
		"X * Y > 1, X + Y < 2.1, X > 0":                      true,
		`X \= other1, X \= Y, Z = f(X, T), T * T = 4, T < 0`: true,
		"X * X = 2": false,
		"X < X":     false,
	} {
		q := read(t, "", query)
		point, found := q.Sample(q.formula, q.vars)
		if found != want || found && !q.Holds(q.formula, point...) {
			t.Errorf("%s: found is %v, at %s", query, found, solver.Text(solver.At(solver.True, point...)).Spell(trace.Plain))
		}
	}
}

func TestRenamingAndSubstitution(t *testing.T) {
	q := read(t, "", "X > Y, exists(Z, (X < Z, Z < W))")
	renaming := q.Renaming()
	renaming.Set(q.vars[1], num(2, 1))
	if got := solver.Text(renaming.Formula(q.formula)).Spell(trace.Paper); got != "X₁ > 2 ∧ ∃Z₁ (X₁ < Z₁ ∧ Z₁ < W₁)" {
		t.Errorf("renamed: %s", got)
	}
	z := q.formula.Parts[1].Vars[0]
	if got := plain(q.Simplify(q.Substitution(term.Binding{Var: q.vars[2], Value: z}).Formula(q.formula))); got != "X > Y, X < Z" {
		t.Errorf("a value was captured: %s", got)
	}
}

func TestValuesCanBeReadOff(t *testing.T) {
	q := read(t, "", "X >= 2, X =< 2, Y = f(X + 1), Z > X, W = Z * X")
	got := solver.Text(solver.At(solver.True, solver.Fixed(q.Simplify(q.formula))...)).Spell(trace.Plain)
	if want := "exists([X, Y], (X = 2, Y = f(3)))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	q = read(t, "", "W = Z * X, X = 2, Z = X + 1")
	store := q.NewStore()
	if !store.Add(q.formula) || !term.Variant(newGenerator(0).meter, store.Resolve(plus(q.vars[0], num(1, 1))), num(7, 1)) {
		t.Error("W + 1 must resolve to 7")
	}
	if !store.Entails(solver.Compare(q.vars[0], solver.OpGreater, q.vars[1])) || store.Allows(solver.Equal(q.vars[0], q.vars[1])) {
		t.Error("W must exceed Z")
	}
}
