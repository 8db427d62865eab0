package core_test

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"fixlab/core"
	"fixlab/core/trace"
)

func evaluate(t testing.TB, program, query, view string, change func(*core.Limits)) core.Result {
	limits := core.DefaultLimits()
	limits.Time = 0
	if change != nil {
		change(&limits)
	}
	return core.Load(core.Request{Program: program, Query: query, View: view, Limits: limits}).Evaluate(t.Context())
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const program = "% Año 2008\r\ncity('Málaga').\rcity(león).\n"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 marked": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE unmarked": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		saved, _ := e.NewEncoder().String(program)
		got := evaluate(t, core.Decode([]byte(saved)), "city(X)", "", nil).Answers
		if !slices.Equal(got, []string{"X = 'Málaga'", "X = león"}) {
			t.Errorf("%s: %q", name, got)
		}
	}
	if got := evaluate(t, "city(leo\u0301n).", "city(león)", "", nil).Answers; len(got) != 1 {
		t.Errorf("a decomposed accent makes another name: %q", got)
	}
}

func TestSourceLimitsRefuseJustPastTheirEdge(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("f(", n) + "a" + strings.Repeat(")", n) + "." }
	padded := func(n int) string { return "p." + strings.Repeat(" ", n-2) }
	hex := func(bits int) string { return "p(0b1" + strings.Repeat("0", bits-1) + ")." }
	for _, c := range []struct{ fits, over, names string }{
		{nested(5000), nested(5001), "limit on nesting"},
		{padded(1 << 20), padded(1<<20 + 1), "limit on program text"},
		{hex(100_000), hex(100_001), "limit on one number"},
		{"p(1e30000).", "p(1e99999999999999999999).", "limit on one number"},
	} {
		if r := evaluate(t, c.fits, "", "", nil); r.Status != trace.Complete {
			t.Errorf("%s: at the edge: %v", c.names, r.Diagnostics)
		}
		if r := evaluate(t, c.over, "", "", nil); r.Status != trace.Faulty || !strings.Contains(r.Diagnostics[0].Message, c.names) {
			t.Errorf("%s: past the edge: %v", c.names, r.Diagnostics)
		}
	}
}

func TestLongListsAndConjunctionsAreNotNesting(t *testing.T) {
	const n = 30_000
	program := "q(a).\np([" + strings.Repeat("a,", n) + "X]) :- " + strings.Repeat("q(X),", n) + "true."
	for _, view := range []string{"sld", "fair", "parallel", "denotation", "fixpoint", "ground"} {
		r := evaluate(t, program, "p(L)", view, nil)
		if r.Status != trace.Complete || len(r.Answers) != 1 || strings.Count(r.Answers[0], "a") != n+1 {
			t.Errorf("%s: %v, %d answers", view, r.Outcome, len(r.Answers))
		}
	}
}

func TestExponentialTermsCostTheirMemory(t *testing.T) {
	program := "d(0, X, X).  d(s(N), X, Y) :- d(N, f(X, X), Y).  eq(X, X).\nn(" + strings.Repeat("s(", 200) + "0" + strings.Repeat(")", 201) + "."
	for _, view := range []string{"sld", "fair"} {
		for _, leaf := range []string{"a", "V"} {
			query := fmt.Sprintf("n(_N), d(_N, %s, A), d(_N, %[1]s, _B), eq(A, _B)", leaf)
			r := evaluate(t, program, query, view, func(l *core.Limits) { l.Answers = 1 })
			if len(r.Answers) != 1 || len(r.Answers[0]) > 50_000 || !strings.Contains(r.Answers[0], "f("+leaf+", "+leaf+")") {
				t.Errorf("%s, %s: %v %.200q", view, leaf, r.Outcome, r.Answers)
			}
		}
	}
	for _, view := range []string{"sld", "fair", "parallel"} {
		if r := evaluate(t, "p(X) :- p(f(X, X)).", "p(Y)", view, func(l *core.Limits) { l.Steps = 20_000 }); r.Limit != "steps" {
			t.Errorf("%s: %v", view, r.Outcome)
		}
	}
	r := evaluate(t, "p(_).  p(f(X, X)) :- p(X).", "", "fixpoint", func(l *core.Limits) { l.Iterations = 100 })
	if r.Limit != "iterations" || len(r.Facts) != 100 || len(r.Facts[99]) > 50_000 {
		t.Errorf("fixpoint: %v, %d facts", r.Outcome, len(r.Facts))
	}
}

func TestASharedAnswerMeansTheWholeTerm(t *testing.T) {
	program := "d(0, X, X).  d(s(N), X, Y) :- d(N, f(X, X), Y)."
	depth := strings.Repeat("s(", 30) + "0" + strings.Repeat(")", 30)
	answer := evaluate(t, program, "d("+depth+", a, A)", "sld", nil).Answers[0]
	again := evaluate(t, program, strings.Replace(answer, "A =", "_Whole =", 1)+", d("+depth+", a, _Whole)", "sld", nil)
	if !slices.Equal(again.Answers, []string{"true"}) {
		t.Errorf("%.300s does not read back: %v", answer, again.Diagnostics)
	}
}

func TestRunLimitsAreNamed(t *testing.T) {
	const nat = "nat(0).  nat(s(X)) :- nat(X)."
	for _, c := range []struct {
		program, query, view, limit string
		change                      func(*core.Limits)
	}{
		{"p :- p.", "p", "sld", "time", func(l *core.Limits) { l.Steps, l.Memory, l.Time = 0, 0, time.Millisecond }},
		{"p(X) :- p(f(X)).", "p(a)", "fair", "memory", func(l *core.Limits) { l.Steps, l.Memory = 0, 1<<20 }},
		{nat, "nat(X)", "sld", "memory", func(l *core.Limits) { l.Memory = 16 << 20 }},
		{"a. p :- " + strings.Repeat("(a ; a), ", 60) + "a.", "p", "fair", "memory", func(l *core.Limits) { l.Memory = 16 << 20 }},
	} {
		if r := evaluate(t, c.program, c.query, c.view, c.change); r.Status != trace.Limited || r.Limit != c.limit {
			t.Errorf("%.30s: got %v, want the %s limit", c.program, r.Outcome, c.limit)
		}
	}
}

func TestLongStreamsAreCutAndSaySo(t *testing.T) {
	r := evaluate(t, "nat(0).  nat(s(X)) :- nat(X).", "nat(X)", "fair", func(l *core.Limits) { l.Steps = 1000 })
	size, _ := json.Marshal(r.Streams)
	if last := r.Streams[len(r.Streams)-1]; !r.StreamsCut || last[len(last)-1] != "..." || len(size) > 5<<20 || len(r.Answers) != 500 {
		t.Errorf("cut %v, %d bytes, %d answers", r.StreamsCut, len(size), len(r.Answers))
	}
}

func sentences(ctx context.Context, run *core.Run) (all []string) {
	for e := range run.Events(ctx) {
		all = append(all, e.Says().Spell(trace.Paper))
	}
	return all
}

func TestAPausedRunGoesOnAsIfItHadNotPaused(t *testing.T) {
	const program = "app([], L, L).  app([H|T], L, [H|R]) :- app(T, L, R)."
	for _, view := range core.Views("horn") {
		query := "app(X, Y, Z)"
		if view.Name == "unify" {
			query = "[A, B, C, D, E, F] = [B, C, D, E, F, a]"
		}
		load := func(steps int) *core.Run {
			inputs := map[string]string{"iterate": "upwards"} // without which the view model ends at once
			return core.Load(core.Request{Program: program, Query: query, View: view.Name, Inputs: inputs, Limits: core.Limits{Steps: steps}}).Start()
		}
		whole, paused := load(60), load(7)
		want, got := sentences(t.Context(), whole), sentences(t.Context(), paused)
		if o := paused.Outcome(); len(got) != 8 || o.Limit != "steps" || !o.Resumable {
			t.Errorf("%s: %d events, %v", view.Name, len(got), o)
		}
		done, cancel := context.WithCancel(t.Context())
		cancel()
		for paused.Continue(core.Limits{Steps: 60}); paused.Outcome().Status == trace.Running; {
			got = append(got, sentences(done, paused)...) // it pauses at every poll
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s:\n got %q\nwant %q", view.Name, got, want)
		}
		whole.Close()
		paused.Close()
	}
}

func TestARunWorksOnlyWhenPulledAndEndsWhenClosed(t *testing.T) {
	before := runtime.NumGoroutine()
	run := core.Load(core.Request{Program: "p :- p.", Query: "p", View: "sld"}).Start() // with no limit at all
	pulled := 0
	for range run.Events(t.Context()) {
		pulled++
		if pulled == 5 {
			break
		}
	}
	if run.Outcome().Status != trace.Running {
		t.Error(run.Outcome())
	}
	run.Close()
	if runtime.NumGoroutine() > before {
		t.Error("the engine outlives its run")
	}
}
