package qe

import (
	"math/rand/v2"
	"slices"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

// The variables of a generator.
const (
	varX = iota
	varY
)

// A generator makes random formulas in two real variables.
type generator struct {
	*Problem
	rng *rand.Rand
}

func newGenerator(seed uint64) generator {
	g := generator{New(budget.New(0, 0, nil)), rand.New(rand.NewPCG(1, seed))}
	g.NewVar(true)
	g.NewVar(true)
	return g
}

// A predicate is the meaning of a formula, computed without package qe.
type predicate func(x, y rat.Rat) bool

// line returns y + ax + b with small whole a and b, as a polynomial and as a function.
func (g generator) line() (poly.Poly, func(x, y rat.Rat) rat.Rat) {
	a, b := rat.Int(g.rng.Int64N(3)-1), rat.Int(g.rng.Int64N(3)-1)
	q := g.Add(g.Add(poly.Var(varY), g.Scale(poly.Var(varX), a)), poly.Const(b))
	return q, func(x, y rat.Rat) rat.Rat { return y.Add(a.Mul(x)).Add(b) }
}

// literal is about a line, or about a product of so many lines.
func (g generator) literal(degree int) (*Node, predicate) {
	q, value := g.line()
	if degree == 1 && g.rng.IntN(5) == 0 {
		return g.Whole(q, rat.Int(-1), rat.Int(1)), func(x, y rat.Rat) bool {
			return value(x, y).IsInt() && value(x, y).Abs().Cmp(rat.Int(1)) <= 0
		}
	}
	factors := []func(x, y rat.Rat) rat.Rat{value}
	for range g.rng.IntN(degree) {
		factor, value := g.line()
		q = g.Mul(q, factor)
		factors = append(factors, value)
	}
	signs := cad.Signs(1 + g.rng.IntN(6))
	return g.Sign(q, signs), func(x, y rat.Rat) bool {
		sign := 1
		for _, value := range factors {
			sign *= value(x, y).Sign()
		}
		return cad.SignOf(sign)&signs != 0
	}
}

func (g generator) formula(literals, degree int) (*Node, predicate) {
	if literals == 1 {
		return g.literal(degree)
	}
	left := 1 + g.rng.IntN(literals-1)
	a, holdsA := g.formula(left, degree)
	b, holdsB := g.formula(literals-left, degree)
	switch g.rng.IntN(5) {
	case 0:
		return g.Or(a, b), func(x, y rat.Rat) bool { return holdsA(x, y) || holdsB(x, y) }
	case 1:
		return g.And(a, g.Not(b)), func(x, y rat.Rat) bool { return holdsA(x, y) && !holdsB(x, y) }
	}
	return g.And(a, b), func(x, y rat.Rat) bool { return holdsA(x, y) && holdsB(x, y) }
}

// holdsAt evaluates an arithmetic formula by the definitions of the kinds of node.
func (g generator) holdsAt(n *Node, at ...rat.Rat) bool {
	value := func(q poly.Poly) rat.Rat {
		return g.Map(q, func(v int) poly.Poly { return poly.Const(at[v]) }).Constant()
	}
	switch n.Kind {
	case And:
		return !slices.ContainsFunc(n.Parts, func(part *Node) bool { return !g.holdsAt(part, at...) })
	case Or:
		return slices.ContainsFunc(n.Parts, func(part *Node) bool { return g.holdsAt(part, at...) })
	case Whole:
		k := value(n.Poly)
		return (k.IsInt() && n.Low.Cmp(k) <= 0 && k.Cmp(n.High) <= 0) != n.Negated
	}
	return cad.SignOf(value(n.Form()).Cmp(n.Bound))&n.Signs != 0
}

// multiples lists the multiples of 1/denominator from −reach to reach.
func multiples(denominator, reach int64) (list []rat.Rat) {
	for k := -reach * denominator; k <= reach*denominator; k++ {
		list = append(list, rat.Int(k).Div(rat.Int(denominator)))
	}
	return list
}

// Above each of xs, the lines cross at multiples of 1/2 from −5 to 5. So ys has
// each crossing and a point of each interval between them, and trying them all decides ∃y.
var xs, ys = multiples(2, 3), multiples(4, 6)

func TestEliminationAgreesWithBruteForce(t *testing.T) {
	y := []int{varY}
	for name, c := range map[string]struct {
		degree    int
		eliminate func(g generator, n *Node) *Node
	}{
		"linear":        {1, func(g generator, n *Node) *Node { return g.Exists(y, n) }},
		"polynomial":    {3, func(g generator, n *Node) *Node { return g.Exists(y, n) }},
		"decomposition": {2, func(g generator, n *Node) *Node { return g.decompose(y, n) }},
		"virtual substitution": {2, func(g generator, n *Node) *Node {
			var cases []*Node
			for _, build := range g.virtualCases(varY, n) {
				cases = append(cases, g.Exists(y, build()))
			}
			return g.Or(cases...)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(150) {
				g := newGenerator(seed)
				n, holds := g.formula(2+g.rng.IntN(4), c.degree)
				result := c.eliminate(g, n)
				if g.Mentions(result, varY) {
					t.Fatalf("seed %d: y is still there", seed)
				}
				for _, x := range xs {
					want := slices.ContainsFunc(ys, func(y rat.Rat) bool { return holds(x, y) })
					if g.holdsAt(result, x) != want {
						t.Fatalf("seed %d: at x = %v the result must be %v", seed, x, want)
					}
				}
			}
		})
	}
}

func TestSimplifyAndSampleAgreeWithEvaluation(t *testing.T) {
	for seed := range uint64(150) {
		g := newGenerator(seed)
		n, holds := g.formula(2+g.rng.IntN(4), 1+g.rng.IntN(2))
		simple := g.Simplify(n, g.True)
		for _, x := range xs {
			for _, y := range xs {
				if g.holdsAt(simple, x, y) != holds(x, y) {
					t.Fatalf("seed %d: the simplified formula differs at (%v, %v)", seed, x, y)
				}
			}
		}
		at, ok := g.Sample([]int{varX, varY}, n)
		if ok == (simple == g.False) || ok && !holds(at[0].Value, at[1].Value) {
			t.Fatalf("seed %d: the sample is wrong or missing", seed)
		}
	}
}

func TestSimplifyDropsWhatIsImplied(t *testing.T) {
	g := newGenerator(0)
	x, y := poly.Var(varX), poly.Var(varY)
	xPositive, yPositive := g.Sign(x, cad.Positive), g.Sign(y, cad.Positive)
	n := g.And(xPositive, yPositive, g.Sign(g.Add(x, y), cad.Positive))
	if g.Simplify(n, g.True) != g.And(xPositive, yPositive) {
		t.Error("x > 0 and y > 0 imply x + y > 0")
	}
	if g.Simplify(n, xPositive) != yPositive {
		t.Error("x > 0 is given")
	}
}

func TestTrees(t *testing.T) {
	p := New(budget.New(0, 0, nil))
	x, y, z := p.NewVar(false), p.NewVar(false), p.NewVar(false)
	a, f := p.Symbol("a", 0), p.Symbol("f", 1)
	// wraps says that outer = f(inner).
	wraps := func(outer, inner int) *Node { return p.And(p.Is(outer, f), p.Same(p.Arguments(outer, f)[0], inner)) }
	isOne := func(x int) *Node { return p.And(p.Is(x, Number), p.equals(p.Value(x), rat.Int(1))) }
	for name, c := range map[string]struct{ got, want *Node }{
		"a tree has one symbol":     {p.And(p.Is(x, a), p.Same(x, y), p.Is(y, f)), p.False},
		"a tree is finite":          {p.And(wraps(x, y), wraps(y, x)), p.False},
		"f is injective":            {p.And(wraps(x, y), wraps(x, z), p.Not(p.Same(y, z))), p.False},
		"equal numbers are equal":   {p.And(isOne(x), isOne(y), p.Not(p.Same(x, y))), p.False},
		"there is always a new one": {p.Exists([]int{y}, p.And(p.Not(p.Same(x, y)), p.Not(p.Is(y, a)))), p.True},
		"∃y x = f(y)":               {p.Exists([]int{y}, wraps(x, y)), p.Is(x, f)},
		"∃y (y = a ∧ x ≠ y)":        {p.Exists([]int{y}, p.And(p.Is(y, a), p.Not(p.Same(x, y)))), p.Not(p.Is(x, a))},
		"∃y (y = f(z) ∧ x = y)":     {p.Exists([]int{y}, p.And(wraps(y, z), p.Same(x, y))), wraps(x, z)},
	} {
		if p.Satisfiable(p.And(c.got, p.Not(c.want))) || p.Satisfiable(p.And(c.want, p.Not(c.got))) {
			t.Errorf("%s: the two sides differ", name)
		}
	}
	if !p.Satisfiable(p.And(wraps(x, y), wraps(y, z), p.Is(z, a))) {
		t.Error("x = f(f(a)) is a solution")
	}
}
