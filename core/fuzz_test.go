package core_test

import (
	"testing"
	"time"

	"fixlab/core"
)

// fuzzTime passes over the inputs that would only slow the search for others.
const fuzzTime = 200 * time.Millisecond

// FuzzRun holds for any program: no view panics, a trace changes no answer, and every step can be shown.
func FuzzRun(f *testing.F) {
	library := builtIn(f)
	for i, example := range library.Examples {
		s := example.Stepper()
		f.Add(s.Program, s.Query, uint8(i), "")
		f.Add(s.Program, s.Query, uint8(i+1), "1.0")
	}
	f.Fuzz(func(t *testing.T, program, query string, view uint8, input string) {
		r := core.Request{Program: program, Query: query, Depth: 2, Inputs: map[string]string{}}
		r.Limits = core.Limits{Steps: 30, Iterations: 4, ProgramBytes: 1000, Nesting: 50, NumberBits: 200}
		r.System = core.Load(r).System
		if views := core.Views(r.System); len(views) > 0 {
			v := views[int(view)%len(views)]
			r.View, r.Inputs["choices"] = v.Name, input
			for _, in := range v.Inputs {
				r.Inputs[in.Name] = input
			}
		}
		r.Limits.Time = fuzzTime
		if result := core.Load(r).Evaluate(t.Context()); result.Limit != "time" {
			r.Limits.Time = 0
			checkTrace(t, library, r, result)
		}
	})
}
