package cad

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

var ring = poly.Ring{Meter: budget.New(0, 0, nil)}

// A term is a coefficient, and then the exponents of the variables 0, 1 and 2.
type term [4]int

func polynomial(terms ...term) (sum poly.Poly) {
	for _, t := range terms {
		product := poly.Int(t[0])
		for v, exp := range t[1:] {
			product = ring.Mul(product, ring.Pow(poly.Var(v), exp))
		}
		sum = ring.Add(sum, product)
	}
	return sum
}

func conjunction(vars int, atoms ...Atom) Condition {
	c := Condition{Vars: vars}
	for _, a := range atoms {
		c.Polys = append(c.Polys, a.Poly)
	}
	c.Holds = func(sign func(int) Signs) (value, settled bool) {
		settled = true
		for i, a := range atoms {
			if sign(i)&a.Signs == 0 {
				return false, true
			}
			settled = settled && sign(i) != Any
		}
		return true, settled
	}
	return c
}

// holdAt evaluates a conjunction at a rational point, by substitution alone.
func holdAt(atoms []Atom, at ...rat.Rat) bool {
	return !slices.ContainsFunc(atoms, func(a Atom) bool {
		value := ring.Map(a.Poly, func(v int) poly.Poly { return poly.Const(at[v]) })
		return SignOf(value.Constant().Sign())&a.Signs == 0
	})
}

func anyHoldsAt(cubes [][]Atom, at ...rat.Rat) bool {
	return slices.ContainsFunc(cubes, func(atoms []Atom) bool { return holdAt(atoms, at...) })
}

// halves lists the multiples of 1/2 from −3 to 3.
func halves() (list []rat.Rat) {
	for k := int64(-6); k <= 6; k++ {
		list = append(list, rat.Int(k).Div(rat.Int(2)))
	}
	return list
}

func TestLineIsolatesTheRootsOfKnownFactors(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		p := poly.Int(1)
		var want []float64
		for range 1 + rng.IntN(4) {
			k := rng.IntN(13) - 3
			if rng.IntN(2) == 0 {
				p = ring.Mul(p, polynomial(term{2, 1}, term{-k}))
				want = append(want, float64(k)/2)
				continue
			}
			p = ring.Mul(p, polynomial(term{1, 2}, term{-k}))
			if k >= 0 {
				want = append(want, math.Sqrt(float64(k)), -math.Sqrt(float64(k)))
			}
		}
		slices.Sort(want)
		want = slices.Compact(want)
		pieces := Line(ring, conjunction(1, Atom{p, Zero}), rat.Int(1<<20).Inv())
		if len(pieces) != 2*len(want)+1 {
			t.Fatalf("%d pieces for the roots %v", len(pieces), want)
		}
		for i, piece := range pieces {
			low, _ := piece.Low.Big().Float64()
			isRoot := i%2 == 1
			if piece.Holds != isRoot || isRoot && math.Abs(low-want[i/2]) > 1e-5 {
				t.Fatalf("piece %d is %v, for the roots %v", i, piece, want)
			}
		}
	}
}

// The degree is too high for factorisation, so the basis has to find the common factor itself.
func TestTheBasisIsPairwiseCoprime(t *testing.T) {
	factor := func(k int) poly.Poly { return polynomial(term{1, 13}, term{-k}) }
	c := conjunction(1, Atom{ring.Mul(factor(2), factor(3)), Zero}, Atom{ring.Mul(factor(2), factor(5)), Zero})
	members := decompose(newField(ring), c).levels[0]
	if len(members) != 3 || slices.ContainsFunc(members, func(p poly.Poly) bool { return p.Degree(0) != 13 }) {
		t.Error("the basis must be the three factors of degree 13")
	}
}

func TestDecideAtIrrationalPoints(t *testing.T) {
	rootOfTwo := Atom{polynomial(term{1, 2}, term{-2}), Zero}               // x² = 2
	fourthRoot := Atom{polynomial(term{1, 0, 2}, term{-1, 1}), Zero}        // y² = x
	quartic := polynomial(term{1, 0, 4}, term{-2})                          // y⁴ − 2
	disc := polynomial(term{1, 2}, term{1, 0, 2}, term{-1})                 // x² + y² − 1
	hyperbola := Atom{polynomial(term{2, 1, 1}, term{-1}), Zero | Positive} // 2xy ≥ 1, which touches the disc
	for name, c := range map[string]struct {
		atoms []Atom
		want  bool
	}{
		"y⁴ is 2":         {[]Atom{rootOfTwo, fourthRoot, {quartic, Zero}}, true},
		"y⁴ is not 2":     {[]Atom{rootOfTwo, fourthRoot, {quartic, Negative | Positive}}, false},
		"the closed disc": {[]Atom{{disc, Negative | Zero}, hyperbola}, true},
		"the open disc":   {[]Atom{{disc, Negative}, hyperbola}, false},
	} {
		if got := Decide(ring, conjunction(2, c.atoms...)); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestProjectFindsTheDiscriminant(t *testing.T) {
	quadratic := polynomial(term{1, 0, 0, 2}, term{1, 1, 0, 1}, term{1, 0, 1}) // z² + xz + y
	positive := conjunction(3, Atom{quadratic, Positive})
	positive.Universal = []int{2}
	hasRoot, alwaysPositive := Project(ring, conjunction(3, Atom{quadratic, Zero}), 2), Project(ring, positive, 2)
	for _, x := range halves() {
		for _, y := range halves() {
			want := x.Mul(x).Cmp(y.Mul(rat.Int(4))) >= 0
			if anyHoldsAt(hasRoot, x, y) != want || anyHoldsAt(alwaysPositive, x, y) == want {
				t.Errorf("wrong at (%v, %v)", x, y)
			}
		}
	}
}

// The sign of x² − 2 does not tell x > √2 from x < −√2, so the answer needs another polynomial.
func TestProjectSeparatesCellsWithTheSameSigns(t *testing.T) {
	c := conjunction(2,
		Atom{polynomial(term{1, 0, 2}, term{-2}), Zero},        // y² = 2
		Atom{polynomial(term{1, 0, 1}, term{1}), Positive},     // y > −1
		Atom{polynomial(term{1, 1}, term{-1, 0, 1}), Positive}) // x > y
	cubes := Project(ring, c, 1)
	for _, x := range halves() {
		if want := x.Cmp(rat.Int(1)) > 0; anyHoldsAt(cubes, x) != want {
			t.Errorf("wrong at %v", x)
		}
	}
}

func TestRandomConditionsAgreeWithEvaluation(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(2, seed))
		random := func() term { return term{rng.IntN(5) - 2, rng.IntN(3), rng.IntN(3)} }
		atoms := make([]Atom, 2)
		for i := range atoms {
			atoms[i] = Atom{polynomial(random(), random(), term{rng.IntN(5) - 2}), Signs(1 + rng.IntN(6))}
		}
		c := conjunction(2, atoms...)
		described, projected := Project(ring, c, 2), Project(ring, c, 1)
		for _, x := range halves() {
			for _, y := range halves() {
				want := holdAt(atoms, x, y)
				if anyHoldsAt(described, x, y) != want || want && !anyHoldsAt(projected, x) {
					t.Fatalf("seed %d: wrong at (%v, %v)", seed, x, y)
				}
			}
		}
		satisfiable := Decide(ring, c)
		if satisfiable != (len(described) > 0) {
			t.Fatalf("seed %d: Decide says %v, and Project the opposite", seed, satisfiable)
		}
		if at, ok := Witness(ring, c); ok && !holdAt(atoms, at...) {
			t.Fatalf("seed %d: %v is no solution", seed, at)
		}
	}
}

func TestPlaneOfADisc(t *testing.T) {
	disc := Atom{polynomial(term{1, 2}, term{1, 0, 2}, term{-2}), Negative | Zero}
	tolerance := rat.Int(1 << 20).Inv()
	plane := Decompose(ring, conjunction(2, disc), tolerance)
	picture := ""
	for _, column := range plane.Columns {
		for _, c := range column.Cells {
			if c.Holds {
				picture += "#"
			} else {
				picture += "."
			}
		}
		picture += " "
	}
	if want := ". .#. .###. .#. . "; picture != want {
		t.Fatalf("got %q, want %q", picture, want)
	}
	if tangent := plane.Columns[1].Cells; tangent[0].Adjacent != [2]int{0, 0} || tangent[2].Adjacent != [2]int{0, 4} {
		t.Errorf("the left tangent has the neighbours %v and %v", tangent[0].Adjacent, tangent[2].Adjacent)
	}
	heights := plane.Heights(rat.Int(1), tolerance)
	if len(heights) != 2 || heights[1].Sub(rat.Int(1)).Abs().Cmp(tolerance) > 0 {
		t.Errorf("above 1 the circle is at %v", heights)
	}
}
