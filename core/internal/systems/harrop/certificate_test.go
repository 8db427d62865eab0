package harrop

import (
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop/uc"
	"fixlab/core/internal/term"
)

// firstProof returns the first proof of a text's query.
func firstProof(t *testing.T, text string) (*Prover, *Certificate) {
	p, proof := firstState(t, text, 10)
	return p, p.Certify(proof)
}

func firstState(t *testing.T, text string, height int) (*Prover, *State) {
	report := &syntax.Report{}
	file := syntax.Parse(text, syntax.Limits{}, report)
	source := check.Check(file, file.Queries[0], check.HH, report)
	m := budget.New(0, 0, nil)
	p := NewProver(Compile(m, solver.New(m), source, sorts.Check(source, report).(*sorts.Table)))
	for v := range p.Search(p.Start(), height) {
		if v.State.Open() == nil {
			return p, v.State
		}
	}
	t.Fatal("no proof")
	return nil, nil
}

// Every variable and every choice matters in these proofs, so every mutation must be rejected.
func TestTheCheckerRejectsMutatedProofs(t *testing.T) {
	mutations := map[string]func(p *Prover, at *uc.Proof) bool{
		"another rule": func(_ *Prover, at *uc.Proof) bool {
			at.Rule = (at.Rule + 1) % (uc.Not + 1)
			return true
		},
		"a lost premise": func(_ *Prover, at *uc.Proof) bool {
			had := len(at.Premises) > 0
			at.Premises = nil
			return had
		},
		"a premise more": func(_ *Prover, at *uc.Proof) bool {
			at.Premises = append(slices.Clip(at.Premises), &uc.Proof{})
			return true
		},
		"another choice": func(_ *Prover, at *uc.Proof) bool {
			at.Choice ^= 1
			return at.Rule == uc.Clause || at.Rule == uc.Or
		},
		"a witness that says nothing": func(_ *Prover, at *uc.Proof) bool {
			at.Witness = solver.True
			return len(at.Vars) > 0 && at.Rule != uc.Forall
		},
		"a witness that proves anything": func(_ *Prover, at *uc.Proof) bool {
			at.Witness = solver.False
			return at.Rule == uc.Exists || at.Rule == uc.Clause
		},
		"a variable that is not new": func(p *Prover, at *uc.Proof) bool {
			if len(at.Vars) > 0 {
				at.Vars = append([]*term.Var{p.Asked[0]}, at.Vars[1:]...)
			}
			return len(at.Vars) > 0
		},
	}
	tried := map[string]int{}
	for _, text := range []string{
		`t(A, B, C) :- A > 0, C > 0, C < A + B.
		 ?- forall([A, C], (i(A, A, C) :- t(A, A, C))) => forall(X, (X > 1 => i(X, X, Y))).`,
		`p(1).  p(2).  q(X) :- X < 0.  ?- exists(Z, (p(Z), (q(Z) ; p(Y + Z - 1)), Z > 1, Y < 1)).`,
		`f(N, X) :- m(0, 1) => g(N, X).  g(N, X + 1) :- m(N, X).  ?- f(0, X).`,
	} {
		p, certificate := firstProof(t, text)
		if err := p.Check(certificate, certificate.Gamma); err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if p.Check(certificate, solver.True) == nil {
			t.Errorf("%s: accepted without its answer", text)
		}
		for todo := []*uc.Proof{certificate.Proof}; len(todo) > 0; todo = append(todo[1:], todo[0].Premises...) {
			for name, mutate := range mutations {
				at, right := todo[0], *todo[0]
				if mutate(p, at) {
					tried[name]++
					if p.Check(certificate, certificate.Gamma) == nil {
						t.Errorf("%s: accepted with %s at a rule %d", text, name, right.Rule)
					}
				}
				*at = right
			}
		}
	}
	if len(tried) != len(mutations) {
		t.Errorf("some mutation never applied: %v", tried)
	}
}

func TestCheckingAWalkDownAListTakesWorkInProportion(t *testing.T) {
	const items, workPerItem = 2_000, 1_000
	text := "app([], L, L).  app([H|T], L, [H|R]) :- app(T, L, R).\n?- app([" + strings.Repeat("a, ", items) + "a], [b], R)."
	p, proof := firstState(t, text, 2*items)
	var err error
	finished := p.Meter.Try(items*workPerItem, func() {
		c := p.Certify(proof)
		err = p.Check(c, c.Gamma)
	})
	if !finished || err != nil {
		t.Errorf("finished: %v, error: %v", finished, err)
	}
}
