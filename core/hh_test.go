package core_test

import (
	"fmt"
	"testing"
	"time"

	"pgregory.net/rapid"

	"fixlab/core"
	"fixlab/core/internal/systems/hh/hhtest"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

// A traced run checks every proof, and panics if the checker rejects one.
func TestEveryHHViewShowsRandomPrograms(t *testing.T) {
	library := builtIn(t)
	seeded.Check(t, func(rt *rapid.T) {
		program := hhtest.Programs(rapid.Bool().Draw(rt, "constraints"), "A", "B").Draw(rt, "program")
		for _, view := range []string{"proof", "fixpoint", "guided"} {
			request := core.Request{System: "hh", View: view, Program: program.Text(), Query: program.Query.Ours}
			request.Limits = core.Limits{Steps: 25, Iterations: 3}
			request.Inputs = map[string]string{"unfold": rapid.SampledFrom([]string{"", "on"}).Draw(rt, "unfold")}
			checkTrace(t, library, request, core.Load(request).Evaluate(t.Context()))
		}
	})
}

// BenchmarkFibonacci reports the cost of fib(2000, X) as a multiple of that of fib(200, X). Linear time is 10.
func BenchmarkFibonacci(b *testing.B) {
	const program = `
fib(N, X) :- memfib(0, 1) => (memfib(1, 1) => getfib(N, X, 1)).
getfib(N, X, M) :- 0 =< N, N =< M, memfib(N, X).
getfib(N, X, M) :- N > M, memfib(M - 1, F1), memfib(M, F2), (memfib(M + 1, F1 + F2) => getfib(N, X, M + 1)).`
	cost := func(n, times int) time.Duration {
		start := time.Now()
		for range times {
			if r := evaluate(b, program, fmt.Sprintf("fib(%d, X)", n), "proof", nil); r.Status != trace.Complete || len(r.Answers) != 1 {
				b.Fatal(r.Outcome)
			}
		}
		return time.Since(start) / time.Duration(times)
	}
	var small, large time.Duration
	for b.Loop() {
		small += cost(200, 10)
		large += cost(2000, 1)
	}
	b.ReportMetric(float64(large)/float64(small), "x-fib200")
	b.ReportMetric(large.Seconds()*1000/float64(b.N), "fib2000-ms")
}
