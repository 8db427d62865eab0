package main

import (
	"os"
	"path/filepath"
	"runtime"
	"runtime/metrics"
	"strings"
	"testing"
	"time"

	"fixlab/core"
	"fixlab/core/trace"
)

// A gauge compares the memory that a run keeps alive with what its meter has counted.
type gauge struct {
	limit      int64
	base, next int64 // the bytes in use before the run, and at which to collect again
	samples    []metrics.Sample
	// ratio is the greatest of live over counted, and peak the most that was live.
	ratio float64
	peak  int64
}

func newGauge(limit int64) *gauge {
	g := &gauge{limit: limit, samples: []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"},
	}}
	runtime.GC()
	g.base = g.inUse()
	g.next = g.base + limit/4
	return g
}

func (g *gauge) inUse() int64 {
	metrics.Read(g.samples)
	return int64(g.samples[0].Value.Uint64() + g.samples[1].Value.Uint64())
}

// watch collects whenever the memory in use has grown by half the limit, so no large peak is missed.
func (g *gauge) watch(counted int64) {
	if g.inUse() >= g.next {
		g.read(counted)
	}
}

// read takes a count under a quarter of the limit for that quarter: so little memory endangers nothing.
func (g *gauge) read(counted int64) {
	runtime.GC()
	live := g.inUse() - g.base
	g.peak = max(g.peak, live)
	g.ratio = max(g.ratio, float64(live)/float64(max(counted, g.limit/4)))
	g.next = g.base + live + g.limit/2
}

// measure runs a request to its limit. A traced run keeps its events, as the server does.
func measure(t testing.TB, r core.Request, traced bool) *gauge {
	g := newGauge(r.Limits.Memory)
	ctx := core.Paced(t.Context(), g.watch)
	program := core.LoadContext(ctx, r)
	if program.Failed() {
		t.Fatal(program.Diagnostics)
	}
	if !traced {
		program.Evaluate(ctx)
		return g
	}
	run, kept := program.Start(), &trace.Trace{}
	defer run.Close()
	for e := range run.Events(ctx) {
		kept.Add(e)
	}
	g.read(run.Held())
	runtime.KeepAlive(kept)
	return g
}

// growingPrograms returns a request for each program in testdata/growing/SYSTEM, by the program's name.
func growingPrograms(t testing.TB, system, view string, limits core.Limits) map[string]core.Request {
	files, err := filepath.Glob(filepath.Join("testdata", "growing", system, "*.pl"))
	if err != nil || len(files) == 0 {
		t.Fatal("no programs for", system, err)
	}
	requests := map[string]core.Request{}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		r := core.Request{Program: string(text), System: system, View: view, Depth: 1000, Limits: limits}
		if !core.Load(r).Failed() {
			requests[strings.TrimSuffix(filepath.Base(file), ".pl")] = r
		}
	}
	return requests
}

// BenchmarkMemory reports live over counted memory for each view, at its worst over programs that grow without end.
func BenchmarkMemory(b *testing.B) {
	limits := core.DefaultLimits()
	limits.Steps, limits.Iterations, limits.Memory, limits.Time = 0, 0, 64<<20, 5*time.Second
	for _, system := range core.Systems() {
		for _, view := range core.Views(system) {
			b.Run(system+"-"+view.Name, func(b *testing.B) {
				var (
					ratio float64
					peak  int64
				)
				for name, r := range growingPrograms(b, system, view.Name, limits) {
					for _, traced := range []bool{false, true} {
						g := measure(b, r, traced)
						if testing.Verbose() {
							b.Logf("%s, traced %v: %.2f times, %d MiB", name, traced, g.ratio, g.peak>>20)
						}
						ratio, peak = max(ratio, g.ratio), max(peak, g.peak)
					}
				}
				b.ReportMetric(ratio, "live/counted")
				b.ReportMetric(float64(peak>>20), "live-MiB")
			})
		}
	}
}
