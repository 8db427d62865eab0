package web

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"fixlab/core"
	"fixlab/viz"
)

// longRuns holds, for each view that can go on for ever, a program on which it does.
var longRuns = func() (all []state) {
	const (
		digits = "d(0). d(1). d(2). d(3). d(4). d(5). d(6). d(7). d(8). d(9).\n"
		tuples = digits + "t(A, B, C, D, E, F) :- d(A), d(B), d(C), d(D), d(E), b(F). b(0). b(1)."
		trees  = "t(l). t(n(A, B)) :- t(A), t(B)."
		count  = "n(X) :- X >= 0, n(X + 1)."
		grow   = "n(X) o- n(s(X)).  n(X) o- n(t(X)).  m(a) o- top.  m(s(X)) o- m(X).  m(t(X)) o- m(X)."
	)
	for _, run := range []struct{ system, views, program, query string }{
		{"horn", "fair sld parallel denotation", tuples, "t(A, B, C, D, E, F)"},
		{"horn", "fixpoint ground", tuples, ""},
		{"horn", "fair", trees, "t(X)"},
		{"hh", "proof guided", count, "n(0)"},
		{"hh", "fixpoint", tuples, ""},
		{"db", "fixpoint", tuples, ""},
		{"gclp", "trace", count, "n(0)"},
		{"linear", "proof", grow, "n(a)"},
		{"linear", "fixpoint", grow, ""},
	} {
		for view := range strings.FieldsSeq(run.views) {
			all = append(all, state{Program: run.program, Query: run.query, System: run.system, position: position{View: view}})
		}
	}
	return all
}()

// jumps returns the 99th percentile of the time to draw and encode a frame, and the largest frame,
// over steps forward, steps back and jumps in a run of the given length.
func jumps(tb testing.TB, st state, steps, count int) (slowest time.Duration, largest int) {
	config := DefaultConfig()
	config.Limits, config.TotalMemory = core.Limits{Steps: steps}, 0
	site, err := New(config)
	if err != nil {
		tb.Fatal(err)
	}
	defer site.Close()
	s := site.server.newSession(st)
	defer s.release()
	s.work(tb.Context())
	if s.trace.Last() != steps {
		tb.Fatalf("%s %s made %d steps: %v %v", st.System, st.View, s.trace.Last(), s.outcome(), s.program.Diagnostics)
	}
	runtime.GC()
	random, sent, times := rand.New(rand.NewPCG(1, 1)), map[string]string{}, make([]time.Duration, count)
	for i := range times {
		s.seek([]int{random.IntN(steps + 1), s.step() + 1, s.step() - 1}[i%3])
		start := time.Now()
		f := s.frame()
		f.Parts = s.changes(tb.Context(), s.parts(), sent)
		largest, times[i] = max(largest, len(encode(f))), time.Since(start)
	}
	if s.crashed {
		tb.Fatalf("%s %s crashed", st.System, st.View)
	}
	slices.Sort(times)
	return times[count*99/100], largest
}

func TestFramesStaySmallInLongRuns(t *testing.T) {
	for _, st := range longRuns {
		if _, largest := jumps(t, st, 2000, 30); largest > 64<<10 {
			t.Errorf("%s %s: a frame takes %d bytes", st.System, st.View, largest)
		}
	}
}

// BenchmarkLongRun reports the cost of a frame in a run of 100,000 steps, and as a multiple of that in one of 1,000.
func BenchmarkLongRun(b *testing.B) {
	for _, st := range longRuns {
		b.Run(st.System+"-"+st.View, func(b *testing.B) {
			short, _ := jumps(b, st, 1000, 600)
			long, largest := jumps(b, st, 100_000, 600)
			b.ReportMetric(long.Seconds()*1000, "p99-ms")
			b.ReportMetric(float64(long)/float64(short), "x-short")
			b.ReportMetric(float64(largest)/1024, "frame-KiB")
		})
	}
}

// BenchmarkFirstFrame reports the longest that any example takes from its text to its first frame with a picture.
func BenchmarkFirstFrame(b *testing.B) {
	site, err := New(DefaultConfig())
	if err != nil {
		b.Fatal(err)
	}
	defer site.Close()
	viz.Prepare()
	var slowest time.Duration
	for _, example := range site.server.library.Examples {
		start := time.Now()
		s := site.server.newSession(stateOf(example.Stepper()))
		for more := true; more && !s.hasPicture(); {
			more = s.turn(b.Context())
		}
		f := s.frame()
		f.Parts = s.changes(b.Context(), s.parts(), map[string]string{})
		encode(f)
		if took := time.Since(start); took > slowest {
			slowest = took
			b.Log(example.Name, took)
		}
		s.release()
	}
	b.ReportMetric(slowest.Seconds()*1000, "slowest-ms")
}
