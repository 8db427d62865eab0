package poly

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/rat"
)

func random(r Ring, rng *rand.Rand, vars, terms, degree int) (p Poly) {
	for range terms {
		product := Int(rng.IntN(7) - 3)
		for range rng.IntN(degree + 1) {
			product = r.Mul(product, Var(rng.IntN(vars)))
		}
		p = r.Add(p, product)
	}
	return p
}

func TestFactorsAndGCD(t *testing.T) {
	r := Ring{budget.New(0, 0, nil)}
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 500 {
		vars := 1 + i%3
		a, b, c := random(r, rng, vars, 3, 2), random(r, rng, vars, 3, 3), random(r, rng, vars, 4, 2)
		p, q := r.Mul(r.Mul(a, a), b), r.Mul(a, c)
		if p.IsZero() || q.IsZero() {
			continue
		}
		g := r.GCD(p, q)
		for _, pair := range [][2]Poly{{p, g}, {q, g}, {g, a}} {
			if r.Mul(r.Quotient(pair[0], pair[1]), pair[1]).Key() != pair[0].Key() {
				t.Fatalf("#%d: the gcd must divide both, and the common factor must divide it", i)
			}
		}
		product := Int(1)
		for _, f := range r.Factors(p) {
			product = r.Mul(product, f)
			if r.Resultant(f, r.Derive(f, f.Main())).IsZero() {
				t.Fatalf("#%d: a factor has a square", i)
			}
		}
		if product.Key() != r.Normal(p).Key() {
			t.Fatalf("#%d: the factors do not multiply to the polynomial", i)
		}
	}
}

// sylvester returns the absolute determinant of the Sylvester matrix of two polynomials in one variable.
func sylvester(p, q []Poly) *big.Rat {
	size := len(p) + len(q) - 2
	var rows [][]rat.Rat
	for _, f := range [][]Poly{p, q} {
		for shift := 0; shift+len(f) <= size; shift++ {
			row := make([]rat.Rat, size)
			for i, c := range f {
				row[shift+i] = c.Constant()
			}
			rows = append(rows, row)
		}
	}
	determinant := rat.Int(1)
	for column := range size {
		at := slices.IndexFunc(rows, func(row []rat.Rat) bool { return !row[column].IsZero() })
		if at < 0 {
			return new(big.Rat)
		}
		pivot := rows[at]
		rows = slices.Delete(rows, at, at+1)
		determinant = determinant.Mul(pivot[column])
		for _, row := range rows {
			factor := row[column].Div(pivot[column])
			for i := range row {
				row[i] = row[i].Sub(factor.Mul(pivot[i]))
			}
		}
	}
	return determinant.Abs().Big()
}

func TestResultantIsSylvestersDeterminant(t *testing.T) {
	r := Ring{budget.New(0, 0, nil)}
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 2000 {
		// Few terms of high degree leave gaps in the remainder sequence.
		p, q := random(r, rng, 1, 3, 8), random(r, rng, 1, 3, 7)
		if p.IsConst() || q.IsConst() {
			continue
		}
		if got, want := r.Resultant(p, q).Constant().Abs(), sylvester(p.In(0), q.In(0)); got.Big().Cmp(want) != 0 {
			t.Fatalf("#%d: got %v, want %v", i, got, want)
		}
	}
}

func TestFromTermsUndoesTerms(t *testing.T) {
	r := Ring{budget.New(0, 0, nil)}
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range 300 {
		var (
			monomials [][]Power
			coeffs    []rat.Rat
		)
		p := random(r, rng, 3, 6, 4)
		p.Terms(func(c rat.Rat, powers []Power) {
			at := rng.IntN(len(coeffs) + 1)
			monomials, coeffs = slices.Insert(monomials, at, slices.Clone(powers)), slices.Insert(coeffs, at, c)
		})
		if FromTerms(monomials, func(i int) rat.Rat { return coeffs[i] }).Key() != p.Key() {
			t.Fatalf("#%d differs", i)
		}
	}
}

func TestIrreducibleFindsEveryFactor(t *testing.T) {
	r := Ring{budget.New(0, 0, nil)}
	rng := rand.New(rand.NewPCG(4, 4))
	count := func(p Poly) (factors int) {
		product := Int(1)
		for _, f := range r.Factors(p) {
			for _, g := range r.Irreducible(f) {
				product = r.Mul(product, g)
				factors++
			}
		}
		if product.Key() != r.Normal(p).Key() {
			t.Fatal("the factors do not multiply to the polynomial")
		}
		return factors
	}
	for i := range 400 {
		a, b := random(r, rng, 1+i%3, 5, 4), random(r, rng, 1+i%3, 5, 3)
		if !a.IsZero() && !b.IsZero() && count(r.Mul(a, b)) != count(a)+count(b) {
			t.Fatalf("#%d: a factor was missed", i)
		}
	}
}
