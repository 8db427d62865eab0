package plot

import (
	"flag"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

// TestMain lowers the default of -rapid.checks, since each check draws a plot and tests it at 50 points.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.checks", "40"); err != nil {
		panic(err)
	}
	m.Run()
}

func fraction(num, den int64) term.Term { return term.NewNum(big.NewRat(num, den)) }

func randomFormula(t *rapid.T, monomials []string, depth int) string {
	if depth > 0 && rapid.IntRange(0, 3).Draw(t, "compound") > 0 {
		connective := rapid.SampledFrom([]string{", ", " ; "}).Draw(t, "connective")
		return "(" + randomFormula(t, monomials, depth-1) + connective + randomFormula(t, monomials, depth-1) + ")"
	}
	var terms []string
	for range rapid.IntRange(1, 3).Draw(t, "terms") {
		terms = append(terms, fmt.Sprintf("(%d) * %s", rapid.SampledFrom([]int{1, -1, 2}).Draw(t, "factor"), rapid.SampledFrom(monomials).Draw(t, "monomial")))
	}
	relation := rapid.SampledFrom([]string{"<", "=<", ">", ">=", "=", `\=`}).Draw(t, "relation")
	return fmt.Sprint(strings.Join(terms, " + "), " ", relation, " ", rapid.IntRange(-2, 4).Draw(t, "bound"))
}

// slack is how far a drawn edge may be from the true one: about a pixel.
const slack = 0.004

// covered reports whether an area has the point, by counting crossings.
func covered(p *trace.Plot, at trace.Point) (in bool) {
	at.X, at.Y = at.X+1e-7, at.Y+1e-7 // off the seams between areas
	for _, area := range p.Areas {
		for i, a := range area {
			if b := area[(i+1)%len(area)]; (a.Y < at.Y) != (b.Y < at.Y) && at.X < a.X+(b.X-a.X)*(at.Y-a.Y)/(b.Y-a.Y) {
				in = !in
			}
		}
	}
	return in
}

// nearby returns whether each edge and dot near a point is closed.
func nearby(p *trace.Plot, at trace.Point) (closed []bool) {
	for _, d := range p.Dots {
		if distance(d.Point, at) < slack {
			closed = append(closed, d.Closed)
		}
	}
	for _, e := range p.Edges {
		for i := range e.Points[1:] {
			if offChord(e.Points[i], at, e.Points[i+1]) < slack {
				closed = append(closed, e.Closed)
			}
		}
	}
	return closed
}

// onBoundary reports whether the formula takes the other value very close to the point.
func (q question) onBoundary(point []term.Binding, holds bool) bool {
	parts := []*solver.Formula{q.formula}
	if holds {
		parts[0] = solver.Not(q.formula)
	}
	for _, b := range point {
		gap := term.NewFn("-", b.Var, b.Value)
		parts = append(parts, solver.Compare(gap, solver.OpLess, fraction(1, 1<<16)), solver.Compare(gap, solver.OpGreater, fraction(-1, 1<<16)))
	}
	return q.Satisfiable(solver.And(parts...))
}

// agrees compares the drawing at a point with the formula as it was written.
func (q question) agrees(t *rapid.T, p *trace.Plot, point []term.Binding, exactly bool) {
	share := func(a trace.Axis, b term.Binding) float64 {
		x, _ := number(b.Value)
		return span{a.Low, a.High}.share(x)
	}
	at := trace.Point{X: share(p.X, point[0]), Y: 0.5}
	if len(point) == 2 {
		at.Y = share(p.Y, point[1])
	}
	if min(at.X, at.Y) < slack || max(at.X, at.Y) > 1-slack {
		return
	}
	holds := q.Holds(q.formula, point...)
	near := nearby(p, at)
	dot := slices.IndexFunc(p.Dots, func(d trace.PlotDot) bool { return distance(d.Point, at) < 1e-9 })
	switch {
	case dot >= 0 && p.Dots[dot].Closed != holds:
		t.Fatalf("the dot at %v is wrong", point)
	case near == nil && covered(p, at) != holds:
		t.Fatalf("at %v the area is wrong: the formula is %v", point, holds)
	case p.Kind == trace.Lines && len(near) == 1 && dot < 0 && near[0] != holds && !slices.ContainsFunc(p.Dots, func(d trace.PlotDot) bool { return distance(d.Point, at) < slack }):
		t.Fatalf("%v is drawn as a solution", point)
	case exactly && !slices.Contains(near, holds) && q.onBoundary(point, holds):
		t.Fatalf("the boundary at %v is missing, or of the wrong kind", point)
	}
}

func TestDrawingsAgreeWithEvaluation(t *testing.T) {
	for name, monomials := range map[string][]string{
		"line": {"X", "X**2", "X**3"}, "linear": {"X", "Y"}, "curved": {"X", "Y", "X**2", "Y**2", "X * Y", "X**3"},
	} {
		t.Run(name, func(t *testing.T) {
			seeded.Check(t, func(t *rapid.T) {
				start := "X + Y = Y + X, " // makes the variables numbers, even if the formula leaves one out
				if name == "line" {
					start = "X + 0 = X, "
				}
				query := start + randomFormula(t, monomials, 2)
				t.Log(query)
				q := ask(query)
				p, ok := q.figures()()[0].Drawing.(*trace.Plot)
				if !ok {
					t.Fatal("not drawn")
				}
				axes := []trace.Axis{p.X, p.Y}
				for i := range 25 {
					var whole, spread []term.Binding
					for k, v := range q.vars {
						step := []int{i % 5, i / 5}[k]
						x := value(axes[k], (float64(step)+rapid.Float64Range(0, 1).Draw(t, "place"))/5)
						whole = append(whole, term.Binding{Var: v, Value: fraction(int64(step-2), 1)})
						spread = append(spread, term.Binding{Var: v, Value: fraction(int64(x*4096), 4096)})
					}
					q.agrees(t, p, whole, true)
					q.agrees(t, p, spread, false)
				}
			})
		})
	}
}
