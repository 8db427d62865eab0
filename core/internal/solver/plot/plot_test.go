package plot

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

const declarations = ":- domain(city, [mad, par, ny]). :- type(at(city)). at(mad)."

// A question is a constraint that was read as a query.
type question struct {
	*solver.Solver
	formula *solver.Formula
	vars    []*term.Var
}

func read(m *budget.Meter, query string) question {
	var report syntax.Report
	goal := syntax.ParseQuery(query, syntax.Limits{}, &report)
	p := check.Check(syntax.Parse(declarations, syntax.Limits{}, &report), goal, check.HH, &report)
	if report.Failed() {
		panic(fmt.Sprint(query, report.Diagnostics()))
	}
	s := solver.New(m)
	l := sorts.Infer(s, p, &report).Lower(s, p)
	return question{s, l.Constraint(goal), l.Asked()}
}

func (q question) figures(point ...term.Binding) func() []trace.Figure {
	return Figures(q.Solver, q.Project(q.formula, q.vars), q.vars, "at", point)
}

func ask(query string) question { return read(budget.New(0, 0, nil), query) }

// describe sums a plot up: its axes, its dots with their places, and its other parts.
func describe(figures func() []trace.Figure) string {
	if figures == nil {
		return "none"
	}
	p, ok := figures()[0].Drawing.(*trace.Plot)
	if !ok {
		return figures()[0].Title.Spell(trace.Paper)
	}
	var dots, words []string
	for _, d := range p.Dots {
		place := fmt.Sprintf("%.3g", value(p.X, d.X)+1e3-1e3)
		if p.Kind == trace.Plane {
			place += fmt.Sprintf(",%.3g", value(p.Y, d.Y)+1e3-1e3)
		}
		switch {
		case p.Kind != trace.Grid && d.Closed:
			dots = append(dots, "●"+place)
		case p.Kind != trace.Grid:
			dots = append(dots, "○"+place)
		case d.Closed:
			dots = append(dots, "("+d.Values+")")
		}
	}
	for word, there := range map[string]bool{
		"area": p.Areas != nil, "unbounded": p.Exits != nil, "noted": p.Note != nil,
		"solid":  slices.ContainsFunc(p.Edges, func(e trace.PlotEdge) bool { return e.Closed }),
		"dashed": slices.ContainsFunc(p.Edges, func(e trace.PlotEdge) bool { return !e.Closed }),
	} {
		if there {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return strings.Join(slices.Concat([]string{string(p.Kind), p.X.Name + p.Y.Name}, words, dots), " ")
}

func value(a trace.Axis, share float64) float64 { return a.Low + share*(a.High-a.Low) }

func TestWhatIsDrawn(t *testing.T) {
	for query, want := range map[string]string{
		"0 < X, X =< 2":                       "lines X solid ○0 ●2",
		`X \= 1`:                              "lines X solid unbounded ○1",
		"X * X = 2":                           "lines X ●-1.41 ●1.41",
		"Y = par, T >= 1.5":                   "lines T solid unbounded ●1.5",
		"Y = f(T), T < 0":                     "lines T solid unbounded ○0",
		"X = 1, Y = 2, Z > 3":                 "lines Z solid unbounded ○3",
		"Y = par, T >= 1 ; Y = ny, T > 2":     "lines TY solid unbounded ●1 ○2",
		"X**2 + Y**2 = 2":                     "plane XY solid",
		"X**2 + Y**2 < 2":                     "plane XY area dashed",
		"X**2 + Y**2 > 0":                     "plane XY area unbounded ○0,0",
		"X = 1, Y = 0":                        "plane XY ●1,0",
		"X = Y, X > 0, X =< 1":                "plane XY solid ○0,0 ●1,1",
		"X = 1, Y > 2":                        "plane XY solid unbounded ○1,2",
		`X - Y \= 0`:                          "plane XY area dashed unbounded",
		"X >= 0, Y >= 0, X + Y < 1":           "plane XY area dashed solid ○0,1 ○1,0",
		"X * Y = 1":                           "plane XY solid unbounded",
		"X = X + 0, Y**2 = X**2 * (X - 1)":    "plane XY solid unbounded ●0,0",
		"X * X = 2, Y * Y = 3, X > 0, Y > 0":  "plane XY ●1.41,1.73",
		"X > Y, Y > X":                        "plane XY noted",
		"X in 1..6, Y in 1..6, X + Y = 10":    "grid XY (X = 6, Y = 4) (X = 5, Y = 5) (X = 4, Y = 6)",
		`X in city, X \= par`:                 "grid X (X = mad) (X = ny)",
		"X in [a, b], Y in [a, b], not X = Y": "grid XY (X = a, Y = b) (X = b, Y = a)",
		"X = a":                               "none",
		`X \= a`:                              "none",
		"X < Y, Y < Z":                        "none",
		"X in 1..100000":                      "X ∈ 1..100000 is too hard to draw.",
		"X > 10**200":                         "X > 1" + strings.Repeat("0", 105) + "… is too hard to draw.",
		"X > 10**15, X < 10**15 + 1":          "lines X noted solid ○1e+15 ○1e+15",
		"X > 10**11, X < 10**11 + 1":          "100000000000 < X, X < 100000000001 is too hard to draw.",
	} {
		if got := describe(ask(query).figures()); got != want {
			t.Errorf("%s\n got %s\nwant %s", query, got, want)
		}
	}
}

func TestCaptionHasDecimals(t *testing.T) {
	if got := ask("X > 0, X * X < 2").figures()()[0].Title.Spell(trace.Paper); !strings.HasSuffix(got, "0 < X < 1.41421…") {
		t.Error(got)
	}
}

func TestManyDotsAreNotTakenForALine(t *testing.T) {
	if p := ask("X in 1..60").figures()()[0].Drawing.(*trace.Plot); p.Note == nil || p.Note.Spell(trace.Paper) != "These are 60 separate points." {
		t.Error("the note is missing")
	}
}

func TestDrawingLeavesTheRunAlone(t *testing.T) {
	polls := 0
	m := budget.New(0, 0, func() { polls++ })
	q := read(m, "X**4 + Y**4 < 3 * X * Y + 1")
	figures := q.figures()
	before := polls
	held := m.Held()
	if first := figures()[0].Drawing; first == nil || first != figures()[0].Drawing || polls != before || m.Held() != held {
		t.Error("the plot must be drawn once, on a meter of its own")
	}
}

func TestThePointIsMarked(t *testing.T) {
	q := ask("X > 0, X < 1, Y > 0, Y < 1")
	at := func(x, y int64) *trace.Plot {
		return q.figures(term.Binding{Var: q.vars[0], Value: fraction(x, 1)}, term.Binding{Var: q.vars[1], Value: fraction(y, 1)})()[0].Drawing.(*trace.Plot)
	}
	if p := at(2, -1); p.Mark == nil || distance(trace.Point{X: value(p.X, p.Mark.X), Y: value(p.Y, p.Mark.Y)}, trace.Point{X: 2, Y: -1}) > 1e-9 {
		t.Errorf("marked at %v", p.Mark)
	}
	if p := at(500, 0); p.Mark != nil || p.Note == nil {
		t.Error("a point that is out of sight must be said to be")
	}
}
