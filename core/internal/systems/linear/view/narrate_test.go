package view

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/internal/systems/linear/lineartest"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

const paper = "r(Y) o- q(f(Y)).  s(Z) o- forall(X, p(X)) | t(Z).  p(X) | q(X) o- top."

func spelt(d trace.Detail) string {
	var lines []string
	if in := d.Inference; in != nil {
		lines = append(lines, in.Premises[0].Text.Spell(trace.Paper))
	}
	for _, item := range d.Items {
		lines = append(lines, item.Label.Spell(trace.Paper)+": "+item.Lines[0].Spell(trace.Paper)+" ?"+item.Ask)
	}
	return strings.Join(lines, "\n")
}

func contains(t *testing.T, got string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in\n%s", want, got)
		}
	}
}

func TestExample1(t *testing.T) {
	steps, _ := play(load(t, paper, ""), "fixpoint", map[string]string{"rejected": "on"})
	contains(t, spelt(steps.Events[2].Detail()), "⊩ q(f(Y)) ▷ p(X′) ; {X′/f(Y)}")
	contains(t, steps.Events[3].Says().Spell(trace.Paper), "would give s(Z) ⅋ q(c₁), but the new constant c₁ may not leave")
}

func TestAFactPointsAtItsOrigin(t *testing.T) {
	steps, _ := play(load(t, paper, ""), "fixpoint", nil)
	entries := steps.Picture.(*trace.Table).Entries
	if len(entries[0].From) > 0 || !slices.Equal(entries[1].From, entries[:1]) {
		t.Errorf("the origins are %v and %v", entries[0].From, entries[1].From)
	}
}

func TestTokensFollowTheArcsOfTheNet(t *testing.T) {
	steps, _ := play(load(t, "a | a o- b.  b | c o- top.", "a | a | a | c"), "net", nil)
	net := steps.Picture.(*trace.Net)
	got := fmt.Sprint(net.Transitions[0].Takes, net.Transitions[0].Gives)
	for _, marking := range net.Markings {
		got += fmt.Sprint(" ", marking.Tokens)
	}
	if want := "[{0 2}] [{1 1}] [{0 3} {2 1}] [{0 1} {1 1} {2 1}] [{0 1}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOnlyAFinishedProofIsShownAsChecked(t *testing.T) {
	steps, _ := play(load(t, "a o- b.  a o- c.  c o- top.", "a"), "proof", nil)
	attempts := steps.Picture.(*trace.Proof).Attempts
	if first := slices.IndexFunc(attempts, func(a *trace.Attempt) bool { return a.Checked }); first != len(attempts)-1 {
		t.Errorf("attempt %d of %d is the first that is checked", first, len(attempts))
	}
}

func TestAFormulaShowsTheScopeOfItsQuantifiers(t *testing.T) {
	p := load(t, "a o- forall([X, Y], p(X) | forall(Z, q(Z)) | bot) | top.", "")
	if got := (printer{p}).clauseText(p.Clauses[0]).Spell(trace.Paper); got != "a ∘− ∀X ∀Y (p(X) ⅋ ∀Z q(Z) ⅋ ⊥) ⅋ ⊤" {
		t.Errorf("got %s", got)
	}
}

func TestWhyNot(t *testing.T) {
	steps, _ := play(load(t, paper+" u | u o- v(W).", ""), "fixpoint", nil)
	for _, c := range []struct {
		asked string
		step  int
		want  string
	}{
		{"p(f(a)) | r(a) | other", 2, "instance of the fact r(Y) ⅋ p(f(Y))"},
		{"p(f(a)) | r(a)", 1, "Clause 1: It rewrites this to what p(X) ⅋ q(X) covers"},
		{"p(a) | q(a)", 0, "Clause 3: It rewrites this to ⊤"},
		{"p(b) | r(a)", 2, "which no fact covers. ?q(f(a)) | p(b)"},
		{"s(a)", 2, "?p(C) | t(a)"},
		{"p(A) | q(B)", 2, "would give a value to B, which is universal"},
		{"p(a) | q(b)", 2, "no atom is left to match q(X)"},
		{"u", 2, "of which u is missing"},
		{"u | u", 2, "for any values that the clause may choose"},
		{"a | top", 0, "needs no fact"},
		{"p(a), q(a)", 2, "Not a multiset"},
		{"X | 3", 2, "Not a multiset"},
		{"forall(a, b)", 2, "Not a multiset"},
		{"p(", 2, "Not read"},
	} {
		contains(t, spelt(steps.Picture.(*trace.Table).WhyNot(c.asked, c.step)), c.want)
	}
}

func lastMoves(p *linear.Program, choices string) ([]trace.Move, *trace.Trace, budget.Limit) {
	steps, limit := play(p, "proof", map[string]string{"hand": "on", "choices": choices})
	return steps.Events[steps.Last()].Moves(), steps, limit
}

func TestRefusalsGiveTheirReasons(t *testing.T) {
	p := load(t, "s o- forall(X, e(X, Z)).  e(X, X) o- top.", "s")
	for choices, want := range map[string][]string{
		"":    {"Its head e(X, X) matches no atom.", "The goal has no proof"},
		"0":   {"Take ∀X e(X, Z₁) apart first.", "Undo to ;"},
		"0.0": {"would put the constant c₁ into a term that was chosen before", "Undo to 0;", "No proof goes on from here. Undo"},
	} {
		moves, _, limit := lastMoves(p, choices)
		got := string(limit)
		for _, m := range moves {
			got += "\n" + m.Label.Spell(trace.Paper) + " to " + m.Inputs["choices"] + ";"
			for _, text := range []trace.Text{m.Refusal, m.Hint} {
				if text != nil {
					got += text.Spell(trace.Paper)
				}
			}
		}
		contains(t, got, append(want, "choice\n")...)
	}
}

func TestHintsLeadToAProof(t *testing.T) {
	proved := 0
	seeded.Check(t, func(t *rapid.T) {
		p := load(t, lineartest.RandomProgram(t), lineartest.RandomAtoms(t, 3, 5, "k k U f(k)"))
		prover := p.NewProver(p.Query)
		if (&linear.Search{Prover: prover, MaxDepth: 3}).Run(prover.Decompose(prover.Root())) == nil {
			return
		}
		choices := ""
		for range 20 {
			moves, steps, limit := lastMoves(p, choices)
			if limit == "" && len(steps.Answers) == 1 {
				proved++
				return
			}
			i := slices.IndexFunc(moves, func(m trace.Move) bool { return m.Hint != nil })
			if limit != budget.Choice || i < 0 || moves[i].Undo || moves[i].Refusal != nil {
				t.Fatalf("after %q: limit %q, hint %d", choices, limit, i)
			}
			choices = moves[i].Inputs["choices"]
		}
		t.Fatal("the hints go on for ever:", choices)
	})
	if proved < 15 {
		t.Errorf("only %d goals were provable", proved)
	}
}
