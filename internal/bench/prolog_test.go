package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/judge"
)

// BenchmarkSLD reports the time to find all the answers as a multiple of SWI-Prolog's, with its
// occurs check on. SWI-Prolog times itself, so starting and reading the text count on neither side.
func BenchmarkSLD(b *testing.B) {
	swipl := judge.Need(b, "swipl")
	for _, name := range []string{"nrev", "zebra", "queens"} {
		b.Run(name, func(b *testing.B) {
			compareWithSWIProlog(b, swipl, filepath.Join("testdata", name+".pl"), "x-swipl")
		})
	}
	b.Run("join", func(b *testing.B) {
		file := filepath.Join(b.TempDir(), "join.pl")
		if err := os.WriteFile(file, []byte(joinProgram(40_000)), 0o600); err != nil {
			b.Fatal(err)
		}
		compareWithSWIProlog(b, swipl, file, "join/swipl")
	})
}

// joinProgram joins a table of so many facts with itself, on each of its arguments in turn. It has one answer.
func joinProgram(facts int) string {
	var text strings.Builder
	for i := range facts {
		fmt.Fprintf(&text, "row(%d, %d, %d, %d).\n", i, (i+1)%facts, (i+2)%facts, (i+3)%facts)
	}
	text.WriteString("goal(A) :- row(A, _, _, _), row(_, A, _, B), row(_, _, B, C), row(D, _, _, C), row(D, 1, _, _).\n")
	return text.String()
}

// compareWithSWIProlog reports the best of five times for goal(X), and its ratio to SWI-Prolog's under the given unit.
func compareWithSWIProlog(b *testing.B, swipl, file, unit string) {
	const timed = "set_prolog_flag(occurs_check, true), get_time(A), forall(goal(_), true), get_time(B), T is B - A, print(T)"
	text, err := os.ReadFile(file)
	if err != nil {
		b.Fatal(err)
	}
	program := core.Load(core.Request{Program: string(text), Query: "goal(X)", View: "sld"})
	ours, theirs := time.Hour, time.Hour
	for range 5 {
		out, err := exec.Command(swipl, "-q", "-g", timed, "-t", "halt", file).Output()
		seconds, _ := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
		if seconds == 0 {
			b.Fatalf("SWI-Prolog printed %q: %v", out, err)
		}
		theirs = min(theirs, time.Duration(seconds*float64(time.Second)))

		start := time.Now()
		r := program.Observe(b.Context(), core.Observer{})
		ours = min(ours, time.Since(start))
		if r.Status != trace.Complete || len(r.Answers) == 0 {
			b.Fatal(r.Outcome, r.Diagnostics)
		}
	}
	b.ReportMetric(float64(ours)/float64(theirs), unit)
	b.ReportMetric(ours.Seconds()*1000, "ms")
}
