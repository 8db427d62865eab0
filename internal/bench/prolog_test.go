package main

import (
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
// occurs check on. SWI-Prolog times itself, so starting and loading count on neither side.
func BenchmarkSLD(b *testing.B) {
	swipl := judge.Need(b, "swipl")
	const timed = "set_prolog_flag(occurs_check, true), get_time(A), forall(goal(_), true), get_time(B), T is B - A, print(T)"
	for _, name := range []string{"nrev", "zebra", "queens"} {
		b.Run(name, func(b *testing.B) {
			file := filepath.Join("testdata", name+".pl")
			text, _ := os.ReadFile(file)
			program := core.Load(core.Request{Program: string(text), Query: "goal(X)", View: "sld"})
			ours, theirs := time.Hour, time.Hour
			for range 5 {
				out, err := exec.Command(swipl, "-q", "-g", timed, "-t", "halt", file).Output()
				seconds, _ := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
				start := time.Now()
				if r := program.Observe(b.Context(), core.Observer{}); r.Status != trace.Complete || len(r.Answers) == 0 || seconds == 0 {
					b.Fatal(r.Outcome, r.Diagnostics, err)
				}
				ours, theirs = min(ours, time.Since(start)), min(theirs, time.Duration(seconds*float64(time.Second)))
			}
			b.ReportMetric(float64(ours)/float64(theirs), "x-swipl")
			b.ReportMetric(ours.Seconds()*1000, "ms")
		})
	}
}
