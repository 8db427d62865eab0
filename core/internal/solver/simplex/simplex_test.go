package simplex

import (
	"math/rand/v2"
	"slices"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/rat"
)

const dimensions = 3

// An inequality is coeffs·x ≥ bound, or coeffs·x > bound if it is strict.
type inequality struct {
	coeffs [dimensions]int64
	bound  int64
	strict bool
}

// feasible decides a conjunction by Fourier–Motzkin elimination, on machine integers.
func feasible(system []inequality) bool {
	for v := range dimensions {
		var next []inequality
		for _, a := range system {
			if a.coeffs[v] == 0 {
				next = append(next, a)
			}
			for _, b := range system {
				if a.coeffs[v] > 0 && b.coeffs[v] < 0 {
					next = append(next, weightedSum(-b.coeffs[v], a, a.coeffs[v], b))
				}
			}
		}
		system = next
	}
	return !slices.ContainsFunc(system, func(a inequality) bool { return a.bound > 0 || a.bound == 0 && a.strict })
}

func weightedSum(m int64, a inequality, n int64, b inequality) inequality {
	sum := inequality{bound: m*a.bound + n*b.bound, strict: a.strict || b.strict}
	for v := range dimensions {
		sum.coeffs[v] = m*a.coeffs[v] + n*b.coeffs[v]
	}
	return sum
}

func randomForm(rng *rand.Rand) *Form {
	f := &Form{}
	for _, v := range rng.Perm(dimensions)[:1+rng.IntN(dimensions)] {
		f.Terms = append(f.Terms, Term{v, rat.Int([]int64{-2, -1, 1, 3}[rng.IntN(4)])})
	}
	if len(f.Terms) == 1 {
		f.Terms[0].Coeff = rat.Int(1)
	}
	return f
}

// addRandomBound bounds f from one side, and returns that as an inequality with the verdict of [Tableau.Bound].
func addRandomBound(rng *rand.Rand, tableau *Tableau, f *Form) (inequality, bool) {
	side := int64(1 - 2*rng.IntN(2))
	bound := int64(rng.IntN(5) - 2)
	a := inequality{bound: side * bound, strict: rng.IntN(2) == 0}
	for _, term := range f.Terms {
		coeff, _ := term.Coeff.Int64()
		a.coeffs[term.Var] = side * coeff
	}
	end := &Value{Real: rat.Int(bound)}
	if a.strict {
		end.Delta = rat.Int(side)
	}
	if side > 0 {
		return a, tableau.Bound(f, end, nil)
	}
	return a, tableau.Bound(f, nil, end)
}

// metBy evaluates a at the values of the tableau's variables.
func (a inequality) metBy(tableau *Tableau) bool {
	constant, delta := rat.Int(-a.bound), rat.Int(0)
	for v, coeff := range a.coeffs {
		constant = constant.Add(rat.Int(coeff).Mul(tableau.VarValue(v).Real))
		delta = delta.Add(rat.Int(coeff).Mul(tableau.VarValue(v).Delta))
	}
	if !constant.IsZero() {
		return constant.Sign() > 0
	}
	return delta.Sign() > 0 || delta.IsZero() && !a.strict
}

// One tableau serves many checks, with bounds added and undone between them, as in a search.
func TestCheckAgreesWithFourierMotzkin(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(1, seed))
		tableau := New(budget.New(0, 0, nil))
		forms := []*Form{randomForm(rng), randomForm(rng), randomForm(rng), randomForm(rng), randomForm(rng)}
		var (
			system []inequality
			marks  []int
		)
		for step := range 20 {
			marks = append(marks, tableau.Mark())
			a, consistent := addRandomBound(rng, tableau, forms[rng.IntN(len(forms))])
			system = append(system, a)
			got := consistent && tableau.Check()
			if got != feasible(system) {
				t.Fatalf("seed %d, step %d: Check says %v of %v", seed, step, got, system)
			}
			if got && slices.ContainsFunc(system, func(a inequality) bool { return !a.metBy(tableau) }) {
				t.Fatalf("seed %d, step %d: the assignment does not meet %v", seed, step, system)
			}
			if !got || len(system) == 8 {
				keep := rng.IntN(len(system))
				tableau.Undo(marks[keep])
				system, marks = system[:keep], marks[:keep]
			}
		}
	}
}

func TestALongFormIsSolvedAndReleased(t *testing.T) {
	const count = 10 * shortSum
	m := budget.New(0, 0, nil)
	tableau := New(m)
	sum := &Form{}
	for v := range count {
		sum.Terms = append(sum.Terms, Term{v, rat.Int(int64(v + 1))})
		tableau.Bound(&Form{[]Term{{v, rat.Int(1)}}}, nil, &Value{Real: rat.Int(1)})
	}
	most := rat.Int(count * (count + 1) / 2)
	tableau.Bound(sum, &Value{Real: most}, nil)
	if !tableau.Check() || !tableau.VarValue(0).Real.IsOne() || !tableau.VarValue(count-1).Real.IsOne() {
		t.Error("the sum is greatest where every variable is 1")
	}
	tableau.Bound(sum, &Value{most, rat.Int(1)}, nil)
	if tableau.Check() {
		t.Error("the sum cannot exceed its greatest value")
	}
	tableau.Close()
	if m.Held() != 0 {
		t.Errorf("%d bytes are still held", m.Held())
	}
}
