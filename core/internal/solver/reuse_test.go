package solver_test

import (
	"math/big"
	"slices"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

func TestAnAliasKeepsBothDomains(t *testing.T) {
	s := solver.New(budget.New(0, 0, nil))
	x := s.Var("X", solver.Range(big.NewInt(0), big.NewInt(2)).Sort())
	y := s.Var("Y", solver.Range(big.NewInt(2), big.NewInt(5)).Sort())
	if got := plain(s.Project(solver.Equal(x, y), []*term.Var{x})); got != "X = 2" {
		t.Errorf("got %s", got)
	}
}

func TestADefinitionWakesEarlierConstraints(t *testing.T) {
	s := solver.New(budget.New(0, 0, nil))
	x, y := s.Var("X", solver.Real), s.Var("Y", solver.Real)
	st := s.NewStore()
	if !st.Add(solver.Compare(y, solver.OpLess, x)) || st.Add(solver.Equal(y, term.NewFn("+", x, whole(1)))) {
		t.Error("Y < X must hold alone, and fail with Y = X + 1")
	}
}

func TestUndoForgetsWhatAFailureWoke(t *testing.T) {
	s := solver.New(budget.New(0, 0, nil))
	x := s.Var("X", solver.Real)
	st := s.NewStore()
	empty := st.Mark()
	st.Add(solver.Compare(x, solver.OpLess, whole(1)))
	st.Add(solver.And(solver.Equal(x, whole(0)), solver.Equal(x, whole(1))))
	st.Undo(empty)
	if !st.Add(solver.Equal(x, whole(2))) {
		t.Error("X < 1 outlived the undo")
	}
}

func TestArithmeticThatWaitedIsStillEvaluated(t *testing.T) {
	s := solver.New(budget.New(0, 0, nil))
	x := s.Var("X", solver.Real)
	deep := func(t term.Term) term.Term {
		return nest(50, t, func(inner term.Term) term.Term { return term.NewFn("s", inner) })
	}
	st := s.NewStore()
	open := st.Resolve(deep(term.NewFn("+", x, whole(1))))
	if !st.Add(solver.Equal(open, deep(whole(3)))) || plain(st.Project([]*term.Var{x})) != "X = 2" {
		t.Error("the sum inside the tree was not solved")
	}
}

func TestAVariableIsFreeAgainAfterItsScope(t *testing.T) {
	s := solver.New(budget.New(0, 0, nil))
	x := s.Var("X", solver.Term)
	deep := nest[term.Term](200, x, func(inner term.Term) term.Term { return term.NewFn("s", inner) })
	same := solver.Equal(deep, deep)
	f := solver.And(solver.Exists([]*term.Var{x}, same), same)
	if got := s.Free(f); !slices.Equal(got, []*term.Var{x}) {
		t.Errorf("%d variables are free, want X", len(got))
	}
	if got := s.Substitution(term.Binding{Var: x, Value: whole(1)}).Formula(f); !term.Ground(got.Parts[1].Left) {
		t.Error("X was not replaced after its scope")
	}
}
