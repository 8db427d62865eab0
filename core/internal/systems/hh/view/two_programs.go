package view

import (
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/hh"
	"fixlab/core/trace"
)

// twoPrograms is the part of the compare view that asks a second program the same query.
type twoPrograms struct {
	*hh.TwoPrograms
	// same is the verdict, once no greater depth can change it.
	same *bool
}

// newTwoPrograms returns nil if there is no second program. If that has an error, it sets the job's fault.
func newTwoPrograms(job *engine.Job, s *solver.Solver) *twoPrograms {
	text := job.Inputs[otherInput.Name]
	if strings.TrimSpace(text) == "" {
		return nil
	}
	other, diagnostics := job.Load(text)
	for _, d := range diagnostics {
		d.Message = "In the second program: " + d.Message
		if d.InQuery {
			d.Span = job.Program.Query.Span
		} else {
			d.Input = otherInput.Name
		}
		if d.Severity == trace.Warning {
			job.Warnings = append(job.Warnings, d)
		} else if job.Fault == nil {
			job.Fault = &d
		}
	}
	if other == nil {
		return nil
	}
	two := &twoPrograms{TwoPrograms: hh.NewTwoPrograms(job.Meter, s, job.Program, other.Program)}
	job.Findings = func() trace.Findings { return trace.Findings{SameAnswers: two.same} }
	return two
}

// undecided reports whether there is a second program, and the verdict on it is still open.
func (two *twoPrograms) undecided() bool { return two != nil && two.same == nil }

// compare returns the event that says how the two programs' answers stand at a depth.
func (two *twoPrograms) compare(n int) trace.Event {
	c := two.Compare(n)
	when := trace.Say("So far, at depth @,", n)
	if c.Final {
		two.same = new(c.Witness == nil)
		when = trace.Say("On this query")
	}
	says := trace.Say("@ the two programs have the same answers.", when)
	if c.Witness != nil {
		has, lacks := "first", "second"
		if c.Side == 1 {
			has, lacks = lacks, has
		}
		says = trace.Say("@ they differ: the @ has the answer @, which no single answer of the @ covers.", when, has, solver.Answer(c.Witness), lacks)
	}
	both := trace.Detail{Items: []trace.Item{answerList(trace.Say("First"), c.Answers[0]), answerList(trace.Say("Second"), c.Answers[1])}}
	return trace.Event{
		Rule: "two-programs", Round: n, Says: func() trace.Text { return says }, Detail: func() trace.Detail { return both },
		Figures: func() []trace.Figure { return []trace.Figure{{Title: says, Drawing: &both}} },
	}
}
