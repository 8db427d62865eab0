package proofcheck

import (
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

func atom(name string, args ...term.Term) Formula { return Formula{Term: term.NewFn(name, args...)} }

// The program is  s ∘− ∀x (e(x, Z) ⅋ ⊥)  and  e(X, Y) ∘− ⊤, and the goal is s.
func TestOnlyAProofPasses(t *testing.T) {
	v0, v1, x, c := &term.Var{ID: 0}, &term.Var{ID: 1}, &term.Var{ID: 100}, &term.Var{ID: 7}
	k, top, bot := term.NewFn("k"), Formula{Kind: Top}, Formula{Kind: Bot}
	pair := func(a, b term.Term) Formula { return Formula{Kind: Par, Parts: []Formula{atom("e", a, b), bot}} }
	all := func(z term.Term) Formula { return Formula{Kind: Forall, Term: x, Parts: []Formula{pair(x, z)}} }
	program := []Clause{
		{Vars: []*term.Var{v0}, Head: []Formula{atom("s")}, Body: all(v0)},
		{Vars: []*term.Var{v0, v1}, Head: []Formula{atom("e", v0, v1)}, Body: top},
	}
	proof := func(z term.Term) []Step {
		return []Step{
			{Sequent: []Formula{atom("s")}, Clause: 1, Theta: []term.Term{z}},
			{Sequent: []Formula{all(z)}, Constant: c},
			{Sequent: []Formula{pair(c, z)}},
			{Sequent: []Formula{atom("e", c, z), bot}, Principal: 1},
			{Sequent: []Formula{atom("e", c, z)}, Clause: 2, Theta: []term.Term{c, z}},
			{Sequent: []Formula{top}},
		}
	}
	changed := func(change func(steps []Step)) []Step {
		steps := proof(k)
		change(steps)
		return steps
	}
	if err := Check(budget.New(0, 0, nil), program, atom("s"), proof(k)); err != nil {
		t.Fatal(err)
	}
	for want, steps := range map[string][]Step{
		"step 2: the constant of ∀r is not new": proof(term.NewFn("f", c)),
		"does not end with ⊤r":                  proof(k)[:5],
		"step 1: the sequent is not":            proof(k)[1:],
		"step 6: ⊤r has no premise":             append(proof(k), proof(k)[5]),
		"step 2: the sequent is not":            changed(func(s []Step) { s[0].Theta[0] = v1 }),
		"step 4: the sequent is not":            changed(func(s []Step) { s[3].Sequent = append(s[3].Sequent, atom("e", c, k)) }),
		"step 5: the sequent is not":            changed(func(s []Step) { s[4].Sequent = nil }),
		"step 5: the head is not":               changed(func(s []Step) { s[4].Theta[0] = k }),
		"step 4: bc needs a sequent of atoms":   changed(func(s []Step) { s[3].Clause, s[3].Theta = 2, s[4].Theta }),
		"step 4: an atom has no right rule":     changed(func(s []Step) { s[3].Principal = 0 }),
		"step 4: there is no such formula":      changed(func(s []Step) { s[3].Principal = 2 }),
		"step 1: there is no such instance":     changed(func(s []Step) { s[0].Clause = 3 }),
	} {
		if err := Check(budget.New(0, 0, nil), program, atom("s"), steps); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The program is  e(X, X) ∘− ⊤, so neither goal has a proof.
func TestAConstantIsNewToTheGoalAndToEarlierSteps(t *testing.T) {
	v, x, y, c := &term.Var{ID: 0}, &term.Var{ID: 100}, &term.Var{ID: 101}, &term.Var{ID: 7}
	all := func(bound *term.Var, f Formula) Formula {
		return Formula{Kind: Forall, Term: bound, Parts: []Formula{f}}
	}
	program := []Clause{{Vars: []*term.Var{v}, Head: []Formula{atom("e", v, v)}, Body: Formula{Kind: Top}}}
	steps := []Step{
		{Sequent: []Formula{all(x, all(y, atom("e", x, y)))}, Constant: c},
		{Sequent: []Formula{all(y, atom("e", c, y))}, Constant: c},
		{Sequent: []Formula{atom("e", c, c)}, Clause: 1, Theta: []term.Term{c}},
		{Sequent: []Formula{{Kind: Top}}},
	}
	for _, proof := range [][]Step{steps, steps[1:]} {
		if err := Check(budget.New(0, 0, nil), program, proof[0].Sequent[0], proof); err == nil || !strings.Contains(err.Error(), "not new") {
			t.Errorf("a proof of %d steps: got %v", len(proof), err)
		}
	}
}

func TestSequentsAreComparedAsMultisets(t *testing.T) {
	px, py := atom("p", &term.Var{ID: 0}), atom("p", &term.Var{ID: 1})
	top, bot := Formula{Kind: Top}, Formula{Kind: Bot}
	for name, c := range map[string]struct {
		parts, stated []Formula
		passes        bool
	}{
		"another order":       {[]Formula{px, py, top}, []Formula{top, py, px}, true},
		"one atom twice":      {[]Formula{px, py, top}, []Formula{top, py, py}, false},
		"⊤ in the place of ⊥": {[]Formula{px, bot}, []Formula{top, px}, false},
	} {
		goal := Formula{Kind: Par, Parts: c.parts}
		if err := Check(budget.New(0, 0, nil), nil, goal, []Step{{Sequent: []Formula{goal}}, {Sequent: c.stated}}); (err == nil) != c.passes {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
