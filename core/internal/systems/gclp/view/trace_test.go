package view_test

import (
	"context"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/a-h/templ"
	"pgregory.net/rapid"

	"fixlab/core"
	"fixlab/core/internal/systems/gclp/gclptest"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
	"fixlab/viz"
)

const stream = `
produce(N, [N|S]) :- produce(N + 1, S).
consume([X|S], Sum, [Sum + X|Sums]) :- consume(S, Sum + X, Sums).
?- produce(0, S), consume(S, 0, Sums).`

func traced(program string, steps int, inputs map[string]string) (*trace.Trace, trace.Outcome) {
	limits := core.DefaultLimits()
	limits.Steps, limits.Time = steps, 0
	run := core.Load(core.Request{Program: program, System: "gclp", Inputs: inputs, Limits: limits}).Start()
	defer run.Close()
	all := &trace.Trace{}
	for e := range run.Events(context.Background()) {
		all.Add(e)
	}
	return all, run.Outcome()
}

func frame(t testing.TB, all *trace.Trace, step int, w io.Writer) {
	s := viz.Scene{Trace: all, Step: step}
	if err := templ.Join(s.Picture(), s.Sentence(), s.Detail(), s.Moves()).Render(context.Background(), w); err != nil {
		t.Fatal(err)
	}
}

func spell(texts ...trace.Text) string {
	var all []string
	for _, text := range texts {
		if text != nil {
			all = append(all, text.Spell(trace.Paper))
		}
	}
	return strings.Join(all, "|")
}

func look(all *trace.Trace, step int) trace.Transition {
	return all.Events[step].Change.(*trace.Configuration).Look()
}

func TestATransitionShowsItsRedexRulesAndRefusals(t *testing.T) {
	const program = "p(X) :- X = 0 ; X = 1.  q(Y) :- Y = 1 ; Y = 2.  ?- p(A), q(A)."
	all, _ := traced(program, 0, nil)
	simple, _ := traced(program, 0, map[string]string{"simplify": "on"})
	first, third := look(all, 1), look(all, 3)
	var rules []trace.Text
	for _, bar := range third.Tower {
		rules = append(rules, bar.Rule)
	}
	for _, c := range [][2]string{
		{spell(first.From.Before, first.From.Mark, first.From.After), "|p(A)| ∧ q(A)"},
		{spell(first.To.Mark), "∃α (d(A, α) ∧ ∃X (d(α, X) ∧ (X = 0 ∨ X = 1)))"},
		{spell(look(simple, 1).To.Mark), "(A = 0 ∨ A = 1)"},
		{spell(first.Rewrite.Link, look(simple, 1).Rewrite.Link), "∃α (d(A, α) ∧ ∃X (d(α, X) ∧ G))"},
		{spell(look(all, 2).Refused...), "Cannot choose A = 0: it needs A = 0, but the goal has A = 1."},
		{spell(rules...), "Choice|Parallelism|Hiding|Parallelism|Hiding|Parallelism"},
		{spell(third.Rules), "Choice, Parallelism ×3, Hiding ×2 · sat ✓"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestAMoveLeadsWithItsRedexAndWhatItBecame(t *testing.T) {
	const (
		appending = "app([], L, L).  app([H|T], L, [H|R]) :- app(T, L, R).  ?- app([1, 2], [3], Z)."
		roads     = "road(amsterdam, utrecht).  road(amsterdam, rotterdam).  ?- road(amsterdam, To)."
	)
	for _, c := range []struct {
		program       string
		step          int
		want, waiting string
	}{
		{appending, 1, "Recursion|app([1, 2], [3], Z)|[1, 2] = [] ∧ Z = [3]|[1, 2] = [H₁|T₁] ∧ Z = [H₁|R₁] ∧ app(T₁, [3], R₁)", "the choice in app([1, 2], [3], Z)"},
		{appending, 2, "Recursion|[1, 2] = [H₁|T₁] ∧ Z = [H₁|R₁] ∧ app(T₁, [3], R₁)|app([2], [3], R₁)|[2] = [] ∧ R₁ = [3]|[2] = [H₂|T₂] ∧ R₁ = [H₂|R₂] ∧ app(T₂, [3], R₂)", "the choice in app([2], [3], R₁)"},
		{roads, 2, "Choice|To = utrecht ∨ To = rotterdam|To = utrecht", ""},
		{"c(N) :- c(N + 1).  ?- c(A).", 2, "Recursion|c(A + 1)|N₂ = A + 1 ∧ c(N₂ + 1)", "c(N₂ + 1)"},
	} {
		all, _ := traced(c.program, 2, nil)
		move := look(all, c.step)
		r := move.Rewrite
		if got := spell(append([]trace.Text{r.Rule, r.Kept, r.Redex}, r.Sides...)...); got != c.want || spell(move.Waiting...) != c.waiting {
			t.Errorf("%s, step %d:\n%s\nbeside %s", c.program, c.step, got, spell(move.Waiting...))
		}
	}
}

func TestEachNestedChoiceTellsOfItsOwnSide(t *testing.T) {
	all, _ := traced("?- X = a ; true, (X = b ; true, (X = c ; true, (X = d ; X = e))).", 0, nil)
	var kept []string
	for _, e := range all.Events {
		if side, ok := strings.CutPrefix(spell(e.Says()), "Choice keeps X = "); ok {
			kept = append(kept, side[:1])
		}
	}
	if got := strings.Join(kept, ""); got != "abcde" {
		t.Errorf("the sides are %s", got)
	}
}

func TestTheCheckTakesASideOfEveryDisjunction(t *testing.T) {
	all, _ := traced("?- (X = a ; X = b), (X = c ; X = d).", 0, nil)
	if _, ends := all.Events[1].Change.(*trace.Ending); !ends {
		t.Error("an inconsistent goal makes a move")
	}
	all, _ = traced("?- (X = a ; X = b), (X = c ; X = b).", 0, nil)
	if side := spell(look(all, 1).To.Mark); side != "X = b" {
		t.Errorf("the first move keeps %s", side)
	}
}

func TestAReaderMayMoveAnyPartOfASide(t *testing.T) {
	all, _ := traced("p.  q.  ?- p, q ; X = a.", 0, nil)
	var labels []trace.Text
	for _, m := range all.Events[0].Moves() {
		labels = append(labels, m.Label)
	}
	if got := spell(labels...); got != "choose p ∧ q and unfold p|choose p ∧ q and unfold q|choose X = a" {
		t.Errorf("the moves are %s", got)
	}
}

func TestALimitPointsAtTheGoalThatItRepeats(t *testing.T) {
	all, _ := traced("p :- q.  q :- q.  ?- p.", 0, nil)
	e := all.Events[all.Answers[0]]
	if repeats := e.Change.(*trace.Ending).Repeats; e.Rule != "gclp-limit" || repeats != all.Events[1].Change {
		t.Errorf("the rule is %s, and it repeats %v", e.Rule, repeats)
	}
}

func TestARegularLimitIsDrawnAsAGraph(t *testing.T) {
	for program, want := range map[string]string{
		"p([0, 1|T]) :- p(T).  ?- p(L).":             "L|[0|•] [1]; [1|•] [0]",
		"t(a).  t(n(T, b, T)) :- t(T).  ?- t(Tree).": "Tree|n(•₁, b, •₂) [0 0]",
	} {
		all, _ := traced(program, 8, nil)
		e := all.Events[all.Figures[0]]
		var nodes []string
		for _, n := range e.Figures()[0].Drawing.(*trace.TermGraph).Nodes {
			nodes = append(nodes, fmt.Sprint(spell(n.Names, n.Label), " ", n.Next))
		}
		if got := strings.Join(nodes, "; "); got != want || e.Rule != "gclp-regular" || e.Answer == nil {
			t.Errorf("%s: got %s by the rule %s", program, got, e.Rule)
		}
		frame(t, all, all.Figures[0], io.Discard)
	}
}

func TestALongTraceStaysReadable(t *testing.T) {
	all, _ := traced(stream, 5000, nil)
	last := look(all, 5000)
	if goal := spell(last.From.Before, last.From.Mark, last.From.After); len([]rune(goal)) > 700 || !strings.HasPrefix(spell(last.From.Mark), "consume(") {
		t.Errorf("the goal is %s", goal)
	}
	if last.Below < 10_000 {
		t.Errorf("only %d rules are counted below those that are drawn", last.Below)
	}
	var b strings.Builder
	frame(t, all, 5000, &b)
	if b.Len() > 64<<10 || !strings.Contains(b.String(), "[0, 1, 2, 3, ") {
		t.Errorf("the frame has %d bytes: %.2000s", b.Len(), b.String())
	}
}

func TestAStarvedPartIsPointedOutAndGivesNoLimit(t *testing.T) {
	const program = "loop :- loop.  no(X) :- X = a.  ?- no(X), loop."
	all, outcome := traced(program, 0, map[string]string{"choices": "0.1.1.1.1"})
	if warning := spell(look(all, 4).Warning); !strings.HasPrefix(warning, "no(X) is being starved") || look(all, 1).Warning != nil {
		t.Errorf("the warning is %q", warning)
	}
	if outcome.Limit != "choice" || len(all.Answers) > 0 {
		t.Errorf("%v, with %d answers", outcome, len(all.Answers))
	}
	// Once no(X) has moved, the same loop is fair.
	fed := all.Events[4].Moves()[1] // after Undo
	all, _ = traced(program, 0, map[string]string{"choices": fed.Inputs["choices"] + ".0"})
	if len(all.Answers) != 1 || fed.Hint == nil {
		t.Errorf("%d answers after %v", len(all.Answers), fed.Inputs)
	}
}

var replays = flag.Int("replays", 2, "how often a random trace is run, each time with one more move by hand")

func TestEveryStepOfARandomTraceCanBeDrawnAndPlayed(t *testing.T) {
	seeded.Check(t, func(r *rapid.T) {
		program, inputs := gclptest.RandomProgram(r), map[string]string{"simplify": rapid.SampledFrom([]string{"", "on"}).Draw(r, "simplify")}
		for range *replays {
			all, _ := traced(program, 8, inputs)
			step := rapid.SampledFrom(all.Moves).Draw(r, "step")
			frame(t, all, step, io.Discard)
			frame(t, all, all.Last(), io.Discard)
			if last := spell(all.Events[all.Last()].Says()); strings.Contains(last, "not a move") {
				r.Fatalf("%s\nthe move %v was offered and then refused", program, inputs)
			}
			allowed := slices.DeleteFunc(all.Events[step].Moves(), func(m trace.Move) bool { return m.Refusal != nil })
			if len(allowed) > 0 {
				inputs["choices"] = allowed[rapid.IntRange(0, len(allowed)-1).Draw(r, "move")].Inputs["choices"]
			}
		}
	})
}

func TestFiguresShadeUpSetsAndPlotRegions(t *testing.T) {
	all, _ := traced(":- table p/1.  ?- (X = 0 ; X = 1), X = 2.", 0, nil) // table selects the denotation
	var got []string
	for _, figure := range all.Events[all.Figures[0]].Figures() {
		var marked []string
		for _, e := range slices.Concat(figure.Drawing.(*trace.Lattice).Levels...) {
			if e.Ringed {
				marked = append(marked, "("+spell(e.Label)+")")
			} else if e.Shaded {
				marked = append(marked, spell(e.Label))
			}
		}
		got = append(got, strings.Join(marked, ", "))
	}
	if want := []string{"(true), X = 0, X = 1, false", "X = 2, false", "false"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	all, _ = traced("p(X) :- X > 0, X < 5.  ?- not p(X).", 0, nil)
	if _, plotted := all.Events[all.Answers[0]].Figures()[0].Drawing.(*trace.Plot); !plotted {
		t.Error("the answer has no plot")
	}
}

// BenchmarkLongTrace times a traced run and its last frame. A ratio of 10 is linear, and it must stay under 20.
func BenchmarkLongTrace(b *testing.B) {
	for _, c := range [][2]string{{"stream", stream}, {"unknowns", "s([_|T]) :- s(T).  ?- s(L)."}, {"count", "c(N) :- N < 0 ; c(N + 1).  ?- c(0)."}} {
		b.Run(c[0], func(b *testing.B) {
			var spent [2]time.Duration
			for b.Loop() {
				for i, steps := range []int{500, 5000} {
					start := time.Now()
					all, _ := traced(c[1], steps, nil)
					frame(b, all, steps, io.Discard)
					spent[i] += time.Since(start)
				}
			}
			b.ReportMetric(float64(spent[1])/float64(spent[0]), "5000/500")
			b.ReportMetric(float64(spent[1].Milliseconds())/float64(b.N), "ms/5000")
		})
	}
}
