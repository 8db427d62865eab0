package core

import (
	"context"
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/trace"
)

// A Result is what a run found. It is the JSON object of the command line and the API.
type Result struct {
	System string `json:"system"`
	View   string `json:"view"`
	trace.Outcome
	Diagnostics []trace.Diagnostic `json:"diagnostics"`
	// Answers holds formulas in the plain spelling.
	Answers []string `json:"answers"`
	// Iterations and Facts are set by the views that iterate an operator.
	Iterations []Iteration `json:"iterations,omitzero"`
	Facts      []string    `json:"facts,omitzero"`
	// Theorems is set by the compare views.
	Theorems []Theorem `json:"theorems,omitzero"`
	trace.Findings
}

// An Iteration is what one application of an operator changed.
type Iteration struct {
	Stratum int      `json:"stratum"`
	Added   []string `json:"added"`
	Removed []string `json:"removed"`
	// n is its number in its stratum. An iteration that changed only an inner context is not listed.
	n int
}

// A Theorem is how a theorem fared on the program.
type Theorem struct {
	Name     string         `json:"name"`
	Standing trace.Standing `json:"standing"`
	Depth    int            `json:"depth"`
	// Reason says why it is untested, or what besides the depth keeps it from holding outright.
	Reason string `json:"reason,omitempty"`
}

// An Observer follows an evaluation as it happens. Either function may be nil.
type Observer struct {
	Answer func(answer string)
	Step   func(step int, e trace.Event)
}

// Evaluate runs the program to its end or to a limit. If ctx is done first, that counts as the time limit.
func (p *Program) Evaluate(ctx context.Context) Result {
	return p.evaluate(ctx, &engine.Job{Reported: true}, Observer{})
}

// Observe is Evaluate with an observer, and without the streams, which cost far more than the answers.
func (p *Program) Observe(ctx context.Context, o Observer) Result {
	return p.evaluate(ctx, &engine.Job{Traced: o.Step != nil}, o)
}

func (p *Program) evaluate(ctx context.Context, job *engine.Job, o Observer) Result {
	run := p.start(job)
	defer run.Close()
	c := &collector{speller: speller{run: run}, gone: map[string]int{}}
	job.Results = c
	c.Result = Result{System: p.System, View: p.View.Name, Diagnostics: p.Diagnostics, Answers: []string{}}
	step := 0
	run.take = func(e *trace.Event) bool {
		if o.Step != nil {
			o.Step(step, *e)
			step++
		}
		if e.Answer != nil {
			c.Answers = append(c.Answers, c.spell(e.Answer))
			if o.Answer != nil {
				o.Answer(c.Answers[len(c.Answers)-1])
			}
		}
		return true
	}
	run.pull(ctx, nil)
	c.Outcome, c.Findings = run.Outcome(), run.Findings()
	c.Diagnostics = append(slices.Clip(c.Diagnostics), run.Warnings()...)
	if fault := run.Fault(); fault != nil {
		c.Diagnostics = append(c.Diagnostics, *fault)
	}
	c.listFacts()
	if c.Status == trace.Running {
		c.Status, c.Limit = trace.Limited, string(budget.Time)
	}
	return c.Result
}
