package notation_test

import (
	"maps"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

var limits = syntax.Limits{Nesting: 200, Bits: 1000}

// roundTrip prints a term as an argument and reads it back.
func roundTrip(t term.Term) (text string, same bool) {
	text = notation.Fact(term.NewFn("p", t)).Spell(trace.Plain)
	n := syntax.ParseQuery(text, syntax.Limits{}, &syntax.Report{})
	return text, n != nil && term.Variant(budget.New(0, 0, nil), term.NewFn("p", t), new(syntax.Scope).Term(n))
}

func terms(depth int) *rapid.Generator[term.Term] {
	names := rapid.OneOf(
		rapid.SampledFrom(slices.Sorted(maps.Keys(syntax.Infix))),
		rapid.SampledFrom([]string{"-", "-", "**", "not", "o", "is", "[]", "[|]", "[|]", "{}", "f", "A", "it's", "’", "e\u0301", "", "table"}),
		rapid.String(),
	)
	return rapid.Custom(func(t *rapid.T) term.Term {
		switch rapid.IntRange(0, 5).Draw(t, "kind") {
		case 0:
			id := rapid.Int32Range(0, 3).Draw(t, "id")
			return &term.Var{ID: id, Name: []string{"X", "X", "_A", "X1"}[id]}
		case 1:
			return term.NewNum(big.NewRat(rapid.Int64Range(-20, 20).Draw(t, "n"), rapid.SampledFrom([]int64{1, 1, 8}).Draw(t, "d")))
		}
		var args []term.Term
		if depth > 0 {
			for range rapid.SampledFrom([]int{2, 2, 1, 0, 3}).Draw(t, "arity") {
				args = append(args, terms(depth-1).Draw(t, "arg"))
			}
		}
		return term.NewFn(names.Draw(t, "name"), args...)
	})
}

func TestPrintingThenParsingGivesTheSameTerm(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		for range 20 {
			if text, same := roundTrip(terms(3).Draw(t, "term")); !same {
				t.Fatalf("%s does not read back", text)
			}
		}
	})
}

func TestOperatorsBindAsDocumented(t *testing.T) {
	for typed, want := range map[string]string{
		"a ← b ∧ c ∨ d ⇒ e":      ":-(a,=>(;(,(b,c),d),e))",
		"a ⅋ b ∘− ∀X c(X) ⅋ ⊤":   "o-(|(a,b),|(forall(X,c(X)),top))",
		`\+a=b/\c`:               ",(not(=(a,b)),c)",
		"not (a, b), not(c)":     ",(not(,(a,b)),not(c))",
		"X>=-1, X<-2, X in 1..3": ",(>=(X,-1),,(<(X,-2),in(X,..(1,3))))",
		"1-2-3×4^5^6":            "-(-(1,2),*(3,^(4,^(5,6))))",
		"-2**2 is -(X)**2":       "=(-(**(2,2)),-(**(X,2)))",
		"f(a :- b ; c, d => e)":  "f(:-(a,;(b,c)),=>(d,e))",
		"f(o-1, 0'a, 1.5e2)":     "f(-(o,1),97,150)",
	} {
		var show func(n *syntax.Node) string
		show = func(n *syntax.Node) string {
			if n.Kind == syntax.Number {
				return n.Value.RatString()
			}
			if len(n.Args) == 0 {
				return n.Name
			}
			var args []string
			for _, arg := range n.Args {
				args = append(args, show(arg))
			}
			return n.Name + "(" + strings.Join(args, ",") + ")"
		}
		if n := syntax.ParseQuery(typed, limits, &syntax.Report{}); n == nil || show(n) != want {
			t.Errorf("%s does not read as %s", typed, want)
		}
	}
}

// FuzzParse holds for any bytes: nothing panics, every message has a place, and what is read prints back to itself.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"app([H|T], L, [H|R]) :- app(T, L, R).\n?- app(X, Y, [a]).", "p(X) :- {X > -1.5e3}, \\+ q('a''b', \"s\", 0'a).",
		":- domain(d, 1..6). :- type(p(d)). :- global(G). :- dynamic p/1.", "a ⅋ b ∘− ∀X (c(X) | ⊤). /* x */", "\xff\xfep\x00.\x00",
		"p :- forall([X], (a, X in [b] => exists(Y, not q(X, Y)))).",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		report := &syntax.Report{}
		text := syntax.Decode(data)
		file := syntax.Parse(text, limits, report)
		check.Check(file, syntax.ParseQuery(text, limits, report), "", report)
		for _, d := range report.Diagnostics() {
			if d.Line < 1 || d.Column < 1 || d.EndLine < d.Line || d.Message == "" {
				t.Errorf("no place: %+v", d)
			}
		}
		for _, clause := range file.Clauses {
			if printed, same := roundTrip(new(syntax.Scope).Term(clause)); !same {
				t.Errorf("%s does not read back", printed)
			}
		}
	})
}

func TestALongChainOfVariablesPrintsAsItsEnd(t *testing.T) {
	const links = 40
	s := term.NewStore(budget.New(0, 0, nil))
	var args []term.Term
	for id := range int32(2 * links) {
		v := &term.Var{ID: id, Name: "X"}
		if id >= 2 {
			s.Bind(v, &term.Var{ID: id - 2, Name: "X"})
		}
		args = append(args, v)
	}
	s.Bind(&term.Var{ID: 0}, term.NewFn("a"))
	slices.Reverse(args)
	want := "p(" + strings.Repeat("X, a, ", links-1) + "X, a)"
	if got := notation.Term(s.Subst, term.NewFn("p", args...)).Spell(trace.Plain); got != want {
		t.Errorf("got %s", got)
	}
}

func TestOnlyANumberThatTheUserDidNotWriteIsASubscript(t *testing.T) {
	numbered := (&term.Var{ID: 3, Name: "Z2"}).NamedAfter("Z")
	atom := term.NewFn("p", &term.Var{Name: "T"}, &term.Var{ID: 1, Name: "T"}, &term.Var{ID: 2, Name: "X1"}, numbered)
	answer := notation.Answer(term.Subst{}, []*term.Var{{ID: 4, Name: "A1"}, {ID: 5, Name: "B"}}, []term.Term{numbered, term.NewFn("f", numbered)})
	for _, c := range []struct {
		text         trace.Text
		paper, plain string
	}{
		{notation.Fact(atom), "p(T, T₁, X1, Z₂)", "p(T, T1, X1, Z2)"},
		{notation.Term(term.Subst{}, numbered), "Z₂", "Z2"},
		{answer, "B = f(A1)", "B = f(A1)"},
	} {
		if paper, plain := c.text.Spell(trace.Paper), c.text.Spell(trace.Plain); paper != c.paper || plain != c.plain {
			t.Errorf("got %s and %s, want %s and %s", paper, plain, c.paper, c.plain)
		}
	}
}
